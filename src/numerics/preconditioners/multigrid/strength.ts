import { Refusal } from "../../errors.ts";
import { diagonalOf, inStretches, type Csr, type Pattern } from "../../linalg/sparse/csr.ts";
import { hypot } from "../../elementary/powers.ts";
import type { Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";

/** j is a link of i if −g_ij is above this. */
export const LEAST_LINK = 1e-12;
/** Links that are equal but for rounding are strong together. */
const TIE = 1 - 1e-9;

/** How the unknowns pull on one another: g_ij = Re(a_ij/a_ii) is `entries[at] / diagonal[i]`, in the pattern of A. */
export interface Couplings extends Pattern {
  readonly entries: Float64Array;
  readonly diagonal: Float64Array;
  /** Row i is S_i, the links of i that reach the given share of its largest. */
  readonly strong: Pattern;
  /** Row j lists the i with j in S_i. */
  readonly dependents: Pattern;
}

export function* couplingsOf(A: Csr, strength: number): Task<Couplings> {
  const { rows, rowStart, column } = A;
  const pivots = yield* diagonalOf(A);
  for (let i = 0; i < rows; i++) {
    if (pivots.re[i] !== 0 || pivots.im?.[i]) continue;
    throw new Refusal(`Algebraic coarsening divides by the diagonal, and the diagonal entry of row ${i + 1} is zero.`);
  }
  const entries = A.im ? yield* realQuotients(A, pivots) : A.re;
  const diagonal = A.im ? pivots.re.fill(1) : pivots.re;

  const strong = { rows, rowStart: new Int32Array(rows + 1), column: new Int32Array(rowStart[rows] - rows) };
  yield* inStretches(A, (from, to) => findStrong(A, entries, diagonal, strength * TIE, from, to, strong));
  return { rows, rowStart, column, entries, diagonal, strong, dependents: yield* reversed(strong) };
}

/** Re(a_ij/a_ii). */
function* realQuotients(A: Csr, pivots: Values): Task<Float64Array> {
  const quotients = new Float64Array(A.re.length);
  yield* inStretches(A, (from, to) => {
    const { rowStart, re, im } = A;
    for (let i = from; i < to; i++) {
      const size = hypot(pivots.re[i], pivots.im![i]);
      const [cos, sin] = [pivots.re[i] / size, pivots.im![i] / size];
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++) quotients[at] = (re[at] * cos + im![at] * sin) / size;
    }
  });
  return quotients;
}

function findStrong(
  { rowStart, column }: Pattern,
  entries: Float64Array,
  diagonal: Float64Array,
  share: number,
  from: number,
  to: number,
  { rowStart: strongStart, column: strong }: Pattern,
): void {
  let count = strongStart[from];
  for (let i = from; i < to; i++) {
    const start = rowStart[i];
    const end = rowStart[i + 1];
    // Times this sign, an entry is −g_ij in units of |a_ii|.
    const sign = diagonal[i] > 0 ? -1 : 1;
    let largest = 0;
    for (let at = start; at < end; at++) if (sign * entries[at] > largest) largest = sign * entries[at];
    const leastLink = LEAST_LINK * Math.abs(diagonal[i]);
    const leastStrong = share * largest;
    for (let at = start; at < end; at++) {
      const pull = sign * entries[at];
      if (pull >= leastStrong && pull > leastLink) strong[count++] = column[at];
    }
    strongStart[i + 1] = count;
  }
}

/** The transpose of a square pattern. */
function* reversed(links: Pattern): Task<Pattern> {
  const { rows, rowStart: starts, column: columns } = links;
  // Until the end, place j + 1 says where the next entry of row j goes.
  const rowStart = new Int32Array(rows + 2);
  yield* inStretches(links, (from, to) => {
    for (let at = starts[from], end = starts[to]; at < end; at++) rowStart[columns[at] + 2]++;
  });
  for (let j = 2; j < rowStart.length; j++) rowStart[j] += rowStart[j - 1];
  const column = new Int32Array(starts[rows]);
  yield* inStretches(links, (from, to) => {
    for (let i = from; i < to; i++)
      for (let at = starts[i], end = starts[i + 1]; at < end; at++) column[rowStart[columns[at] + 1]++] = i;
  });
  return { rows, rowStart: rowStart.subarray(0, rows + 1), column };
}

/** An interpolation, and for each node the coarse unknown that it belongs to, or −1. */
export interface Coarsened {
  readonly P: Csr;
  readonly groups: Int32Array;
}
