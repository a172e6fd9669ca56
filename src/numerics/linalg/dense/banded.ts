import { Refusal } from "../../errors.ts";
import { formatBytes, formatCount } from "../../format.ts";
import { LIMITS } from "../../limits.ts";
import type { Task } from "../../task.ts";
import { abs, type Complex } from "../complex.ts";
import { reachOf, type Csr } from "../sparse/csr.ts";
import type { Values } from "../values.ts";
import { widthOf } from "./elimination.ts";
import { Lu } from "./lu.ts";

/** The memory and, at most, the operations that `factorBanded` needs. A complex shift raises both for a real A. */
export function bandedCost(A: Csr, isComplex = A.im !== undefined): { bytes: number; flops: number } {
  const [lower, upper] = reachOf(A);
  return {
    bytes: A.rows * widthOf({ size: A.rows, lower, upper }) * (isComplex ? 16 : 8),
    flops: A.rows * (1 + lower * Math.min(A.rows, lower + upper + 1)) * (isComplex ? 8 : 2),
  };
}

/** Factors A + shift·I in band storage, with partial pivoting. */
export function* factorBanded(A: Csr, shift: Complex): Task<Lu> {
  if (A.rows !== A.cols) throw new Refusal("A direct solve needs a square matrix.");
  const isComplex = A.im !== undefined || shift.im !== 0;
  const [lower, upper] = reachOf(A);
  const { bytes } = bandedCost(A, isComplex);
  if (bytes > LIMITS.workspaceBytes) {
    throw new Refusal(
      `A direct solve needs ${formatBytes(bytes)} of memory, since the matrix has a bandwidth of ` +
        `${formatCount(Math.max(lower, upper))}. The limit is ${formatBytes(LIMITS.workspaceBytes)}.`,
    );
  }
  const { rowStart, column, re, im } = A;
  function writeRow(i: number, out: Values, row: number): void {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      out.re[row + column[at]] = re[at];
      if (im) out.im![row + column[at]] = im[at];
    }
    out.re[row + i] += shift.re;
    if (out.im) out.im[row + i] += shift.im;
  }
  const lu = yield* Lu.factor({ size: A.rows, lower, upper, isComplex, writeRow });
  if (lu) return lu;
  throw new Refusal(`The ${abs(shift) === 0 ? "matrix" : "shifted matrix"} is singular to working precision.`);
}
