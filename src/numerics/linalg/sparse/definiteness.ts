// What the entries of a Hermitian matrix show of the signs of its eigenvalues, in one pass and whatever their units.
import { ROWS_PER_PAUSE, type Task } from "../../task.ts";
import { extent, modulusIn } from "../values.ts";
import { diagonalOf, inStretches, type Csr } from "./csr.ts";
import { miniatureOf } from "./miniature.ts";

/** What has been shown. "semidefinite" leaves open whether zero is an eigenvalue. */
export type Definiteness = "definite" | "semidefinite" | "indefinite";

/** Sums of entries that differ by less than the first share are equal, and by more than the second clearly not. */
const [ROUNDING, CLEAR] = [1e-14, 1e-8];

/** Undefined if the entries do not tell. */
export function* definitenessByEntries(given: Csr): Task<Definiteness | undefined> {
  const A = miniatureOf(given) ?? given;
  const { re: diagonal } = yield* diagonalOf(A);
  const [low, high] = extent(diagonal);
  if (low < 0 && high > 0) return "indefinite";
  const { rowStart, column, re, im } = A;
  const sizes = diagonal.map(Math.abs);
  const roots = sizes.map(Math.sqrt);
  // By how much each diagonal entry outweighs the rest of its row.
  const margins = sizes.slice();
  let hasNegativeMinor = false;
  yield* inStretches(A, (from, to) => {
    for (let i = from; i < to; i++) {
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
        if (column[at] === i) continue;
        const size = modulusIn(re, im, at);
        margins[i] -= size;
        // A block of 2 × 2 with a negative determinant, as round any entry in the row of a zero on the diagonal.
        hasNegativeMinor ||= size > (1 + CLEAR) * roots[i] * roots[column[at]];
      }
    }
  });
  if (hasNegativeMinor) return "indefinite";
  if (margins.some((margin, i) => margin < -ROUNDING * sizes[i])) return undefined;
  return (yield* isChained(A, sizes, margins)) ? "definite" : "semidefinite";
}

/** A diagonally dominant matrix is regular if entries lead from every row to one that is strictly so (Taussky, 1949). */
function* isChained(
  { rows, rowStart, column, re, im }: Csr,
  sizes: Float64Array,
  margins: Float64Array,
): Task<boolean> {
  const [queue, isReached] = [new Int32Array(rows), new Uint8Array(rows)];
  let count = 0;
  const reach = (i: number): void => void ([queue[count++], isReached[i]] = [i, 1]);
  for (let i = 0; i < rows; i++) if (margins[i] > CLEAR * sizes[i]) reach(i);
  for (let next = 0; next < count; next++) {
    if (next % ROWS_PER_PAUSE === ROWS_PER_PAUSE - 1) yield;
    for (let at = rowStart[queue[next]], end = rowStart[queue[next] + 1]; at < end; at++)
      if (!isReached[column[at]] && modulusIn(re, im, at) > CLEAR * sizes[column[at]]) reach(column[at]);
  }
  return count === rows;
}
