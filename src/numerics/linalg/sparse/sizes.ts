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
