// How the unknowns pull on one another. With g_ij = a_ij/a_ii, j is a link of i if −g_ij is positive beyond rounding.
import { BUDGET, Floats, Rows } from "./rows";

export const LEAST_LINK = 1e-12;
/** Links that are equal but for rounding are strong together. */
const TIE = 1 - 1e-9;

/** Row i of S gets the links of i that reach this share of its largest. */
export function findStrong(i: i32, rows: i32, A: Rows, diagonal: Floats, strength: f64, S: Rows): i32 {
  const start = A.start;
  const column = A.column;
  const entries = A.entries;
  const strong = S.column;
  let count = S.start[i];
  for (const stop = start[i] + BUDGET; i < rows && start[i] < stop; i++) {
    const end = start[i + 1];
    // Times this sign, an entry is −g_ij in units of |a_ii|.
    const sign = copysign(1.0, -diagonal[i]);
    let largest = 0.0;
    for (let at = start[i]; at < end; at++) if (sign * entries[at] > largest) largest = sign * entries[at];
    const leastLink = LEAST_LINK * abs(diagonal[i]);
    const leastStrong = strength * TIE * largest;
    for (let at = start[i]; at < end; at++) {
      const pull = sign * entries[at];
      strong[count] = column[at];
      count += i32(pull >= leastStrong) & i32(pull > leastLink);
    }
    S.start[i + 1] = count;
  }
  return i;
}
