import { likeMatrix } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import { bindWithin, type System } from "../../core/system.ts";
import { Refusal } from "../../errors.ts";
import { formatNumber } from "../../format.ts";
import { complex } from "../../linalg/complex.ts";
import { factorBanded } from "../../linalg/dense/banded.ts";
import { applyLoaded } from "../../linalg/operator.ts";
import type { LinearMap, Space } from "../../linalg/space.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import { selection, submatrix } from "../../linalg/sparse/submatrix.ts";
import type { Task } from "../../task.ts";
import { bandedMap, keepFactors } from "../banded-solve.ts";
import { inexactness, NOTAY } from "./inexactness.ts";

const parts = { kind: "number", integer: true, min: 1, max: 32, slider: [1, 8] } as const;

export const schwarz = definePreconditioner({
  id: "schwarz",
  name: "Additive Schwarz",
  family: "Solves of a simpler problem",
  summary: "Solves on each subdomain alone, exactly or roughly, and adds the results.",
  parameters: {
    across: { ...parts, label: "Parts along x", default: 4 },
    up: { ...parts, label: "Parts along y", default: 2 },
    tolerance: {
      ...inexactness,
      label: "Inner tolerance",
      help: "Solve each subdomain by CG with modified ILU, to this relative residual. The preconditioner then changes from step to step.",
      initial: 0.1,
      absent: "Exact",
    },
  },
  about: {
    idea: "Cut the grid into boxes that share the nodes on their borders. Solve the part of the system within each box, all at the same time, and add the answers. A matrix without a grid is cut into runs of rows. In practice the boxes are solved by an inner iteration, and only roughly.",
    formulas: [String.raw`M^{-1} = \sum_s R_s^T\,(R_sAR_s^T)^{-1}R_s`],
    fails:
      "Nothing carries news from one end of the domain to the other. The steps grow with the number of boxes, and a few small eigenvalues stand apart.",
    cost: "A banded solve in each box, or some inner steps there.",
    sources: [NOTAY],
  },
  label: ({ across, up, tolerance }) =>
    `Schwarz, ${across} × ${up}${tolerance === undefined ? "" : `, to ${formatNumber(tolerance)}`}`,
  picturedAs: ({ across, up, tolerance }) =>
    tolerance === undefined ? undefined : { preconditioner: { id: "schwarz", across, up } },

  *setUp({ across, up, tolerance }, system) {
    const { problem, facts } = system;
    const subdomains = system.keep(subdomainsOf(problem.matrix, across, up));
    const boxes: ((space: Space) => LinearMap)[] = [];
    for (const nodes of subdomains) {
      const block = yield* submatrix(problem.matrix, nodes);
      try {
        boxes.push(yield* tolerance === undefined ? exactly(block, system) : roughly(block, tolerance, system));
      } catch (error) {
        throw error instanceof Refusal ? new Refusal(`In subdomain ${boxes.length + 1}: ${error.message}`) : error;
      }
    }
    // All the R_s, one under another.
    const R = yield* system.load(selection(subdomains, problem.matrix.rows));
    const transposed = yield* R.adjoint();
    return {
      ...likeMatrix(facts),
      ...(tolerance !== undefined && { form: "changing", isHermitian: false }),
      bind(space) {
        const [residuals, corrections] = [space.scratch(R.rows), space.scratch(R.rows)];
        const solves = boxes.map((bind) => bind(space));
        return function* (r, z) {
          applyLoaded(R, r, residuals);
          let from = 0;
          for (const [s, { length }] of subdomains.entries()) {
            yield* solves[s](space.slice(residuals, from, length), space.slice(corrections, from, length));
            from += length;
          }
          applyLoaded(transposed, corrections, z);
        };
      },
    };
  },
});

function* exactly(block: Csr, system: System): Task<(space: Space) => LinearMap> {
  const factors = keepFactors(yield* factorBanded(block, complex(0)), system);
  return (space) => bandedMap(factors, space);
}

function* roughly(block: Csr, tolerance: number, system: System): Task<(space: Space) => LinearMap> {
  const solver = { id: system.facts.isHermitian ? "cg" : "gmres" };
  const box = yield* system.derive(block);
  const inner = yield* box.setUp({ id: "inner-solver", solver, tolerance, preconditioner: { id: "ilu", omega: 1 } });
  return (space) => bindWithin(space, inner);
}

/** Closed boxes along the first two axes. */
function subdomainsOf({ rows, grid = [rows] }: Csr, across: number, up: number): Int32Array[] {
  const [nx, ny = 1, nz = 1] = grid;
  const spans = (points: number, wanted: number): number[][] => {
    const count = Math.max(1, Math.min(wanted, points - 1));
    const cut = (k: number): number => Math.floor((k * (points - 1)) / count);
    return Array.from({ length: count }, (_, k) =>
      Array.from({ length: cut(k + 1) - cut(k) + 1 }, (__, i) => cut(k) + i),
    );
  };
  const layers = Array.from({ length: nz }, (_, k) => k);
  return spans(ny, up).flatMap((js) =>
    spans(nx, grid.length > 1 ? across : across * up).map((is) =>
      Int32Array.from(layers.flatMap((k) => js.flatMap((j) => is.map((i) => i + nx * (j + ny * k))))),
    ),
  );
}
