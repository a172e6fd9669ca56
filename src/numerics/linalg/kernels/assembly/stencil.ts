// A constant stencil on a grid of up to three axes, one grid line at a time. Its record holds seven coefficients in
// the order of their columns (below, south, west, centre, east, north, above), the points per axis, and the address
// of a line of zeros, which stands in for the lines beyond the walls.
import { Lanes, ONE, TWO } from "./lanes";
import { Row } from "./row";

const SIZES: usize = 7 * ONE;
const ZEROS: usize = SIZES + 12;

class Line {
  /** The rows from `from` to `to` of one line, in steps of `width`. Each neighbour of a row lies at its address + row. */
  // prettier-ignore
  @inline static run(
    axes: i32, width: usize, stencil: usize, from: usize, to: usize, x: usize, out: usize,
    below: usize, south: usize, hasWest: bool, hasEast: bool, north: usize, above: usize,
    recurs: bool, a: v128, b: v128, c: v128, d: v128, previous: usize, v: usize,
  ): v128 {
    const ofBelow = v128.load64_splat(stencil, 0);
    const ofSouth = v128.load64_splat(stencil, 8);
    const ofWest = v128.load64_splat(stencil, 16);
    const ofCentre = v128.load64_splat(stencil, 24);
    const ofEast = v128.load64_splat(stencil, 32);
    const ofNorth = v128.load64_splat(stencil, 40);
    const ofAbove = v128.load64_splat(stencil, 48);
    let sum = f64x2.splat(0);
    for (let at = from; at < to; at += width) {
      const centre = Lanes.load(width, x + at);
      let product = hasWest ? f64x2.mul(ofWest, Lanes.load(width, x + at - ONE)) : f64x2.splat(0);
      if (axes > 1) {
        let before = f64x2.mul(ofSouth, Lanes.load(width, south + at));
        if (axes > 2) before = Lanes.addProduct(before, ofBelow, Lanes.load(width, below + at));
        product = f64x2.add(before, product);
      }
      product = Lanes.addProduct(product, ofCentre, centre);
      if (hasEast) product = Lanes.addProduct(product, ofEast, Lanes.load(width, x + at + ONE));
      if (axes > 1) product = Lanes.addProduct(product, ofNorth, Lanes.load(width, north + at));
      if (axes > 2) product = Lanes.addProduct(product, ofAbove, Lanes.load(width, above + at));
      sum = Row.finish(width, at, product, centre, sum, out, recurs, a, b, c, d, previous, v);
    }
    return sum;
  }

  // prettier-ignore
  @inline static all(
    axes: i32, stencil: usize, from: usize, to: usize, x: usize, out: usize,
    recurs: bool, a: v128, b: v128, c: v128, d: v128, previous: usize, v: usize,
  ): f64 {
    const line = ONE * load<usize>(stencil, SIZES);
    const linesPerPlane = load<usize>(stencil, SIZES + 4);
    const planes = load<usize>(stencil, SIZES + 8);
    const plane = line * linesPerPlane;
    let j = (from % plane) / line;
    let k = from / plane;
    let sum = f64x2.splat(0);
    for (let start = from - (from % line); start < to; start += line) {
      const zeros = load<usize>(stencil, ZEROS) - start;
      const below = k > 0 ? x - plane : zeros;
      const south = j > 0 ? x - line : zeros;
      const north = j + 1 < linesPerPlane ? x + line : zeros;
      const above = k + 1 < planes ? x + plane : zeros;
      const last = start + line - ONE;
      const end = min(to, last + ONE);
      let at = max(from, start);
      while (at < end) {
        const pairs: usize = at === start ? 0 : (min(end, last) - at) & ~ONE;
        const next = at + max(pairs, ONE);
        sum = f64x2.add(sum, pairs > 0
          ? Line.run(axes, TWO, stencil, at, next, x, out, below, south, true, true, north, above, recurs, a, b, c, d, previous, v)
          : Line.run(axes, ONE, stencil, at, next, x, out, below, south, at > start, at < last, north, above, recurs, a, b, c, d, previous, v));
        at = next;
      }
      if (++j === linesPerPlane) {
        j = 0;
        k++;
      }
    }
    return Lanes.total(sum);
  }

  // prettier-ignore
  @inline static byAxes(
    stencil: usize, from: usize, to: usize, x: usize, out: usize,
    recurs: bool, a: v128, b: v128, c: v128, d: v128, previous: usize, v: usize,
  ): f64 {
    if (load<usize>(stencil, SIZES + 8) > 1) return Line.all(3, stencil, from, to, x, out, recurs, a, b, c, d, previous, v);
    if (load<usize>(stencil, SIZES + 4) > 1) return Line.all(2, stencil, from, to, x, out, recurs, a, b, c, d, previous, v);
    return Line.all(1, stencil, from, to, x, out, recurs, a, b, c, d, previous, v);
  }
}

// prettier-ignore
export function stencilRows(
  stencil: usize, from: usize, to: usize, x: usize, out: usize,
  recurs: bool, a: f64, b: f64, c: f64, d: f64, previous: usize, v: usize,
): f64 {
  const A = f64x2.splat(a), B = f64x2.splat(b), C = f64x2.splat(c), D = f64x2.splat(d);
  return recurs
    ? Line.byAxes(stencil, from, to, x, out, true, A, B, C, D, previous, v)
    : Line.byAxes(stencil, from, to, x, out, false, A, B, C, D, previous, v);
}
