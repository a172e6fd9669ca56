// Ruge and Stüben's interpolation. A C node keeps its value. For an F node i,
//
//   P_ij = −(a_ij + Σ_k a_ik l_kj / Σ_m l_km) / d_i,
//
// where j and m run over the C nodes that are strong for i, and k over the F nodes that are. l is A on links and 0
// elsewhere, and d_i is the sum of the a_ik that are not strong. `groups` numbers the C nodes, and is −1 on the others.
import { BUDGET, Floats, Ints, Rows } from "./rows";
import { LONG_ROW } from "./splitting";
import { LEAST_LINK } from "./strength";

/** Below this share of a_ii, that takes the place of d_i. */
const LEAST_DIVISOR = 1e-9;

/** Where the rows of P start. */
export function countWeights(i: i32, rows: i32, S: Rows, groups: Ints, starts: Ints): i32 {
  const start = S.start;
  const strong = S.column;
  let count = starts[i];
  for (const stop = start[i] + i + BUDGET; i < rows && start[i] + i < stop; i++) {
    if (groups[i] >= 0) count++;
    else for (let at = start[i], end = start[i + 1]; at < end; at++) count += i32(groups[strong[at]] >= 0);
    starts[i + 1] = count;
  }
  return i;
}

/** `ends` starts as zeros. For each C node it has one more than the place of its latest weight. */
// prettier-ignore
export function fillWeights(
  i: i32, rows: i32, A: Rows, diagonal: Floats, S: Rows, groups: Ints, ends: Ints, shared: Ints, P: Rows,
): i32 {
  const column = A.column;
  const entries = A.entries;
  const strong = S.column;
  const weights = P.entries;
  for (let work = 0; i < rows && work < BUDGET; i++, work++) {
    const first = P.start[i];
    if (groups[i] >= 0) {
      P.column[first] = groups[i];
      weights[first] = 1;
      continue;
    }
    const strongEnd = S.start[i + 1];
    let last = first;
    let divisor = 0.0;
    for (let at = A.start[i], end = A.start[i + 1], next = S.start[i]; at < end; at++) {
      const j = column[at];
      if (next === strongEnd || strong[next] !== j) {
        divisor += entries[at];
        continue;
      }
      next++;
      if (groups[j] < 0) continue;
      P.column[last] = groups[j];
      weights[last] = entries[at];
      ends[j] = ++last;
    }
    if (last - first < strongEnd - S.start[i]) {
      for (let at = A.start[i], next = S.start[i]; next < strongEnd; at++) {
        const k = column[at];
        if (strong[next] !== k) continue;
        next++;
        if (groups[k] >= 0) continue;
        const count = Links.shared(A, k, diagonal[k], S, i, ends, first, shared);
        let sum = 0.0;
        for (let m = 0; m < count; m++) sum += entries[shared[m]];
        const share = entries[at] / sum;
        for (let m = 0; m < count; m++) weights[ends[column[shared[m]]] - 1] += share * entries[shared[m]];
        work += A.start[k + 1] - A.start[k];
      }
    }
    if (abs(divisor) < LEAST_DIVISOR * abs(diagonal[i])) divisor = diagonal[i];
    for (let at = first; at < last; at++) weights[at] /= -divisor;
    work += A.start[i + 1] - A.start[i];
  }
  return i;
}

class Links {
  /** Lists where row k has its links to the C nodes of row i, whose weights start at `first`. Returns their count. */
  @inline static shared(A: Rows, k: i32, pivot: f64, S: Rows, i: i32, ends: Ints, first: i32, shared: Ints): i32 {
    const column = A.column;
    const entries = A.entries;
    const sign = copysign(1.0, -pivot);
    const least = LEAST_LINK * abs(pivot);
    const end = A.start[k + 1];
    let count = 0;
    if (end - A.start[k] > LONG_ROW * (S.start[i + 1] - S.start[i])) {
      for (let next = S.start[i]; next < S.start[i + 1]; next++) {
        const at = ends[S.column[next]] > first ? A.find(k, S.column[next]) : -1;
        if (at >= 0 && sign * entries[at] > least) shared[count++] = at;
      }
    } else {
      for (let at = A.start[k]; at < end; at++)
        if (ends[column[at]] > first && sign * entries[at] > least) shared[count++] = at;
    }
    return count;
  }
}
