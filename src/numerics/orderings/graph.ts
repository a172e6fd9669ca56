import { pow } from "../elementary/powers.ts";
import { buildCsr } from "../linalg/sparse/builder.ts";
import { adjointOf, type Csr } from "../linalg/sparse/csr.ts";
import { modulusAt } from "../linalg/values.ts";
import type { Task } from "../task.ts";

/** An undirected graph on the unknowns, as a symmetric matrix of positive weights with nothing on its diagonal. */
export type Graph = Csr;

/** The edge (i, j) weighs the mean of |a_ij|ᵖ and |a_ji|ᵖ, with A in units of `unit`. */
export function* graphOf(A: Csr, power: number, unit: number): Task<Graph> {
  const T = yield* adjointOf(A);
  return yield* buildCsr({ rows: A.rows, cols: A.rows, room: 2 * A.re.length }, (row, i) => {
    for (let p = A.rowStart[i], q = T.rowStart[i]; p < A.rowStart[i + 1] || q < T.rowStart[i + 1];) {
      const inRow = p < A.rowStart[i + 1] ? A.column[p] : Infinity;
      const inColumn = q < T.rowStart[i + 1] ? T.column[q] : Infinity;
      const j = Math.min(inRow, inColumn);
      const ofRow = j === inRow ? modulusAt(A, p++) / unit : 0;
      const ofColumn = j === inColumn ? modulusAt(T, q++) / unit : 0;
      const weight = (pow(ofRow, power) + pow(ofColumn, power)) / 2;
      if (j !== i && weight > 0) row.add(j, weight);
    }
  });
}

/** L = diag(W·1) − W. */
export function laplacianOf(W: Graph): Task<Csr> {
  return buildCsr({ ...W, room: W.re.length + W.rows }, (row, i) => {
    for (let at = W.rowStart[i]; at < W.rowStart[i + 1]; at++) {
      row.add(W.column[at], -W.re[at]);
      row.add(i, W.re[at]);
    }
  });
}
