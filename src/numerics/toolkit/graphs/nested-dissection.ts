// Nested dissection by level sets, after A. George and J. Liu, An automatic nested dissection algorithm for irregular
// finite element problems.
import { indices, sortStretch } from "../../linalg/permutation.ts";
import type { Pattern } from "../../linalg/sparse/csr.ts";
import { ENTRIES_PER_PAUSE, type Task } from "../../task.ts";

const LARGEST_LEAF = 8;
/** Later than any search, so none enters the node. */
const REMOVED = 2 ** 31 - 1;

/** Breadth-first searches in what the separators have left of a graph. */
class Searches {
  /** The edges that have been followed. */
  work = 0;
  count = 0;
  /** The latest search that has reached each node. */
  readonly reachedBy: Int32Array;
  readonly queue: Int32Array;
  /** Where each level of the latest search ends in the queue. */
  readonly levelEnd: Int32Array;
  levels = 0;

  constructor(private readonly graph: Pattern) {
    [this.reachedBy, this.queue, this.levelEnd] = [0, 0, 0].map(() => new Int32Array(graph.rows));
  }

  /** Writes the connected part of `root` into the queue, from `from` on. Returns where it ends. */
  search(root: number, from: number): number {
    const { reachedBy, queue, levelEnd } = this;
    const { rowStart, column } = this.graph;
    const search = ++this.count;
    let tail = from;
    let levels = 0;
    let work = 0;
    reachedBy[(queue[tail++] = root)] = search;
    for (let head = from; head < tail; levels++) {
      for (const end = (levelEnd[levels] = tail); head < end; head++) {
        const first = rowStart[queue[head]];
        const last = rowStart[queue[head] + 1];
        for (let at = first; at < last; at++)
          if (reachedBy[column[at]] < search) reachedBy[(queue[tail++] = column[at])] = search;
        work += last - first + 1;
      }
    }
    this.levels = levels;
    this.work += work;
    return tail;
  }

  /** Moves the middle level of the latest search to its end, and out of the graph. Returns where it starts there. */
  separate(from: number, to: number): number {
    const { reachedBy, queue, levelEnd, levels } = this;
    let level = 1;
    while (level < levels - 2 && levelEnd[level] <= (from + to) >> 1) level++;
    const separator = queue.slice(levelEnd[level - 1], levelEnd[level]);
    for (let k = 0; k < separator.length; k++) reachedBy[separator[k]] = REMOVED;
    queue.copyWithin(levelEnd[level - 1], levelEnd[level], to);
    queue.set(separator, to - separator.length);
    return to - separator.length;
  }
}

/** Cuts each connected part in two, and orders the halves in the same way before the cut. No fill joins the halves. */
export function* nestedDissection(graph: Pattern): Task<Int32Array> {
  const order = indices(graph.rows);
  const searches = new Searches(graph);
  const { reachedBy, queue } = searches;
  // The stretches of the order that are still to be cut, each as its two ends.
  for (const pending = [0, graph.rows]; pending.length > 0;) {
    const to = pending.pop()!;
    const from = pending.pop()!;
    const before = searches.count;
    for (let k = from, start = from; start < to; k++) {
      if (reachedBy[order[k]] > before) continue;
      const end = searches.search(order[k], start);
      if (searches.work > ENTRIES_PER_PAUSE) {
        searches.work = 0;
        yield;
      }
      let settled = start;
      if (end - start > LARGEST_LEAF) {
        searches.search(queue[end - 1], start);
        if (searches.levels >= 3) pending.push(start, (settled = searches.separate(start, end)));
      }
      sortStretch(queue, settled, end);
      start = end;
    }
    for (let k = from; k < to; k++) order[k] = queue[k];
  }
  return order;
}
