// The iteration in D. Ruiz, A scaling algorithm to equilibrate both rows and columns norms in matrices.
import { ENTRIES_PER_PAUSE, type Task } from "../../task.ts";
import { modulusIn, weighted } from "../values.ts";
import { inStretches, type Csr } from "./csr.ts";
import { withRowsWeighted } from "./sizes.ts";

/** The diagonals of R and C. */
export interface Scales {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/**
 * The entries of RAC that may yet be the largest of their row or column. Rows and columns are *lines*, and share one
 * numbering, the rows first.
 */
class Contenders {
  count = 0;
  private readonly row: Int32Array;
  private readonly column: Int32Array;
  private readonly modulus: Float64Array;
  /** For each line: its largest modulus, what it is to be multiplied by next, and what it has been in all. */
  readonly size: Float64Array;
  private readonly factor: Float64Array;
  readonly scale: Float64Array;

  constructor(private readonly A: Csr) {
    const [entries, lines] = [A.rowStart[A.rows], A.rows + A.cols];
    this.row = new Int32Array(entries);
    this.column = new Int32Array(entries);
    this.modulus = new Float64Array(entries);
    this.size = new Float64Array(lines);
    this.factor = new Float64Array(lines);
    this.scale = new Float64Array(lines).fill(1);
  }

  read(from: number, to: number): void {
    const { row, column, modulus, size } = this;
    const { rows, rowStart, column: columns, re, im } = this.A;
    for (let i = from; i < to; i++) {
      for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++) {
        const j = (column[at] = rows + columns[at]);
        const entry = (modulus[at] = modulusIn(re, im, at));
        if (entry > size[(row[at] = i)]) size[i] = entry;
        if (entry > size[j]) size[j] = entry;
      }
    }
    this.count = rowStart[to];
  }

  /** Whether every size is off 1 by less than this factor, or is 0. */
  isEven(slack: number): boolean {
    const { size } = this;
    for (let k = 0; k < size.length; k++)
      if (!(size[k] === 0 || (size[k] * slack > 1 && size[k] < slack))) return false;
    return true;
  }

  takeFactors(): void {
    const { size, factor, scale } = this;
    for (let k = 0; k < size.length; k++) scale[k] *= factor[k] = size[k] === 0 ? 1 : 1 / Math.sqrt(size[k]);
    size.fill(0);
  }

  /**
   * Scales and measures the entries in [from, to), and moves those that stay to `kept`. Returns where they end.
   *
   * After the first pass no entry is above 1, and a line with the factor f has a size of at least 1/f. All its later
   * factors come to at most f. So an entry e with e·f·g below both 1/f and 1/g, by a `margin`, never leads again.
   */
  rescale(from: number, to: number, kept: number, margin: number): number {
    const { row, column, modulus, size, factor } = this;
    for (let at = from; at < to; at++) {
      const i = row[at];
      const j = column[at];
      const f = factor[i];
      const g = factor[j];
      const entry = modulus[at] * f * g;
      if (entry * f * g * (f > g ? f : g) < margin) continue;
      if (entry > size[i]) size[i] = entry;
      if (entry > size[j]) size[j] = entry;
      row[kept] = i;
      column[kept] = j;
      modulus[kept++] = entry;
    }
    return kept;
  }
}

/**
 * Each pass divides every row and column by the square root of its largest modulus. It ends early once all of those
 * are off 1 by less than the factor `slack`. A line that is empty keeps the scale 1.
 */
export function* equilibration(A: Csr, passes: number, slack: number): Task<Scales & { hasEmptyLine: boolean }> {
  const contenders = new Contenders(A);
  yield* inStretches(A, (from, to) => contenders.read(from, to));
  const hasEmptyLine = contenders.size.includes(0);
  for (let pass = 1; !contenders.isEven(slack); pass++) {
    contenders.takeFactors();
    if (pass === passes) break;
    const [{ count }, margin] = [contenders, pass === 1 ? 0 : 0.999];
    contenders.count = 0;
    for (let from = 0; from < count; from += ENTRIES_PER_PAUSE) {
      yield;
      contenders.count = contenders.rescale(from, Math.min(count, from + ENTRIES_PER_PAUSE), contenders.count, margin);
    }
  }
  return { rows: contenders.scale.slice(0, A.rows), columns: contenders.scale.slice(A.rows), hasEmptyLine };
}

/** Each pass halves the exponent of a row's size, so these suffice for any doubles. */
const MOST_PASSES = 16;

/** RAC, in which the largest entry of each row and column is within a factor of two of 1. */
export function* equilibrate(A: Csr): Task<Scales & { readonly matrix: Csr }> {
  const { rows, columns } = yield* equilibration(A, MOST_PASSES, 2);
  const byEntry = A.re.map((_, at) => columns[A.column[at]]);
  return { matrix: { ...A, ...weighted(withRowsWeighted(A, rows), byEntry) }, rows, columns };
}
