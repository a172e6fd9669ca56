import { Refusal } from "../../errors.ts";
import { formatCount } from "../../format.ts";
import { LIMITS } from "../../limits.ts";
import { finish, ROWS_PER_PAUSE, type Task } from "../../task.ts";
import { im, re, type Scalar } from "../complex.ts";
import { sortStretch } from "../permutation.ts";
import { swap } from "../values.ts";
import type { Csr } from "./csr.ts";

const TERMS_PER_PAUSE = 100_000;

export interface Shape extends Pick<Csr, "rows" | "cols" | "grid"> {
  readonly isComplex?: boolean;
  /** The entries to expect. It grows past them, up to the limit on nonzeros. */
  readonly room?: number;
}

/** Writes a matrix row by row. The terms of a row may come in any order, and those in one column add up as they come. */
export class CsrBuilder {
  /** How many it has been given. */
  terms = 0;
  private readonly rowStart: Int32Array;
  /** For each column, one more than the place of its latest entry. */
  private readonly latest: Int32Array;
  private column: Int32Array;
  private re: Float64Array;
  private im: Float64Array | undefined;
  private row = 0;
  private start = 0;
  private count = 0;

  constructor(private readonly shape: Shape) {
    const { rows, cols, isComplex, room = rows } = shape;
    this.rowStart = new Int32Array(rows + 1);
    this.latest = new Int32Array(cols);
    this.column = new Int32Array(room);
    this.re = new Float64Array(room);
    this.im = isComplex ? new Float64Array(room) : undefined;
  }

  add(j: number, real: number, imaginary = 0): void {
    this.terms++;
    let at = this.latest[j] - 1;
    if (at < this.start) {
      if (this.count === this.column.length) this.grow();
      this.column[(at = this.count++)] = j;
      this.latest[j] = this.count;
    }
    this.re[at] += real;
    if (this.im) this.im[at] += imaginary;
  }

  endRow(): void {
    const { column, start, count } = this;
    let at = start + 1;
    while (at < count && column[at - 1] < column[at]) at++;
    if (at < count) this.sortRow();
    this.start = this.rowStart[++this.row] = count;
  }

  get matrix(): Csr {
    if (this.count < this.column.length) this.resize(this.count);
    const { rows, cols, grid } = this.shape;
    return { rows, cols, rowStart: this.rowStart, column: this.column, re: this.re, im: this.im, grid };
  }

  private sortRow(): void {
    const { column, latest, start, count } = this;
    sortStretch(column, start, count);
    // Each entry is fetched from where it was written. One that has been swapped away since is followed there.
    for (let at = start; at < count; at++) {
      let from = latest[column[at]] - 1;
      while (from < at) from = latest[column[from]] - 1;
      latest[column[at]] = from + 1;
      swap(this.re, at, from);
      if (this.im) swap(this.im, at, from);
    }
  }

  private grow(): void {
    if (this.count >= LIMITS.nonzeros)
      throw new Refusal(`A matrix would have more than the limit of ${formatCount(LIMITS.nonzeros)} nonzeros.`);
    this.resize(Math.min(LIMITS.nonzeros, 2 * this.count + 16));
  }

  private resize(room: number): void {
    const moved = <T extends Int32Array | Float64Array>(from: T, to: T): T => (
      to.set(from.subarray(0, this.count)),
      to
    );
    this.column = moved(this.column, new Int32Array(room));
    this.re = moved(this.re, new Float64Array(room));
    this.im &&= moved(this.im, new Float64Array(room));
  }
}

/** The matrix whose row i has the terms that `fill` adds. */
export function* buildCsr(shape: Shape, fill: (row: CsrBuilder, i: number) => void): Task<Csr> {
  const builder = new CsrBuilder(shape);
  function fillFrom(i: number): number {
    const end = Math.min(shape.rows, i + ROWS_PER_PAUSE);
    for (builder.terms = 0; i < end && builder.terms < TERMS_PER_PAUSE; builder.endRow()) fill(builder, i++);
    return i;
  }
  for (let i = fillFrom(0); i < shape.rows; i = fillFrom(i)) yield;
  return builder.matrix;
}

/** Stores the nonzero entries of a dense matrix. */
export function csrFromRows(dense: readonly (readonly Scalar[])[]): Csr {
  const isComplex = dense.some((row) => row.some((z) => im(z) !== 0));
  return finish(
    buildCsr({ rows: dense.length, cols: dense[0]?.length ?? 0, isComplex }, (row, i) => {
      dense[i].forEach((z, j) => (re(z) !== 0 || im(z) !== 0) && row.add(j, re(z), im(z)));
    }),
  );
}
