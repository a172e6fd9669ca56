import type { Task } from "../../task.ts";
import type { Csr } from "../sparse/csr.ts";
import { distancesOn, miniatureOf, type Miniature } from "../sparse/miniature.ts";
import { ENTRY, type Exports, type Product, type Recur } from "./exports.ts";
import type { Address, Arena, Block } from "./heap.ts";
import type { MatrixKernel, RecurrenceStep } from "./kernels.ts";
import { planPipeline, runPipeline, type RowWise } from "./pipeline.ts";
import { copyRows, segmentOf, type Rows } from "./rows.ts";
import {
  segmentsOf,
  storeBox,
  storeCsr,
  storeDiagonals,
  storeMainDiagonal,
  storeStencil,
  type Segment,
} from "./storage.ts";
import { bandOf, isDiagonal, stencilOf, structureOf, type Structure } from "./structure.ts";

interface Stored {
  readonly storage: MatrixKernel["storage"];
  readonly segments: readonly Segment[];
  /** If it is stored entry for entry as it was given. */
  readonly byRows?: Rows;
}

/** Rows whose diagonals stay in the nearest cache while each vector of a block takes its turn. */
const STRIP = 512;

export class WasmMatrix implements MatrixKernel, RowWise {
  readonly storage: MatrixKernel["storage"];
  readonly pipeline: MatrixKernel["pipeline"];
  readonly byRows: Rows | undefined;
  readonly rows: number;
  private readonly cols: number;
  private readonly segments: readonly Segment[];
  private readonly product: Product;
  private readonly recurrence: Recur;
  /** Room for an interlaced block, and after it for the addresses of its vectors and of their products. */
  private room = { count: 0, address: 0 };

  constructor(
    private readonly wasm: Exports,
    private readonly arena: Arena,
    { storage, segments, byRows }: Stored,
    { rows, cols }: Pick<Csr, "rows" | "cols">,
    readonly bandwidth: number,
  ) {
    [this.storage, this.segments, this.rows, this.cols] = [storage, segments, rows, cols];
    this.byRows = byRows;
    const kernel = storage === "diagonals" ? "diagonal" : storage;
    [this.product, this.recurrence] = [wasm[`${kernel}Product`], wasm[`${kernel}Recur`]];
    const plan = planPipeline(rows, bandwidth, arena.bytes);
    this.pipeline = plan && ((...recurrence) => runPipeline(this, plan, ...recurrence));
  }

  apply(x: Block, y: Block): void {
    this.applyRows(x, y, 0, this.rows);
  }

  applyBlock(xs: readonly Block[], ys: readonly Block[]): void {
    if (this.storage === "csr" && xs.length > 1) return this.applyInterlaced(xs, ys);
    // A stencil has no entries to read. Diagonals fill their SIMD lanes with rows, so interlacing would gain nothing.
    const strip = ENTRY * (this.storage === "diagonals" ? STRIP : this.rows);
    for (const { record, from, to } of this.segments) {
      for (let at = from; at < to; at += strip) {
        for (let c = 0; c < xs.length; c++)
          this.product(record, at, Math.min(to, at + strip), xs[c].address, ys[c].address, this.own(xs[c], ys[c]));
      }
    }
  }

  applyAlongAxis(stride: number, x: Block, y: Block, isAdded: boolean): void {
    const { rows, cols } = this;
    const slabs = x.length / (stride * cols);
    if (rows === cols || !Number.isInteger(slabs) || y.length !== stride * rows * slabs)
      throw new Error(`A ${rows} × ${cols} matrix cannot take ${x.length} entries to ${y.length} along an axis.`);
    const { record } = this.segments[0];
    this.wasm.csrAlongAxis(record, ENTRY * rows, ENTRY * cols, stride, slabs, x.address, y.address, isAdded);
  }

  applyDot(x: Block, y: Block): number {
    return this.applyRows(x, y, 0, this.rows);
  }

  applyRows(x: Block, y: Block, first: number, end: number): number {
    const own = this.own(x, y);
    let sum = 0;
    for (const segment of this.segments) {
      const from = Math.max(segment.from, ENTRY * first);
      const to = Math.min(segment.to, ENTRY * end);
      if (from < to) sum += this.product(segment.record, from, to, x.address, y.address, own);
    }
    return sum;
  }

  recur(step: RecurrenceStep, x: Block, v: Block, out: Block): void {
    this.recurRows(step, x, v, out, 0, this.rows);
  }

  recurRows({ a, b, c, d }: RecurrenceStep, x: Block, v: Block, out: Block, first: number, end: number): void {
    const own = this.own(x, v);
    // With c = 0, another vector stands in for the old `out`, which may hold NaN.
    const previous = c === 0 ? own : out.address;
    for (const segment of this.segments) {
      const from = Math.max(segment.from, ENTRY * first);
      const to = Math.min(segment.to, ENTRY * end);
      if (from < to)
        this.recurrence(segment.record, from, to, x.address, out.address, a, b, c, d, previous, v.address, own);
    }
  }

