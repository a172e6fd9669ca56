import type { Task } from "../../task.ts";
import { inStretches, type Csr } from "./csr.ts";

/** Row k of the result is row `rowOf[k]` of A. Each row is there once. */
export function* withRowsPermuted(A: Csr, rowOf: Int32Array): Task<Csr> {
  const B = blankLike(A);
  for (let k = 0; k < A.rows; k++) B.rowStart[k + 1] = B.rowStart[k] + A.rowStart[rowOf[k] + 1] - A.rowStart[rowOf[k]];
  yield* inStretches(B, (from, to) => copyRows(A, rowOf, from, to, B));
  return B;
}

/** The rows and the columns of a square A in these orders. Two transpositions leave each row sorted. */
export function* permuted(A: Csr, rowOf: Int32Array, columnOf = rowOf): Task<Csr> {
  return yield* transposedInOrder(yield* transposedInOrder(A, rowOf), columnOf);
}

function blankLike({ rows, cols, re, im }: Csr): Csr {
  const [rowStart, column] = [new Int32Array(rows + 1), new Int32Array(re.length)];
  return { rows, cols, rowStart, column, re: new Float64Array(re.length), im: im && new Float64Array(re.length) };
}

function copyRows({ rowStart, column, re, im }: Csr, rowOf: Int32Array, from: number, to: number, B: Csr): void {
  const { column: columns, re: real, im: imaginary } = B;
  for (let k = from, place = B.rowStart[from]; k < to; k++) {
    for (let at = rowStart[rowOf[k]], end = rowStart[rowOf[k] + 1]; at < end; at++, place++) {
      columns[place] = column[at];
      real[place] = re[at];
      if (im) imaginary![place] = im[at];
    }
  }
}

/** Column k of the result is row `order[k]` of A. */
function* transposedInOrder(A: Csr, order: Int32Array): Task<Csr> {
  const T = blankLike(A);
  countColumns(A.column, T.rowStart);
  const next = T.rowStart.slice();
  yield* inStretches(A, (from, to) => scatterRows(A, order, from, to, next, T));
  return T;
}

function countColumns(column: Int32Array, starts: Int32Array): void {
  for (let at = 0; at < column.length; at++) starts[column[at] + 1]++;
  for (let j = 1; j < starts.length; j++) starts[j] += starts[j - 1];
}

function scatterRows(A: Csr, order: Int32Array, from: number, to: number, next: Int32Array, T: Csr): void {
  const { rowStart, column, re, im } = A;
  const { column: columns, re: real, im: imaginary } = T;
  for (let k = from; k < to; k++) {
    for (let at = rowStart[order[k]], end = rowStart[order[k] + 1]; at < end; at++) {
      const place = next[column[at]]++;
      columns[place] = k;
      real[place] = re[at];
      if (im) imaginary![place] = im[at];
    }
  }
}
