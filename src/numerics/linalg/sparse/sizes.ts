import type { Task } from "../../task.ts";
import { moduliOf, modulusIn, weighted } from "../values.ts";
import { inStretches, type Csr } from "./csr.ts";

/** The largest modulus in each row. */
export function* rowSizesOf(A: Csr): Task<Float64Array> {
  const sizes = new Float64Array(A.rows);
  yield* inStretches(A, (from, to) => {
    const { rowStart, re, im } = A;
    for (let i = from; i < to; i++) {
      let largest = 0;
      for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++) {
        const size = modulusIn(re, im, at);
        if (size > largest || Number.isNaN(size)) largest = size;
      }
      sizes[i] = largest;
    }
  });
  return sizes;
}

/** The largest modulus in each column. */
export function* columnSizesOf(A: Csr): Task<Float64Array> {
  const sizes = new Float64Array(A.cols);
  yield* inStretches(A, (from, to) => {
    const { rowStart, column, re, im } = A;
    for (let at = rowStart[from]; at < rowStart[to]; at++)
      sizes[column[at]] = Math.max(sizes[column[at]], modulusIn(re, im, at));
  });
  return sizes;
}

/** Gives an empty row or column the size of the smallest other. */
export function withoutZeros(sizes: Float64Array): Float64Array {
  const [smallest] = moduliOf({ re: sizes }, (i) => sizes[i] > 0);
  return sizes.map((size) => size || (smallest < Infinity ? smallest : 1));
}

/** A with each row multiplied by its weight. */
export function withRowsWeighted(A: Csr, weights: Float64Array): Csr {
  const byEntry = new Float64Array(A.re.length);
  for (let i = 0; i < A.rows; i++) byEntry.fill(weights[i], A.rowStart[i], A.rowStart[i + 1]);
  return { ...A, ...weighted(A, byEntry) };
}

/** RAC, with the diagonals of R and C. */
export interface Equilibrated {
  readonly matrix: Csr;
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** Each pass halves the exponent of a row's size, so these suffice for any doubles. */
const MOST_PASSES = 16;

/**
 * Scales rows and columns until the largest entry of each is within a factor of two of 1, by the iteration in D. Ruiz,
 * A scaling algorithm to equilibrate both rows and columns norms in matrices.
 */
export function* equilibrate(A: Csr): Task<Equilibrated> {
  const [rows, columns] = [A.rows, A.cols].map((length) => new Float64Array(length).fill(1));
  let matrix = A;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const sizes = [yield* rowSizesOf(matrix), yield* columnSizesOf(matrix)];
    if (sizes.every((each) => each.every((size) => size === 0 || (size > 0.5 && size < 2)))) break;
    const [r, c] = sizes.map((each) => each.map((size) => 1 / Math.sqrt(size || 1)));
    const byEntry = A.re.map((_, at) => c[A.column[at]]);
    matrix = { ...A, ...weighted(withRowsWeighted(matrix, r), byEntry) };
    r.forEach((factor, i) => (rows[i] *= factor));
    c.forEach((factor, j) => (columns[j] *= factor));
  }
  return { matrix, rows, columns };
}
