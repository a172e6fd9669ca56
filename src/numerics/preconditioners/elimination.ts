import type { System } from "../core/system.ts";
import { Refusal } from "../errors.ts";
import { abs, add, complex, div, mul, type Complex } from "../linalg/complex.ts";
import type { Factors } from "../linalg/kernels/kernels.ts";
import { positionOf, type Csr } from "../linalg/sparse/csr.ts";
import { triangleOf } from "../linalg/sparse/submatrix.ts";
import { modulusAt, put, valueAt, type Values } from "../linalg/values.ts";
import type { Task } from "../task.ts";
import { rowByRow, type RowByRow } from "./row-by-row.ts";

/** A row of U with this many times the entries of the row that it updates is searched, not walked along. */
const LONG = 8;

/** A pivot is of no use, or the factors are. A larger diagonal may mend that. */
export class BadFactors extends Refusal {}

/** `row` counts from 1. */
export type Objection = (pivot: Complex, isZero: boolean, row: number) => string | undefined;

/** What becomes of the updates that are dropped. */
export interface Modification {
  /** A fill f that is dropped at (i, j) adds ω·f·v_j/v_i to the diagonal of row i. With ω = 1, M v = A v. */
  readonly omega?: number;
  /** v, if it is not all ones. */
  readonly vector?: Float64Array;
  /** Only the real part of f moves, so that the factors of a Hermitian matrix stay Hermitian. */
  readonly isHermitian?: boolean;
  /** On a grid, a wall counts as a further neighbour, whose fill is dropped too. */
  readonly countsWalls?: boolean;
}

/** Σ u_kj·v_j over row k of U, and the sum of the sizes of its terms. */
function rowSum(upper: Csr, k: number, vector?: Float64Array): { sum: Complex; size: number } {
  let [sum, size] = [complex(0), 0];
  for (let at = upper.rowStart[k]; at < upper.rowStart[k + 1]; at++) {
    const term = mul(vector ? vector[upper.column[at]] : 1, valueAt(upper, at));
    sum = add(sum, term);
    size += abs(term);
  }
  return { sum, size };
}

/** The entries of row k of U whose updates row i keeps: those in its own columns, and the one for its diagonal. */
function keptOf(upper: Csr, k: number, A: Csr, i: number): number[] {
  const columns = new Set(A.column.subarray(A.rowStart[i], A.rowStart[i + 1])).add(i);
  return Array.from(columns, (j) => positionOf(upper, k, j)).filter((at) => at >= 0);
}

class Elimination implements RowByRow {
  /** Those that were made, and not dropped. */
  updates = 0;
  rowsDone = 0;
  /** The row that is being eliminated, with its diagonal, and the last row that had an entry in each column. */
  private readonly w: Values;
  private readonly heldBy: Int32Array;
  /** The sum of the sizes of the terms in the pivot. */
  private magnitude = 0;
  private readonly sums: Record<number, ReturnType<typeof rowSum>> = {};

  /** A finished row of `upper` is divided by its pivot, and `inverseDiagonal` has that pivot's inverse. */
  constructor(
    private readonly A: Csr,
    private readonly factors: Factors,
    private readonly objection: Objection,
    private readonly modification: Modification & { readonly omega: number },
  ) {
    this.w = { re: new Float64Array(A.rows), im: A.im && new Float64Array(A.rows) };
    this.heldBy = new Int32Array(A.rows).fill(-1);
  }

