import { definePreconditioner } from "../../core/preconditioner.ts";
import { formatNumber } from "../../format.ts";
import { Boxes, cutsOf } from "../../toolkit/grids/boxes.ts";
import { additivePlan, withCoarseSpace } from "../additive.ts";
import { inexactness, NOTAY } from "./inexactness.ts";

const parts = { kind: "number", integer: true, min: 1, max: 32, slider: [1, 16] } as const;

export const schwarz = definePreconditioner({
  id: "schwarz",
  name: "Additive Schwarz",
  family: "Solves of a simpler problem",
  summary: "Solves on each subdomain alone, exactly or roughly, and adds the results.",
  parameters: {
    across: { ...parts, label: "Parts along x", default: 4 },
    up: { ...parts, label: "Parts along y", default: 2 },
    overlap: {
      kind: "number",
      label: "Overlap",
      help: "The layers of nodes that each box takes beyond its border. At 0, neighbours share only that border.",
      integer: true,
      min: 0,
      max: 64,
      slider: [0, 8],
      default: 0,
    },
    restricted: {
      kind: "flag",
      label: "Restricted",
      help: "Each box is solved with its overlap, and writes only to its own nodes. M is then not symmetric.",
      default: false,
    },
    coarse: {
      kind: "flag",
      label: "Coarse space",
      help: "Adds an exact solve with one unknown for each corner of a box, which carries news across the whole domain.",
      default: false,
    },
    tolerance: {
      ...inexactness,
      label: "Inner tolerance",
      help: "Solve each subdomain by CG with modified ILU, to this relative residual. The preconditioner then changes from step to step.",
      initial: 0.1,
      absent: "Exact",
    },
  },
  about: {
    idea: "Cut the grid into boxes that share the nodes on their borders. Solve the part of the system within each box, all at the same time, and add the answers. A matrix without a grid is cut into runs of rows. In practice the boxes are solved by an inner iteration, and only roughly. Overlap lets neighbours learn more of each other. A coarse space Z, of one bilinear hat for each corner, makes the count of steps independent of the number of boxes.",
    formulas: [
      String.raw`M^{-1} = \sum_s R_s^T\,(R_sAR_s^T)^{-1}R_s`,
      String.raw`\text{with a coarse space: } M^{-1} + Z\,(Z^TAZ)^{-1}Z^T`,
    ],
    fails:
      "Without the coarse space, nothing carries news from one end of the domain to the other. The steps then grow with the number of boxes, and a few small eigenvalues stand apart.",
    cost: "A banded solve in each box, or some inner steps there.",
    sources: [
      NOTAY,
      "X.-C. Cai and M. Sarkis, A restricted additive Schwarz preconditioner for general sparse linear systems",
    ],
  },
  label({ across, up, tolerance, overlap, restricted, coarse }) {
    const details = [
      overlap > 0 && `overlap ${overlap}`,
      coarse && "coarse",
      tolerance !== undefined && `to ${formatNumber(tolerance)}`,
    ];
    return [restricted ? "Restricted Schwarz" : "Schwarz", `${across} × ${up}`, ...details].filter(Boolean).join(", ");
  },
  boxes: ({ across, up, overlap }, grid) => ({ cuts: cutsOf(grid, across, up), overlap }),
  picturedAs: ({ tolerance, ...exact }) =>
    tolerance === undefined ? undefined : { preconditioner: { ...exact, id: "schwarz" } },

  *setUp({ across, up, tolerance, overlap, restricted, coarse }, system) {
    const solver = { id: system.facts.isHermitian ? "cg" : "gmres" };
    const inner = { id: "inner-solver", solver, tolerance, preconditioner: { id: "ilu", omega: 1 } };
    const boxes = new Boxes(system.problem.matrix, across, up);
    const owns = restricted ? (box: number, node: number) => boxes.ownerOf(node) === box : undefined;
    const within = tolerance === undefined ? undefined : inner;
    const plan = yield* additivePlan(boxes.nodes(overlap), within, "subdomain", system, owns);
    return coarse ? yield* withCoarseSpace(plan, yield* boxes.hats(), system) : plan;
  },
});
