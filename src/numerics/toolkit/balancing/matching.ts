// The largest product on the diagonal, by the shortest augmenting paths of I. Duff and J. Koster, On algorithms for
// permuting large entries to the diagonal of a sparse matrix. They add up the costs −ln |e| and the prices u and v.
// Here the moduli and the scales exp(u) and exp(v) are multiplied instead, which needs no logarithm.
import { adjointOf, inStretches, type Csr } from "../../linalg/sparse/csr.ts";
import { ENTRIES_PER_PAUSE, type Task } from "../../task.ts";
import { NONE } from "../graphs/buckets.ts";
import { matchMany, raiseRows } from "./flood.ts";
import { PartialMatching } from "./partial-matching.ts";
import { PathSearch } from "./path-search.ts";

/** Each column's row, and scales with rᵢeᵢⱼcⱼ ≤ 1 that give 1 on the matching. Of those, r is the largest ≤ 1. */
export interface Matching {
  readonly rowOf: Int32Array;
  readonly r: Float64Array;
  readonly c: Float64Array;
}

/** In one round, the searches together may read the matrix this many times. */
const READINGS = 4;

/**
 * For a matrix of moduli. Nothing, if every product is zero, or a scale would be.
 *
 * Most columns have a free row nearby, and are searched from one by one. Where that gets nowhere, as in a flow whose
 * every grid line must move by one, the paths are long and their searches overlap. Those are made all at once.
 */
export function* heaviestMatching(E: Csr): Task<Matching | undefined> {
  const matching = new PartialMatching(E);
  yield* inStretches(E, (from, to) => matching.measureColumns(from, to));
  yield* inStretches(E, (from, to) => matching.takeLargest(from, to));
  matching.scaleColumns();
  const { rowOf } = matching;
  const isFree = (j: number): boolean => rowOf[j] === NONE;
  let free: number[] = [];
  for (let j = rowOf.indexOf(NONE); j >= 0; j = rowOf.indexOf(NONE, j + 1)) free.push(j);
  if (free.length === 0) return matching;

  const byColumn = yield* adjointOf(E);
  const search = new PathSearch(byColumn, matching);
  let hasFlooded = false;
  for (let before = Infinity; free.length > 0; free = free.filter(isFree)) {
    if (2 * free.length > before) {
      if (!(yield* matchMany(byColumn, matching, free))) return undefined;
      [hasFlooded, before] = [true, Infinity];
      continue;
    }
    before = free.length;
    const most = (READINGS * E.re.length) / free.length;
    for (const j of free) {
      search.match(j, most);
      if (search.work < ENTRIES_PER_PAUSE) continue;
      search.work = 0;
      yield;
    }
  }
  if (hasFlooded) yield* raiseRows(byColumn, matching);
  return matching;
}
