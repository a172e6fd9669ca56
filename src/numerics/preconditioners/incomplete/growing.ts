// What the factorisations share that find their pattern as they go.
import { Refusal } from "../../errors.ts";
import { formatBytes, formatCount } from "../../format.ts";
import { LIMITS } from "../../limits.ts";
import { div } from "../../linalg/complex.ts";
import { inStretches, positionOf, type Csr } from "../../linalg/sparse/csr.ts";
import { modulusAt, modulusIn, put, valueAt, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { rowByRow } from "../row-by-row.ts";

/** A factor is held as it grows, once more while it moves to a larger array, and again in the kernels' memory. */
export function mostEntries({ im }: Csr): number {
  return Math.floor(LIMITS.workspaceBytes / (3 * (im ? 20 : 12)));
}

/** A row with more entries than this is a hub: it joins a good share of all the unknowns. */
export function hubLengthOf({ rows }: Csr): number {
  return Math.max(100, 10 * Math.sqrt(rows));
}

export function pastTheLimit(method: string, A: Csr, verb: string): Refusal {
  return new Refusal(
    `The factors of ${method} ${verb} more than ${formatCount(mostEntries(A))} entries, which is past the memory limit of ${formatBytes(LIMITS.workspaceBytes)}.`,
  );
}

/** A triangle, or any square matrix, that is written row by row, while its earlier rows are read. */
export class Triangle {
  count = 0;
  readonly rowStart: Int32Array;
  column: Int32Array;
  re: Float64Array;
  im: Float64Array | undefined;

  /** It starts with room for as many entries as A has. */
  constructor({ rows, re, im }: Csr) {
    this.rowStart = new Int32Array(rows + 1);
    this.column = new Int32Array(re.length);
    this.re = new Float64Array(re.length);
    this.im = im && new Float64Array(re.length);
  }

  push(j: number, real: number, imaginary: number): void {
    if (this.count === this.column.length) this.resize(16 + Math.floor(1.5 * this.count));
    this.column[this.count] = j;
    if (this.im) this.im[this.count] = imaginary;
    this.re[this.count++] = real;
  }

  /** Of the entries since `from`, drops those whose modulus is at most `least`. */
  dropUpTo(from: number, least: number): void {
    const { column, re, im, count } = this;
    this.count = from;
    for (let at = from; at < count; at++)
      if (!(modulusIn(re, im, at) <= least)) this.push(column[at], re[at], im ? im[at] : 0);
  }

  /** Of the entries since `from`, keeps the `most` that are largest by `sizeAt`. A tie goes to the earlier. */
  keepLargest(from: number, most: number, sizeAt: (at: number) => number): void {
    const { column, re, im, count } = this;
    if (count - from <= most) return;
    const sizes = new Float64Array(count - from);
    for (let at = from; at < count; at++) sizes[at - from] = sizeAt(at);
    const kept = sizes.toSorted().subarray(sizes.length - most);
    const least = most > 0 ? kept[0] : Infinity;
    let ties = kept.lastIndexOf(least) + 1;
    this.count = from;
    for (let at = from; at < count; at++) {
      const size = sizes[at - from];
      if (size < least || (size === least && ties-- <= 0)) continue;
      this.push(column[at], re[at], im ? im[at] : 0);
    }
  }

  endRow(i: number): void {
    this.rowStart[i + 1] = this.count;
  }

  get matrix(): Csr {
    this.resize(this.count);
    const { rowStart, column, re, im } = this;
    return { rows: rowStart.length - 1, cols: rowStart.length - 1, rowStart, column, re, im };
  }

  private resize(room: number): void {
    const moved = <T extends Int32Array | Float64Array>(from: T, to: T): T => {
      to.set(from.subarray(0, this.count));
      return to;
    };
    this.column = moved(this.column, new Int32Array(room));
    this.re = moved(this.re, new Float64Array(room));
    this.im &&= moved(this.im, new Float64Array(room));
  }
}

/** Turns the rows of R into those of U, for R = D(I + U). Returns D⁻¹. */
export function* divideRows(R: Csr, d: Values): Task<Values> {
  const { rowStart, re, im } = R;
  const inverse = { re: new Float64Array(R.rows), im: im && new Float64Array(R.rows) };
  yield* inStretches(R, (from, to) => {
    for (let i = from; i < to; i++) {
      const pivot = valueAt(d, i);
      put(inverse, i, div(1, pivot));
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
        if (im) put(R, at, div(valueAt(R, at), pivot));
        else re[at] /= pivot.re;
      }
    }
  });
  return inverse;
}

/** Which entries of a row stay: those above a tolerance, and of these at most so many. */
export interface Dropping {
  readonly dropTolerance: number;
  readonly fill: number | undefined;
}

/**
 * Refuses complete factors that cannot fit, before any arithmetic. Row i of L has the nodes on the paths from those of A
 * up to i in the elimination tree. Only pairs of nonzeros are followed, so for other patterns the count is a lower bound.
 */
export function* requireCompleteToFit(method: string, A: Csr, { dropTolerance, fill }: Dropping): Task {
  const [{ rows, rowStart, column }, most] = [A, mostEntries(A)];
  if (dropTolerance > 0 || fill !== undefined || rows * rows <= most) return;
  const [parent, seenBy] = [new Int32Array(rows), new Int32Array(rows).fill(-1)];
  let entries = rows;
  yield* rowByRow("counting the fill", rows, {
    row(i) {
      const before = entries;
      seenBy[i] = i;
      for (let at = rowStart[i]; at < rowStart[i + 1] && column[at] < i; at++) {
        if (!(modulusAt(A, at) > 0 && modulusAt(A, positionOf(A, column[at], i)) > 0)) continue;
        for (let k = column[at]; seenBy[k] !== i; k = parent[k] ||= i) {
          seenBy[k] = i;
          entries += 2;
        }
      }
      if (entries > most) throw pastTheLimit(method, A, "would have");
      return entries - before;
    },
  });
}
