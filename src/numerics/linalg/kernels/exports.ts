import type { Address } from "./heap.ts";

/** Bytes per entry. The wasm functions take lengths, rows and distances in bytes. */
export const ENTRY = Float64Array.BYTES_PER_ELEMENT;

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

/** What assembly/index.ts exports. */
export interface Exports {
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
