import type { Task } from "../../task.ts";
import { complex, div } from "../complex.ts";
import { partsOf, swap, unitNear, type Values } from "../values.ts";
import { Pace } from "./pace.ts";
import { largestFinite, quickHypot, scaleRange } from "./scaling.ts";

/**
 * A square matrix with entry (i, j) at i·stride + j + offset, which describes dense storage and band storage alike.
 * Each row has room for `lower` more entries on its right, which row exchanges fill.
 */
export interface Band extends Values {
  readonly size: number;
  readonly lower: number;
  readonly upper: number;
  readonly stride: number;
  readonly offset: number;
}

/** Gaussian elimination with partial pivoting, after each row is scaled by a power of two. */
export class Lu {
  private readonly rowScale: Float64Array;
  private readonly pivotRow: Int32Array;
  /** One past the last column of each row of U. */
  private readonly rowEnd: Int32Array;

  private constructor(private readonly band: Band) {
    this.rowScale = new Float64Array(band.size);
    this.pivotRow = new Int32Array(band.size);
    this.rowEnd = new Int32Array(band.size);
  }

  get entries(): number {
    return this.band.re.length;
  }

  get isComplex(): boolean {
    return this.band.im !== undefined;
  }

  /** Overwrites the matrix with its factors. Undefined if it is singular to working precision. */
  static *factor(band: Band): Task<Lu | undefined> {
    const lu = new Lu(band);
    const { size, lower, upper } = band;
    const columnSize = yield* lu.equilibrate();
    const pace = new Pace();
    let end = 0;
    for (let k = 0; k < size; k++) {
      const last = Math.min(size - 1, k + lower);
      const p = lu.choosePivot(k, last);
      if (!(lu.sizeAt(p, k) > size * Number.EPSILON * columnSize[k])) return undefined;
      end = Math.max(end, Math.min(size, p + upper + 1));
      lu.pivotRow[k] = p;
      lu.rowEnd[k] = end;
      lu.placePivot(k, p, end);
      for (let i = k + 1; i <= last; i++) {
        if (pace.isDueAfter(20 + lu.eliminate(i, k, end))) yield;
      }
      if (pace.isDueAfter(50)) yield;
    }
    return lu;
  }

  /** x = A⁻¹b. The two may be the same vector. */
  *solve(b: Values, x: Values): Task {
    const { size, lower, upper, im } = this.band;
    if ((im || b.im) && !x.im) throw new Error("A complex solution needs a vector with imaginary parts.");
    const pace = new Pace();
    const flopsPerRow = 20 + (lower + upper) * (x.im ? 8 : 2);
    for (let i = 0; i < size; i++) {
      x.re[i] = b.re[i] * this.rowScale[i];
      if (x.im) x.im[i] = b.im ? b.im[i] * this.rowScale[i] : 0;
      if (pace.isDueAfter(4)) yield;
    }
    for (let k = 0; k < size; k++) {
      this.forward(k, x);
      if (pace.isDueAfter(flopsPerRow)) yield;
    }
    for (let k = size - 1; k >= 0; k--) {
      this.backward(k, x);
      if (pace.isDueAfter(flopsPerRow)) yield;
    }
  }

  private rowAt(i: number): number {
    return i * this.band.stride + this.band.offset;
  }

  private sizeAt(i: number, j: number): number {
    const { re, im } = this.band;
    const at = this.rowAt(i) + j;
    return im ? quickHypot(re[at], im[at]) : Math.abs(re[at]);
  }

  /** Scales the rows, and returns the largest part in each column: what a pivot must not vanish against. */
  private *equilibrate(): Task<Float64Array> {
    const { size, lower, upper } = this.band;
    const parts = partsOf(this.band);
    const columnSize = new Float64Array(size);
    const pace = new Pace();
    for (let i = 0; i < size; i++) {
      const row = this.rowAt(i);
      const first = Math.max(0, i - lower);
      const end = Math.min(size, i + upper + 1);
      let largest = 0;
      for (const part of parts) largest = Math.max(largest, largestFinite(part, row + first, row + end));
      this.rowScale[i] = 1 / unitNear(largest);
      for (const part of parts) {
        scaleRange(part, this.rowScale[i], row + first, row + end);
        for (let j = first; j < end; j++) columnSize[j] = Math.max(columnSize[j], Math.abs(part[row + j]));
      }
      if (pace.isDueAfter(100 + 8 * parts.length * (end - first))) yield;
    }
    return columnSize;
  }

