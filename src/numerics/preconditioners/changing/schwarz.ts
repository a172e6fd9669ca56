import { definePreconditioner } from "../../core/preconditioner.ts";
import { formatNumber } from "../../format.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import { additivePlan } from "../additive.ts";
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
    const solver = { id: system.facts.isHermitian ? "cg" : "gmres" };
    const inner = { id: "inner-solver", solver, tolerance, preconditioner: { id: "ilu", omega: 1 } };
    const subdomains = subdomainsOf(system.problem.matrix, across, up);
    return yield* additivePlan(subdomains, tolerance === undefined ? undefined : inner, "subdomain", system);
  },
});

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
