// A stencil of 9 or 27 points, which may be another at the two nodes next to each wall. Its record holds the points along
// three axes, and the address of a table with the coefficients of 5 × 5 × 5 kinds of node, in the order of their columns.
// A neighbour beyond a wall has the coefficient 0, and one within the grid is read in its place.
import { Lanes, ONE, TWO } from "./lanes";
import { Row } from "./row";

const KINDS: usize = 5;

class Box {
  @inline static kind(i: usize, points: usize): usize {
    return i < 2 || points <= KINDS ? i : i + 2 >= points ? i + KINDS - points : 2;
  }

  @inline static line(width: usize, row: usize, x: usize, west: usize, east: usize): v128 {
    const sum = f64x2.mul(v128.load64_splat(row), Lanes.load(width, x - west));
    const both = Lanes.addProduct(sum, v128.load64_splat(row, 8), Lanes.load(width, x));
    return Lanes.addProduct(both, v128.load64_splat(row, 16), Lanes.load(width, x + east));
  }

  // prettier-ignore
  @inline static plane(width: usize, row: usize, x: usize, west: usize, east: usize, south: usize, north: usize): v128 {
    const sum = f64x2.add(Box.line(width, row, x - south, west, east), Box.line(width, row + 3 * ONE, x, west, east));
    return f64x2.add(sum, Box.line(width, row + 6 * ONE, x + north, west, east));
  }

  /** The stencil at one or two points. The neighbours are given by their distances. */
  // prettier-ignore
  @inline static product(
    isSolid: bool, width: usize, row: usize, x: usize,
    west: usize, east: usize, south: usize, north: usize, below: usize, above: usize,
  ): v128 {
    const middle = Box.plane(width, row + 9 * ONE, x, west, east, south, north);
    if (!isSolid) return middle;
    const sum = f64x2.add(Box.plane(width, row, x - below, west, east, south, north), middle);
    return f64x2.add(sum, Box.plane(width, row + 18 * ONE, x + above, west, east, south, north));
  }

  // prettier-ignore
  @inline static all(
    isSolid: bool, box: usize, from: usize, to: usize, x: usize, out: usize,
    recurs: bool, a: v128, b: v128, c: v128, d: v128, previous: usize, v: usize,
  ): f64 {
    const points = load<usize>(box, 0), lines = load<usize>(box, 4), planes = load<usize>(box, 8);
    const line = ONE * points, plane = line * lines;
    let sum = f64x2.splat(0);
    for (let start = from - (from % line); start < to; start += line) {
      const j = (start % plane) / line, k = start / plane;
      const kinds = load<usize>(box, 12) + 27 * ONE * KINDS * (Box.kind(j, lines) + KINDS * Box.kind(k, planes));
      const south = j > 0 ? line : 0, north = j + 1 < lines ? line : 0;
      const below = k > 0 ? plane : 0, above = k + 1 < planes ? plane : 0;
      const end = min(to, start + line), inner = min(end, start + line - TWO);
      for (let at = max(from, start); at < end; at += ONE) {
        if (at >= start + TWO) {
          for (const row = kinds + 2 * 27 * ONE; at + ONE < inner; at += TWO) {
            const product = Box.product(isSolid, TWO, row, x + at, ONE, ONE, south, north, below, above);
            const own = v128.load(x + at);
            sum = Row.finish(TWO, at, Row.shifted(recurs, a, product, b, own), own, sum, out, recurs, c, d, previous, v);
          }
          if (at === end) break;
        }
        const row = kinds + 27 * ONE * Box.kind((at - start) / ONE, points);
        const west = at > start ? ONE : 0, east = at + ONE < start + line ? ONE : 0;
        const product = Box.product(isSolid, ONE, row, x + at, west, east, south, north, below, above);
        const own = v128.load64_zero(x + at);
        sum = Row.finish(ONE, at, Row.shifted(recurs, a, product, b, own), own, sum, out, recurs, c, d, previous, v);
      }
    }
    return Lanes.total(sum);
  }

  // prettier-ignore
  @inline static byAxes(
    box: usize, from: usize, to: usize, x: usize, out: usize,
    recurs: bool, a: v128, b: v128, c: v128, d: v128, previous: usize, v: usize,
  ): f64 {
    const isSolid = load<usize>(box, 8) > 1;
    let sum: f64 = 0;
    if (isSolid) sum = Box.all(true, box, from, to, x, out, recurs, a, b, c, d, previous, v);
    if (!isSolid) sum = Box.all(false, box, from, to, x, out, recurs, a, b, c, d, previous, v);
    return sum;
  }
}

export function boxProduct(box: usize, from: usize, to: usize, x: usize, out: usize): f64 {
  const none = f64x2.splat(0);
  return Box.byAxes(box, from, to, x, out, false, none, none, none, none, 0, 0);
}

// prettier-ignore
export function boxRecur(
  box: usize, from: usize, to: usize, x: usize, out: usize, a: f64, b: f64, c: f64, d: f64, previous: usize, v: usize,
): void {
  Box.byAxes(box, from, to, x, out, true, f64x2.splat(a), f64x2.splat(b), f64x2.splat(c), f64x2.splat(d), previous, v);
}
