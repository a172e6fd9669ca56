import { finish, ROWS_PER_PAUSE, type Task } from "../../task.ts";
import { randomArray, stream } from "../random.ts";
import { difference, extent, largestPart, moduliOf, normOf, type Interval, type Values } from "../values.ts";
import { diagonalOf, multiply, type Csr } from "./csr.ts";
import { copiesOn, miniatureOf } from "./miniature.ts";
import { rowSizesOf, withRowsWeighted } from "./sizes.ts";

export type Sign = 1 | -1;

/** What the entries of a matrix say about it. */
export interface MatrixFacts {
  readonly isComplex: boolean;
  /** Up to rounding. Products and residuals are those of the matrix as given, all the same. */
  readonly isHermitian: boolean;
  /** It equals its transpose, and is not Hermitian. */
  readonly isComplexSymmetric: boolean;
  /** AᴴA = AAᴴ: the eigenvectors are orthogonal, so the eigenvalues decide convergence. */
  readonly isNormal: boolean;
  /** −1 if the diagonal has negative entries and no positive one. Solvers then treat it as they would its negative. */
  readonly sign: Sign;
  /** The entries of the diagonal are all positive or all negative, as those of a definite matrix are. */
  readonly hasOneSign: boolean;
  readonly frobeniusNorm: number;
  /** The largest entry of the diagonal over the smallest, in modulus. Infinite if one is zero. */
  readonly diagonalSpread: number;
  /** The size of the largest row over that of the smallest that is not empty. A row is as large as its largest entry. */
  readonly rowSpread: number;
}

export interface KnownFacts {
  readonly isHermitian?: true;
}

/** What arithmetic leaves of numbers that should cancel, as a share of their size. */
const ROUNDING = 1e-14;
/** Two numbers that differ by this share agree in all but the last of twelve printed digits. */
const PRINTED = 1e-10;
/** A stray entry is at most this share of the smallest row, or any asymmetry between two penalty rows would be one. */
const STRAY = 1e-3;

/** The root mean square of the norms of the rows, which is at most ‖A‖₂. */
export function rowSizeOf({ frobeniusNorm }: Pick<MatrixFacts, "frobeniusNorm">, { rows }: Pick<Csr, "rows">): number {
  return frobeniusNorm / Math.sqrt(rows);
}

/** What is `known` by construction is not examined, so no rounding can deny it. */
export function* factsOf(A: Csr, known: KnownFacts = {}): Task<MatrixFacts> {
  const miniature = miniatureOf(A);
  const sample = miniature ?? A;
  const isComplex = A.im !== undefined;
  yield;
  const sizes = known.isHermitian ? undefined : yield* rowSizesOf(sample);
  let ends = sizes && positiveEnds(sizes);
  const isHermitian = known.isHermitian ?? (yield* equalsMirror(sample, -1, sizes!, ends![0]));
  const isComplexSymmetric = isComplex && !isHermitian && (yield* equalsMirror(sample, 1, sizes!, ends![0]));
  const diagonal = yield* diagonalOf(sample);
  const [low, high] = extent(diagonal.re);
  const [least, greatest] = moduliOf(diagonal);
  let norm: number | undefined;
  return {
    isComplex,
    isHermitian,
    isComplexSymmetric,
    isNormal: isHermitian || (yield* commutesWithAdjoint(A)),
    sign: low < 0 && high <= 0 ? -1 : 1,
    hasOneSign: low > 0 || high < 0,
    diagonalSpread: least > 0 ? greatest / least : Infinity,
    // Each of these two takes a pass over the entries, and of a coarse level they are seldom asked.
    get frobeniusNorm() {
      return (norm ??= frobeniusNormOf(A));
    },
    get rowSpread() {
      ends ??= positiveEnds(finish(rowSizesOf(sample)));
      return Math.max(1, ends[1] / ends[0]);
    },
  };
}

function positiveEnds(sizes: Float64Array): Interval {
  return moduliOf({ re: sizes }, (i) => sizes[i] > 0);
}

export function frobeniusNormOf(A: Csr): number {
  const miniature = miniatureOf(A);
  return normOf(miniature ? withRowsWeighted(miniature, copiesOn(A.grid!, miniature).map(Math.sqrt)) : A);
}

/** Whether A equals its transpose up to rounding, once the imaginary parts of that are multiplied by `imaginarySign`. */
function* equalsMirror(A: Csr, imaginarySign: Sign, rowSizes: Float64Array, smallestRow: number): Task<boolean> {
  if (A.rows !== A.cols) return false;
  // Each row is asked for its columns in ascending order, so a search goes on where the one before ended.
  const reached = A.rowStart.slice();
  const isStray = (gap: number, i: number, j: number): boolean =>
    !(gap > Math.min(ROUNDING * Math.min(rowSizes[i] || Infinity, rowSizes[j] || Infinity), STRAY * smallestRow));
  for (let from = 0; from < A.rows; from += ROWS_PER_PAUSE) {
    if (from > 0) yield;
    if (!agrees(A, from, Math.min(A.rows, from + ROWS_PER_PAUSE), imaginarySign, reached, isStray)) return false;
  }
  return true;
}

/** Takes each pair of entries once, at its upper one. What a search passes over has no mirror, and stands against 0. */
// prettier-ignore
function agrees(
  { rowStart, column, re, im }: Csr, from: number, to: number, imaginarySign: Sign, reached: Int32Array,
  isStray: (gap: number, i: number, j: number) => boolean,
): boolean {
  const sizeAt = (at: number): number => Math.abs(re[at]) + (im ? Math.abs(im[at]) : 0);
  const isLoneStray = (at: number, i: number): boolean => isStray(sizeAt(at), i, column[at]);
  for (let i = from; i < to; i++) {
    for (let at = reached[i], end = rowStart[i + 1]; at < end; at++) {
      const j = column[at];
      const last = j < i ? 0 : rowStart[j + 1];
      let mirror = j === i ? at : reached[j];
      for (; mirror < last && column[mirror] < i; mirror++) if (!isLoneStray(mirror, j)) return false;
      const isStored = mirror < last && column[mirror] === i;
      reached[j] = isStored ? mirror + 1 : mirror;
      if (isStored) {
        const gap = Math.abs(re[at] - re[mirror]) + (im ? Math.abs(im[at] - imaginarySign * im[mirror]) : 0);
        if (gap > 0 && gap > PRINTED * Math.min(sizeAt(at), sizeAt(mirror)) && !isStray(gap, i, j)) return false;
      } else if (!isLoneStray(at, i)) return false;
    }
  }
  return true;
}

/** Compares AᴴA v with AAᴴv for one random v. */
function* commutesWithAdjoint(A: Csr): Task<boolean> {
  if (A.rows !== A.cols) return false;
  const unit = largestPart(A);
  const v = { re: randomArray(A.rows, stream(1)) };
  function* twice(adjointFirst: boolean): Task<Values> {
    let w: Values = v;
    for (const adjoint of [adjointFirst, !adjointFirst]) {
      w = yield* multiply(A, w, adjoint);
      for (const part of [w.re, w.im ?? []]) for (let i = 0; i < part.length; i++) part[i] /= unit;
    }
    return w;
  }
  const [y, z] = [yield* twice(true), yield* twice(false)];
  return normOf(difference(y, z)) <= 100 * ROUNDING * normOf(y);
}