  row(i: number): number {
    const { w, heldBy } = this;
    const { rowStart, column, re, im } = this.A;
    const { lower, inverseDiagonal, upper } = this.factors;
    heldBy[i] = i;
    put(w, i, 0);
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      heldBy[column[at]] = i;
      w.re[column[at]] = re[at];
      if (im) w.im![column[at]] = im[at];
    }
    this.magnitude = modulusAt(w, i);
    let work = 0;
    for (let at = lower.rowStart[i]; at < lower.rowStart[i + 1]; at++) {
      const k = lower.column[at];
      work += this.subtract(k, i);
      if (im) put(lower, at, mul(valueAt(w, k), valueAt(inverseDiagonal, k)));
      else lower.re[at] = w.re[k] * inverseDiagonal.re[k];
    }
    this.rowsDone++;
    const pivot = valueAt(w, i);
    const message = this.objection(pivot, !(abs(pivot) > 4 * Number.EPSILON * this.magnitude), i + 1);
    if (message) throw new BadFactors(message);
    put(inverseDiagonal, i, div(1, pivot));
    for (let at = upper.rowStart[i]; at < upper.rowStart[i + 1]; at++) {
      if (im) put(upper, at, div(valueAt(w, upper.column[at]), pivot));
      else upper.re[at] = w.re[upper.column[at]] / pivot.re;
    }
    return work;
  }

  /** w −= w_k·(row k of U), where w has entries. Returns how many entries it has read. */
  private subtract(k: number, i: number): number {
    const { A, heldBy, modification } = this;
    const { omega } = modification;
    const { upper } = this.factors;
    const { re: wRe, im: wIm } = this.w;
    const { rowStart, column, re, im } = upper;
    const count = rowStart[k + 1] - rowStart[k];
    const length = A.rowStart[i + 1] - A.rowStart[i];
    const kept = count > LONG * length ? keptOf(upper, k, A, i) : undefined;
    // All of a long row counts as dropped, in one sum. What is kept is taken back below.
    if (kept && omega !== 0) this.dropWhole(k, i);
    const walls = modification.countsWalls && A.grid ? A.grid.length - count : 0;
    const lRe = wRe[k];
    const lIm = wIm ? wIm[k] : 0;
    for (let q = 0, end = kept ? kept.length : count; q < end; q++) {
      const at = kept ? kept[q] : rowStart[k] + q;
      const j = column[at];
      const isHeld = heldBy[j] === i;
      if (!isHeld && omega === 0) continue;
      const real = im ? lRe * re[at] - lIm * im[at] : lRe * re[at];
      const imaginary = im ? lRe * im[at] + lIm * re[at] : 0;
      this.updates++;
      if (isHeld) wRe[j] -= real;
      if (isHeld && wIm) wIm[j] -= imaginary;
      if (j === i) this.magnitude += abs(complex(real, imaginary));
      if (omega === 0) continue;
      const { vector } = modification;
      const dropped = !isHeld ? 1 : kept ? -1 : 0;
      const moved = omega * (j === i ? walls + dropped : dropped && dropped * (vector ? vector[j] / vector[i] : 1));
      if (moved !== 0) this.move(i, moved, real, imaginary, abs(complex(real, imaginary)));
    }
    return kept ? length : count;
  }

  private dropWhole(k: number, i: number): void {
    const { omega, vector } = this.modification;
    const { sum, size } = (this.sums[k] ??= rowSum(this.factors.upper, k, vector));
    const entry = valueAt(this.w, k);
    const fill = mul(entry, sum);
    this.move(i, omega / (vector ? vector[i] : 1), fill.re, fill.im, abs(entry) * size);
  }

  /** Takes a share of some fill from the diagonal. */
  private move(i: number, share: number, real: number, imaginary: number, size: number): void {
    const { re, im } = this.w;
    re[i] -= share * real;
    if (im && !this.modification.isHermitian) im[i] -= share * imaginary;
    this.magnitude += Math.abs(share) * size;
  }
}

/**
 * Gaussian elimination, row by row, that drops every update outside the pattern of A and the diagonal. For a Hermitian
 * matrix U = Lᴴ, so this is incomplete Cholesky too. `objection` may refuse a pivot with a sentence. One row
 * updates another in about as many steps as the shorter of them has entries, so a full row costs no more than it holds.
 */
export function* eliminateWithoutFill(
  A: Csr,
  system: Pick<System, "countFlops">,
  objection: Objection,
  { omega = 0, vector, isHermitian, countsWalls }: Modification = {},
): Task<Factors> {
  const inverseDiagonal = { re: new Float64Array(A.rows), im: A.im && new Float64Array(A.rows) };
  const factors = { lower: yield* triangleOf(A, -1), inverseDiagonal, upper: yield* triangleOf(A, 1) };
  const elimination = new Elimination(A, factors, objection, { omega, vector, isHermitian, countsWalls });
  try {
    yield* rowByRow("factorising", A.rows, elimination);
  } finally {
    // A multiplication and a subtraction for each update, and a division for each entry.
    system.countFlops((A.im ? 4 : 1) * (2 * elimination.updates + A.rowStart[elimination.rowsDone]));
  }
  return factors;
}

/** The objection of a method that bears any pivot but zero. */
export function againstZero(method: string): Objection {
  return (_, isZero, row) =>
    isZero ? `${method} met a zero pivot in row ${row}, and does not exchange rows.` : undefined;
}
