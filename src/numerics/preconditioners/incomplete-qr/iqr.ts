import { definePreconditioner } from "../../core/preconditioner.ts";
import { givenMatrix } from "../../core/problem.ts";
import { indices } from "../../linalg/permutation.ts";
import type { Task } from "../../task.ts";
import { columnsOf, SparseSum, SparseVectors } from "./columns.ts";
import { dropTolerance, LI_SAAD, SHARED, trialWith, Triangle } from "./triangle.ts";

export const iqr = definePreconditioner({
  ...SHARED,
  id: "iqr",
  name: "Incomplete QR",
  summary: "Gram–Schmidt on the columns, dropping what is small.",
  parameters: { dropTolerance },
  about: {
    idea: "Orthogonalise the columns of A one after another, and drop small entries from both Q and R. Only R is kept. If nothing were dropped, RᵀR would be AᵀA, and CGLS would end in one step.",
    formulas: [
      String.raw`A \approx QR, \qquad M = R^TR, \qquad r_{ij} = q_i^Ta_j \text{ if that is at least } \tau\|a_j\|`,
    ],
    fails:
      "After dropping, the columns of Q are not orthogonal, and M⁻¹AᵀA gets a tail of large eigenvalues. A column can even vanish.",
    cost: "Two triangular solves with R.",
    sources: [LI_SAAD],
    trial: trialWith("iqr"),
  },

  *setUp(values, system) {
    const A = givenMatrix(system.problem);
    const [a, R] = [yield* columnsOf(A, "Incomplete QR"), new Triangle(A.cols, "Incomplete QR")];
    yield* incompleteGramSchmidt(a, indices(A.cols), A.rows, values.dropTolerance, R);
    return yield* R.plan(system);
  },
});

/** Adds these columns to R, in this order. */
export function* incompleteGramSchmidt(
  a: SparseVectors,
  columns: Int32Array,
  rows: number,
  tolerance: number,
  R: Triangle,
): Task {
  const [q, rowsOfQ, r] = [a.count, rows, 1].map((count) => new SparseVectors(count));
  const [products, sum] = [new SparseSum(a.count), new SparseSum(rows)];
  for (const j of columns) {
    const size = a.norm(j);
    products.combine(a, j, rowsOfQ).moveTo(r, 0, (entry) => entry !== 0 && Math.abs(entry) >= tolerance * size);
    const largest = sum.add(-1, a, j).combine(r, 0, q).largest(); // −(a_j − Σ r_ij q_i)
    sum.moveTo(q, j, (entry) => Math.abs(entry) >= tolerance * largest);
    const norm = q.norm(j);
    for (let at = r.start[0]; at < r.end[0]; at++) R.addAbove(r.index[at], j, r.value[at]);
    R.addPivot(j, norm, size);
    R.reserve(q.lengthOf(j));
    q.divide(j, -norm);
    q.addToRows(j, rowsOfQ);
    if (sum.isDue() || products.isDue()) yield;
  }
}
