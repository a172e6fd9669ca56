import type { Task } from "../../task.ts";
import { partsOf, swap, type Values } from "../values.ts";
import { Elimination, PANEL, widthOf, type Band } from "./elimination.ts";
import { Pace, stepsPerPause } from "./pace.ts";

/**
 * The factors from Gaussian elimination with partial pivoting, after each row is scaled by a power of two. A solve
 * waits for memory, so they lie without gaps in the order in which it reads them: L by columns, then U by rows from
 * the last, each with the reciprocal of its pivot first.
 */
export class Lu {
  /** The numbers in the band. */
  readonly entries: number;
  readonly isComplex: boolean;
  private readonly re: Float64Array;
  private readonly im: Float64Array | undefined;
  private readonly pivotRow: Int32Array;
  /** Where each column of L begins, and where each row of U ends. */
  private readonly columns: Int32Array;
  private readonly rows: Int32Array;

  private constructor(
    band: Band,
    private readonly rowScale: Float64Array,
  ) {
    const { size, isComplex } = band;
    [this.entries, this.isComplex] = [size * widthOf(band), isComplex];
    // What row exchanges do not fill is never written, and takes no memory.
    this.re = new Float64Array(this.entries);
    this.im = isComplex ? new Float64Array(this.entries) : undefined;
    [this.pivotRow, this.columns, this.rows] = [size, size + 1, size + 1].map((length) => new Int32Array(length));
    this.rows[0] = this.entries;
  }

  /** Undefined if the matrix is singular to working precision. */
  static *factor(band: Band): Task<Lu | undefined> {
    const { size, lower, upper } = band;
    const [work, pace] = [new Elimination(band), new Pace()];
    const lu = new Lu(band, work.rowScale);
    const steps = band.isComplex || lower < 2 * PANEL ? 1 : PANEL;
    for (let first = 0; first < size; first += steps) {
      const next = Math.min(size, first + steps);
      const stop = steps > 1 ? next : size;
      while (work.loaded < Math.min(size, next + lower)) {
        work.loadRow(first);
        if (pace.isDueAfter(100 + 8 * (lower + upper))) yield;
      }
      for (let k = first; k < next; k++) {
        if ((lu.pivotRow[k] = work.pivot(k, first)) < 0) return undefined;
        const end = Math.min(size, k + lower + 1);
        for (let i = k + 1; i < end; i++) if (pace.isDueAfter(20 + work.eliminate(i, k, first, stop))) yield;
        lu.columns[k + 1] = lu.columns[k] + end - k - 1;
        lu.copy(work, work.rowAt(k + 1) + k, work.stride, lu.columns[k], lu.columns[k + 1]);
      }
      for (let i = first + 1; stop < size && i < work.loaded; i++)
        if (pace.isDueAfter(20 + work.catchUp(i, first))) yield;
      for (let k = first; k < next; k++) {
        lu.rows[k + 1] = lu.rows[k] - (work.rowEnd[k] - k);
        lu.copy(work, work.rowAt(k) + k, 1, lu.rows[k + 1], lu.rows[k]);
      }
    }
    return lu;
  }

  /** Of the elimination: each multiplier takes a row of U. */
  get flops(): number {
    const { columns, rows } = this;
    let sum = 0;
    for (let k = 0; k + 1 < rows.length; k++) sum += (columns[k + 1] - columns[k]) * (2 * (rows[k] - rows[k + 1]) - 1);
    return this.isComplex ? 4 * sum : sum;
  }

