// A matrix by rows that acts along one axis of a grid, on every line at once. `stride` is the nodes of the axes before
// that one, and `slabs` those of the axes after it. Each term is added by itself, in the order of the columns.
import { Csr } from "./csr";
import { Lanes, ONE, TWO } from "./lanes";

class Axis {
  /** Up to three terms of a row, at one or two nodes. */
  // prettier-ignore
  @inline static add(
    count: usize, width: usize, isAdded: bool, at: usize, out: usize,
    a: v128, x: usize, b: v128, y: usize, c: v128, z: usize,
  ): void {
    let sum = Lanes.addProduct(isAdded ? Lanes.load(width, out + at) : f64x2.splat(0), a, Lanes.load(width, x + at));
    if (count > 1) sum = Lanes.addProduct(sum, b, Lanes.load(width, y + at));
    if (count > 2) sum = Lanes.addProduct(sum, c, Lanes.load(width, z + at));
    Lanes.store(width, out + at, sum);
  }

  /** The same at all the nodes of the axes before. */
  @inline static terms(
    count: usize,
    isAdded: bool,
    column: usize,
    entry: usize,
    stride: usize,
    x: usize,
    out: usize,
  ): void {
    const a = v128.load64_splat(entry),
      first = x + stride * load<usize>(column);
    const b = count > 1 ? v128.load64_splat(entry, 8) : a,
      second = count > 1 ? x + stride * load<usize>(column, 4) : x;
    const c = count > 2 ? v128.load64_splat(entry, 16) : a,
      third = count > 2 ? x + stride * load<usize>(column, 8) : x;
    let at: usize = 0;
    for (; at + TWO <= ONE * stride; at += TWO) Axis.add(count, TWO, isAdded, at, out, a, first, b, second, c, third);
    if (at < ONE * stride) Axis.add(count, ONE, isAdded, at, out, a, first, b, second, c, third);
  }

  /** One entry from each of two lines. */
  @inline static pair(at: usize, next: usize): v128 {
    return v128.load64_lane(at + next, v128.load64_zero(at), 1);
  }

  @inline static storePair(at: usize, next: usize, value: v128): void {
    v128.store64_lane(at, value, 0);
    v128.store64_lane(at + next, value, 1);
  }
}

/** Along the first axis a line is contiguous, so four lines share the lanes. With no distance between them they are one. */
function fourLines(csr: usize, rows: usize, isAdded: bool, x: usize, nextX: usize, out: usize, nextOut: usize): void {
  const columns = Csr.columns(csr),
    entries = Csr.entries(csr);
  for (let row: usize = 0, k: usize = 0; row < rows; row += ONE) {
    let near = isAdded ? Axis.pair(out + row, nextOut) : f64x2.splat(0);
    let far = isAdded ? Axis.pair(out + row + 2 * nextOut, nextOut) : near;
    for (const end = Csr.start(csr, row + ONE); k < end; k++) {
      const a = v128.load64_splat(entries + ONE * k),
        from = x + load<usize>(columns + 4 * k);
      near = Lanes.addProduct(near, a, Axis.pair(from, nextX));
      far = Lanes.addProduct(far, a, Axis.pair(from + 2 * nextX, nextX));
    }
    Axis.storePair(out + row, nextOut, near);
    Axis.storePair(out + row + 2 * nextOut, nextOut, far);
  }
}

// prettier-ignore
export function csrAlongAxis(
  csr: usize, rows: usize, cols: usize, stride: usize, slabs: usize, x: usize, out: usize, isAdded: bool,
): void {
  if (stride === 1) {
    for (; slabs >= 4; slabs -= 4, x += 4 * cols, out += 4 * rows) fourLines(csr, rows, isAdded, x, cols, out, rows);
    for (; slabs > 0; slabs--, x += cols, out += rows) fourLines(csr, rows, isAdded, x, 0, out, 0);
  }
  for (; slabs > 0; slabs--, x += stride * cols) {
    for (let row: usize = 0; row < rows; row += ONE, out += ONE * stride) {
      const start = Csr.start(csr, row), end = Csr.start(csr, row + ONE);
      if (start === end && !isAdded) memory.fill(out, 0, ONE * stride);
      for (let k = start; k < end; k += 3) {
        const column = Csr.columns(csr) + 4 * k, entry = Csr.entries(csr) + ONE * k, adds = isAdded || k > start;
        if (end - k === 1) Axis.terms(1, adds, column, entry, stride, x, out);
        if (end - k === 2) Axis.terms(2, adds, column, entry, stride, x, out);
        if (end - k > 2) Axis.terms(3, adds, column, entry, stride, x, out);
      }
    }
  }
}
