import { ROWS_PER_PAUSE, type Task } from "../../task.ts";
import { modulusAt, type Values } from "../values.ts";

/** A sparse matrix by rows. Columns ascend within a row and do not repeat; `re` and `im` hold the entries. */
export interface Csr extends Values {
  readonly rows: number;
  readonly cols: number;
  readonly rowStart: Int32Array;
  readonly column: Int32Array;
  /** Points per axis, the first axis fastest, if the unknowns lie on a grid. */
  readonly grid?: readonly number[];
}

export function diagonalMatrix(diagonal: Values): Csr {
  const n = diagonal.re.length;
  const rowStart = new Int32Array(n + 1);
  for (let i = 0; i <= n; i++) rowStart[i] = i;
  return { rows: n, cols: n, rowStart, column: rowStart.subarray(0, n), re: diagonal.re, im: diagonal.im };
}

const ENTRIES_PER_PAUSE = 4 * ROWS_PER_PAUSE;

/** Visits all rows, a stretch at a time, and yields between stretches. */
export function* inStretches({ rows, rowStart }: Csr, visit: (from: number, to: number) => void): Task {
  for (let from = 0, to = 0; from < rows; from = to) {
    if (from > 0) yield;
    const last = Math.min(rows, from + ROWS_PER_PAUSE);
    while (to < last && rowStart[to] - rowStart[from] < ENTRIES_PER_PAUSE) to++;
    visit(from, to);
  }
}

/** How far the stored entries reach below the diagonal, and above it. */
export function reachOf(A: Csr): [lower: number, upper: number] {
  let [lower, upper] = [0, 0];
  for (let i = 0; i < A.rows; i++) {
    if (A.rowStart[i] === A.rowStart[i + 1]) continue;
    lower = Math.max(lower, i - A.column[A.rowStart[i]]);
    upper = Math.max(upper, A.column[A.rowStart[i + 1] - 1] - i);
  }
  return [lower, upper];
}

export function bandwidthOf(A: Csr): number {
  return Math.max(...reachOf(A));
}

/** Where entry (i, j) is stored, or −1. */
export function positionOf(A: Csr, i: number, j: number): number {
  let low = A.rowStart[i];
  let high = A.rowStart[i + 1] - 1;
  while (low <= high) {
    const middle = (low + high) >> 1;
    if (A.column[middle] === j) return middle;
    if (A.column[middle] < j) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}

export function* diagonalOf(A: Csr): Task<Values> {
  const diagonal = { re: new Float64Array(A.rows), im: A.im && new Float64Array(A.rows) };
  for (let i = 0; i < A.rows; i++) {
    if ((i + 1) % ROWS_PER_PAUSE === 0) yield;
    const at = positionOf(A, i, i);
    if (at < 0) continue;
    diagonal.re[i] = A.re[at];
    if (diagonal.im && A.im) diagonal.im[i] = A.im[at];
  }
  return diagonal;
}

/** Row i of the real part of A, times x. */
export function rowTimes({ rowStart, column, re }: Csr, i: number, x: Float64Array): number {
  let sum = 0;
  for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++) sum += re[at] * x[column[at]];
  return sum;
}

/** y += α times that row. */
export function addRow(alpha: number, { rowStart, column, re }: Csr, i: number, y: Float64Array): void {
  for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++) y[column[at]] += alpha * re[at];
}

/** A x, or Aᴴx, in plain loops. For one-off products; solvers go through the space. */
export function* multiply(A: Csr, x: Values, adjoint = false): Task<Values> {
  const length = adjoint ? A.cols : A.rows;
  const y = { re: new Float64Array(length), im: (A.im ?? x.im) && new Float64Array(length) };
  for (let i = 0; i < A.rows; i++) {
    if ((i + 1) % ROWS_PER_PAUSE === 0) yield;
    if (!y.im) {
      if (adjoint) addRow(x.re[i], A, i, y.re);
      else y.re[i] = rowTimes(A, i, x.re);
      continue;
    }
    for (let at = A.rowStart[i]; at < A.rowStart[i + 1]; at++) {
      const from = adjoint ? i : A.column[at];
      const to = adjoint ? A.column[at] : i;
      y.re[to] += A.re[at] * x.re[from];

      const entryIm = A.im ? (adjoint ? -A.im[at] : A.im[at]) : 0;
      const xIm = x.im ? x.im[from] : 0;
      y.re[to] -= entryIm * xIm;
      y.im[to] += A.re[at] * xIm + entryIm * x.re[from];
    }
  }
  return y;
}

/** Aᴴ. */
export function* adjointOf(A: Csr): Task<Csr> {
  const count = A.rowStart[A.rows];
  const rowStart = new Int32Array(A.cols + 1);
  for (let at = 0; at < count; at++) rowStart[A.column[at] + 1]++;
  for (let j = 0; j < A.cols; j++) rowStart[j + 1] += rowStart[j];
  const [next, column] = [rowStart.slice(), new Int32Array(count)];
  const [real, imaginary] = [new Float64Array(count), A.im && new Float64Array(count)];
  for (let i = 0; i < A.rows; i++) {
    if ((i + 1) % ROWS_PER_PAUSE === 0) yield;
    for (let at = A.rowStart[i]; at < A.rowStart[i + 1]; at++) {
      const to = next[A.column[at]]++;
      column[to] = i;
      real[to] = A.re[at];
      if (imaginary && A.im) imaginary[to] = -A.im[at];
    }
  }
  return { rows: A.cols, cols: A.rows, rowStart, column, re: real, im: imaginary, grid: A.grid };
}

/** |A||x|: the sizes of the terms that each entry of Ax adds up. */
export function* termSizes({ rows, rowStart, column, ...entries }: Csr, x: Values): Task<Float64Array> {
  const sums = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    if ((i + 1) % ROWS_PER_PAUSE === 0) yield;
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) sums[i] += modulusAt(entries, at) * modulusAt(x, column[at]);
  }
  return sums;
}
