// A constant stencil on a grid of up to three axes, one grid line at a time. Its record holds seven coefficients in
// the order of their columns (below, south, west, centre, east, north, above), the points per axis, and the address
// of a line of zeros, which stands in for the lines beyond the walls.
import { Lanes, ONE, SECOND, TWO } from "./lanes";
import { Row } from "./row";

const SIZES: usize = 7 * ONE;
const ZEROS: usize = SIZES + 12;

class Line {
  /** Whether all neighbours have the same coefficient, so that one multiplication serves them all. */
  @inline static isEven(stencil: usize, axes: i32): bool {
    let isEven = axes > 1;
    for (let k = 3 - axes; k <= 3 + axes; k++) {
      if (k !== 3 && load<f64>(stencil + ONE * k) !== load<f64>(stencil, 16)) isEven = false;
    }
    return isEven;
  }

  /** The stencil at one or two points. Each neighbour across the line lies at its address + row. */
  // prettier-ignore
  @inline static product(
    axes: i32, isEven: bool, width: usize, at: usize,
    below: usize, south: usize, west: v128, centre: v128, east: v128, north: usize, above: usize,
    ofBelow: v128, ofSouth: v128, ofWest: v128, ofCentre: v128, ofEast: v128, ofNorth: v128, ofAbove: v128,
  ): v128 {
    if (isEven) {
      let around = f64x2.add(f64x2.add(west, east), f64x2.add(Lanes.load(width, south + at), Lanes.load(width, north + at)));
      if (axes > 2) around = f64x2.add(around, f64x2.add(Lanes.load(width, below + at), Lanes.load(width, above + at)));
      return Lanes.addProduct(f64x2.mul(ofWest, around), ofCentre, centre);
    }
    let product = f64x2.mul(ofWest, west);
    if (axes > 1) {
      let before = f64x2.mul(ofSouth, Lanes.load(width, south + at));
      if (axes > 2) before = Lanes.addProduct(before, ofBelow, Lanes.load(width, below + at));
      product = f64x2.add(before, product);
    }
    product = Lanes.addProduct(Lanes.addProduct(product, ofCentre, centre), ofEast, east);
    if (axes > 1) product = Lanes.addProduct(product, ofNorth, Lanes.load(width, north + at));
    if (axes > 2) product = Lanes.addProduct(product, ofAbove, Lanes.load(width, above + at));
    return product;
  }

  /** The rows from `from` to `to` of the stencil a·A + b·I, which is as cheap to apply as A. */
  // prettier-ignore
  @inline static all(
    axes: i32, isEven: bool, stencil: usize, from: usize, to: usize, x: usize, out: usize,
    recurs: bool, a: f64, b: f64, c: v128, d: v128, previous: usize, v: usize,
  ): f64 {
    const B = f64x2.splat(a * load<f64>(stencil, 0));
    const S = f64x2.splat(a * load<f64>(stencil, 8));
    const W = f64x2.splat(a * load<f64>(stencil, 16));
    const C = f64x2.splat(a * load<f64>(stencil, 24) + b);
    const E = f64x2.splat(a * load<f64>(stencil, 32));
    const N = f64x2.splat(a * load<f64>(stencil, 40));
    const A = f64x2.splat(a * load<f64>(stencil, 48));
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
      // The east of one pair is the west of the next.
      let west = f64x2(at > start ? load<f64>(x + at - ONE) : 0, load<f64>(x + at));
      for (const inner = at + ((min(end, last) - at) & ~(2 * TWO - 1)); at < inner; at += 2 * TWO) {
        let centre = v128.load(x + at);
        const east = v128.load(x + at, 8);
        let product = Line.product(axes, isEven, TWO, at, below, south, west, centre, east, north, above, B, S, W, C, E, N, A);
        sum = Row.finish(TWO, at, product, centre, sum, out, recurs, c, d, previous, v);
        centre = v128.load(x + at, 16);
        west = v128.load(x + at, 24);
        product = Line.product(axes, isEven, SECOND, at, below, south, east, centre, west, north, above, B, S, W, C, E, N, A);
        sum = Row.finish(SECOND, at, product, centre, sum, out, recurs, c, d, previous, v);
      }
      for (; at + ONE < end; at += TWO) {
        const centre = v128.load(x + at);
        const east = at + ONE < last ? v128.load(x + at, 8) : v128.load64_zero(x + at, 8);
        const product = Line.product(axes, isEven, TWO, at, below, south, west, centre, east, north, above, B, S, W, C, E, N, A);
        sum = Row.finish(TWO, at, product, centre, sum, out, recurs, c, d, previous, v);
        west = east;
      }
      if (at < end) {
        const centre = v128.load64_zero(x + at);
        const east = f64x2(at < last ? load<f64>(x + at, 8) : 0, 0);
        west = f64x2.replace_lane(west, 1, 0);
        const product = Line.product(axes, isEven, ONE, at, below, south, west, centre, east, north, above, B, S, W, C, E, N, A);
        sum = Row.finish(ONE, at, product, centre, sum, out, recurs, c, d, previous, v);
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
    recurs: bool, a: f64, b: f64, c: v128, d: v128, previous: usize, v: usize,
  ): f64 {
    const axes = load<usize>(stencil, SIZES + 8) > 1 ? 3 : load<usize>(stencil, SIZES + 4) > 1 ? 2 : 1;
    const isEven = Line.isEven(stencil, axes);
    let sum: f64 = 0;
    if (axes === 1) sum = Line.all(1, false, stencil, from, to, x, out, recurs, a, b, c, d, previous, v);
    if (axes === 2 && isEven) sum = Line.all(2, true, stencil, from, to, x, out, recurs, a, b, c, d, previous, v);
    if (axes === 2 && !isEven) sum = Line.all(2, false, stencil, from, to, x, out, recurs, a, b, c, d, previous, v);
    if (axes === 3 && isEven) sum = Line.all(3, true, stencil, from, to, x, out, recurs, a, b, c, d, previous, v);
    if (axes === 3 && !isEven) sum = Line.all(3, false, stencil, from, to, x, out, recurs, a, b, c, d, previous, v);
    return sum;
  }
}

export function stencilProduct(stencil: usize, from: usize, to: usize, x: usize, out: usize): f64 {
  return Line.byAxes(stencil, from, to, x, out, false, 1, 0, f64x2.splat(0), f64x2.splat(0), 0, 0);
}

// prettier-ignore
export function stencilRecur(
  stencil: usize, from: usize, to: usize, x: usize, out: usize, a: f64, b: f64, c: f64, d: f64, previous: usize, v: usize,
): void {
  Line.byAxes(stencil, from, to, x, out, true, a, b, f64x2.splat(c), f64x2.splat(d), previous, v);
}
