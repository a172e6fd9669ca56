import { buildCsr } from "../../linalg/sparse/builder.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import type { Task } from "../../task.ts";

/** The nodes of a grid along one axis. `gaps` are the ways from the first and the last to their walls, in steps. */
export interface Axis {
  readonly points: number;
  readonly gaps: readonly [first: number, last: number];
}

/** The nodes of an axis that the next coarser one keeps. */
export function halved(points: number): number {
  return Math.max(1, points >> 1);
}

/** The grid, then every second node along each axis, and so on until one node is left. Each wall stays where it is, `gap` steps out. */
export function coarsenings(finest: readonly number[], gap = 1): Axis[][] {
  const levels: Axis[][] = [finest.map((points) => ({ points, gaps: [gap, gap] }))];
  for (let spacing = 2; levels.at(-1)!.some(({ points }) => points > 1); spacing *= 2) {
    const counts = levels.at(-1)!.map(({ points }) => halved(points));
    const first = 1 + (gap - 1) / spacing;
    levels.push(counts.map((points, axis) => ({ points, gaps: [first, (finest[axis] + gap) / spacing - points] })));
  }
  return levels;
}

/**
 * P, which interpolates linearly to this axis from the next coarser one, whose node I is node 2I + 1 here. A single node
 * stays. Pᵀ restricts. The P of a whole grid is the Kronecker product of those of its axes, the last one first.
 */
export function interpolationTo({ points, gaps: [first, last] }: Axis): Task<Csr> {
  const cols = halved(points);
  return buildCsr({ rows: points, cols, room: 3 * cols }, (row, i) => {
    if (i % 2 === 1 || points === 1) return row.add(i >> 1, 1);
    // A node between a coarse one and a wall gets ½ from it only if it lies halfway.
    if (i > 0) row.add(i / 2 - 1, i < points - 1 ? 0.5 : last / (last + 1));
    if (i < points - 1) row.add(i / 2, i > 0 ? 0.5 : first / (first + 1));
  });
}
