// What the kernels that build matrices share. They go entry by entry, so they index arrays as TypeScript does.
//
// Each takes the row to start from, and returns the row at which it paused.

/** About so many entries are read between two pauses. */
export const BUDGET = 100_000;

@unmanaged
export class Ints {
  @inline @operator("[]") get(i: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>i) << 2));
  }

  @inline @operator("[]=") set(i: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>i) << 2), value);
  }
}

@unmanaged
export class Floats {
  @inline @operator("[]") get(i: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((<usize>i) << 3));
  }

  @inline @operator("[]=") set(i: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((<usize>i) << 3), value);
  }
}

/** Columns, which are stored as positions. */
@unmanaged
export class Columns {
  @inline @operator("[]") get(i: i32): i32 {
    return changetype<Ints>(this)[i] >>> 3;
  }

  @inline @operator("[]=") set(i: i32, column: i32): void {
    changetype<Ints>(this)[i] = column << 3;
  }
}

/** The record of csr.ts. In a pattern, `entries` is 0. */
@unmanaged
export class Rows {
  start: Ints;
  column: Columns;
  entries: Floats;

  /** Where entry (i, j) is stored, or −1. */
  find(i: i32, j: i32): i32 {
    let from = this.start[i];
    let to = this.start[i + 1];
    while (from < to) {
      const middle = (from + to) >>> 1;
      if (this.column[middle] === j) return middle;
      if (this.column[middle] < j) from = middle + 1;
      else to = middle;
    }
    return -1;
  }
}

/** Turns plain columns into positions. */
export function toPositions(columns: usize, count: usize): void {
  // A block ends on a cache line, so the last four may reach past the count.
  for (let at = columns, end = columns + 4 * count; at < end; at += 16) v128.store(at, i32x4.shl(v128.load(at), 3));
}

/** The first half of a transposition. It leaves where row j of the transpose starts in place j + 1 of its `start`. */
export function startTransposed(A: Rows, rows: i32, cols: i32, T: Rows): void {
  const column = A.column;
  const start = T.start;
  for (let at = 0, end = A.start[rows]; at < end; at++) start[column[at] + 2] += 1;
  for (let j = 2; j <= cols; j++) start[j] += start[j - 1];
}

/** The second half. Each entry moves its row's place on, which so becomes the start of the next row. */
export function fillTransposed(i: i32, rows: i32, A: Rows, T: Rows): i32 {
  const start = A.start;
  const column = A.column;
  const entries = A.entries;
  for (const stop = start[i] + i + BUDGET; i < rows && start[i] + i < stop; i++) {
    for (let at = start[i], end = start[i + 1]; at < end; at++) {
      const next = column[at] + 1;
      const place = T.start[next];
      T.start[next] = place + 1;
      T.column[place] = i;
      if (changetype<usize>(entries) !== 0) T.entries[place] = entries[at];
    }
  }
  return i;
}
