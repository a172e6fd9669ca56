// Every second node along each axis, with linear interpolation between them.
import type { Transfer } from "../../core/levels.ts";
import type { System } from "../../core/system.ts";
import { applyAlongAxis, type LoadedMatrix } from "../../linalg/operator.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import { enlarged, MINIATURE_POINTS, miniatureOf } from "../../linalg/sparse/miniature.ts";
import { kronecker } from "../../linalg/sparse/product.ts";
import type { Task } from "../../task.ts";
import { pointsOf } from "../../toolkit/grids/grid.ts";
import { halved, interpolationTo, type Axis } from "../../toolkit/grids/interpolation.ts";
import { galerkin } from "./galerkin.ts";

function gridOf(axes: readonly Axis[]): number[] {
  return axes.map(({ points }) => points);
}

function* galerkinOn({ kernels }: System, axes: readonly Axis[], A: Csr): Task<Csr & { grid: number[] }> {
  let P = yield* interpolationTo(axes[0]);
  for (const axis of axes.slice(1)) P = yield* kronecker(yield* interpolationTo(axis), P);
  const loaded = yield* kernels.coarsening.load(P);
  try {
    return { ...(yield* galerkin(A, loaded)), grid: gridOf(axes).map(halved) };
  } finally {
    loaded.free();
  }
}

/**
 * PᵀAP. If A has a miniature, so has the product: it is the product on a grid twice that size, with the same walls and
 * the same odd and even axes.
 */
export function* coarserMatrix(system: System, axes: readonly Axis[]): Task<Csr> {
  const A = system.problem.matrix;
  const miniature = miniatureOf(A);
  if (!miniature) return yield* galerkinOn(system, axes, A);
  const model = axes.map(({ points, gaps }) => ({
    points: Math.min(points, 2 * MINIATURE_POINTS + (points % 2)),
    gaps,
  }));
  const coarse = yield* galerkinOn(system, model, yield* enlarged(miniature, gridOf(model)));
  return system.enlarge(coarse, gridOf(axes).map(halved));
}

/** From a grid to the one that is finer along one axis, and has so many `nodes`. */
interface Refinement {
  readonly P: LoadedMatrix;
  readonly R: LoadedMatrix;
  readonly stride: number;
  readonly nodes: number;
}

/** One axis at a time, so that P takes no memory. The first axis, which is the slowest to work along, meets the fewest lines. */
export function* gridTransfer(system: System, axes: readonly Axis[]): Task<Transfer> {
  const grid = gridOf(axes);
  const steps: Refinement[] = [];
  let [nodes, entries] = [pointsOf(grid.map(halved)), 0];
  for (const [index, axis] of axes.entries()) {
    if (axis.points === 1) continue;
    const P = yield* system.load(yield* interpolationTo(axis));
    entries += (nodes / P.cols) * P.nonzeros;
    nodes = (nodes / P.cols) * P.rows;
    steps.push({ P, R: yield* P.adjoint(), stride: pointsOf(grid.slice(0, index)), nodes });
  }
  // Each grid between the two is at most half the next, so they all fit in one vector of the finest.
  const between = steps.slice(0, -1).map((step, k) => [k > 0 ? steps[0].nodes : 0, step.nodes] as const);
  return {
    entries,
    groups: () => coarseNodesOf(grid),
    restrict(space, r, out, spare) {
      const on = [out, ...between.map(([from, length]) => space.slice(spare, from, length)), r];
      for (let k = steps.length - 1; k >= 0; k--) applyAlongAxis(steps[k].R, steps[k].stride, on[k + 1], on[k]);
    },
    interpolate(space, e, x, spare) {
      const on = [e, ...between.map(([from, length]) => space.slice(spare, from, length)), x];
      steps.forEach(({ P, stride }, k) => applyAlongAxis(P, stride, on[k], on[k + 1], on[k + 1] === x));
    },
  };
}

function coarseNodesOf(grid: readonly number[]): Int32Array {
  const [nx, ny = 1, nz = 1] = grid;
  const stays = (i: number, points: number): boolean => i % 2 === 1 || points === 1;
  let count = 0;
  return new Int32Array(nx * ny * nz).map((_, node) =>
    stays(node % nx, nx) && stays(Math.floor(node / nx) % ny, ny) && stays(Math.floor(node / (nx * ny)), nz)
      ? count++
      : -1,
  );
}
