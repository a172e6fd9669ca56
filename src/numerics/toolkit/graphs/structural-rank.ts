// A matrix is structurally singular if no order of its rows leaves the diagonal free of zeros. By Hall's theorem some
// rows then have all their nonzeros in fewer columns, and some columns all theirs in fewer rows.
import { formatCount, plural } from "../../format.ts";
import { countedOrder } from "../../linalg/permutation.ts";
import { diagonalOf, positionOf, type Csr, type Pattern } from "../../linalg/sparse/csr.ts";
import { moduliOf } from "../../linalg/values.ts";
import { ENTRIES_PER_PAUSE, ROWS_PER_PAUSE, type Task } from "../../task.ts";
import { NONE } from "./buckets.ts";
import { nonzerosOf, transposeOf } from "./neighbours.ts";

/** Rows that have all their nonzeros in one column fewer than they are, or such columns. Both lists ascend. */
export interface Crowd {
  readonly of: "row" | "column";
  readonly members: Int32Array;
  readonly within: Int32Array;
}

/** A small crowd, if A is structurally singular. It gives up, and finds none, after reading A `mostPasses` times. */
export function* crowdOf(A: Csr, mostPasses = Infinity): Task<Crowd | undefined> {
  if (moduliOf(yield* diagonalOf(A))[0] > 0) return undefined;
  const P = yield* nonzerosOf(A);
  const matching = new Transversal(P);
  if (!(yield* matching.complete(mostPasses)) || matching.unmatched.length === 0) return undefined;
  const { rowOf, columnOf } = matching;
  const rows = yield* smallestCrowd(P, columnOf, rowOf);
  const columns = yield* smallestCrowd(yield* transposeOf(P), rowOf, columnOf);
  return columns.members.length < rows.members.length ? { of: "column", ...columns } : { of: "row", ...rows };
}

const MOST_NAMED = 6;

export function describeCrowd(crowd: Crowd): string {
  return `The matrix is structurally singular: ${evidenceOf(crowd)}.`;
}

/** Such as "columns 3, 7 and 9 have nonzeros only in rows 2 and 5". */
function evidenceOf({ of, members, within }: Crowd): string {
  const other = of === "row" ? "column" : "row";
  if (members.length === 1) return `${named(of, members)} is empty`;
  const where =
    members.length > MOST_NAMED ? `in only ${plural(within.length, other)}` : `only in ${named(other, within)}`;
  return `${named(of, members)} have nonzeros ${where}`;
}

function named(noun: string, list: Int32Array): string {
  const numbers = Array.from(list.subarray(0, list.length > MOST_NAMED ? 3 : MOST_NAMED), (i) => `${i + 1}`);
  if (list.length === 1) return `${noun} ${numbers[0]}`;
  const last = list.length > MOST_NAMED ? `${formatCount(list.length - 3)} others` : numbers.pop();
  return `${noun}s ${numbers.join(", ")} and ${last}`;
}

/**
 * Matches as many rows as possible to columns of their own, by the passes of depth-first searches in A. Pothen and
 * C.-J. Fan, Computing the block triangular form of a sparse matrix.
 */
class Transversal {
  readonly rowOf: Int32Array;
  readonly columnOf: Int32Array;
  unmatched: number[] = [];
  /** Before this place, a row has no free column. */
  private readonly lookahead: Int32Array;
  private readonly tried: Int32Array;
  private readonly path: Int32Array;
  private readonly reachedIn: Int32Array;
  private work = 0;

  constructor(private readonly pattern: Pattern) {
    const { rows, rowStart } = pattern;
    [this.tried, this.path, this.reachedIn] = [0, 0, 0].map(() => new Int32Array(rows));
    this.lookahead = rowStart.slice();
    this.rowOf = new Int32Array(rows).fill(NONE);
    for (let i = 0; i < rows; i++) {
      if (positionOf(pattern, i, i) >= 0) this.rowOf[i] = i;
      else this.unmatched.push(i);
    }
    this.columnOf = this.rowOf.slice();
  }

  /** Returns whether it has come to an end. */
  *complete(mostPasses: number): Task<boolean> {
    for (let pass = 1; pass <= mostPasses; pass++) {
      const left = [];
      for (const i of this.unmatched) {
        if (!this.augment(i, pass)) left.push(i);
        if (this.work < ENTRIES_PER_PAUSE) continue;
        this.work = 0;
        yield;
      }
      if (left.length === this.unmatched.length) return true;
      this.unmatched = left;
    }
    return false;
  }

  /** The searches of one pass share no column. Every other pass reads the rows backwards. */
  private augment(root: number, pass: number): boolean {
    const { rowOf, columnOf, lookahead, tried, path, reachedIn } = this;
    const { rowStart, column } = this.pattern;
    tried[(path[0] = root)] = 0;
    for (let depth = 0; depth >= 0; this.work++) {
      const i = path[depth];
      const end = rowStart[i + 1];
      while (lookahead[i] < end && rowOf[column[lookahead[i]]] !== NONE) lookahead[i]++;
      if (lookahead[i] < end) {
        for (let j = column[lookahead[i]]; depth >= 0; depth--) {
          const released = columnOf[path[depth]];
          columnOf[(rowOf[j] = path[depth])] = j;
          j = released;
        }
        return true;
      }
      if (tried[i] === end - rowStart[i]) {
        depth--;
        continue;
      }
      const j = column[pass % 2 === 1 ? rowStart[i] + tried[i]++ : end - ++tried[i]];
      if (reachedIn[j] === pass) continue;
      reachedIn[j] = pass;
      tried[(path[++depth] = rowOf[j])] = 0;
    }
    return false;
  }
}

/** After the first, crowds are looked for until the matrix has been read this many times. */
const READINGS = 4;

/** An unmatched row, the rows that hold its columns, those that hold theirs, and so on, are a crowd. */
function* smallestCrowd(P: Pattern, columnOf: Int32Array, rowOf: Int32Array): Task<Omit<Crowd, "of">> {
  const { rows, rowStart, column } = P;
  const [queue, reachedFrom] = [new Int32Array(rows), new Int32Array(rows).fill(NONE)];
  const lengthOf = (i: number): number => rowStart[i + 1] - rowStart[i];
  const roots = countedOrder(queue.map((_, i) => lengthOf(i))).filter((i) => columnOf[i] === NONE);
  let members: Int32Array | undefined;
  for (let k = 0, work = 0; k < roots.length && work <= READINGS * rowStart[rows]; k++) {
    const toBeat = members?.length ?? Infinity;
    let tail = 0;
    queue[tail++] = roots[k];
    for (let head = 0; head < tail && tail < toBeat; head++) {
      if ((head + 1) % ROWS_PER_PAUSE === 0) yield;
      work += lengthOf(queue[head]);
      for (let at = rowStart[queue[head]]; at < rowStart[queue[head] + 1]; at++) {
        if (reachedFrom[column[at]] !== k) queue[tail++] = rowOf[column[at]];
        reachedFrom[column[at]] = k;
      }
    }
    if (tail < toBeat) members = queue.slice(0, tail);
  }
  const within = members!.subarray(1).map((i) => columnOf[i]);
  return { members: members!.sort(), within: within.sort() };
}
