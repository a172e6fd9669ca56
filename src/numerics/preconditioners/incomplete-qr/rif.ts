import { definePreconditioner } from "../../core/preconditioner.ts";
import { givenMatrix } from "../../core/problem.ts";
import { columnsOf, SparseSum, SparseVectors } from "./columns.ts";
import { dropTolerance, LI_SAAD, SHARED, trialWith, Triangle } from "./triangle.ts";

export const rif = definePreconditioner({
  ...SHARED,
  id: "rif",
  name: "RIF",
  summary: "Robust incomplete factorisation of AᵀA. Its pivots are sums of squares.",
  parameters: { dropTolerance },
  about: {
    idea: "Make the unit vectors conjugate, so that their images under A are orthogonal. The multipliers of that process are the Cholesky factor of AᵀA. Small entries are dropped, but each pivot is still a sum of squares, and so cannot turn negative. The columns are scaled to unit length first.",
    formulas: [
      String.raw`d_j = \|Az_j\|^2, \qquad L_{ij} = \frac{(Az_i)^T(Az_j)}{d_j}, \qquad z_i \leftarrow z_i - L_{ij}z_j, \qquad M = LDL^T`,
    ],
    fails: "The vectors z can fill in far more than L does, which makes the set-up slow when little is dropped.",
    cost: "Two triangular solves with R = √D Lᵀ.",
    sources: [
      "M. Benzi and M. Tůma, A robust preconditioner with low memory requirements for large sparse least squares problems",
      LI_SAAD,
    ],
    trial: trialWith("rif"),
  },

  *setUp({ dropTolerance: tolerance }, system) {
    const A = givenMatrix(system.problem);
    const [B, R] = [yield* columnsOf(A, "RIF"), new Triangle(A.cols, "RIF")];
    const c = new Float64Array(A.cols).map((_, j) => B.norm(j));
    // `holders` has for each place the vectors z that have, or once had, an entry there.
    const [rows, z, holders, w] = [A.rows, A.cols, A.cols, 1].map((count) => new SparseVectors(count));
    for (let j = 0; j < A.cols; j++) {
      B.divide(j, c[j] || 1);
      B.addToRows(j, rows);
      z.push(j, j, 1);
      holders.push(j, j, 1);
      if (j % 1024 === 0) yield;
    }
    const [long, g, short, later] = [A.rows, A.cols, A.cols, A.cols].map((length) => new SparseSum(length));
    for (let j = 0; j < A.cols; j++) {
      long.combine(z, j, B).moveTo(w, 0);
      g.combine(w, 0, rows); // g = Bᵀw
      const root = w.norm(0); // √d
      R.addPivot(j, root * c[j], c[j]);
      for (let k = 0; k < g.count; k++) later.add(1, holders.keepAfter(g.index[k], j), g.index[k]);
      for (let k = 0; k < later.count; k++) {
        const i = later.index[k];
        const l = g.dot(z, i) / root ** 2;
        if (!l) continue;
        const before = z.lengthOf(i);
        short.add(1, z, i).add(-l, z, j);
        short.moveTo(z, i, (entry, row, place) => {
          const isKept = Math.abs(entry) >= tolerance;
          if (isKept && place >= before) holders.push(row, i, 1);
          return isKept;
        });
        R.reserve(z.lengthOf(i) - before);
        if (Math.abs(l) >= tolerance) R.addAbove(j, i, root * l * c[i]);
        if (short.isDue()) yield;
      }
      g.clear();
      later.clear();
      if (g.isDue()) yield;
    }
    return yield* R.plan(system);
  },
});
