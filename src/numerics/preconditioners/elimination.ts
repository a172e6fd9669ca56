import type { System } from "../core/system.ts";
import { Refusal } from "../errors.ts";
import { abs, add, complex, div, mul, type Complex } from "../linalg/complex.ts";
import type { Factors } from "../linalg/kernels/kernels.ts";
import { diagonalOf, positionOf, type Csr } from "../linalg/sparse/csr.ts";
import { triangleOf } from "../linalg/sparse/submatrix.ts";
import { modulusAt, put, valueAt, type Values } from "../linalg/values.ts";
import { Stopwatch } from "../stopwatch.ts";
import { ROWS_PER_PAUSE, type Task } from "../task.ts";

const UPDATES_PER_PAUSE = 20_000;
/** A row of U with this many times the entries of the row that it updates is searched, not walked along. */
const LONG = 8;

function subtractAt(values: Values, at: number, z: Complex): void {
  values.re[at] -= z.re;
  if (values.im) values.im[at] -= z.im;
}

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
  const [lower, upper, diagonal] = [yield* triangleOf(A, -1), yield* triangleOf(A, 1), yield* diagonalOf(A)];
  const sums: Record<number, ReturnType<typeof rowSum>> = {};
  let [updates, pauseAt, made] = [0, UPDATES_PER_PAUSE, 0];
  let [i, message] = [0, undefined as string | undefined];
  for (; i < A.rows && !message; i++) {
    if ((i + 1) % ROWS_PER_PAUSE === 0) yield Stopwatch.report("factorising", i / A.rows);
    const length = A.rowStart[i + 1] - A.rowStart[i];
    let magnitude = modulusAt(diagonal, i);
    for (let at = lower.rowStart[i]; at < lower.rowStart[i + 1]; at++) {
      // Row k of `upper` is already divided by its pivot, and diagonal[k] is that pivot's inverse.
      const [k, entry] = [lower.column[at], valueAt(lower, at)];
      const count = upper.rowStart[k + 1] - upper.rowStart[k];
      const walls = countsWalls && A.grid ? A.grid.length - count : 0;
      const kept = count > LONG * length ? keptOf(upper, k, A, i) : undefined;
      if (kept && omega !== 0) {
        // All of a long row counts as dropped, in one sum. What is kept is taken back below.
        const [{ sum, size }, share] = [(sums[k] ??= rowSum(upper, k, vector)), omega / (vector ? vector[i] : 1)];
        const fill = mul(entry, sum);
        subtractAt(diagonal, i, mul(share, isHermitian ? fill.re : fill));
        magnitude += Math.abs(share) * abs(entry) * size;
      }
      for (let q = 0; q < (kept ? kept.length : count); q++) {
        const source = kept ? kept[q] : upper.rowStart[k] + q;
        const j = upper.column[source];
        const update = mul(entry, valueAt(upper, source));
        const target = j === i ? diagonal : j < i ? lower : upper;
        const position = j === i ? i : positionOf(j < i ? lower : upper, i, j);
        if (position >= 0) subtractAt(target, position, update);
        if (position >= 0 || omega !== 0) made++;
        if (j === i) magnitude += abs(update);
        const dropped = position < 0 ? 1 : kept ? -1 : 0;
        const moved = omega * (j === i ? walls + dropped : dropped && dropped * (vector ? vector[j] / vector[i] : 1));
        if (moved !== 0) {
          subtractAt(diagonal, i, mul(moved, isHermitian ? update.re : update));
          magnitude += Math.abs(moved) * abs(update);
        }
      }
      updates += kept ? length : count;
      if (updates >= pauseAt) {
        pauseAt = updates + UPDATES_PER_PAUSE;
        yield Stopwatch.report("factorising", i / A.rows);
      }
      put(lower, at, mul(entry, valueAt(diagonal, k)));
    }
    const pivot = valueAt(diagonal, i);
    message = objection(pivot, !(abs(pivot) > 4 * Number.EPSILON * magnitude), i + 1);
    put(diagonal, i, div(1, pivot));
    for (let at = upper.rowStart[i]; at < upper.rowStart[i + 1]; at++) put(upper, at, div(valueAt(upper, at), pivot));
  }
  // A multiplication and a subtraction for each update, and a division for each entry.
  system.countFlops((A.im ? 4 : 1) * (2 * made + A.rowStart[i]));
  if (message) throw new BadFactors(message);
  return { lower, inverseDiagonal: diagonal, upper };
}

/** The objection of a method that bears any pivot but zero. */
export function againstZero(method: string): Objection {
  return (_, isZero, row) =>
    isZero ? `${method} met a zero pivot in row ${row}, and does not exchange rows.` : undefined;
}
