import { Refusal } from "../../errors.ts";
import { adjointOf, type Csr } from "../../linalg/sparse/csr.ts";
import type { Task } from "../../task.ts";

/** A few tenths of a millisecond. */
const TERMS_PER_PAUSE = 20_000;

/**
 * Sparse vectors that grow, with their entries in any order. They share two arrays, since an object for each would
 * cost more than its arithmetic. An entry that is added may replace those arrays.
 */
export class SparseVectors {
  /** Vector j has the places from `start[j]` up to `end[j]`, and room up to `limit[j]`. */
  readonly start: Int32Array;
  readonly end: Int32Array;
  private readonly limit: Int32Array;
  index = new Int32Array(0);
  value = new Float64Array(0);
  private used = 0;

  constructor(readonly count: number) {
    [this.start, this.end, this.limit] = [0, 0, 0].map(() => new Int32Array(count));
  }

  lengthOf(j: number): number {
    return this.end[j] - this.start[j];
  }

  norm(j: number): number {
    let sum = 0;
    for (let at = this.start[j]; at < this.end[j]; at++) sum += this.value[at] * this.value[at];
    return Math.sqrt(sum);
  }

  divide(j: number, divisor: number): void {
    for (let at = this.start[j]; at < this.end[j]; at++) this.value[at] /= divisor;
  }

  clear(j: number): void {
    this.end[j] = this.start[j];
  }

  push(j: number, i: number, entry: number): void {
    if (this.end[j] === this.limit[j]) this.makeRoom(j);
    this.index[this.end[j]] = i;
    this.value[this.end[j]++] = entry;
  }

  /** Drops the entries of vector j up to this index. */
  keepAfter(j: number, last: number): this {
    let to = this.start[j];
    for (let at = to; at < this.end[j]; at++) {
      if (this.index[at] <= last) continue;
      this.index[to] = this.index[at];
      this.value[to++] = this.value[at];
    }
    this.end[j] = to;
    return this;
  }

  /** Enters vector j, as a column, into a list of rows. */
  addToRows(j: number, rows: SparseVectors): void {
    for (let at = this.start[j]; at < this.end[j]; at++) rows.push(this.index[at], j, this.value[at]);
  }

  /** The last vector in the arrays grows where it is. Any other moves to the end, and doubles its room. */
  private makeRoom(j: number): void {
    const length = this.lengthOf(j);
    const isLast = this.limit[j] === this.used;
    const start = isLast ? this.start[j] : this.used;
    this.used = this.limit[j] = start + (isLast ? length + 1 : 2 * length + 2);
    if (this.used > this.index.length) {
      const [index, value] = [new Int32Array(2 * this.used), new Float64Array(2 * this.used)];
      index.set(this.index);
      value.set(this.value);
      [this.index, this.value] = [index, value];
    }
    if (isLast) return;
    for (let k = 0; k < length; k++) {
      this.index[start + k] = this.index[this.start[j] + k];
      this.value[start + k] = this.value[this.start[j] + k];
    }
    this.start[j] = start;
    this.end[j] = start + length;
  }
}

export function* columnsOf(A: Csr, method: string): Task<SparseVectors> {
  if (A.im) throw new Refusal(`${method} is built for real matrices.`);
  const [{ rowStart, column, re }, columns] = [yield* adjointOf(A), new SparseVectors(A.cols)];
  for (let j = 0; j < A.cols; j++)
    for (let at = rowStart[j]; at < rowStart[j + 1]; at++) columns.push(j, column[at], re[at]);
  return columns;
}

/** Adds sparse vectors up, in time that goes by their entries and not by their length. */
export class SparseSum {
  readonly dense: Float64Array;
  /** The first `count` of these are stored, in the order in which they came. */
  readonly index: Int32Array;
  count = 0;
  private readonly isStored: Uint8Array;
  private terms = 0;

  constructor(length: number) {
    this.dense = new Float64Array(length);
    this.index = new Int32Array(length);
    this.isStored = new Uint8Array(length);
  }

  /** Whether it has done enough since the last pause for another. */
  isDue(): boolean {
    if (this.terms < TERMS_PER_PAUSE) return false;
    this.terms = 0;
    return true;
  }

  /** Adds a multiple of vector j. */
  add(factor: number, { start, end, index, value }: SparseVectors, j: number): this {
    const { dense, isStored } = this;
    for (let at = start[j]; at < end[j]; at++) {
      const i = index[at];
      if (!isStored[i]) this.index[this.count++] = i;
      isStored[i] = 1;
      dense[i] += factor * value[at];
    }
    this.terms += 4 + end[j] - start[j];
    return this;
  }

  /** Adds Σ x_k·vectors[k] for x = xs[j]. With the rows of a matrix, that is the inner product of x with each column. */
  combine(xs: SparseVectors, j: number, vectors: SparseVectors): this {
    for (let at = xs.start[j]; at < xs.end[j]; at++) this.add(xs.value[at], vectors, xs.index[at]);
    return this;
  }

  /** The inner product with vector j. */
  dot({ start, end, index, value }: SparseVectors, j: number): number {
    let sum = 0;
    for (let at = start[j]; at < end[j]; at++) sum += value[at] * this.dense[index[at]];
    this.terms += 4 + end[j] - start[j];
    return sum;
  }

  largest(): number {
    let most = 0;
    for (let k = 0; k < this.count; k++) most = Math.max(most, Math.abs(this.dense[this.index[k]]));
    return most;
  }

  /** Makes vector j of the entries that `isKept` accepts, and starts again from zero. `place` is that in `index`. */
  moveTo(vectors: SparseVectors, j: number, isKept?: (entry: number, i: number, place: number) => boolean): void {
    vectors.clear(j);
    for (let k = 0; k < this.count; k++) {
      const i = this.index[k];
      if (!isKept || isKept(this.dense[i], i, k)) vectors.push(j, i, this.dense[i]);
    }
    this.clear();
  }

  clear(): void {
    for (let k = 0; k < this.count; k++) this.dense[this.index[k]] = this.isStored[this.index[k]] = 0;
    this.count = 0;
  }
}
