import { inStretches, type Csr, type Pattern } from "../../linalg/sparse/csr.ts";
import type { Task } from "../../task.ts";

/** Where A is not zero. A stored zero joins nothing. */
export function* nonzerosOf(A: Csr): Task<Pattern> {
  const kept = { rows: A.rows, rowStart: new Int32Array(A.rows + 1), column: new Int32Array(A.rowStart[A.rows]) };
  yield* inStretches(A, (from, to) => copyNonzeros(A, from, to, kept));
  return kept;
}

function copyNonzeros({ rowStart, column, re, im }: Csr, from: number, to: number, out: Pattern): void {
  const { rowStart: keptStart, column: kept } = out;
  for (let i = from, count = keptStart[from]; i < to; i++) {
    for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++)
      if (re[at] !== 0 || (im !== undefined && im[at] !== 0)) kept[count++] = column[at];
    keptStart[i + 1] = count;
  }
}

/** Of a square pattern. */
export function* transposeOf(P: Pattern): Task<Pattern> {
  const { rows, rowStart, column } = P;
  const T = { rows, rowStart: new Int32Array(rows + 1), column: new Int32Array(rowStart[rows]) };
  countColumns(column, rowStart[rows], T.rowStart);
  const next = T.rowStart.slice();
  yield* inStretches(P, (from, to) => scatterRows(P, from, to, next, T.column));
  return T;
}

function countColumns(column: Int32Array, count: number, starts: Int32Array): void {
  for (let at = 0; at < count; at++) starts[column[at] + 1]++;
  for (let j = 1; j < starts.length; j++) starts[j] += starts[j - 1];
}

function scatterRows({ rowStart, column }: Pattern, from: number, to: number, next: Int32Array, out: Int32Array): void {
  for (let i = from; i < to; i++)
    for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++) out[next[column[at]]++] = i;
}

/** The graph of a square matrix: i and j ≠ i are neighbours if either of their two entries is not zero. */
export function* neighboursOf(A: Csr): Task<Pattern> {
  const P = yield* nonzerosOf(A);
  const T = yield* transposeOf(P);
  const graph = { rows: A.rows, rowStart: new Int32Array(A.rows + 1), column: new Int32Array(2 * T.column.length) };
  yield* inStretches(P, (from, to) => mergeRows(P, T, from, to, graph));
  return { ...graph, column: graph.column.subarray(0, graph.rowStart[A.rows]) };
}

function mergeRows(P: Pattern, T: Pattern, from: number, to: number, { rows, rowStart, column }: Pattern): void {
  const { rowStart: firstStart, column: first } = P;
  const { rowStart: secondStart, column: second } = T;
  for (let i = from, count = rowStart[from]; i < to; i++) {
    const firstEnd = firstStart[i + 1];
    const secondEnd = secondStart[i + 1];
    for (let p = firstStart[i], q = secondStart[i]; p < firstEnd || q < secondEnd;) {
      const inFirst = p < firstEnd ? first[p] : rows;
      const inSecond = q < secondEnd ? second[q] : rows;
      const j = inFirst < inSecond ? inFirst : inSecond;
      if (j === inFirst) p++;
      if (j === inSecond) q++;
      if (j !== i) column[count++] = j;
    }
    rowStart[i + 1] = count;
  }
}
