import { definePreconditioner } from "../../core/preconditioner.ts";
import { givenMatrix } from "../../core/problem.ts";
import { indices } from "../../linalg/permutation.ts";
import type { Task } from "../../task.ts";
import { columnsOf, SparseSum, SparseVectors } from "./columns.ts";
import { incompleteGramSchmidt } from "./iqr.ts";
import { dropTolerance, LI_SAAD, SHARED, trialWith, Triangle } from "./triangle.ts";

export const miqr = definePreconditioner({
  ...SHARED,
  id: "miqr",
  name: "MIQR",
  summary: "Multilevel incomplete QR: takes nearly orthogonal columns all at once.",
  parameters: {
    angle: {
      ...dropTolerance,
      label: "Threshold τ",
      help: "Two columns count as orthogonal if the cosine between them is below this. At 0 they must share no row.",
    },
    levels: { kind: "number", label: "Levels", integer: true, min: 0, max: 100, slider: [0, 12], default: 5 },
    dropTolerance: {
      ...dropTolerance,
      label: "Drop at the end",
      symbol: undefined,
      help: "For the incomplete QR of the columns that are left.",
      rare: true,
    },
  },
  about: {
    idea: "In a sparse matrix many columns are orthogonal already, or nearly so. Take a large set of them as a block of Q, at no cost, and orthogonalise the others against it. Do the same with what is left, level by level, and give the last few columns to incomplete QR. One threshold decides both what counts as orthogonal and what is dropped.",
    formulas: [
      String.raw`[A_S \;\; A_T] \approx [Q \;\; A_T - QF] \begin{bmatrix} D & F \\ 0 & I \end{bmatrix}, \qquad Q = A_SD^{-1}, \quad F = Q^TA_T`,
    ],
    fails:
      "The columns that are left grow denser at each level. With a small threshold, or equal weights, the sets shrink and the fill rises.",
    cost: "Two triangular solves with R.",
    sources: [LI_SAAD],
    trial: trialWith("miqr"),
  },

  *setUp({ angle, levels, dropTolerance: last }, system) {
    const A = givenMatrix(system.problem);
    const [a, R] = [yield* columnsOf(A, "MIQR"), new Triangle(A.cols, "MIQR")];
    const [levelOf, sum] = [new Int32Array(A.cols), new SparseSum(A.rows)];
    let left = indices(A.cols);
    const sizes = new Float64Array(A.cols).map((_, j) => a.norm(j));
    const norms = sizes.slice();
    for (let level = 1; level <= levels && left.length > 0; level++) {
      const products = yield* neighboursOf(a, A.rows, left, norms, angle, R);
      for (const u of independentSet(left, products)) levelOf[u] = level;
      for (const u of left) if (levelOf[u]) R.addPivot(u, norms[u], sizes[u]);
      left = left.filter((v) => !levelOf[v]);
      for (const v of left) {
        sum.add(1, a, v);
        for (let at = products.start[v]; at < products.end[v]; at++) {
          const u = products.index[at];
          if (!levelOf[u] || !(Math.abs(products.value[at]) >= 1e-14 * norms[u] * norms[v])) continue;
          const F = products.value[at] / norms[u];
          R.addAbove(u, v, F);
          sum.add(-F / norms[u], a, u); // a_v −= F_uv q_u
        }
        sum.moveTo(a, v);
        norms[v] = a.norm(v);
        R.reserve(a.lengthOf(v));
        if (sum.isDue()) yield;
      }
    }
    // Rounding must not pass for what is left of a dependent column.
    for (const v of left) if (!(a.norm(v) > 1e-14 * sizes[v])) R.addPivot(v, 0, 1);
    yield* incompleteGramSchmidt(a, left, A.rows, last, R);
    const plan = yield* R.plan(system, levelOf);
    return { ...plan, report: { ...plan.report, figures: { ...plan.report?.figures, columnsLeft: left.length } } };
  },
});

/** For each column, its inner products with those that are not nearly orthogonal to it. */
function* neighboursOf(
  a: SparseVectors,
  length: number,
  columns: Int32Array,
  norms: Float64Array,
  angle: number,
  R: Triangle,
): Task<SparseVectors> {
  const [rows, products, sum] = [new SparseVectors(length), new SparseVectors(a.count), new SparseSum(a.count)];
  for (const j of columns) {
    a.addToRows(j, rows);
    if (j % 1024 === 0) yield;
  }
  for (const j of columns) {
    sum.combine(a, j, rows).moveTo(products, j, (dot, i) => i !== j && Math.abs(dot) >= angle * norms[i] * norms[j]);
    R.reserve(products.lengthOf(j) / 4);
    if (sum.isDue()) yield;
  }
  return products;
}

/** Greedily, from the columns with the fewest neighbours. */
function independentSet(columns: Int32Array, neighbours: SparseVectors): number[] {
  const { count, start, end, index } = neighbours;
  const [isBarred, byDegree]: [Uint8Array, number[][]] = [new Uint8Array(count), []];
  for (const j of columns) (byDegree[neighbours.lengthOf(j)] ??= []).push(j);
  return byDegree.flat().filter((j) => {
    if (!isBarred[j]) for (let at = start[j]; at < end[j]; at++) isBarred[index[at]] = 1;
    return !isBarred[j];
  });
}
