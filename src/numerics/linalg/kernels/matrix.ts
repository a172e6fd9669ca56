import type { Task } from "../../task.ts";
import type { Csr } from "../csr.ts";
import { ENTRY, type Exports, type RowsFunction } from "./exports.ts";
import type { Arena } from "./heap.ts";
import type { Address, MatrixKernel, RecurrenceStep } from "./kernels.ts";
import { segmentsOf, storeCsr, storeDiagonals, storeStencil, type Segment } from "./storage.ts";
import { bandOf, stencilOf, structureOf } from "./structure.ts";

class WasmMatrix implements MatrixKernel {
  constructor(
    readonly storage: MatrixKernel["storage"],
    private readonly run: RowsFunction,
    private readonly segments: readonly Segment[],
    private readonly arena: Arena,
  ) {}

  apply(x: Address, y: Address): void {
    this.applyDot(x, y);
  }

  applyDot(x: Address, y: Address): number {
    let sum = 0;
    for (const { record, from, to } of this.segments) sum += this.run(record, from, to, x, y, 0, 0, 0, 0, 0, 0, 0);
    return sum;
  }

  recur(step: RecurrenceStep, x: Address, v: Address, out: Address): void {
    this.recurRows(step, x, out, v, out, 0, Infinity);
  }

  /** out = a·A x + b·x + c·previous + d·v, on the rows from `first` up to `end`. */
  // prettier-ignore
  recurRows({ a, b, c, d }: RecurrenceStep, x: Address, previous: Address, v: Address, out: Address, first: number, end: number): void {
    for (const segment of this.segments) {
      const from = Math.max(segment.from, ENTRY * first);
      const to = Math.min(segment.to, ENTRY * end);
      if (from < to) this.run(segment.record, from, to, x, out, 1, a, b, c, d, c === 0 ? x : previous, v);
    }
  }

  free(): void {
    this.arena.freeAll();
  }
}

/** Stores the real part of a matrix in the fastest form that its nonzeros allow. */
export function* loadMatrix(wasm: Exports, arena: Arena, whole: Csr): Task<MatrixKernel> {
  const matrix = { ...whole, im: undefined };
  const structure = yield* structureOf(matrix);
  const stencil = yield* stencilOf(matrix, structure);
  if (stencil) return new WasmMatrix("stencil", wasm.stencilRows, storeStencil(arena, stencil), arena);
  const band = bandOf(structure, matrix.rows);
  // The kernel needs a diagonal in every row.
  if (band?.includes(0)) {
    const diagonals = yield* storeDiagonals(arena, matrix, band, 1);
    return new WasmMatrix("diagonals", wasm.diagonalRows, segmentsOf(arena, matrix.rows, diagonals), arena);
  }
  return new WasmMatrix("csr", wasm.csrRows, yield* storeCsr(arena, matrix, structure.nonzeros, 1), arena);
}
