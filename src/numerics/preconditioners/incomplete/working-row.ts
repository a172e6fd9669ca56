import { hypot } from "../../elementary/powers.ts";
import { indices, sortedBy } from "../../linalg/permutation.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import { OrderedSet } from "../../linalg/sparse/ordered-set.ts";
import { modulusIn, type Values } from "../../linalg/values.ts";
import { hubLengthOf, Triangle } from "./growing.ts";

/** So many rows of R may be hubs. Each is held once more, as a full vector. */
const MOST_HUBS = 16;

/** A row of R that is far longer than sparse rows are. */
interface Hub extends Values {
  /** Its columns from the largest entry to the smallest, and the sizes of those. */
  readonly columns: Int32Array;
  readonly sizes: Float64Array;
}

/**
 * The row w that a threshold factorisation works on, with the finished rows R that it subtracts from it. Both go by the
 * columns of the matrix. Those are taken in the order of their places, so an exchange of two moves no entry.
 *
 * A hub would fill all of w with entries that are then dropped, at a cost of n for each row. So it opens only the places
 * where it may matter, and is subtracted from an entry when that is taken. What is kept is the same.
 */
export class WorkingRow {
  /** The multiplications so far, each with its subtraction. */
  updates = 0;
  /** The entry that was taken last. */
  re = 0;
  im = 0;
  readonly R: Triangle;
  readonly columnAt: Int32Array;
  private readonly placeOf: Int32Array;
  private readonly w: Values;
  private readonly open: OrderedSet;
  private readonly hubLength: number;
  private readonly hubs = new Map<number, Hub>();
  private readonly owed: { hub: Hub; lRe: number; lIm: number }[] = [];

  /** The size of an entry is its modulus, over the unit of its column if there are `units`. */
  constructor(
    private readonly C: Csr,
    private readonly units?: Float64Array,
  ) {
    const n = C.rows;
    [this.R, this.columnAt, this.placeOf, this.open] = [new Triangle(C), indices(n), indices(n), new OrderedSet(n)];
    this.w = { re: new Float64Array(n), im: C.im && new Float64Array(n) };
    this.hubLength = hubLengthOf(C);
  }

  get isEmpty(): boolean {
    return this.open.size === 0;
  }

  /** The size of the entry that was taken last, which lay in column j. */
  sizeIn(j: number): number {
    return sizeOf(this.re, this.im) / (this.units ? this.units[j] : 1);
  }

  /** w = row i of C, from the column `first` on. The place i is open in any case. */
  load(i: number, first: number): void {
    const { w, open, placeOf } = this;
    const { rowStart, column, re, im } = this.C;
    for (let at = rowStart[i + 1] - 1; at >= rowStart[i] && column[at] >= first; at--) {
      open.add(placeOf[column[at]]);
      w.re[column[at]] = re[at];
      if (im) w.im![column[at]] = im[at];
    }
    open.add(i);
  }

  /** w −= l·(row k of R, from its entry `from` on). Entries of a size up to `least` will be dropped. */
  subtract(lRe: number, lIm: number, k: number, from: number, least: number): void {
    const { open, placeOf } = this;
    const { re: wRe, im: wIm } = this.w;
    const { rowStart, column, re, im } = this.R;
    const end = rowStart[k + 1];
    const hub = end - from > this.hubLength && this.hubs.get(k);
    if (hub) {
      this.owed.push({ hub, lRe, lIm });
      // Without exchanges R is in order, and what comes before `from` is behind the diagonal of w.
      return this.openFor(hub, least / this.hubs.size / sizeOf(lRe, lIm), from > rowStart[k] ? column[from] : 0);
    }
    for (let at = from; at < end; at++) {
      const j = column[at];
      if (wRe[j] === 0) open.add(placeOf[j]);
      if (im) {
        wRe[j] -= lRe * re[at] - lIm * im[at];
        wIm![j] -= lRe * im[at] + lIm * re[at];
      } else wRe[j] -= lRe * re[at];
    }
    this.updates += end - from;
  }

  /** Opens all the places from `first` on, also those whose entries are too small to keep. */
  openAll(first: number): void {
    for (const { hub } of this.owed) this.openFor(hub, 0, first);
  }

  private openFor({ columns, sizes }: Hub, least: number, first: number): void {
    const { open, placeOf } = this;
    for (let q = 0; q < sizes.length && sizes[q] > least; q++)
      if (placeOf[columns[q]] >= first) open.add(placeOf[columns[q]]);
  }

  /** Moves the entry at the first open place out of w, into `re` and `im`. Returns that place. */
  take(): number {
    const { re, im } = this.w;
    const place = this.open.take();
    const j = this.columnAt[place];
    this.re = re[j];
    re[j] = 0;
    if (im) {
      this.im = im[j];
      im[j] = 0;
    }
    if (this.owed.length > 0) this.settle(j);
    return place;
  }

  private settle(j: number): void {
    for (const { hub, lRe, lIm } of this.owed) {
      const imaginary = hub.im ? hub.im[j] : 0;
      this.re -= lRe * hub.re[j] - lIm * imaginary;
      this.im -= lRe * imaginary + lIm * hub.re[j];
    }
    this.updates += this.owed.length;
  }

  /** Column j and the one at the place i change places. */
  exchange(i: number, j: number): void {
    const { columnAt, placeOf } = this;
    const own = columnAt[i];
    columnAt[(placeOf[own] = placeOf[j])] = own;
    columnAt[(placeOf[j] = i)] = j;
  }

  /** Ends row i of R, with at most so many of its entries. */
  end(i: number, most: number | undefined): void {
    const { R, hubs } = this;
    if (most !== undefined) R.keepLargest(R.rowStart[i], most, (at) => this.sizeAt(at));
    R.endRow(i);
    if (this.owed.length > 0) this.owed.length = 0;
    if (R.count - R.rowStart[i] > this.hubLength && hubs.size < MOST_HUBS) hubs.set(i, this.hubOf(R.rowStart[i]));
  }

  private sizeAt(at: number): number {
    const { R, units } = this;
    return modulusIn(R.re, R.im, at) / (units ? units[R.column[at]] : 1);
  }

  private hubOf(from: number): Hub {
    const { R, C } = this;
    const [re, im] = [new Float64Array(C.rows), C.im && new Float64Array(C.rows)];
    for (let at = from; at < R.count; at++) {
      re[R.column[at]] = R.re[at];
      if (im) im[R.column[at]] = R.im![at];
    }
    const sizes = Float64Array.from({ length: R.count - from }, (_, q) => this.sizeAt(from + q));
    const columns = sortedBy(sizes)
      .reverse()
      .map((q) => R.column[from + q]);
    return { re, im, columns, sizes: sizes.sort().reverse() };
  }
}

function sizeOf(re: number, im: number): number {
  return im === 0 ? Math.abs(re) : hypot(re, im);
}
