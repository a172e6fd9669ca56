// Starke's numbers for FOM: the field of values of K in the inner product of its own Hermitian part S.
import { largestEigenvalue } from "../../linalg/dense/largest-eigenvalue.ts";
import type { Dense } from "../../linalg/dense/matrix.ts";
import { Pace } from "../../linalg/dense/pace.ts";
import { dotOf } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import type { Projection } from "./projection.ts";

export interface GalerkinEdges {
  /** The left edges for K and for K⁻¹. Either may be negative, though S is definite. */
  readonly tau: number;
  readonly tauInverse: number;
  /** γ̃/γ₁: the norm of the skew part of K, in the norm of S. */
  readonly skew: number;
}

const TOLERANCE = 1e-5;

/** A real matrix, as its columns. */
type Columns = readonly Float64Array[];

/** A complex entry becomes a real block of order 2. */
function realColumns({ size, re, im }: Dense, sign: number): Columns {
  const parts = im ? 2 : 1;
  return Array.from({ length: parts * size }, (_, j) =>
    Float64Array.from({ length: parts * size }, (__, i) => {
      const at = Math.floor(i / parts) * size + Math.floor(j / parts);
      return sign * (i % parts === j % parts ? re[at] : (i % 2 ? 1 : -1) * im![at]);
    }),
  );
}

function times(A: Columns, x: Float64Array): Float64Array {
  const y = new Float64Array(A[0].length);
  A.forEach((column, j) => {
    const weight = x[j];
    if (weight !== 0) for (let i = 0; i < y.length; i++) y[i] += weight * column[i];
  });
  return y;
}

/** (A + side·Aᵀ)/2, of the leading square of A. */
function partOf(A: Columns, side: 1 | -1): Columns {
  return A.map((column, j) => column.slice(0, A.length).map((entry, i) => (entry + side * A[i][j]) / 2));
}

function* columnByColumn(count: number, flops: number, column: (j: number) => Float64Array): Task<Columns> {
  const [columns, pace] = [[] as Float64Array[], new Pace()];
  for (let j = 0; j < count; j++) {
    columns.push(column(j));
    if (pace.isDueAfter(flops)) yield;
  }
  return columns;
}

/** Solves Rᵀy = x in place, as far as R has columns. */
function solveTransposed(R: Columns, x: Float64Array): Float64Array {
  R.forEach((column, j) => (x[j] = (x[j] - dotOf(column.subarray(0, j), x)) / column[j]));
  return x;
}

function solve(R: Columns, x: Float64Array): Float64Array {
  for (let j = R.length - 1; j >= 0; j--) {
    const [column, entry] = [R[j], (x[j] /= R[j][j])];
    for (let i = 0; i < j; i++) x[i] -= entry * column[i];
  }
  return x;
}

/** R with RᵀR = S, from the upper triangle of S. Undefined if S is not positive definite. */
function* choleskyOf(S: Columns): Task<Columns | undefined> {
  const R: Float64Array[] = [];
  yield* columnByColumn(S.length, S.length ** 2 / 3, (j) => {
    const column = solveTransposed(R, S[j].slice(0, j + 1));
    const above = column.subarray(0, j);
    column[j] = Math.sqrt(column[j] - dotOf(above, above));
    return (R[j] = column);
  });
  return R.every((column, j) => column[j] > 0) ? R : undefined;
}

/** R⁻ᵀAR⁻¹x. */
function between(R: Columns, A: Columns, x: Float64Array): Float64Array {
  return solveTransposed(R, times(A, solve(R, x.slice())));
}

function* leastOf(length: number, apply: (x: Float64Array) => Float64Array): Task<number> {
  const negated = (x: Float64Array, out: Float64Array): void => out.set(apply(x).map((entry) => -entry));
  return -(yield* largestEigenvalue({ length, flops: 4 * length ** 2, apply: negated }, TOLERANCE));
}

/**
 * With G = sym(SH), τ is the least eigenvalue of the pencil (G, S), and τ̃ that of (G, HᵀSH). From part of a basis, the last
 * column only completes S, and both come out too large. Undefined if S is not definite, or there is too little of it.
 */
export function* galerkinEdgesOf(
  { H, unit }: Projection,
  sign: number,
  isWhole: boolean,
): Task<GalerkinEdges | undefined> {
  const all = realColumns(H, sign);
  const [S, n] = [partOf(all, 1), all.length - (isWhole ? 0 : all.length / H.size)];
  const R = n > 0 ? yield* choleskyOf(S) : undefined;
  if (!R) return undefined;
  const SH = yield* columnByColumn(n, n ** 2, (j) => times(S, all[j]));
  // Column i of H ends a little under its diagonal.
  const upperOfSquare = (j: number): Float64Array =>
    Float64Array.from({ length: j + 1 }, (_, i) => dotOf(all[i].subarray(0, i + 4), SH[j]));
  const ofSquare = yield* choleskyOf(yield* columnByColumn(n, n ** 2 / 3, upperOfSquare));
  if (!ofSquare) return undefined;
  const [G, leading, N] = [partOf(SH, 1), R.slice(0, n), partOf(all, -1)];
  return {
    tau: unit * (yield* leastOf(n, (x) => between(leading, G, x))),
    tauInverse: (yield* leastOf(n, (x) => between(ofSquare, G, x))) / unit,
    // The square of a skew matrix is negative.
    skew: Math.sqrt(Math.abs(yield* leastOf(all.length, (x) => between(R, N, between(R, N, x))))),
  };
}
