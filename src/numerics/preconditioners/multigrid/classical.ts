import { inStretches, positionOf, type Csr, type Pattern } from "../../linalg/sparse/csr.ts";
import { ROWS_PER_PAUSE, type Task } from "../../task.ts";
import { couplingsOf, LEAST_LINK, type Coarsened, type Couplings } from "./strength.ts";
import { Tournament } from "./tournament.ts";

const UNDECIDED = 0;
const FINE = 1;
const COARSE = 2;

const LINKS_PER_PAUSE = 16 * ROWS_PER_PAUSE;
/** A row this many times as long as a list of nodes is searched for each of them, so a full row is not read n times. */
const LONG_ROW = 32;
/** A smaller divisor of a row of P is taken as 1. */
const LEAST_DIVISOR = 1e-9;

/**
 * Classical coarsening: some nodes are coarse (C), and each fine one (F) is interpolated from the C nodes that are
 * strong for it. Ruge and Stüben, Algebraic multigrid.
 */
export function* classical(A: Csr, strength: number): Task<Coarsened | undefined> {
  const couplings = yield* couplingsOf(A, strength);
  const kinds = yield* splitting(couplings);
  const marks = new Int32Array(A.rows).fill(-1);
  yield* inStretches(couplings.strong, (from, to) => joinFinePairs(couplings.strong, kinds, marks, from, to));

  const groups = new Int32Array(A.rows);
  const cols = numberCoarse(kinds, groups);
  if (cols === 0) return undefined;

  const rowStart = new Int32Array(A.rows + 1);
  yield* inStretches(couplings.strong, (from, to) => countWeights(couplings.strong, groups, from, to, rowStart));
  const count = rowStart[A.rows];
  const P = { rows: A.rows, cols, rowStart, column: new Int32Array(count), re: new Float64Array(count) };
  const interpolation = new Interpolation(couplings, groups, marks.fill(-1), P);
  yield* inStretches(A, (from, to) => interpolation.fill(from, to));
  return { P, groups };
}

/** The node that most others lean on becomes C, and those become F. A node left undecided counts as F. */
function* splitting({ rows, strong, dependents }: Couplings): Task<Uint8Array> {
  const kinds = new Uint8Array(rows);
  const weights = new Tournament(rows, (i) => dependents.rowStart[i + 1] - dependents.rowStart[i]);
  while (chooseSome(strong, dependents, kinds, weights)) yield;
  return kinds;
}

/** Says whether there may be more to choose. */
function chooseSome(
  { rowStart, column }: Pattern,
  { rowStart: dependentStart, column: dependent }: Pattern,
  kinds: Uint8Array,
  weights: Tournament,
): boolean {
  for (let work = 0; work < LINKS_PER_PAUSE;) {
    const i = weights.winner();
    if (i < 0) return false;
    kinds[i] = COARSE;
    for (let next = dependentStart[i], last = dependentStart[i + 1]; next < last; next++) {
      const j = dependent[next];
      if (kinds[j] !== UNDECIDED) continue;
      kinds[j] = FINE;
      weights.remove(j);
      const end = rowStart[j + 1];
      for (let at = rowStart[j]; at < end; at++) if (kinds[column[at]] === UNDECIDED) weights.raise(column[at]);
      work += end - rowStart[j];
    }
    for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++)
      if (kinds[column[at]] === UNDECIDED) weights.lower(column[at]);
    weights.remove(i);
    work += 1 + rowStart[i + 1] - rowStart[i];
  }
  return true;
}

/** Where an F node j is strong for an F node i, and no C node is strong for both, j becomes C. */
function joinFinePairs(strong: Pattern, kinds: Uint8Array, coarseFor: Int32Array, from: number, to: number): void {
  const { rowStart, column } = strong;
  for (let i = from; i < to; i++) {
    if (kinds[i] === COARSE) continue;
    const start = rowStart[i];
    const end = rowStart[i + 1];
    for (let at = start; at < end; at++) if (kinds[column[at]] === COARSE) coarseFor[column[at]] = i;
    for (let at = start; at < end; at++) {
      const j = column[at];
      if (kinds[j] === COARSE) continue;
      let isShared = false;
      const last = rowStart[j + 1];
      if (last - rowStart[j] > LONG_ROW * (end - start)) {
        for (let k = start; k < end && !isShared; k++)
          isShared = coarseFor[column[k]] === i && positionOf(strong, j, column[k]) >= 0;
      } else for (let k = rowStart[j]; k < last && !isShared; k++) isShared = coarseFor[column[k]] === i;
      if (isShared) continue;
      kinds[j] = COARSE;
      coarseFor[j] = i;
    }
  }
}

