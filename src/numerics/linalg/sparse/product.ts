import type { Task } from "../../task.ts";
import { buildCsr } from "./builder.ts";
import { adjointOf, type Csr } from "./csr.ts";

/**
 * AB, or C + AB, with `room` entries expected. An entry stays even if its terms cancel. Refuses a result that passes
 * the limit on nonzeros.
 */
export function productOf(A: Csr, B: Csr, C?: Csr, room?: number): Task<Csr> {
  if (A.cols !== B.rows) throw new Error(`A matrix of ${A.cols} columns cannot multiply one of ${B.rows} rows.`);
  const { rowStart, column, re, im } = B;
  const { rowStart: starts, column: columns, re: real, im: imaginary } = A;
  return buildCsr({ rows: A.rows, cols: B.cols, isComplex: Boolean(A.im ?? im ?? C?.im), room }, (row, i) => {
    if (C) for (let at = C.rowStart[i]; at < C.rowStart[i + 1]; at++) row.add(C.column[at], C.re[at], C.im?.[at]);
    for (let first = starts[i]; first < starts[i + 1]; first++) {
      const k = columns[first];
      const aRe = real[first];
      const aIm = imaginary ? imaginary[first] : 0;
      for (let at = rowStart[k], end = rowStart[k + 1]; at < end; at++) {
        if (im) row.add(column[at], aRe * re[at] - aIm * im[at], aRe * im[at] + aIm * re[at]);
        else row.add(column[at], aRe * re[at], aIm * re[at]);
      }
    }
  });
}

/** AᴴA. */
export function* gramOf(A: Csr): Task<Csr> {
  return yield* productOf(yield* adjointOf(A), A);
}

/** A ⊗ B for real matrices. On a grid, B acts along the axes that run fastest, and A along the others. */
export function kronecker(A: Csr, B: Csr): Task<Csr> {
  const shape = { rows: A.rows * B.rows, cols: A.cols * B.cols, room: A.re.length * B.re.length };
  return buildCsr(shape, (row, index) => {
    const k = index % B.rows;
    const i = (index - k) / B.rows;
    for (let p = A.rowStart[i]; p < A.rowStart[i + 1]; p++) {
      for (let q = B.rowStart[k]; q < B.rowStart[k + 1]; q++)
        row.add(A.column[p] * B.cols + B.column[q], A.re[p] * B.re[q]);
    }
  });
}