  scaleRows(alpha: number, x: Block, out: Block, first: number, end: number): void {
    this.wasm.scale(ENTRY * (end - first), alpha, x.address + ENTRY * first, out.address + ENTRY * first);
  }

  free(): void {
    this.arena.freeAll();
  }

  /** What the kernels read beside each row: x, or for a rectangular matrix a vector that has an entry for every row. */
  private own(x: Block, y: Block): Address {
    const { rows, cols } = this;
    if (x.length !== cols || y.length !== rows)
      throw new Error(`A ${rows} × ${cols} matrix cannot take ${x.length} entries to ${y.length}.`);
    return (rows === cols ? x : y).address;
  }

  private applyInterlaced(xs: readonly Block[], ys: readonly Block[]): void {
    const { arena, wasm } = this;
    // An odd vector out fills both lanes.
    const [count, bytes] = [xs.length + (xs.length % 2), ENTRY * this.cols];
    if (count > this.room.count) {
      const address = arena.allocate(count * (bytes + 8));
      arena.free(this.room.address);
      this.room = { count, address };
    }
    const [block, lists] = [this.room.address, this.room.address + count * bytes];
    const parts = [xs, ys].flatMap((list) => [...list, list.at(-1)!].slice(0, count));
    arena.heap.words(lists, 2 * count).set(parts.map(({ address }) => address));
    wasm.interlace(bytes, count, lists, block);
    wasm.csrInterlaced(this.segments[0].record, ENTRY * this.rows, count, block, lists + 4 * count);
  }
}

/** A matrix by rows: where it has been loaded so, or else as a copy. */
export function* rowsOf(wasm: Exports, arena: Arena, matrix: Csr, loaded?: MatrixKernel): Task<Rows> {
  return (loaded as WasmMatrix | undefined)?.byRows ?? (yield* copyRows(wasm, arena, matrix));
}

function* store(wasm: Exports, arena: Arena, matrix: Csr, structure: Structure): Task<Stored> {
  const stencil = yield* stencilOf(matrix, structure);
  if (stencil) return { storage: "stencil", segments: storeStencil(arena, stencil) };
  const band = bandOf(structure, matrix.rows);
  // The kernel needs a diagonal in every row.
  if (band?.includes(0)) {
    const diagonals = yield* storeDiagonals(arena, matrix, band, 1);
    return { storage: "diagonals", segments: segmentsOf(arena, matrix.rows, diagonals) };
  }
  const hasZeros = structure.nonzeros < matrix.rowStart[matrix.rows];
  if (hasZeros) return { storage: "csr", segments: yield* storeCsr(arena, matrix, structure.nonzeros, 1) };
  const byRows = yield* copyRows(wasm, arena, matrix);
  return { storage: "csr", segments: segmentOf(byRows), byRows };
}

/** As a stencil, without a look at the matrix itself. Diagonals are faster for a few points that differ at the walls. */
function* storeByMiniature(arena: Arena, miniature: Miniature, grid: readonly number[]): Task<Stored | undefined> {
  const axes = grid.filter((points) => points > 1);
  const sizes = [...axes, 1, 1, 1].slice(0, 3);
  const small = { ...miniature, im: undefined, grid: miniature.grid.filter((points) => points > 1) };
  const structure = yield* structureOf(small);
  const stencil = yield* stencilOf(small, structure);
  if (stencil) return { storage: "stencil", segments: storeStencil(arena, { ...stencil, sizes }) };
  if (axes.length < 2 || (structure.diagonals?.length ?? Infinity) <= 2 * axes.length + 1) return undefined;
  return { storage: "box", segments: storeBox(arena, small, sizes) };
}

function bandwidthOn(grid: readonly number[], miniature: Miniature): number {
  return distancesOn(grid, miniature).reduce((most, by, at) => Math.max(most, miniature.re[at] && Math.abs(by)), 0);
}

/** Stores the real part of a matrix in the fastest form that its nonzeros allow. */
export function* loadMatrix(wasm: Exports, arena: Arena, whole: Csr): Task<MatrixKernel> {
  const loaded = (stored: Stored, bandwidth: number): MatrixKernel =>
    new WasmMatrix(wasm, arena, stored, whole, bandwidth);
  const miniature = miniatureOf(whole);
  const stencil = miniature && (yield* storeByMiniature(arena, miniature, whole.grid!));
  if (stencil) return loaded(stencil, bandwidthOn(whole.grid!, miniature));
  const matrix = { ...whole, im: undefined };
  if (matrix.rows !== matrix.cols) {
    const segments = yield* storeCsr(arena, matrix, matrix.rowStart[matrix.rows], 1);
    return loaded({ storage: "csr", segments }, Infinity);
  }
  // Sample points are loaded at every move of the pointer, and a survey would cost more than the polynomial.
  if (isDiagonal(matrix)) return loaded({ storage: "diagonals", segments: storeMainDiagonal(arena, matrix) }, 0);
  const structure = yield* structureOf(matrix);
  return loaded(yield* store(wasm, arena, matrix, structure), structure.bandwidth);
}
