import type { Csr } from "../linalg/csr.ts";
import { ROWS_PER_PAUSE, type Task } from "../task.ts";
import { eliminateWithoutFill } from "./elimination.ts";
import { factoredPlan } from "./factored.ts";
import { definePreconditioner } from "./preconditioner.ts";

export const lineJacobi = definePreconditioner({
  id: "line-jacobi",
  name: "Line Jacobi",
  family: "Splittings",
  summary: "Block Jacobi: solves exactly along each line of the grid.",
  parameters: {},
  about: {
    idea: "Keep the entries of A that join two unknowns on the same line. Each line is then a tridiagonal system, which elimination solves without fill. Lines run along the first axis, and diagonally in the reduced problem. Of any other matrix it keeps the tridiagonal part.",
    formulas: [String.raw`M = \operatorname{diag}(A_{11}, \dots, A_{mm}), \qquad A_{jj} \text{ tridiagonal}`],
    fails:
      "It knows nothing of the coupling between lines: for Poisson it only halves the condition number. The lines are solved without pivoting.",
    cost: "One tridiagonal solve for each line, and the lines are independent.",
    sources: ["J. Zítko, Combining the preconditioned conjugate gradient method and a matrix iterative method"],
  },

  *setUp(_, context) {
    const { matrix, lineOf } = context.problem;
    const blocks = yield* entriesWhere(matrix, (i, j) => (lineOf ? lineOf[i] === lineOf[j] : Math.abs(i - j) <= 1));
    const factors = yield* eliminateWithoutFill(blocks, (_pivot, isZero, row) =>
      isZero ? `Line Jacobi met a zero pivot in row ${row}, and does not exchange rows. Run without it.` : undefined,
    );
    return yield* factoredPlan(factors, context);
  },
});

function* entriesWhere(A: Csr, isKept: (i: number, j: number) => boolean): Task<Csr> {
  const rowStart = new Int32Array(A.rows + 1);
  const kept = new Int32Array(A.re.length);
  let count = 0;
  for (let i = 0; i < A.rows; i++) {
    if ((i + 1) % ROWS_PER_PAUSE === 0) yield;
    for (let at = A.rowStart[i]; at < A.rowStart[i + 1]; at++) if (isKept(i, A.column[at])) kept[count++] = at;
    rowStart[i + 1] = count;
  }
  const positions = kept.subarray(0, count);
  const pick = (part: Float64Array): Float64Array => new Float64Array(count).map((_, k) => part[positions[k]]);
  return { ...A, rowStart, column: positions.map((at) => A.column[at]), re: pick(A.re), im: A.im && pick(A.im) };
}
