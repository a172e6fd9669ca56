import { definePreconditioner } from "../../core/preconditioner.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import { keepEntries } from "../../linalg/sparse/submatrix.ts";
import { ROWS_PER_PAUSE, type Task } from "../../task.ts";
import { againstZero, eliminateWithoutFill } from "../elimination.ts";
import { factoredPlan } from "../factored.ts";

export const blockJacobi = definePreconditioner({
  id: "block-jacobi",
  name: "Block Jacobi",
  family: "Incomplete factorisations",
  summary: "ILU(0) on each block of the grid, as if each had a processor of its own.",
  parameters: {
    blocks: {
      kind: "number",
      label: "Blocks",
      help: "Each axis of the grid is cut into this many nearly equal parts. Without a grid, the list of rows is.",
      integer: true,
      min: 1,
      max: 1e6,
      slider: [1, 32],
      logarithmic: true,
      default: 4,
    },
  },
  about: {
    idea: "Cut the unknowns into blocks, drop every entry that joins two blocks, and take ILU(0) of what is left. The blocks can then be solved side by side, with no communication. One block is ILU(0), and blocks of one unknown are Jacobi.",
    formulas: [String.raw`M = \operatorname{diag}(L_1U_1,\, \dots,\, L_pU_p), \qquad L_iU_i \approx A_{ii}`],
    fails: "The more blocks there are, the more is dropped, and the more steps it takes. A pivot can be zero.",
    cost: "Two triangular solves, a little less arithmetic than ILU(0).",
    sources: ["J. Chen, L. C. McInnes and H. Zhang, Analysis and practical use of flexible BiCGStab"],
  },
  label: ({ blocks }) => `Block Jacobi(${blocks})`,

  *setUp({ blocks }, system) {
    const A = system.problem.matrix;
    const blockOf = yield* blocksOf(A, blocks);
    const within = yield* keepEntries(A, (i, j) => blockOf[i] === blockOf[j]);
    const objection = againstZero("Block Jacobi");
    return yield* factoredPlan(yield* eliminateWithoutFill(within, system, objection), system);
  },
});

/** A number for each unknown, which is the same within a block. */
function* blocksOf({ rows, grid = [rows] }: Csr, blocks: number): Task<Int32Array> {
  const blockOf = new Int32Array(rows);
  for (let i = 0; i < rows; i++) {
    if ((i + 1) % ROWS_PER_PAUSE === 0) yield;
    let stride = 1;
    for (const points of grid) {
      const index = Math.floor(i / stride) % points;
      blockOf[i] += stride * Math.floor((index * Math.min(blocks, points)) / points);
      stride *= points;
    }
  }
  return blockOf;
}
