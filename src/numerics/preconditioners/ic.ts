import { Refusal } from "../errors.ts";
import { formatNumber } from "../format.ts";
import { eliminateWithoutFill } from "./elimination.ts";
import { factoredPlan } from "./factored.ts";
import { definePreconditioner } from "./preconditioner.ts";

export const ic = definePreconditioner({
  id: "ic",
  name: "IC(0)",
  family: "Incomplete factorisations",
  summary: "Incomplete Cholesky, for symmetric definite matrices.",
  commonFor: ["definite"],
  parameters: {},
  about: {
    idea: "Run Cholesky's factorisation, but keep only the entries where A has one. The product of the factors agrees with A on that pattern. Most eigenvalues of M⁻¹A end up near 1, with a tail of small ones.",
    formulas: [String.raw`M = (I+L)\,D\,(I+L)^H, \qquad M_{ij} = A_{ij} \text{ wherever } A_{ij} \ne 0`],
    fails:
      "Dropping entries can make a pivot negative, even for a positive definite matrix. It never does for a diagonally dominant one.",
    cost: "Two triangular solves, about as much arithmetic as one product with A.",
    sources: ["H. Voss, Iterative Projection Methods for Sparse Linear Systems and Eigenproblems"],
  },

  *setUp(_, context) {
    const { isHermitian, sign } = context.facts;
    if (!isHermitian)
      throw new Refusal("IC(0) needs a symmetric or Hermitian matrix, and this is neither. Use ILU(0).");
    const factors = yield* eliminateWithoutFill(context.problem.matrix, (pivot, isZero, row) =>
      isZero || sign * pivot.re < 0
        ? `IC(0) met the pivot ${formatNumber(isZero ? 0 : pivot.re)} in row ${row}, and needs a ${sign > 0 ? "positive" : "negative"} one. The matrix is indefinite, or too far from diagonally dominant: use SSOR or Jacobi, or ILU(0) with GMRES.`
        : undefined,
    );
    return yield* factoredPlan(factors, context);
  },
});
