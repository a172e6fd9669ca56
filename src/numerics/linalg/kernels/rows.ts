// Matrices by rows in wasm memory, as the kernels that build other matrices read and write them.
import type { Task } from "../../task.ts";
import { inStretches, type Csr, type Pattern } from "../sparse/csr.ts";
import { ENTRY, WORD, type Exports } from "./exports.ts";
import type { Address, Arena } from "./heap.ts";
import { csrRecord, type Segment } from "./storage.ts";

/** The record of assembly/csr.ts, and what it points to. A pattern has no `entries`. */
export interface Rows {
  readonly rows: number;
  readonly cols: number;
  readonly record: Address;
  readonly start: Address;
  readonly column: Address;
  readonly entries: Address;
}

/** Runs a kernel over all the rows. It takes the row to start from, and returns that at which it paused. */
export function* throughRows(rows: number, kernel: (from: number) => number): Task {
  for (let i = kernel(0); i < rows; i = kernel(i)) yield;
}

/** Zeros for the starts of so many rows, with the spare place that a transposition takes. */
export function allocateStarts(arena: Arena, rows: number): Address {
  return arena.allocate(WORD * (rows + 2));
}

/** Room for `count` columns, and unless it `isPattern` for their entries. */
export function allocateRows(
  arena: Arena,
  { rows, cols }: Pick<Rows, "rows" | "cols">,
  count: number,
  isPattern = false,
  start = allocateStarts(arena, rows),
): Rows {
  const [column, entries] = [arena.allocate(WORD * count, true), isPattern ? 0 : arena.allocate(ENTRY * count, true)];
  return { rows, cols, start, column, entries, record: csrRecord(arena, [start, column, entries]) };
}

export function segmentOf({ record, rows }: Rows): Segment[] {
  return [{ record, from: 0, to: ENTRY * rows }];
}

export function countOf({ heap }: Arena, { rows, start }: Pick<Rows, "rows" | "start">): number {
  return heap.words(start, rows + 1)[rows];
}

/** The real part of a matrix, with its stored zeros. */
export function* copyRows(wasm: Exports, arena: Arena, matrix: Csr): Task<Rows> {
  const { heap } = arena;
  const { rows, rowStart, column, re } = matrix;
  const copy = allocateRows(arena, matrix, rowStart[rows]);
  heap.words(copy.start, rows + 1).set(rowStart.subarray(0, rows + 1));
  yield* inStretches(matrix, (from, to) => {
    const [first, end] = [rowStart[from], rowStart[to]];
    heap.words(copy.column, end).set(column.subarray(first, end), first);
    heap.floats(copy.entries, end).set(re.subarray(first, end), first);
  });
  wasm.toPositions(copy.column, rowStart[rows]);
  return copy;
}

export function* readPattern(arena: Arena, matrix: Rows): Task<Pattern> {
  const { rows } = matrix;
  const rowStart = new Int32Array(arena.heap.words(matrix.start, rows + 1));
  const pattern = { rows, rowStart, column: new Int32Array(rowStart[rows]) };
  yield* inStretches(pattern, (from, to) => {
    const [positions, { column }] = [arena.heap.words(matrix.column, rowStart[to]), pattern];
    for (let at = rowStart[from]; at < positions.length; at++) column[at] = positions[at] / ENTRY;
  });
  return pattern;
}

export function* transposed(wasm: Exports, arena: Arena, A: Rows): Task<Rows> {
  const T = allocateRows(arena, { rows: A.cols, cols: A.rows }, countOf(arena, A), A.entries === 0);
  wasm.startTransposed(A.record, A.rows, A.cols, T.record);
  yield* throughRows(A.rows, (i) => wasm.fillTransposed(i, A.rows, A.record, T.record));
  return T;
}
