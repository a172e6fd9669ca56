// A matrix by rows times a block of vectors (Baker, Dennis and Jessup). The block is first interlaced, entry i of vector c
// at i·count + c, so that one load fetches a column's entry of two vectors. `count` is even, and `xs` and `outs` are
// lists of that many addresses.
import { Csr } from "./csr";
import { Lanes, ONE, TWO } from "./lanes";

export function interlace(bytes: usize, count: usize, xs: usize, block: usize): void {
  for (let c: usize = 0; c < count; c += 2) {
    const first = load<usize>(xs + 4 * c),
      second = load<usize>(xs + 4 * c, 4);
    for (let at: usize = 0, to = block + ONE * c; at < bytes; at += ONE, to += ONE * count) {
      v128.store(to, v128.load64_lane(second + at, v128.load64_zero(first + at), 1));
    }
  }
}

class Interlaced {
  @inline static scatter(sums: v128, outs: usize, at: usize): void {
    v128.store64_lane(load<usize>(outs) + at, sums, 0);
    v128.store64_lane(load<usize>(outs, 4) + at, sums, 1);
  }

  /** One row, for two vectors or for four. */
  // prettier-ignore
  @inline static row(
    isFour: bool, column: usize, end: usize, entry: usize, count: usize, block: usize, outs: usize, at: usize,
  ): void {
    let low = f64x2.splat(0), high = low;
    for (; column < end; column += 4, entry += ONE) {
      const a = v128.load64_splat(entry), x = block + count * load<usize>(column);
      low = Lanes.addProduct(low, a, v128.load(x));
      if (isFour) high = Lanes.addProduct(high, a, v128.load(x, TWO));
    }
    Interlaced.scatter(low, outs, at);
    if (isFour) Interlaced.scatter(high, outs + 8, at);
  }

  /** Beyond four vectors the sums do not fit in registers, and a row is taken again while it is in the nearest cache. */
  @inline static rows(csr: usize, bytes: usize, count: usize, block: usize, outs: usize): void {
    const columns = Csr.columns(csr),
      entries = Csr.entries(csr),
      starts = load<usize>(csr);
    for (let at: usize = 0, start: usize = 0; at < bytes; at += ONE) {
      const next = load<usize>(starts + (at >> 1), 4);
      const column = columns + 4 * start,
        end = columns + 4 * next,
        entry = entries + ONE * start;
      let c: usize = 0;
      for (; c + 4 <= count; c += 4) Interlaced.row(true, column, end, entry, count, block + ONE * c, outs + 4 * c, at);
      if (c < count) Interlaced.row(false, column, end, entry, count, block + ONE * c, outs + 4 * c, at);
      start = next;
    }
  }
}

export function csrInterlaced(csr: usize, bytes: usize, count: usize, block: usize, outs: usize): void {
  if (count === 2) Interlaced.rows(csr, bytes, 2, block, outs);
  if (count === 4) Interlaced.rows(csr, bytes, 4, block, outs);
  if (count > 4) Interlaced.rows(csr, bytes, count, block, outs);
}
