import { countedOrder, sortStretch } from "../../linalg/permutation.ts";
import type { Pattern } from "../../linalg/sparse/csr.ts";
import { ROWS_PER_PAUSE, type Task } from "../../task.ts";

/**
 * Cuthill and McKee's order: breadth first, and among the neighbours of a node those with fewer edges first. Each
 * connected part starts at a node with the fewest edges, and `ends` says where it stops.
 */
export function* breadthFirst({ rows, rowStart, column }: Pattern): Task<{ order: Int32Array; ends: number[] }> {
  const rank = new Int32Array(rows);
  for (let i = 0; i < rows; i++) rank[i] = rowStart[i + 1] - rowStart[i];
  const byDegree = countedOrder(rank);
  for (let k = 0; k < rows; k++) rank[byDegree[k]] = k;
  // The queue holds ranks, which sort as plain numbers. A node gives up its rank once it is seen.
  const [order, ends] = [new Int32Array(rows), [] as number[]];
  for (let k = 0, head = 0, tail = 0; k < rows; k++) {
    if (rank[byDegree[k]] < 0) continue;
    rank[byDegree[(order[tail++] = k)]] = -1;
    for (; head < tail; head++) {
      if ((head + 1) % ROWS_PER_PAUSE === 0) yield;
      const first = tail;
      const i = (order[head] = byDegree[order[head]]);
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
        if (rank[column[at]] < 0) continue;
        order[tail++] = rank[column[at]];
        rank[column[at]] = -1;
      }
      sortStretch(order, first, tail);
    }
    ends.push(tail);
  }
  return { order, ends };
}
