import { adjointOf, type Csr } from "../../linalg/sparse/csr.ts";
import { OrderedSet } from "../../linalg/sparse/ordered-set.ts";
import { finish, type Task } from "../../task.ts";
import { rowByRow, type RowByRow } from "../row-by-row.ts";
import { mostEntries, pastTheLimit } from "./growing.ts";

/** Once the pattern has read so many entries, a count runs ahead of it, and reads as many as it does. */
const READ_ALONE = 3e7;

/**
 * Counts the pattern without forming it, and refuses one that cannot fit. Where rows are long that is far quicker. Row i of R
 * has the later nodes that a path of `level` + 1 edges reaches through earlier ones, and column i of L has those of Aᴴ
 * (Hysom and Pothen). Yields the entries that each search has read.
 */
function* countAhead(A: Csr, level: number, method: string): Generator<number, void> {
  const graphs = [A, finish(adjointOf(A))];
  const [queue, seenBy] = [new Int32Array(A.rows), new Int32Array(A.rows)];
  let [entries, search] = [A.rows, 0];
  function readFrom(i: number, { rowStart, column }: Csr): number {
    let [read, head, tail] = [1, 0, 1];
    queue[0] = i;
    seenBy[i] = ++search;
    for (let depth = 0; depth <= level && head < tail; depth++) {
      for (const end = tail; head < end; head++) {
        const k = queue[head];
        read += rowStart[k + 1] - rowStart[k];
        for (let at = rowStart[k]; at < rowStart[k + 1]; at++) {
          const j = column[at];
          if (seenBy[j] === search) continue;
          seenBy[j] = search;
          if (j < i) queue[tail++] = j;
          else entries++;
        }
      }
    }
    return read;
  }
  for (let i = 0; i < A.rows; i++) {
    for (const graph of graphs) yield readFrom(i, graph);
    if (entries > Math.max(mostEntries(A), A.re.length + A.rows)) throw pastTheLimit(method, A, "would have");
  }
}

/**
 * The pattern of ILU(k). Stored entries and the diagonal have level 0. Eliminating (i, k) offers (i, j) the level
 * lev(i, k) + lev(k, j) + 1, and a position takes the least offer.
 */
class Levels implements RowByRow {
  readonly rowStart: Int32Array;
  column: Int32Array;
  private level: Uint8Array;
  private count = 0;
  /** Where each row goes on to the right of its diagonal. */
  private readonly right: Int32Array;
  private readonly pending: OrderedSet;
  private readonly offered: Uint8Array;
  private readonly ahead: Generator<number, void>;
  /** How many entries that may still read. */
  private credit = -READ_ALONE;

  constructor(
    private readonly A: Csr,
    private readonly most: number,
    private readonly method: string,
  ) {
    [this.rowStart, this.right] = [new Int32Array(A.rows + 1), new Int32Array(A.rows)];
    [this.pending, this.offered] = [new OrderedSet(A.rows), new Uint8Array(A.rows)];
    [this.column, this.level] = [new Int32Array(A.re.length + A.rows), new Uint8Array(A.re.length + A.rows)];
    this.ahead = countAhead(A, most, method);
  }

  row(i: number): number {
    const { A, most, pending, offered, rowStart, right } = this;
    for (let at = A.rowStart[i]; at < A.rowStart[i + 1]; at++) {
      pending.add(A.column[at]);
      offered[A.column[at]] = 0;
    }
    pending.add(i);
    offered[i] = 0;
    let work = 0;
    while (pending.size > 0) {
      const k = pending.take();
      this.push(k, offered[k]);
      if (k === i) right[i] = this.count;
      if (k >= i || offered[k] === most) continue;
      const { column, level } = this;
      for (let at = right[k], end = rowStart[k + 1]; at < end; at++) {
        const offer = offered[k] + level[at] + 1;
        if (offer <= most && (pending.add(column[at]) || offer < offered[column[at]])) offered[column[at]] = offer;
      }
      work += rowStart[k + 1] - right[k];
    }
    rowStart[i + 1] = this.count;
    this.credit += work;
    while (this.credit > 0) this.credit -= this.ahead.next().value ?? Infinity;
    return work + this.count - rowStart[i];
  }

  private push(j: number, level: number): void {
    if (this.count === this.column.length) {
      const room = Math.min(2 * this.count, mostEntries(this.A));
      if (room <= this.count) throw pastTheLimit(this.method, this.A, "would have");
      const [column, levels] = [new Int32Array(room), new Uint8Array(room)];
      column.set(this.column);
      levels.set(this.level);
      [this.column, this.level] = [column, levels];
    }
    this.column[this.count] = j;
    this.level[this.count++] = level;
  }
}

/** A with stored zeros wherever fill of at most this level falls. A pattern past the memory limit is refused. */
export function* withRoomForFill(A: Csr, level: number, method: string): Task<Csr> {
  if (level === 0) return A;
  const levels = new Levels(A, level, method);
  yield* rowByRow("finding the pattern", A.rows, levels);
  const { rowStart } = levels;
  const column = levels.column.subarray(0, rowStart[A.rows]);
  const [re, im] = [new Float64Array(column.length), A.im && new Float64Array(column.length)];
  yield* rowByRow("laying out the factors", A.rows, {
    row(i) {
      for (let from = A.rowStart[i], at = rowStart[i]; from < A.rowStart[i + 1]; from++) {
        while (column[at] < A.column[from]) at++;
        re[at] = A.re[from];
        if (im) im[at] = A.im![from];
      }
      return rowStart[i + 1] - rowStart[i];
    },
  });
  return { rows: A.rows, cols: A.cols, rowStart, column, re, im };
}
