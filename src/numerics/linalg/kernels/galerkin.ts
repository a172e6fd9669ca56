import { Refusal } from "../../errors.ts";
import { formatCount } from "../../format.ts";
import { LIMITS } from "../../limits.ts";
import type { Task } from "../../task.ts";
import type { Csr } from "../sparse/csr.ts";
import { ENTRY, WORD, type Exports } from "./exports.ts";
import type { Arena } from "./heap.ts";
import type { Rows } from "./rows.ts";

/** As in assembly/rows.ts. */
const BUDGET = 100_000;
/** One row in so many tells how much room a small or a large product takes. A prime is seldom the period of a grid. */
const STRIDES = { small: 61, large: 307 };
const MANY_ROWS = 100_000;
/** The room beyond that estimate. Twice as much may stay unused, which spares a copy of the whole. */
const SLACK = 0.04;
/** The sample may have met so many long rows by chance. */
const DOUBT = 8;

/** Some consecutive rows. They are windows on the kernels' memory, and the first row starts at 0. */
interface Stretch {
  readonly ends: Uint32Array;
  readonly column: Uint32Array;
  readonly re: Float64Array;
}

/** Gives the rows from `from` on: at least one, and at most those before `to`. */
type Source = (from: number, to: number) => Stretch;

/** RAP. An entry stays even if its terms cancel. Refuses a result past the limit on nonzeros, if it can before building it. */
export function* tripleProduct(wasm: Exports, scratch: Arena, R: Rows, A: Rows, P: Rows): Task<Csr> {
  const source = sourceOf(wasm, scratch, R, A, P);
  const stride = R.rows < MANY_ROWS ? STRIDES.small : STRIDES.large;
  const { count, longest } = yield* entriesOf(source, R.rows, stride, 2 * LIMITS.nonzeros);
  // Counting all the rows takes as long as building them, and is not needed to know of a result far past the limit.
  if (count - DOUBT * stride * longest > (1 + 2 * SLACK) * LIMITS.nonzeros) requireNonzeros(count);
  let room = Math.ceil((1 + SLACK) * count);
  if (room > LIMITS.nonzeros) requireNonzeros((room = (yield* entriesOf(source, R.rows, 1, LIMITS.nonzeros)).count));
  return yield* collected(source, R.rows, room);
}

function sourceOf(wasm: Exports, scratch: Arena, R: Rows, A: Rows, P: Rows): Source {
  const { heap } = scratch;
  const [left, whole] = [A, P].map(({ cols }) =>
    scratch.record([scratch.allocate(ENTRY * cols, true), scratch.allocate(WORD * cols), 0]),
  );
  const room = Math.min(BUDGET, R.rows * P.cols) + P.cols;
  const [met, ends, columns, entries] = [WORD * A.cols, WORD * room, WORD * room, ENTRY * room].map((bytes) =>
    scratch.allocate(bytes, true),
  );
  return (from, to) => {
    const rows =
      wasm.tripleProduct(from, to, P.cols, R.record, A.record, P.record, left, whole, met, ends, columns, entries) -
      from;
    const rowEnds = heap.words(ends, rows);
    const count = rowEnds[rows - 1];
    return { ends: rowEnds, column: heap.words(columns, count), re: heap.floats(entries, count) };
  };
}

/** The entries, going by every `stride`-th row, and the longest of those rows. It stops counting past `most`. */
function* entriesOf(
  source: Source,
  rows: number,
  stride: number,
  most: number,
): Task<{ count: number; longest: number }> {
  let [count, longest] = [0, 0];
  for (let i = stride >> 1, paused = 0; i < rows && count <= most; i += stride) {
    const { length } = source(i, i + 1).re;
    count += stride * length;
    longest = Math.max(longest, length);
    if (count - paused < (stride * BUDGET) / 16) continue;
    paused = count;
    yield;
  }
  return { count, longest };
}

function* collected(source: Source, rows: number, room: number): Task<Csr> {
  const rowStart = new Int32Array(rows + 1);
  let [column, re] = [new Int32Array(room), new Float64Array(room)];
  function resize(length: number, used: number): void {
    const [columns, entries] = [column.subarray(0, used), re.subarray(0, used)];
    [column, re] = [new Int32Array(length), new Float64Array(length)];
    column.set(columns);
    re.set(entries);
  }
  for (let i = 0; i < rows;) {
    if (i > 0) yield;
    const [start, stretch] = [rowStart[i], source(i, rows)];
    const end = start + stretch.re.length;
    requireNonzeros(end);
    if (end > re.length) resize(Math.min(LIMITS.nonzeros, i + stretch.ends.length < rows ? 2 * end : end), start);
    column.set(stretch.column, start);
    re.set(stretch.re, start);
    i = place(stretch.ends, start, rowStart, i);
  }
  const count = rowStart[rows];
  if (re.length > (1 + 2 * SLACK) * count) resize(count, count);
  return { rows, cols: rows, rowStart, column: column.subarray(0, count), re: re.subarray(0, count) };
}

function place(ends: Uint32Array, start: number, rowStart: Int32Array, i: number): number {
  for (let k = 0; k < ends.length; k++) rowStart[++i] = start + ends[k];
  return i;
}

function requireNonzeros(count: number): void {
  if (count > LIMITS.nonzeros)
    throw new Refusal(`A coarse matrix would have more than the limit of ${formatCount(LIMITS.nonzeros)} nonzeros.`);
}
