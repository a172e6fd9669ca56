import type { Csr } from "../../linalg/sparse/csr.ts";
import { NONE } from "../graphs/buckets.ts";
import { NodeHeap } from "./node-heap.ts";
import { ALL_BUT_ONE, type PartialMatching } from "./partial-matching.ts";

/** It lowers r only as far as its path forces it to. */
export class PathSearch {
  /** The largest product of scaled entries on a path from the column that is being matched. 0 between searches. */
  private readonly gain: Float64Array;
  private readonly cameFrom: Int32Array;
  /** The rows that have a gain, and those whose gain is final. */
  private readonly reached: Int32Array;
  private readonly settled: Int32Array;
  private readonly heap = new NodeHeap();
  /** The entries that have been read. */
  work = 0;

  constructor(
    private readonly byColumn: Csr,
    private readonly matching: PartialMatching,
  ) {
    this.gain = new Float64Array(byColumn.rows);
    this.cameFrom = new Int32Array(byColumn.rows);
    this.reached = new Int32Array(byColumn.rows);
    this.settled = new Int32Array(byColumn.rows);
  }

  /**
   * Dijkstra's search, from a column to the free row with the largest gain. A matched row leads on to its column.
   * Returns false, and changes nothing, if there is no path or it has read more than `most` entries.
   */
  match(root: number, most: number): boolean {
    const { gain, cameFrom, reached, settled, heap, matching } = this;
    const { columnOf, r, c } = matching;
    const limit = this.work + most;
    const { rowStart: start, column: row, re } = this.byColumn;
    let best = 0;
    let free = NONE;
    let reachedCount = 0;
    let settledCount = 0;
    heap.size = 0;
    // Rows with as much gain as the current one need no heap: they wait in `settled`, from `next` on.
    for (let j = root, here = 1, next = 0; ; j = columnOf[settled[next++]]) {
      if (this.work > limit) {
        free = NONE;
        break;
      }
      const scale = c[j];
      this.work += start[j + 1] - start[j];
      for (let at = start[j], end = start[j + 1]; at < end; at++) {
        const i = row[at];
        const entry = re[at] * r[i] * scale;
        const there = entry >= ALL_BUT_ONE ? here : here * entry;
        if (!(there > best && there > gain[i])) continue;
        cameFrom[i] = j;
        if (columnOf[i] === NONE) {
          best = there;
          free = i;
          continue;
        }
        if (gain[i] === 0) reached[reachedCount++] = i;
        gain[i] = there;
        if (there === here) settled[settledCount++] = i;
        else heap.add(i, there);
      }
      while (next === settledCount && heap.largest > best) {
        here = heap.largest;
        const i = heap.take();
        if (gain[i] === here) settled[settledCount++] = i;
      }
      if (next === settledCount || best >= here) break;
    }
    if (free !== NONE) {
      c[root] /= best;
      for (let k = 0; k < settledCount; k++) matching.shift(settled[k], best / gain[settled[k]]);
      matching.augment(free, cameFrom);
    }
    for (let k = 0; k < reachedCount; k++) gain[reached[k]] = 0;
    return free !== NONE;
  }
}
