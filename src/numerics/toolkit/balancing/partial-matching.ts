import type { Csr } from "../../linalg/sparse/csr.ts";
import { NONE } from "../graphs/buckets.ts";

/** From here on a scaled entry is 1 but for rounding. Or else a search would sort a whole plateau by its errors. */
export const ALL_BUT_ONE = 1 - 8 * Number.EPSILON;

/** Some columns with their rows, and scales with rᵢeᵢⱼcⱼ ≤ 1 that give 1 on those. */
export class PartialMatching {
  readonly rowOf: Int32Array;
  readonly columnOf: Int32Array;
  readonly r: Float64Array;
  /** Until the columns are scaled, it holds their largest entries. */
  readonly c: Float64Array;

  constructor(private readonly E: Csr) {
    this.rowOf = new Int32Array(E.rows).fill(NONE);
    this.columnOf = new Int32Array(E.rows).fill(NONE);
    this.r = new Float64Array(E.rows).fill(1);
    this.c = new Float64Array(E.rows);
  }

  measureColumns(from: number, to: number): void {
    const { c: largest } = this;
    const { rowStart, column, re } = this.E;
    for (let at = rowStart[from], end = rowStart[to]; at < end; at++)
      if (re[at] > largest[column[at]]) largest[column[at]] = re[at];
  }

  /** A row takes a free column in which it is largest, and its own if it can. That leaves r alone. */
  takeLargest(from: number, to: number): void {
    const { rowOf, columnOf, c: largest } = this;
    const { rowStart, column, re } = this.E;
    for (let i = from; i < to; i++) {
      let choice = NONE;
      for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++) {
        const j = column[at];
        if (re[at] === largest[j] && re[at] > 0 && rowOf[j] === NONE && (choice === NONE || j === i)) choice = j;
      }
      if (choice !== NONE) rowOf[(columnOf[i] = choice)] = i;
    }
  }

  scaleColumns(): void {
    const { c } = this;
    for (let j = 0; j < c.length; j++) c[j] = 1 / c[j];
  }

  /** Follows a path back from a free row, and gives each row the column that it `cameFrom`. */
  augment(free: number, cameFrom: Int32Array): void {
    const { rowOf, columnOf } = this;
    for (let i = free; i !== NONE;) {
      const j = (columnOf[i] = cameFrom[i]);
      const released = rowOf[j];
      rowOf[j] = i;
      i = released;
    }
  }

  /** Scales a row, and its column the other way. */
  shift(i: number, factor: number): void {
    this.r[i] *= factor;
    if (this.columnOf[i] !== NONE) this.c[this.columnOf[i]] /= factor;
  }
}
