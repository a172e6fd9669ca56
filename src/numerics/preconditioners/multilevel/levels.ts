import type { Plan } from "../../core/plan.ts";
import type { System } from "../../core/system.ts";
import { pow } from "../../elementary/powers.ts";
import { applyAlongAxis, applyLoaded, type LoadedMatrix } from "../../linalg/operator.ts";
import { diagonalMatrix } from "../../linalg/sparse/csr.ts";
import type { Task } from "../../task.ts";
import { requireGrid } from "../../toolkit/grids/grid.ts";
import { coarsenings, interpolationTo, type Axis } from "../../toolkit/grids/interpolation.ts";

/** The diagonal of S on one level. `scale` is that of an inner node. */
function weightsOf(level: readonly Axis[], scale: number, isHierarchical: boolean): Float64Array {
  // A last node that is nearer to the wall than to its neighbour has a steeper hat. The hierarchical basis has no other
  // level to make up for a smaller weight, and does better without.
  const steepness = ({ points, gaps: [, gap] }: Axis, i: number): number =>
    i === points - 1 && gap > 0 && gap < 1 ? (2 * gap) / (gap + 1) : 1;
  const isOnCoarser = ({ points }: Axis, i: number): number => Number(i % 2 === 1 || points === 1);
  let products = Float64Array.of(scale);
  for (const axis of level) {
    const [before, { length }] = [products, products];
    products = new Float64Array(length * axis.points);
    for (let i = 0; i < axis.points; i++) {
      const factor = (isHierarchical ? isOnCoarser : steepness)(axis, i);
      for (let k = 0; k < length; k++) products[i * length + k] = factor * before[k];
    }
  }
  if (isHierarchical && products.length > 1)
    for (let k = 0; k < products.length; k++) products[k] = scale - products[k];
  return products;
}

/** From a grid to the one that is coarser along one axis. `nodes` are those of the coarser grid. */
interface Stage {
  /** Only the first stage of a level has one. */
  readonly S: LoadedMatrix | undefined;
  readonly P: LoadedMatrix;
  readonly R: LoadedMatrix;
  readonly stride: number;
  readonly nodes: number;
}

/** M⁻¹ = Σ P_j S_j P_jᵀ, where P_j interpolates from level j to the finest. It takes nothing from A but its sign. */
export function* multilevelPlan(system: System, name: string, isHierarchical: boolean): Task<Plan> {
  const { sign } = system.facts;
  const levels = coarsenings(requireGrid(system.problem, name));
  const stages: Stage[] = [];
  let S: LoadedMatrix | undefined;
  let entries = 0;
  for (const [j, level] of levels.entries()) {
    // S divides by the energy of a hat function, which grows like its width to the power d − 2.
    const weights = weightsOf(level, sign * pow(2, j * (2 - level.length)), isHierarchical);
    S = yield* system.load(diagonalMatrix({ re: weights }));
    let [stride, nodes] = [1, weights.length];
    entries += nodes;
    for (const axis of level.filter(({ points }) => points > 1)) {
      const P = yield* system.load(yield* interpolationTo(axis));
      nodes = (nodes / P.rows) * P.cols;
      stages.push({ S, P, R: yield* P.adjoint(), stride, nodes });
      [S, stride, entries] = [undefined, stride * P.cols, entries + 6 * nodes];
    }
  }
  const coarsest = S!;
  return {
    form: "fixed",
    isComplex: false,
    isHermitian: true,
    sign,
    bind(space) {
      const [residuals, corrections] = [0, 1].map(() => {
        let end = stages.reduce((sum, { nodes }) => sum + nodes, 0);
        const all = space.scratch(end);
        return stages.map(({ nodes }) => space.slice(all, (end -= nodes), nodes));
      });
      return function* (first, last) {
        const r = [first, ...residuals];
        const z = [last, ...corrections];
        stages.forEach(({ R, stride }, k) => applyAlongAxis(R, stride, r[k], r[k + 1])); // r₊ = Pᵀr
        applyLoaded(coarsest, r[stages.length], z[stages.length]);
        for (let k = stages.length - 1; k >= 0; k--) {
          const { S, P, stride } = stages[k];
          if (S) applyLoaded(S, r[k], z[k]);
          applyAlongAxis(P, stride, z[k + 1], z[k], S !== undefined); // z = Sr + Pz₊
        }
        space.countSolve(entries);
        yield;
      };
    },
  };
}
