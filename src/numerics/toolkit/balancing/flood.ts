import type { Csr } from "../../linalg/sparse/csr.ts";
import { ENTRIES_PER_PAUSE, type Task } from "../../task.ts";
import { NONE } from "../graphs/buckets.ts";
import { NodeHeap } from "./node-heap.ts";
import { ALL_BUT_ONE, type PartialMatching } from "./partial-matching.ts";

/** Dijkstra's search from many places at once. It reads the matrix once, where searches from each would overlap. */
class Flood {
  /** The largest product of scaled entries on a path to each row. */
  readonly gain: Float64Array;
  readonly cameFrom: Int32Array;
  /** The row or column at which that path begins. */
  readonly sourceOf: Int32Array;
  /** The rows whose gain is final, the largest first. */
  readonly settled: Int32Array;
  count = 0;
  private scanned = 0;
  private readonly heap = new NodeHeap();

  constructor(
    private readonly byColumn: Csr,
    private readonly matching: PartialMatching,
  ) {
    this.gain = new Float64Array(byColumn.rows);
    this.cameFrom = new Int32Array(byColumn.rows);
    this.sourceOf = new Int32Array(byColumn.rows);
    this.settled = new Int32Array(byColumn.rows);
  }

  startAtRow(i: number, gain: number): void {
    this.heap.add((this.sourceOf[i] = i), (this.gain[i] = gain));
  }

  /** Passes a gain on to the rows of a column, and returns how many those are. */
  spread(j: number, here: number, source: number): number {
    const { gain, cameFrom, sourceOf, settled, heap } = this;
    const { r, c } = this.matching;
    const { rowStart: start, column: row, re } = this.byColumn;
    for (let at = start[j], end = start[j + 1]; at < end; at++) {
      const i = row[at];
      const entry = re[at] * r[i] * c[j];
      const there = entry >= ALL_BUT_ONE ? here : here * entry;
      if (!(there > gain[i])) continue;
      gain[i] = there;
      cameFrom[i] = j;
      sourceOf[i] = source;
      if (there === here) settled[this.count++] = i;
      else heap.add(i, there);
    }
    return start[j + 1] - start[j];
  }

  /** Goes on until it has come to this many free rows, or to all that it can reach. */
  *run(wanted: number): Task {
    const { gain, sourceOf, settled, heap } = this;
    const { columnOf } = this.matching;
    for (let work = 0; wanted > 0; this.scanned++) {
      while (this.scanned === this.count) {
        if (heap.size === 0) return;
        const here = heap.largest;
        const i = heap.take();
        if (gain[i] === here) settled[this.count++] = i;
      }
      const i = settled[this.scanned];
      if (columnOf[i] === NONE) wanted--;
      else work += this.spread(columnOf[i], gain[i], sourceOf[i]);
      if (work < ENTRIES_PER_PAUSE) continue;
      work = 0;
      yield;
    }
  }
}

/**
 * Searches from all these free columns, and matches each that is the first to reach a free row. Their paths do not
 * meet. Returns whether there was any. The scales stay valid, but r may have fallen further than it had to.
 */
export function* matchMany(byColumn: Csr, matching: PartialMatching, roots: readonly number[]): Task<boolean> {
  const flood = new Flood(byColumn, matching);
  for (const j of roots) flood.spread(j, 1, j);
  yield* flood.run(roots.length);
  const { gain, cameFrom, sourceOf } = flood;
  const settled = flood.settled.subarray(0, flood.count);
  const ends = settled.filter((i) => matching.columnOf[i] === NONE);
  if (ends.length === 0) return false;
  const least = gain[ends.at(-1)!];
  for (const j of roots) matching.c[j] /= least;
  for (const i of settled) if (gain[i] > least) matching.shift(i, least / gain[i]);
  for (const i of ends) if (matching.rowOf[sourceOf[i]] === NONE) matching.augment(i, cameFrom);
  return true;
}

/** Raises the scales of the rows of a whole matching as far as they can go without passing 1. */
export function* raiseRows(byColumn: Csr, matching: PartialMatching): Task {
  const flood = new Flood(byColumn, matching);
  for (let i = 0; i < byColumn.rows; i++) flood.startAtRow(i, matching.r[i]);
  yield* flood.run(Infinity);
  for (let i = 0; i < byColumn.rows; i++) matching.shift(i, 1 / flood.gain[i]);
}
