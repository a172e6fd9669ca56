// Ruge and Stüben's choice of the coarse (C) nodes. The others are fine (F). Row i of S has the strong links of node i.
import { BUDGET, Ints, Rows } from "./rows";
import { Tournament } from "./tournament";

const UNDECIDED = 0;
const FINE = 1;
const COARSE = 2;

/** A row this many times as long as a list of nodes is searched for each of them, so a full row is not read n times. */
export const LONG_ROW = 32;

/** A node's weight starts as the number of those that lean on it. */
export function weighNodes(rows: i32, dependents: Rows, weights: Tournament): void {
  weights.enter(rows, dependents.start);
}

/**
 * The heaviest node becomes C, and those that lean on it become F. Says whether there may be more to choose. A node
 * that is left undecided counts as F.
 */
export function chooseCoarse(S: Rows, dependents: Rows, weights: Tournament, kinds: Ints): bool {
  const start = S.start;
  const strong = S.column;
  for (let work = 0; work < BUDGET;) {
    const i = weights.winner();
    if (i < 0) return false;
    kinds[i] = COARSE;
    for (let next = dependents.start[i], last = dependents.start[i + 1]; next < last; next++) {
      const j = dependents.column[next];
      if (kinds[j] !== UNDECIDED) continue;
      kinds[j] = FINE;
      weights.reduce(j, 0);
      for (let at = start[j], end = start[j + 1]; at < end; at++)
        if (kinds[strong[at]] === UNDECIDED) weights.raise(strong[at]);
      work += start[j + 1] - start[j];
    }
    for (let at = start[i], end = start[i + 1]; at < end; at++)
      if (kinds[strong[at]] === UNDECIDED) weights.lower(strong[at]);
    weights.reduce(i, 0);
    work += 8 + start[i + 1] - start[i];
  }
  return true;
}

/** Where an F node j is strong for an F node i, and no C node is strong for both, j becomes C. `marks` starts as zeros. */
export function joinFinePairs(i: i32, rows: i32, S: Rows, kinds: Ints, marks: Ints): i32 {
  const start = S.start;
  const strong = S.column;
  for (let work = 0; i < rows && work < BUDGET; i++, work++) {
    if (kinds[i] === COARSE) continue;
    const first = start[i];
    const end = start[i + 1];
    const mark = i + 1;
    for (let at = first; at < end; at++) if (kinds[strong[at]] === COARSE) marks[strong[at]] = mark;
    for (let at = first; at < end; at++) {
      const j = strong[at];
      if (kinds[j] === COARSE) continue;
      const last = start[j + 1];
      let k = start[j];
      if (last - k > LONG_ROW * (end - first)) {
        for (k = first; k < end && !(marks[strong[k]] === mark && S.find(j, strong[k]) >= 0);) k++;
        work += k - first;
        if (k < end) continue;
      } else {
        while (k < last && marks[strong[k]] !== mark) k++;
        work += k - start[j];
        if (k < last) continue;
      }
      kinds[j] = COARSE;
      marks[j] = mark;
    }
    work += end - first;
  }
  return i;
}

/** Replaces each kind by the node's number among the C nodes, or by −1. Returns their count. */
export function numberCoarse(rows: i32, kinds: Ints): i32 {
  let count = 0;
  for (let i = 0; i < rows; i++) kinds[i] = kinds[i] === COARSE ? count++ : -1;
  return count;
}
