// The assignment problem by shortest augmenting paths, as in I. Duff and J. Koster, On algorithms for permuting large
// entries to the diagonal of a sparse matrix.
import { adjointOf, inStretches, type Csr } from "../../linalg/sparse/csr.ts";
import { ENTRIES_PER_PAUSE, type Task } from "../../task.ts";
import { NONE } from "../graphs/buckets.ts";
import { NodeHeap } from "./node-heap.ts";

/** Each column's row, and prices with uᵢ + vⱼ ≤ γᵢⱼ that are equal on the matching. Of those, u is the largest ≤ 0. */
export interface Assignment {
  readonly rowOf: Int32Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
}

/** Gives each column a row of its own, at the least total cost γ. Nothing, if no finite costs allow that. */
export function* cheapestAssignment(costs: Csr): Task<Assignment | undefined> {
  const byColumn = yield* adjointOf(costs);
  const search = new PathSearch(byColumn);
  yield* inStretches(byColumn, (from, to) => search.takeCheapest(from, to));
  for (let j = 0; j < costs.cols; yield) {
    j = search.augmentFrom(j);
    if (j === NONE) return undefined;
  }
  const { rowOf, u, v } = search;
  return { rowOf, u, v };
}

/** u starts at 0, and falls only as far as a path forces it to. That is why it ends as the largest. */
class PathSearch implements Assignment {
  readonly rowOf: Int32Array;
  readonly u: Float64Array;
  readonly v: Float64Array;
  private readonly columnOf: Int32Array;
  /** From the column that is being matched to each row, in reduced costs γᵢⱼ − uᵢ − vⱼ. Infinite between searches. */
  private readonly distance: Float64Array;
  private readonly cameFrom: Int32Array;
  /** The rows whose distance is finite, and those whose distance is final. */
  private readonly reached: Int32Array;
  private readonly settled: Int32Array;
  private readonly heap = new NodeHeap();
  private work = 0;

  /** Row j of `costs` is column j. */
  constructor(private readonly costs: Csr) {
    const n = costs.rows;
    this.rowOf = new Int32Array(n).fill(NONE);
    this.columnOf = new Int32Array(n).fill(NONE);
    this.u = new Float64Array(n);
    this.v = new Float64Array(n);
    this.distance = new Float64Array(n).fill(Infinity);
    this.cameFrom = new Int32Array(n);
    this.reached = new Int32Array(n);
    this.settled = new Int32Array(n);
  }

  /** Paths of no length leave u alone: a column takes a free row among its cheapest, and its own if it can. */
  takeCheapest(from: number, to: number): void {
    const { rowOf, columnOf, v } = this;
    const { rowStart: start, column: row, re: cost } = this.costs;
    for (let j = from; j < to; j++) {
      let least = Infinity;
      let choice = NONE;
      for (let at = start[j], end = start[j + 1]; at < end; at++) {
        if (cost[at] < least) {
          least = cost[at];
          choice = NONE;
        }
        const i = row[at];
        if (cost[at] === least && columnOf[i] === NONE && (choice === NONE || i === j)) choice = i;
      }
      v[j] = least;
      if (choice !== NONE && least < Infinity) columnOf[(rowOf[j] = choice)] = j;
    }
  }

  /** Matches some columns from j on. Returns the next, or NONE if one cannot be matched. */
  augmentFrom(j: number): number {
    const { rowOf } = this;
    for (this.work = 0; j < rowOf.length && this.work < ENTRIES_PER_PAUSE; j++, this.work++)
      if (rowOf[j] === NONE && !this.augment(j)) return NONE;
    return j;
  }

  /** Dijkstra's search, from a column to the nearest free row. A matched row leads on to its column, at no cost. */
  private augment(root: number): boolean {
    const { rowOf, columnOf, u, v, distance, cameFrom, reached, settled, heap } = this;
    const { rowStart: start, column: row, re: cost } = this.costs;
    let shortest = Infinity;
    let free = NONE;
    let reachedCount = 0;
    let settledCount = 0;
    heap.size = 0;
    // Rows that are no farther than the current one need no heap: they wait in `settled`, from `next` on.
    for (let j = root, here = 0, next = 0; ; j = columnOf[settled[next++]]) {
      const price = v[j];
      this.work += start[j + 1] - start[j];
      for (let at = start[j], end = start[j + 1]; at < end; at++) {
        const i = row[at];
        const reduced = cost[at] - u[i] - price;
        const there = reduced <= 0 ? here : here + reduced;
        if (!(there < shortest && there < distance[i])) continue;
        cameFrom[i] = j;
        if (columnOf[i] === NONE) {
          shortest = there;
          free = i;
          continue;
        }
        if (distance[i] === Infinity) reached[reachedCount++] = i;
        distance[i] = there;
        if (there === here) settled[settledCount++] = i;
        else heap.add(i, there);
      }
      while (next === settledCount && heap.least < shortest) {
        here = heap.least;
        const i = heap.take();
        if (distance[i] === here) settled[settledCount++] = i;
      }
      if (next === settledCount || shortest <= here) break;
    }
    if (free === NONE) return false;

    v[root] += shortest;
    for (let k = 0; k < settledCount; k++) {
      const i = settled[k];
      u[i] -= shortest - distance[i];
      v[columnOf[i]] += shortest - distance[i];
    }
    for (let k = 0; k < reachedCount; k++) distance[reached[k]] = Infinity;
    for (let i = free; i !== NONE;) {
      const j = (columnOf[i] = cameFrom[i]);
      const released = rowOf[j];
      rowOf[j] = i;
      i = released;
    }
    return true;
  }
}
