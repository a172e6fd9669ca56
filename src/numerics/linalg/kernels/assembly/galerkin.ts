// RAP, row by row. A row of RA is used as soon as it is there, so RA is never stored.
import { BUDGET, Floats, Ints, Rows } from "./rows";

const SHORT_ROW = 32;
/** A row that has one in so many columns is quicker to find among them all than to sort. */
const DENSE = 64;

/** A sum of sparse rows. For every column it has the value, and the number of the last sum that met it. */
@unmanaged
class Sum {
  value: Floats;
  stamps: Ints;
  stamp: i32;

  /** Adds a multiple of row k, and its new columns to a list. Returns the length of that. */
  @inline add(factor: f64, M: Rows, k: i32, met: Ints, length: i32): i32 {
    const column = M.column;
    const entries = M.entries;
    const value = this.value;
    const stamps = this.stamps;
    const now = this.stamp;
    for (let at = M.start[k], end = M.start[k + 1]; at < end; at++) {
      const j = column[at];
      const term = factor * entries[at];
      if (stamps[j] === now) value[j] += term;
      else {
        stamps[j] = now;
        value[j] = term;
        met[length++] = j;
      }
    }
    return length;
  }

  /** Writes the columns of the sum in ascending order. */
  list(met: Ints, from: i32, to: i32): void {
    for (let j = 0, stamps = this.stamps, now = this.stamp; from < to; j++) {
      met[from] = j;
      from += i32(stamps[j] === now);
    }
  }
}

/** Rows from i on, until `to`, into plain arrays that hold `BUDGET` entries and a row more. `ends` has where each ends. */
// prettier-ignore
export function tripleProduct(
  i: i32, to: i32, cols: i32, R: Rows, A: Rows, P: Rows, left: Sum, whole: Sum, met: Ints, ends: Ints, columns: Ints, entries: Floats,
): i32 {
  for (let row = 0, count = 0, work = 0; i < to && work < BUDGET; i++, row++) {
    whole.stamp = ++left.stamp;
    let length = 0;
    for (let at = R.start[i], end = R.start[i + 1]; at < end; at++) {
      const k = R.column[at];
      length = left.add(R.entries[at], A, k, met, length);
      work += A.start[k + 1] - A.start[k];
    }
    const first = count;
    for (let at = 0; at < length; at++) {
      const k = met[at];
      count = whole.add(left.value[k], P, k, columns, count);
      work += P.start[k + 1] - P.start[k];
    }
    if (count - first > SHORT_ROW && cols < DENSE * (count - first)) whole.list(columns, first, count);
    else Sort.ascending(columns, first, count);
    for (let at = first, value = whole.value; at < count; at++) entries[at] = value[columns[at]];
    ends[row] = count;
    work++;
  }
  return i;
}

class Sort {
  /** Shell's sort, which for a short list is plain insertion. */
  @inline static ascending(list: Ints, from: i32, to: i32): void {
    let gap = 1;
    while (SHORT_ROW * gap < to - from) gap = 3 * gap + 1;
    for (; gap > 1; gap /= 3) Sort.insert(list, from, to, gap);
    Sort.insert(list, from, to, 1);
  }

  @inline private static insert(list: Ints, from: i32, to: i32, gap: i32): void {
    for (let at = from + gap; at < to; at++) {
      const j = list[at];
      let place = at;
      for (; place >= from + gap && list[place - gap] > j; place -= gap) list[place] = list[place - gap];
      list[place] = j;
    }
  }
}
