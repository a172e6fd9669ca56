import { Refusal } from "../../errors.ts";
import { formatBytes, formatCount } from "../../format.ts";
import { LIMITS } from "../../limits.ts";
import type { Task } from "../../task.ts";
import { abs, type Complex } from "../complex.ts";
import { reachOf, type Csr } from "../sparse/csr.ts";
import type { Values } from "../values.ts";
import { Lu } from "./lu.ts";
import { Pace } from "./pace.ts";

export interface BandedFactors {
  /** The numbers that the factors hold. */
  readonly entries: number;
  readonly isComplex: boolean;
  /** Writes the solution into x, which may be b, and which needs `im` if the factors or b are complex. */
  solve(b: Values, x: Values): Task;
}

/** The memory and, at most, the operations that `factorBanded` needs. A complex shift raises both for a real A. */
export function bandedCost(A: Csr, isComplex = A.im !== undefined): { bytes: number; flops: number } {
  const { lower, upper, width } = layoutOf(A);
  return {
    bytes: A.rows * width * (isComplex ? 16 : 8),
    flops: A.rows * (1 + lower * Math.min(A.rows, lower + upper + 1)) * (isComplex ? 8 : 2),
  };
}

/** Factors A + shift·I in band storage, with partial pivoting. */
export function* factorBanded(A: Csr, shift: Complex): Task<BandedFactors> {
  if (A.rows !== A.cols) throw new Refusal("A direct solve needs a square matrix.");
  const isComplex = A.im !== undefined || shift.im !== 0;
  const { lower, upper, width, stride, offset } = layoutOf(A);
  const { bytes } = bandedCost(A, isComplex);
  if (bytes > LIMITS.workspaceBytes) {
    throw new Refusal(
      `A direct solve needs ${formatBytes(bytes)} of memory, since the matrix has a bandwidth of ` +
        `${formatCount(Math.max(lower, upper))}. The limit is ${formatBytes(LIMITS.workspaceBytes)}.`,
    );
  }
  const re = new Float64Array(A.rows * width);
  const im = isComplex ? new Float64Array(A.rows * width) : undefined;
  const pace = new Pace();
  for (let i = 0; i < A.rows; i++) {
    const row = i * stride + offset;
    for (let at = A.rowStart[i]; at < A.rowStart[i + 1]; at++) {
      re[row + A.column[at]] = A.re[at];
      if (im && A.im) im[row + A.column[at]] = A.im[at];
    }
    re[row + i] += shift.re;
    if (im) im[row + i] += shift.im;
    if (pace.isDueAfter(20 + 8 * width)) yield;
  }
  const lu = yield* Lu.factor({ re, im, size: A.rows, lower, upper, stride, offset });
  if (lu) return lu;
  throw new Refusal(`The ${abs(shift) === 0 ? "matrix" : "shifted matrix"} is singular to working precision.`);
}

/** Band storage, or dense storage where that is smaller. */
function layoutOf(A: Csr): { lower: number; upper: number; width: number; stride: number; offset: number } {
  const [lower, upper] = reachOf(A);
  const width = 2 * lower + upper + 1;
  return width < A.rows
    ? { lower, upper, width, stride: width - 1, offset: lower }
    : { lower, upper, width: A.rows, stride: A.rows, offset: 0 };
}