  private choosePivot(k: number, last: number): number {
    let best = k;
    let largest = 0;
    for (let i = k; i <= last; i++) {
      const size = this.sizeAt(i, k);
      if (size <= largest) continue;
      best = i;
      largest = size;
    }
    return best;
  }

  /** Exchanges rows k and p from column k on, and stores the pivot as its reciprocal. */
  private placePivot(k: number, p: number, end: number): void {
    const { re, im } = this.band;
    const row = this.rowAt(k);
    if (p !== k) {
      for (const part of partsOf(this.band)) {
        for (let j = k; j < end; j++) swap(part, row + j, this.rowAt(p) + j);
      }
    }
    const inverse = div(1, complex(re[row + k], im?.[row + k]));
    re[row + k] = inverse.re;
    if (im) im[row + k] = inverse.im;
  }

  /** Row i −= l·row k, with l stored in place of the entry that it removes. Returns the operations spent. */
  private eliminate(i: number, k: number, end: number): number {
    const { re, im } = this.band;
    const target = this.rowAt(i) + k;
    const source = this.rowAt(k) + k;
    const count = end - k;
    if (!im) {
      const l = (re[target] *= re[source]);
      if (l === 0) return 0;
      for (let j = 1; j < count; j++) re[target + j] -= l * re[source + j];
      return 2 * count;
    }
    const lRe = re[target] * re[source] - im[target] * im[source];
    const lIm = re[target] * im[source] + im[target] * re[source];
    re[target] = lRe;
    im[target] = lIm;
    if (lRe === 0 && lIm === 0) return 0;
    for (let j = 1; j < count; j++) {
      const uRe = re[source + j];
      const uIm = im[source + j];
      re[target + j] -= lRe * uRe - lIm * uIm;
      im[target + j] -= lRe * uIm + lIm * uRe;
    }
    return 8 * count;
  }

  /** Repeats step k of the elimination on x. */
  private forward(k: number, x: Values): void {
    const { re, im } = this.band;
    swap(x.re, k, this.pivotRow[k]);
    this.subtractColumn(re, k, x.re[k], x.re);
    if (!x.im) return;
    swap(x.im, k, this.pivotRow[k]);
    this.subtractColumn(re, k, x.im[k], x.im);
    if (!im) return;
    this.subtractColumn(im, k, -x.im[k], x.re);
    this.subtractColumn(im, k, x.re[k], x.im);
  }

  private subtractColumn(factors: Float64Array, k: number, multiple: number, x: Float64Array): void {
    const { size, lower, stride } = this.band;
    const end = Math.min(size, k + lower + 1);
    for (let i = k + 1, at = this.rowAt(i) + k; i < end; i++, at += stride) x[i] -= multiple * factors[at];
  }

  /** Solves row k of U for x[k]. */
  private backward(k: number, x: Values): void {
    const { re, im } = this.band;
    const pivot = this.rowAt(k) + k;
    const sumRe = x.re[k] - this.rowProduct(re, k, x.re) + (im && x.im ? this.rowProduct(im, k, x.im) : 0);
    x.re[k] = sumRe * re[pivot];
    if (!x.im) return;
    const sumIm = x.im[k] - this.rowProduct(re, k, x.im) - (im ? this.rowProduct(im, k, x.re) : 0);
    x.im[k] = sumIm * re[pivot];
    if (!im) return;
    x.re[k] -= sumIm * im[pivot];
    x.im[k] += sumRe * im[pivot];
  }

  private rowProduct(factors: Float64Array, k: number, x: Float64Array): number {
    const row = this.rowAt(k);
    let sum = 0;
    for (let j = k + 1, end = this.rowEnd[k]; j < end; j++) sum += factors[row + j] * x[j];
    return sum;
  }
}
