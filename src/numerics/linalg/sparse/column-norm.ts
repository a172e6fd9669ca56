import { hypot } from "../../elementary/powers.ts";
import type { Task } from "../../task.ts";
import { modulusIn, type Values } from "../values.ts";
import { inStretches, type Csr } from "./csr.ts";

/** ‖I − AM⁻¹‖₁ for a diagonal M, which is the identity if its inverse is not given. */
export function* columnNormOf(A: Csr, inverseDiagonal?: Values): Task<number> {
  // A diagonal M that is not the identity is that of A, and leaves nothing on the diagonal.
  const sums = new Float64Array(A.cols).fill(inverseDiagonal ? 0 : 1);
  yield* inStretches(A, (from, to) => addToSums(A, from, to, sums, !inverseDiagonal));
  return largestScaled(sums, inverseDiagonal?.re, inverseDiagonal?.im);
}

function addToSums(A: Csr, from: number, to: number, sums: Float64Array, hasDiagonal: boolean): void {
  const { rowStart, column, re, im } = A;
  for (let i = from, at = rowStart[from]; i < to; i++) {
    for (const end = rowStart[i + 1]; at < end; at++) {
      const j = column[at];
      if (j !== i) sums[j] += modulusIn(re, im, at);
      else if (hasDiagonal) sums[j] += hypot(1 - re[at], im?.[at] ?? 0) - 1;
    }
  }
}

function largestScaled(sums: Float64Array, re?: Float64Array, im?: Float64Array): number {
  let most = 0;
  for (let j = 0; j < sums.length; j++) most = Math.max(most, sums[j] * (re ? modulusIn(re, im, j) : 1));
  return most;
}
