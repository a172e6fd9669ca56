import type { Task } from "../../task.ts";
import { buildCsr } from "./builder.ts";
import { inStretches, positionOf, type Csr } from "./csr.ts";

/** A with each a_ii replaced by factor·a_ii + shift. It may share its pattern with A, or be A. */
export function* withDiagonalChanged(A: Csr, factor: number, shift = 0): Task<Csr> {
  if (factor === 1 && shift === 0) return A;
  const { rows, cols, grid, rowStart, column } = A;
  const [re, im] = [A.re.slice(), A.im?.slice()];
  let missing = 0;
  yield* inStretches(A, (from, to) => {
    for (let i = from; i < to; i++) {
      const at = positionOf(A, i, i);
      if (at < 0) missing++;
      else re[at] = factor * re[at] + shift;
      if (at >= 0 && im) im[at] *= factor;
    }
  });
  if (missing === 0 || shift === 0) return { rows, cols, grid, rowStart, column, re, im };
  return yield* buildCsr({ rows, cols, grid, isComplex: Boolean(im), room: re.length + missing }, (row, i) => {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) row.add(column[at], re[at], im?.[at]);
    if (positionOf(A, i, i) < 0) row.add(i, shift);
  });
}
