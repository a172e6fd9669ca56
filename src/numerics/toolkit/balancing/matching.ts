// The largest product on the diagonal, by the shortest augmenting paths of I. Duff and J. Koster, On algorithms for
// permuting large entries to the diagonal of a sparse matrix. They add up the costs −ln |e| and the prices u and v.
// Here the moduli and the scales exp(u) and exp(v) are multiplied instead, which needs no logarithm.
import { adjointOf, inStretches, type Csr } from "../../linalg/sparse/csr.ts";
import { ENTRIES_PER_PAUSE, type Task } from "../../task.ts";
import { NONE } from "../graphs/buckets.ts";
import { NodeHeap } from "./node-heap.ts";

/** Each column's row, and scales with rᵢeᵢⱼcⱼ ≤ 1 that give 1 on the matching. Of those, r is the largest ≤ 1. */
export interface Matching {
  readonly rowOf: Int32Array;
  readonly r: Float64Array;
  readonly c: Float64Array;
}

/** For a matrix of moduli. Nothing, if every product is zero, or a scale would be. */
export function* heaviestMatching(E: Csr): Task<Matching | undefined> {
  const partial = new PartialMatching(E);
  yield* inStretches(E, (from, to) => partial.measureColumns(from, to));
  yield* inStretches(E, (from, to) => partial.takeLargest(from, to));
  partial.scaleColumns();
  if (!partial.rowOf.includes(NONE)) return partial;
  const search = new PathSearch(yield* adjointOf(E), partial);
  for (let j = 0; j < E.cols; yield) {
    j = search.augmentFrom(j);
    if (j === NONE) return undefined;
  }
  return partial;
}

/** r starts at 1, and falls only as far as a path forces it to. That is why it ends as the largest. */
class PartialMatching implements Matching {
  readonly rowOf: Int32Array;
  readonly columnOf: Int32Array;
  readonly r: Float64Array;
  /** Until the columns are scaled, it holds their largest entries. */
  readonly c: Float64Array;

  constructor(private readonly E: Csr) {
    this.rowOf = new Int32Array(E.rows).fill(NONE);
    this.columnOf = new Int32Array(E.rows).fill(NONE);
    this.r = new Float64Array(E.rows).fill(1);
    this.c = new Float64Array(E.rows);
  }

  measureColumns(from: number, to: number): void {
    const { c: largest } = this;
    const { rowStart, column, re } = this.E;
    for (let at = rowStart[from], end = rowStart[to]; at < end; at++)
      if (re[at] > largest[column[at]]) largest[column[at]] = re[at];
  }

  /** A row takes a free column in which it is largest, and its own if it can. That leaves r alone. */
  takeLargest(from: number, to: number): void {
    const { rowOf, columnOf, c: largest } = this;
    const { rowStart, column, re } = this.E;
    for (let i = from; i < to; i++) {
      let choice = NONE;
      for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++) {
        const j = column[at];
        if (re[at] === largest[j] && re[at] > 0 && rowOf[j] === NONE && (choice === NONE || j === i)) choice = j;
      }
      if (choice !== NONE) rowOf[(columnOf[i] = choice)] = i;
    }
  }

  scaleColumns(): void {
    const { c } = this;
    for (let j = 0; j < c.length; j++) c[j] = 1 / c[j];
  }
}

/** From here on a scaled entry is 1 but for rounding. Or else a search would sort a whole plateau by its errors. */
const ALL_BUT_ONE = 1 - 8 * Number.EPSILON;

class PathSearch {
  /** The largest product of scaled entries on a path from the column that is being matched. 0 between searches. */
  private readonly gain: Float64Array;
  private readonly cameFrom: Int32Array;
  /** The rows that have a gain, and those whose gain is final. */
  private readonly reached: Int32Array;
  private readonly settled: Int32Array;
  private readonly heap = new NodeHeap();
  private work = 0;

  constructor(
    private readonly byColumn: Csr,
    private readonly matching: PartialMatching,
  ) {
    this.gain = new Float64Array(byColumn.rows);
    this.cameFrom = new Int32Array(byColumn.rows);
    this.reached = new Int32Array(byColumn.rows);
    this.settled = new Int32Array(byColumn.rows);
  }

  /** Matches some columns from j on. Returns the next, or NONE if one cannot be matched. */
  augmentFrom(j: number): number {
    const { rowOf } = this.matching;
    for (this.work = 0; j < rowOf.length && this.work < ENTRIES_PER_PAUSE; j++, this.work++)
      if (rowOf[j] === NONE && !this.augment(j)) return NONE;
    return j;
  }

  /** Dijkstra's search, from a column to the free row with the largest gain. A matched row leads on to its column. */
  private augment(root: number): boolean {
    const { gain, cameFrom, reached, settled, heap } = this;
    const { rowOf, columnOf, r, c } = this.matching;
    const { rowStart: start, column: row, re } = this.byColumn;
    let best = 0;
    let free = NONE;
    let reachedCount = 0;
    let settledCount = 0;
    heap.size = 0;
    // Rows with as much gain as the current one need no heap: they wait in `settled`, from `next` on.
    for (let j = root, here = 1, next = 0; ; j = columnOf[settled[next++]]) {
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
    if (free === NONE) return false;

    c[root] /= best;
    for (let k = 0; k < settledCount; k++) {
      const i = settled[k];
      const share = best / gain[i];
      r[i] *= share;
      c[columnOf[i]] /= share;
    }
    for (let k = 0; k < reachedCount; k++) gain[reached[k]] = 0;
    for (let i = free; i !== NONE;) {
      const j = (columnOf[i] = cameFrom[i]);
      const released = rowOf[j];
      rowOf[j] = i;
      i = released;
    }
    return true;
  }
}
