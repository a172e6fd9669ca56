import type { Task } from "../../task.ts";
import { buildCsr } from "./builder.ts";
import { adjointOf, inStretches, positionOf, type Csr } from "./csr.ts";

/** Whether (j, i) is stored wherever (i, j) is. A symmetric matrix may store a zero on one side alone. */
export function* hasSymmetricPattern(A: Csr): Task<boolean> {
  let unmatched = 0;
  yield* inStretches(A, (from, to) => {
    const { rowStart, column } = A;
    for (let i = from; i < to; i++) {
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
        if (column[at] < i) unmatched++;
        else if (column[at] > i) unmatched += positionOf(A, column[at], i) < 0 ? 1 : -1;
      }
    }
  });
  return unmatched === 0;
}

/** A, with a stored zero opposite each entry that has no mirror. */
export function* withSymmetricPattern(A: Csr): Task<Csr> {
  return (yield* hasSymmetricPattern(A)) ? A : yield* plusAdjoint(A, 0);
}

/** A + weight·Aᴴ, on the pattern of both. */
export function* plusAdjoint(A: Csr, weight = 1): Task<Csr> {
  const T = yield* adjointOf(A);
  return yield* buildCsr({ ...A, isComplex: Boolean(A.im), room: A.re.length }, (row, i) => {
    for (let at = A.rowStart[i]; at < A.rowStart[i + 1]; at++) row.add(A.column[at], A.re[at], A.im?.[at]);
    for (let at = T.rowStart[i]; at < T.rowStart[i + 1]; at++)
      row.add(T.column[at], weight * T.re[at], T.im && weight * T.im[at]);
  });
}
