import { ENTRIES_PER_PAUSE, ROWS_PER_PAUSE, type Task } from "../../task.ts";
import { modulusIn, type Values } from "../values.ts";

/** A sparse matrix by rows. Columns ascend within a row and do not repeat; `re` and `im` hold the entries. */
export interface Csr extends Values {
  readonly rows: number;
  readonly cols: number;
  readonly rowStart: Int32Array;
  readonly column: Int32Array;
  /** Points per axis, the first axis fastest, if the unknowns lie on a grid. */
  readonly grid?: readonly number[];
}

/** Where a matrix has its entries. */
export type Pattern = Pick<Csr, "rows" | "rowStart" | "column">;

/** So few columns are quicker to read than to halve. */
const SHORT_SEARCH = 16;

/**
 * Visits all rows, a stretch at a time, and yields between stretches. Take the arrays out of the matrix before a loop,
 * since matrices come in many shapes. A loop that every Newton step runs belongs in a function at the top level: a
 * closure loses its compiled code whenever garbage is collected between two calls.
 */
export function* inStretches({ rows, rowStart }: Pattern, visit: (from: number, to: number) => void): Task {
  for (let from = 0, to = 0; from < rows; from = to) {
    if (from > 0) yield;
    const last = Math.min(rows, from + ROWS_PER_PAUSE);
    while (to < last && rowStart[to] - rowStart[from] < ENTRIES_PER_PAUSE) to++;
    visit(from, to);
  }
}

export function diagonalMatrix(diagonal: Values): Csr {
  const n = diagonal.re.length;
  const rowStart = new Int32Array(n + 1);
  for (let i = 0; i <= n; i++) rowStart[i] = i;
  return { rows: n, cols: n, rowStart, column: rowStart.subarray(0, n), re: diagonal.re, im: diagonal.im };
}

/** How far the stored entries reach below the diagonal, and above it. */
export function reachOf({ rows, rowStart, column }: Csr): [lower: number, upper: number] {
  let [lower, upper] = [0, 0];
  for (let i = 0; i < rows; i++) {
    if (rowStart[i] === rowStart[i + 1]) continue;
    lower = Math.max(lower, i - column[rowStart[i]]);
    upper = Math.max(upper, column[rowStart[i + 1] - 1] - i);
  }
  return [lower, upper];
}

export function bandwidthOf(A: Csr): number {
  return Math.max(...reachOf(A));
}

/** Where entry (i, j) is stored, or −1. */
export function positionOf({ rowStart, column }: Pattern, i: number, j: number): number {
  return search(column, rowStart[i], rowStart[i + 1], j);
}

/** Where j is among the columns in [from, to), or −1. */
function search(column: Int32Array, from: number, to: number, j: number): number {
  while (to - from > SHORT_SEARCH) {
    const middle = (from + to) >> 1;
    if (column[middle] <= j) from = middle;
    else to = middle;
  }
  for (; from < to; from++) if (column[from] === j) return from;
  return -1;
}

export function* diagonalOf(A: Csr): Task<Values> {
  const diagonal = { re: new Float64Array(A.rows), im: A.im && new Float64Array(A.rows) };
  yield* inStretches(A, (from, to) => copyDiagonal(A, from, to, diagonal));
  return diagonal;
}

function copyDiagonal({ rowStart, column, re, im }: Csr, from: number, to: number, out: Values): void {
  const { re: real, im: imaginary } = out;
  // Most rows have as many entries before the diagonal as the row above.
  for (let i = from, before = 0; i < to; i++) {
    const start = rowStart[i];
    let at = start + before;
    if (at >= rowStart[i + 1] || column[at] !== i) at = search(column, start, rowStart[i + 1], i);
    if (at < 0) continue;
    before = at - start;
    real[i] = re[at];
    if (im) imaginary![i] = im[at];
  }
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
  yield* inStretches(A, (from, to) => {
    const { rowStart: starts, column: columns } = A;
    for (let at = starts[from]; at < starts[to]; at++) rowStart[columns[at] + 1]++;
  });
  for (let j = 1; j < rowStart.length; j++) rowStart[j] += rowStart[j - 1];
  const [next, column] = [rowStart.slice(), new Int32Array(count)];
  const [real, imaginary] = [new Float64Array(count), A.im && new Float64Array(count)];
  yield* inStretches(A, (from, to) => {
    const { rowStart: starts, column: columns, re, im } = A;
    for (let i = from; i < to; i++) {
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        const place = next[columns[at]]++;
        column[place] = i;
        real[place] = re[at];
        if (im) imaginary![place] = -im[at];
      }
    }
  });
  return { rows: A.cols, cols: A.rows, rowStart, column, re: real, im: imaginary, grid: A.grid };
}

/** |A||x|: the sizes of the terms that each entry of Ax adds up. */
export function* termSizes(A: Csr, x: Values): Task<Float64Array> {
  const sums = new Float64Array(A.rows);
  yield* inStretches(A, (from, to) => {
    const [{ rowStart, column, re, im }, { re: xRe, im: xIm }] = [A, x];
    for (let i = from; i < to; i++) {
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++)
        sums[i] += modulusIn(re, im, at) * modulusIn(xRe, xIm, column[at]);
    }
  });
  return sums;
}
