import type { Address } from "./heap.ts";

/** Bytes per entry. The wasm functions take lengths, rows and distances in bytes. */
export const ENTRY = Float64Array.BYTES_PER_ELEMENT;
/** Bytes per index or count. */
export const WORD = Int32Array.BYTES_PER_ELEMENT;

/**
 * out = A x on the rows from `from` to `to` of a stored matrix; returns own·out over those rows. `own` is x for a square
 * matrix, so only CSR, which may be rectangular, reads it.
 */
export type Product = (record: Address, from: number, to: number, x: Address, out: Address, own: Address) => number;

/** out = a·A x + b·own + c·previous + d·v on those rows. */
// prettier-ignore
export type Recur = (
  record: Address, from: number, to: number, x: Address, out: Address,
  a: number, b: number, c: number, d: number, previous: Address, v: Address, own: Address,
) => void;

// prettier-ignore
type AlongAxis = (
  record: Address, rows: number, cols: number, stride: number, slabs: number, x: Address, out: Address, isAdded: boolean,
) => void;

/** With `scale` 0, z = r − T z forwards; otherwise z = scale·r − T z backwards. */
type Sweep<Vectors extends Address[]> = (
  record: Address,
  from: number,
  to: number,
  scale: Address,
  ...vectors: Vectors
) => void;
type RealSweep = Sweep<[r: Address, z: Address]>;
type ComplexSweep = Sweep<[rRe: Address, rIm: Address, zRe: Address, zIm: Address]>;

/** Goes on from row i of so many, and returns the row at which it paused. These count in rows, not in bytes. */
type RowPass<Rest extends number[]> = (i: number, rows: number, ...rest: Rest) => number;

/** The kernels that build matrices. */
// prettier-ignore
interface Builders {
  readonly toPositions: (columns: Address, count: number) => void;
  readonly startTransposed: (A: Address, rows: number, cols: number, T: Address) => void;
  readonly fillTransposed: RowPass<[A: Address, T: Address]>;
  readonly tripleProduct: RowPass<[
    cols: number, R: Address, A: Address, P: Address, left: Address, whole: Address,
    met: Address, ends: Address, columns: Address, entries: Address,
  ]>;
  readonly findStrong: RowPass<[A: Address, diagonal: Address, strength: number, S: Address]>;
  readonly weighNodes: (rows: number, dependents: Address, weights: Address) => void;
  readonly chooseCoarse: (S: Address, dependents: Address, weights: Address, kinds: Address) => 0 | 1;
  readonly joinFinePairs: RowPass<[S: Address, kinds: Address, marks: Address]>;
  readonly numberCoarse: (rows: number, kinds: Address) => number;
  readonly countWeights: RowPass<[S: Address, groups: Address, starts: Address]>;
  readonly fillWeights: RowPass<[
    A: Address, diagonal: Address, S: Address, groups: Address, ends: Address, shared: Address, P: Address,
  ]>;
}

/** What assembly/index.ts exports. */
export interface Exports extends Builders {
  readonly scale: (bytes: number, alpha: number, x: Address, out: Address) => void;
  readonly axpby: (bytes: number, alpha: number, x: Address, beta: number, y: Address, out: Address) => void;
  readonly dot: (bytes: number, x: Address, y: Address) => number;
  readonly step: (bytes: number, alpha: number, p: Address, q: Address, x: Address, r: Address) => number;
  readonly dots: (bytes: number, count: number, basis: Address, w: Address, sums: Address) => void;
  readonly accumulate: (bytes: number, count: number, coefficients: Address, basis: Address, w: Address) => number;
  readonly stencilProduct: Product;
  readonly stencilRecur: Recur;
  readonly boxProduct: Product;
  readonly boxRecur: Recur;
  readonly diagonalProduct: Product;
  readonly diagonalRecur: Recur;
  readonly csrProduct: Product;
  readonly csrRecur: Recur;
  readonly interlace: (bytes: number, count: number, xs: Address, block: Address) => void;
  readonly csrInterlaced: (record: Address, bytes: number, count: number, block: Address, outs: Address) => void;
  readonly csrAlongAxis: AlongAxis;
  readonly bandedSweep: RealSweep;
  readonly csrSweep: RealSweep;
  readonly complexBandedSweep: ComplexSweep;
  readonly complexCsrSweep: ComplexSweep;
}
