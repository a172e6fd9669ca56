// The iteration in D. Ruiz, A scaling algorithm to equilibrate both rows and columns norms in matrices.
import type { Task } from "../../task.ts";
import { modulusIn, weighted } from "../values.ts";
import { inStretches, type Csr } from "./csr.ts";
import { withRowsWeighted } from "./sizes.ts";

/** The diagonals of R and C. */
interface Scales {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

export interface Equilibration extends Scales {
  /** Of the entries of RAC. */
  readonly moduli: Float64Array;
  /** Whether a row or a column is zero. Its scale is 1. */
  readonly hasEmptyLine: boolean;
}

/**
 * Each pass divides every row and column by the square root of its largest modulus. It ends early once all of those
 * are off 1 by less than the factor `slack`.
 */
export function* equilibration(A: Csr, passes: number, slack = 1): Task<Equilibration> {
  const ones = (): Scales => ({ rows: new Float64Array(A.rows).fill(1), columns: new Float64Array(A.cols).fill(1) });
  const [scales, factors, sizes] = [ones(), ones(), ones()];
  const moduli = new Float64Array(A.rowStart[A.rows]);
  yield* inStretches(A, (from, to) => copyModuli(A, from, to, moduli));
  let hasEmptyLine = false;
  for (let pass = 0; ; pass++) {
    sizes.columns.fill(0);
    yield* inStretches(A, (from, to) => scaleAndMeasure(A, from, to, moduli, factors, sizes));
    if (pass === 0) hasEmptyLine = sizes.rows.includes(0) || sizes.columns.includes(0);
    if (pass === passes || (isNearOne(sizes.rows, slack) && isNearOne(sizes.columns, slack))) break;
    takeFactors(sizes.rows, factors.rows, scales.rows);
    takeFactors(sizes.columns, factors.columns, scales.columns);
    yield;
  }
  return { ...scales, moduli, hasEmptyLine };
}

function copyModuli({ rowStart, re, im }: Csr, from: number, to: number, moduli: Float64Array): void {
  for (let at = rowStart[from], end = rowStart[to]; at < end; at++) moduli[at] = modulusIn(re, im, at);
}

function scaleAndMeasure(A: Csr, from: number, to: number, moduli: Float64Array, factors: Scales, sizes: Scales): void {
  const { rowStart, column } = A;
  const { rows: r, columns: c } = factors;
  const { rows: rowSize, columns: columnSize } = sizes;
  for (let i = from; i < to; i++) {
    const factor = r[i];
    let largest = 0;
    for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++) {
      const j = column[at];
      const size = (moduli[at] = moduli[at] * factor * c[j]);
      if (size > largest) largest = size;
      if (size > columnSize[j]) columnSize[j] = size;
    }
    rowSize[i] = largest;
  }
}

function isNearOne(sizes: Float64Array, slack: number): boolean {
  return sizes.every((size) => size === 0 || (size > 1 / slack && size < slack));
}

function takeFactors(sizes: Float64Array, factors: Float64Array, scales: Float64Array): void {
  for (let i = 0; i < sizes.length; i++) scales[i] *= factors[i] = 1 / Math.sqrt(sizes[i] || 1);
}

/** Each pass halves the exponent of a row's size, so these suffice for any doubles. */
const MOST_PASSES = 16;

/** RAC, in which the largest entry of each row and column is within a factor of two of 1. */
export function* equilibrate(A: Csr): Task<Scales & { readonly matrix: Csr }> {
  const { rows, columns } = yield* equilibration(A, MOST_PASSES, 2);
  const byEntry = A.re.map((_, at) => columns[A.column[at]]);
  return { matrix: { ...A, ...weighted(withRowsWeighted(A, rows), byEntry) }, rows, columns };
}