function numberCoarse(kinds: Uint8Array, groups: Int32Array): number {
  let count = 0;
  for (let i = 0; i < kinds.length; i++) groups[i] = kinds[i] === COARSE ? count++ : -1;
  return count;
}

function countWeights(strong: Pattern, groups: Int32Array, from: number, to: number, starts: Int32Array): void {
  const { rowStart, column } = strong;
  let count = starts[from];
  for (let i = from; i < to; i++) {
    if (groups[i] >= 0) count++;
    else for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++) if (groups[column[at]] >= 0) count++;
    starts[i + 1] = count;
  }
}

/**
 * P_ij = −(g_ij + Σ_k g_ik l_kj / Σ_m l_km)/d_i, where j and m run over the C nodes in S_i, and k over its F nodes.
 * l is g on links and 0 elsewhere, and d_i is the sum of the g_ik outside S_i.
 */
class Interpolation {
  /** Where a row k has its links to the C nodes of the row at hand. */
  private readonly shared: Int32Array;

  constructor(
    private readonly couplings: Couplings,
    private readonly groups: Int32Array,
    /** For each C node, the place of its latest weight in P. */
    private readonly places: Int32Array,
    private readonly P: Csr,
  ) {
    this.shared = new Int32Array(P.cols);
  }

  fill(from: number, to: number): void {
    const { groups, places } = this;
    const { rowStart, column, entries, diagonal } = this.couplings;
    const { rowStart: strongStart, column: strong } = this.couplings.strong;
    const { rowStart: starts, column: columns, re: weights } = this.P;
    for (let i = from; i < to; i++) {
      const first = starts[i];
      if (groups[i] >= 0) {
        columns[first] = groups[i];
        weights[first] = 1;
        continue;
      }
      const pivot = diagonal[i];
      const end = rowStart[i + 1];
      const strongEnd = strongStart[i + 1];
      let last = first;
      let divisor = 0;
      for (let at = rowStart[i], next = strongStart[i]; at < end; at++) {
        const j = column[at];
        if (next === strongEnd || strong[next] !== j) {
          divisor += entries[at] / pivot;
          continue;
        }
        next++;
        if (groups[j] < 0) continue;
        columns[last] = groups[j];
        weights[last] = entries[at] / pivot;
        places[j] = last++;
      }
      if (last - first < strongEnd - strongStart[i]) {
        for (let at = rowStart[i], next = strongStart[i]; next < strongEnd; at++) {
          if (strong[next] !== column[at]) continue;
          next++;
          if (groups[column[at]] < 0) this.distribute(i, column[at], entries[at] / pivot);
        }
      }
      if (Math.abs(divisor) < LEAST_DIVISOR) divisor = 1;
      for (let at = first; at < last; at++) weights[at] /= -divisor;
    }
  }

  /** Shares g_ik out among the C nodes of row i, in proportion to the links of k with them. */
  private distribute(i: number, k: number, g: number): void {
    const { couplings, places, shared } = this;
    const { rowStart, column, entries, diagonal, strong } = couplings;
    const first = this.P.rowStart[i];
    const sign = diagonal[k] > 0 ? -1 : 1;
    const least = LEAST_LINK * Math.abs(diagonal[k]);
    const strongStart = strong.rowStart[i];
    const strongEnd = strong.rowStart[i + 1];
    let count = 0;
    if (rowStart[k + 1] - rowStart[k] > LONG_ROW * (strongEnd - strongStart)) {
      for (let next = strongStart; next < strongEnd; next++) {
        const at = places[strong.column[next]] >= first ? positionOf(couplings, k, strong.column[next]) : -1;
        if (at >= 0 && sign * entries[at] > least) shared[count++] = at;
      }
    } else {
      for (let at = rowStart[k], end = rowStart[k + 1]; at < end; at++)
        if (places[column[at]] >= first && sign * entries[at] > least) shared[count++] = at;
    }
    let sum = 0;
    for (let m = 0; m < count; m++) sum += entries[shared[m]];
    const weights = this.P.re;
    for (let m = 0; m < count; m++) weights[places[column[shared[m]]]] += g * (entries[shared[m]] / sum);
  }
}