  /** x = A⁻¹b. The two may be the same vector, and x needs `im` if the factors or b are complex. */
  *solve(b: Values, x: Values): Task {
    const { rowScale, im } = this;
    const size = rowScale.length;
    if ((im || b.im) && !x.im) throw new Error("A complex solution needs a vector with imaginary parts.");
    scaleInto(rowScale, b.re, x.re);
    if (x.im) scaleInto(rowScale, b.im ?? x.im.fill(0), x.im);
    const count = stepsPerPause(20 + (this.entries / size) * (x.im ? 4 : 1));
    for (let from = 0; from < size; from += count) {
      if (from > 0) yield;
      const to = Math.min(size, from + count);
      if (im) this.forwardComplex(from, to, x.re, x.im!);
      else for (const part of partsOf(x)) this.forward(from, to, part);
    }
    for (let to = size; to > 0; to -= count) {
      if (to < size) yield;
      const from = Math.max(0, to - count);
      if (im) this.backwardComplex(from, to, x.re, x.im!);
      else for (const part of partsOf(x)) this.backward(from, to, part);
    }
  }

  /** Fills the places [from, to) with entries of the window that lie `stride` apart. */
  private copy(work: Elimination, at: number, stride: number, from: number, to: number): void {
    const { re, im } = this;
    for (let place = from; place < to; place++, at += stride) {
      re[place] = work.re[at];
      if (im) im[place] = work.im![at];
    }
  }

  /** Repeats these steps of the elimination on x. */
  private forward(from: number, to: number, x: Float64Array): void {
    const { re, columns, pivotRow } = this;
    for (let k = from; k < to; k++) {
      swap(x, k, pivotRow[k]);
      const a = x[k];
      const end = columns[k + 1];
      let i = k + 1;
      let at = columns[k];
      for (; at + 4 <= end; at += 4, i += 4) {
        x[i] -= a * re[at];
        x[i + 1] -= a * re[at + 1];
        x[i + 2] -= a * re[at + 2];
        x[i + 3] -= a * re[at + 3];
      }
      while (at < end) x[i++] -= a * re[at++];
    }
  }

  /** Solves these rows of U, from the last. */
  private backward(from: number, to: number, x: Float64Array): void {
    const { re, rows } = this;
    for (let k = to - 1; k >= from; k--) {
      const end = rows[k];
      let sum = 0;
      let j = k + 1;
      let at = rows[k + 1] + 1;
      for (; at + 4 <= end; at += 4, j += 4)
        sum = sum + re[at] * x[j] + re[at + 1] * x[j + 1] + re[at + 2] * x[j + 2] + re[at + 3] * x[j + 3];
      while (at < end) sum += re[at++] * x[j++];
      x[k] = (x[k] - sum) * re[rows[k + 1]];
    }
  }

  private forwardComplex(from: number, to: number, x: Float64Array, y: Float64Array): void {
    const { re, columns, pivotRow } = this;
    const im = this.im!;
    for (let k = from; k < to; k++) {
      swap(x, k, pivotRow[k]);
      swap(y, k, pivotRow[k]);
      const a = x[k];
      const b = y[k];
      for (let i = k + 1, at = columns[k], end = columns[k + 1]; at < end; i++, at++) {
        x[i] = x[i] - a * re[at] + b * im[at];
        y[i] = y[i] - b * re[at] - a * im[at];
      }
    }
  }

  private backwardComplex(from: number, to: number, x: Float64Array, y: Float64Array): void {
    const { re, rows } = this;
    const im = this.im!;
    for (let k = to - 1; k >= from; k--) {
      const pivot = rows[k + 1];
      let reX = 0;
      let reY = 0;
      let imX = 0;
      let imY = 0;
      for (let j = k + 1, at = pivot + 1, end = rows[k]; at < end; j++, at++) {
        reX += re[at] * x[j];
        reY += re[at] * y[j];
        imX += im[at] * x[j];
        imY += im[at] * y[j];
      }
      const a = x[k] - reX + imY;
      const b = y[k] - reY - imX;
      x[k] = a * re[pivot] - b * im[pivot];
      y[k] = b * re[pivot] + a * im[pivot];
    }
  }
}

function scaleInto(scales: Float64Array, b: Float64Array, x: Float64Array): void {
  for (let i = 0; i < scales.length; i++) x[i] = b[i] * scales[i];
}
