// Takes the kernels of classical coarsening through their passes. The files under assembly/ have the rules.
import type { Task } from "../../task.ts";
import { ENTRY, WORD, type Exports } from "./exports.ts";
import type { Address, Arena } from "./heap.ts";
import type { Couplings } from "./kernels.ts";
import { rowsOf } from "./matrix.ts";
import { allocateRows, allocateStarts, countOf, throughRows, transposed, type Rows } from "./rows.ts";

interface Links {
  readonly A: Rows;
  readonly diagonal: Address;
  readonly strong: Rows;
}

export function* linksOf(wasm: Exports, arena: Arena, couplings: Couplings): Task<Links> {
  const A = yield* rowsOf(wasm, arena, couplings.matrix, couplings.loaded);
  const { rows } = A;
  const diagonal = arena.allocate(ENTRY * rows, true);
  arena.heap.floats(diagonal, rows).set(couplings.diagonal);
  // No row is strong for itself, and the kernel writes one place ahead.
  const strong = allocateRows(arena, A, countOf(arena, A) - rows + 1, true);
  yield* throughRows(rows, (i) => wasm.findStrong(i, rows, A.record, diagonal, couplings.strength, strong.record));
  return { A, diagonal, strong };
}

/** Leaves in `groups`, which starts as zeros, the number of each C node and −1 for the others. Returns their count. */
export function* split(wasm: Exports, scratch: Arena, strong: Rows, groups: Address): Task<number> {
  const { rows } = strong;
  const dependents = yield* transposed(wasm, scratch, strong);
  // The tree of assembly/tournament.ts has eight places under each.
  let first = 1;
  while (7 * first + 1 < rows) first = 8 * first + 1;
  const weights = scratch.record([scratch.allocate(WORD * (first + rows + 8)), scratch.allocate(WORD * first), first]);
  wasm.weighNodes(rows, dependents.record, weights);
  while (wasm.chooseCoarse(strong.record, dependents.record, weights, groups)) yield;
  const marks = scratch.allocate(WORD * rows);
  yield* throughRows(rows, (i) => wasm.joinFinePairs(i, rows, strong.record, groups, marks));
  return wasm.numberCoarse(rows, groups);
}

/** P, in `arena`. */
export function* weightsOf(
  wasm: Exports,
  arena: Arena,
  scratch: Arena,
  { A, diagonal, strong }: Links,
  groups: Address,
  cols: number,
): Task<Rows> {
  const { rows } = A;
  const start = allocateStarts(arena, rows);
  yield* throughRows(rows, (i) => wasm.countWeights(i, rows, strong.record, groups, start));
  const P = allocateRows(arena, { rows, cols }, countOf(arena, { rows, start }), false, start);
  const [ends, shared] = [scratch.allocate(WORD * rows), scratch.allocate(WORD * cols, true)];
  yield* throughRows(rows, (i) =>
    wasm.fillWeights(i, rows, A.record, diagonal, strong.record, groups, ends, shared, P.record),
  );
  return P;
}
