import { definePreconditioner } from "../../core/preconditioner.ts";
import { keepEntries } from "../../linalg/sparse/submatrix.ts";
import { pointsOf, requireGrid } from "../../toolkit/grids/grid.ts";
import { againstZero, eliminateWithoutFill } from "../elimination.ts";
import { factoredPlan } from "../factored.ts";

export const lineJacobi = definePreconditioner({
  id: "line-jacobi",
  name: "Line Jacobi",
  family: "Splittings",
  summary: "Block Jacobi: solves exactly along each line of the grid.",
  parameters: { axis: { kind: "choice", label: "Lines along", options: { x: "x", y: "y", z: "z" }, default: "x" } },
  about: {
    idea: "Keep the entries of A that join two unknowns on the same line. Each line is then a tridiagonal system, which elimination solves without fill. Lines run along an axis, and diagonally in the reduced problem. Of any other matrix it keeps the tridiagonal part.",
    formulas: [String.raw`M = \operatorname{diag}(A_{11}, \dots, A_{mm}), \qquad A_{jj} \text{ tridiagonal}`],
    fails:
      "It knows nothing of the coupling between lines: for Poisson it only halves the condition number. The lines are solved without pivoting.",
    cost: "One tridiagonal solve for each line, and the lines are independent.",
    sources: ["J. Zítko, Combining the preconditioned conjugate gradient method and a matrix iterative method"],
  },

  label: ({ axis }) => (axis === "x" ? "Line Jacobi" : `Line Jacobi along ${axis}`),

  *setUp({ axis }, system) {
    const { problem } = system;
    const [{ matrix }, lineOf] = [problem, problem.kind === "system" ? problem.lineOf : undefined];
    const grid = axis === "x" ? [] : requireGrid(system.problem, `Line Jacobi along ${axis}`);
    const stride = pointsOf(grid.slice(0, "xyz".indexOf(axis)));
    const blocks = yield* keepEntries(matrix, (i, j) =>
      lineOf && axis === "x" ? lineOf[i] === lineOf[j] : i === j || Math.abs(i - j) === stride,
    );
    const factors = yield* eliminateWithoutFill(blocks, system, againstZero("Line Jacobi"));
    return yield* factoredPlan(factors, system);
  },
});
