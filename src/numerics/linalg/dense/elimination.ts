import { complex, div } from "../complex.ts";
import { partsOf, swap, unitNear, type Values } from "../values.ts";
import { largestFinite, quickHypot, scaleRange } from "./scaling.ts";

/** A square matrix whose entries lie within these distances below and above the diagonal. */
export interface Band {
  readonly size: number;
  readonly lower: number;
  readonly upper: number;
  readonly isComplex: boolean;
  /** Writes entry (i, j) at place `at` + j, among zeros. */
  writeRow(i: number, out: Values, at: number): void;
}

/** Row exchanges widen the band by `lower`. Where that is no gain, rows are kept whole. */
export function widthOf({ size, lower, upper }: Pick<Band, "size" | "lower" | "upper">): number {
  return Math.min(size, 2 * lower + upper + 1);
}

/** So many real steps share one pass over the rows below them. The bits are those of single steps. */
export const PANEL = 4;

/** a[target + j] −= l·a[source + j] for j in [from, to). */
function subtractRow(a: Float64Array, target: number, l: number, source: number, from: number, to: number): void {
  if (l !== 0) for (let j = from; j < to; j++) a[target + j] -= l * a[source + j];
}

/** The rows that Gaussian elimination is working on: a window that slides down the band, and stays in the cache. */
export class Elimination implements Values {
  readonly re: Float64Array;
  readonly im: Float64Array | undefined;
  /** The power of two that each row is multiplied by. */
  readonly rowScale: Float64Array;
  /** One past the last column of each row of U. */
  readonly rowEnd: Int32Array;
  /** The largest part in each column: what a pivot must not vanish against. */
  private readonly columnSize: Float64Array;
  /** The multipliers of a panel's steps, by row. They move with the rows, until the columns beyond it have had them. */
  private readonly waiting: Float64Array;
  private readonly parts: Float64Array[];
  private readonly width: number;
  readonly stride: number;
  private offset: number;
  /** The window holds the rows from `top` up to `loaded`. */
  private top = 0;
  loaded = 0;

  constructor(private readonly band: Band) {
    const { size, lower, isComplex } = band;
    this.width = widthOf(band);
    [this.stride, this.offset] = this.width < size ? [this.width - 1, lower] : [size, 0];
    this.re = new Float64Array(this.width * Math.min(size, 2 * lower + 64));
    this.im = isComplex ? new Float64Array(this.re.length) : undefined;
    this.parts = partsOf(this);
    [this.rowScale, this.columnSize] = [new Float64Array(size), new Float64Array(size)];
    this.rowEnd = new Int32Array(size);
    this.waiting = new Float64Array(PANEL * (lower + PANEL));
  }

  /** Entry (i, j) is j places from here. */
  rowAt(i: number): number {
    return i * this.stride + this.offset;
  }

  /** Takes in the next row, and scales it. The rows above `first` may go. */
  loadRow(first: number): void {
    const { band, width, parts, columnSize } = this;
    const i = this.loaded++;
    if ((i - this.top) * width === this.re.length) {
      const gone = (first - this.top) * width;
      for (const part of parts) part.copyWithin(0, gone).fill(0, part.length - gone);
      this.offset -= gone;
      this.top = first;
    }
    const row = this.rowAt(i);
    const from = Math.max(0, i - band.lower);
    const to = Math.min(band.size, i + band.upper + 1);
    band.writeRow(i, this, row);
    let largest = 0;
    for (const part of parts) largest = Math.max(largest, largestFinite(part, row + from, row + to));
    this.rowScale[i] = 1 / unitNear(largest);
    for (const part of parts) {
      scaleRange(part, this.rowScale[i], row + from, row + to);
      for (let j = from; j < to; j++) columnSize[j] = Math.max(columnSize[j], Math.abs(part[row + j]));
    }
  }

  /** Brings the largest entry of column k to the diagonal, as its reciprocal. Returns its row, or −1 if it vanishes. */
  pivot(k: number, first: number): number {
    const { re, im, rowEnd } = this;
    const { size, lower, upper } = this.band;
    let p = k;
    let largest = 0;
    for (let i = k; i < Math.min(size, k + lower + 1); i++) {
      const at = this.rowAt(i) + k;
      const entry = im ? quickHypot(re[at], im[at]) : Math.abs(re[at]);
      if (entry <= largest) continue;
      p = i;
      largest = entry;
    }
    if (!(largest > size * Number.EPSILON * this.columnSize[k])) return -1;
    rowEnd[k] = Math.max(k > 0 ? rowEnd[k - 1] : 0, Math.min(size, p + upper + 1));
    const row = this.rowAt(k);
    if (p !== k) {
      for (const part of this.parts) for (let j = k; j < rowEnd[k]; j++) swap(part, row + j, this.rowAt(p) + j);
      for (let q = 0; q < k - first; q++) swap(this.waiting, PANEL * (k - first) + q, PANEL * (p - first) + q);
    }
    const inverse = div(1, complex(re[row + k], im?.[row + k]));
    re[row + k] = inverse.re;
    if (im) im[row + k] = inverse.im;
    return p;
  }

  /** Row i −= l·row k, before column `stop`, with l in place of the entry that it removes. Returns the operations spent. */
  eliminate(i: number, k: number, first: number, stop: number): number {
    const { re, im } = this;
    const target = this.rowAt(i) + k;
    const source = this.rowAt(k) + k;
    const count = Math.min(stop, this.rowEnd[k]) - k;
    if (!im) {
      const l = (this.waiting[PANEL * (i - first) + k - first] = re[target] *= re[source]);
      subtractRow(re, target, l, source, 1, count);
      return l === 0 ? 0 : 2 * count;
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

  /** Applies the steps of the panel from `first` on to row i, in the columns beyond it. Returns the operations spent. */
  catchUp(i: number, first: number): number {
    const { re, stride, waiting, rowEnd } = this;
    const target = this.rowAt(i);
    const source = this.rowAt(first);
    const at = PANEL * (i - first);
    const l0 = waiting[at];
    const l1 = waiting[at + 1];
    const l2 = waiting[at + 2];
    const l3 = waiting[at + 3];
    let j = first + PANEL;
    if (l0 !== 0 && l1 !== 0 && l2 !== 0 && l3 !== 0) {
      for (let t = target + j, s = source + j, end = rowEnd[first]; j < end; j++, t++, s++)
        re[t] = re[t] - l0 * re[s] - l1 * re[s + stride] - l2 * re[s + 2 * stride] - l3 * re[s + 3 * stride];
    }
    for (let q = 0; q < PANEL; q++) {
      subtractRow(re, target, waiting[at + q], source + q * stride, j, rowEnd[first + q]);
      waiting[at + q] = 0;
    }
    return 2 * PANEL * (rowEnd[first + PANEL - 1] - first);
  }
}
