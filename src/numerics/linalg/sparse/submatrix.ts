import type { Task } from "../../task.ts";
import { extent } from "../values.ts";
import { buildCsr } from "./builder.ts";
import { diagonalMatrix, inStretches, type Csr } from "./csr.ts";

/** The rows and the columns with these numbers, in this order. With all of them, that permutes A. */
export function submatrix(A: Csr, rows: Int32Array, columns = rows): Task<Csr> {
  const [first, last] = extent(columns);
  const place = new Int32Array(Math.max(0, last - first + 1)).fill(-1);
  const { rowStart, column, re, im } = A;
  let room = 0;
  for (let k = 0; k < columns.length; k++) place[columns[k] - first] = k;
  for (let k = 0; k < rows.length; k++) room += rowStart[rows[k] + 1] - rowStart[rows[k]];
  return buildCsr({ rows: rows.length, cols: columns.length, isComplex: Boolean(im), room }, (row, k) => {
    for (let at = rowStart[rows[k]]; at < rowStart[rows[k] + 1]; at++) {
      const j = column[at];
      if (j >= first && j <= last && place[j - first] >= 0) row.add(place[j - first], re[at], im ? im[at] : 0);
    }
  });
}

/** A copy with only the stored entries (i, j) that `isKept` accepts.  */
export function keepEntries(A: Csr, isKept: (i: number, j: number) => boolean): Task<Csr> {
  const { rowStart, column, re, im } = A;
  return buildCsr({ ...A, isComplex: Boolean(im), room: re.length }, (row, i) => {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++)
      if (isKept(i, column[at])) row.add(column[at], re[at], im?.[at]);
  });
}

/** A copy of the strictly lower (side −1) or upper (side 1) triangle. Each row of it is one end of that of A. */
export function* triangleOf(A: Csr, side: -1 | 1): Task<Csr> {
  const rowStart = new Int32Array(A.rows + 1);
  yield* inStretches(A, (from, to) => countSide(A, side, from, to, rowStart));
  const count = rowStart[A.rows];
  const [column, re, im] = [new Int32Array(count), new Float64Array(count), A.im && new Float64Array(count)];
  const T = { ...A, rowStart, column, re, im };
  yield* inStretches(A, (from, to) => copySide(A, side, from, to, T));
  return T;
}

function countSide({ rowStart, column }: Csr, side: number, from: number, to: number, starts: Int32Array): void {
  for (let i = from, at = rowStart[from], count = starts[from]; i < to; starts[++i] = count)
    for (const end = rowStart[i + 1]; at < end; at++) if (side < 0 ? column[at] < i : column[at] > i) count++;
}

function copySide({ rowStart, column, re, im }: Csr, side: number, from: number, to: number, T: Csr): void {
  const { rowStart: starts, column: columns, re: real, im: imaginary } = T;
  for (let i = from, at = starts[from]; i < to; i++) {
    const end = starts[i + 1];
    for (let source = side < 0 ? rowStart[i] : rowStart[i + 1] - (end - at); at < end; at++, source++) {
      columns[at] = column[source];
      real[at] = re[source];
      if (im) imaginary![at] = im[source];
    }
  }
}

/** The rows of the identity with these numbers, one list after another. It picks those entries out of a vector. */
export function selection(lists: readonly Int32Array[], cols: number): Csr {
  const rows = lists.reduce((sum, { length }) => sum + length, 0);
  const column = new Int32Array(rows);
  lists.reduce((from, list) => (column.set(list, from), from + list.length), 0);
  return { ...diagonalMatrix({ re: new Float64Array(rows).fill(1) }), cols, column };
}
