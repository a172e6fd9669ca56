// A matrix by diagonals, over rows that all of these diagonals cross. Its record holds their number, and for each the
// distance from row to column and the address of its entries, which are indexed by row.
import { FOURTH, Lanes, ONE, SECOND, THIRD, TWO } from "./lanes";
import { Row } from "./row";

/** Stands for any diagonals, which are then looked up row by row. */
const ANY: usize = 0;

export class Band {
  @inline static count(band: usize): usize {
    return load<usize>(band);
  }

  @inline static distance(band: usize, k: usize): usize {
    return load<usize>(band + 8 * k, 4);
  }

  @inline static entries(band: usize, k: usize): usize {
    return load<usize>(band + 8 * k, 8);
  }
}

class Diagonals {
  @inline static term(width: usize, at: usize, entries: usize, x: usize): v128 {
    return f64x2.mul(Lanes.load(width, entries + at), Lanes.load(width, x + at));
  }

  /** The count, if the diagonals are the main one alone or, as on a grid, the middle three with pairs around them. */
  @inline static shape(band: usize): usize {
    const count = Band.count(band);
    if (count > 7 || count % 2 === 0) return ANY;
    const middle = count / 2;
    return count === 1 || (Band.distance(band, middle - 1) === -ONE && Band.distance(band, middle + 1) === ONE)
      ? count
      : ANY;
  }

  /** Rows of any diagonals. */
  // prettier-ignore
  @inline static any(
    width: usize, band: usize, from: usize, to: usize, x: usize, out: usize,
    recurs: bool, a: v128, b: v128, c: v128, d: v128, previous: usize, v: usize,
  ): f64 {
    let sum = f64x2.splat(0);
    for (let at = from; at < to; at += width) {
      let product = Diagonals.term(width, at, Band.entries(band, 0), x + Band.distance(band, 0));
      for (let k: usize = 1; k < Band.count(band); k++) {
        product = f64x2.add(product, Diagonals.term(width, at, Band.entries(band, k), x + Band.distance(band, k)));
      }
      const own = Lanes.load(width, x + at);
      sum = Row.finish(width, at, Row.shifted(recurs, a, product, b, own), own, sum, out, recurs, c, d, previous, v);
    }
    return Lanes.total(sum);
  }

  /** Two rows of A x. The capitals are the addresses of the entries, by the names that stencil.ts gives to neighbours. */
  // prettier-ignore
  @inline static product(
    count: usize, width: usize, at: usize,
    below: usize, south: usize, west: v128, centre: v128, east: v128, north: usize, above: usize,
    B: usize, S: usize, W: usize, C: usize, E: usize, N: usize, A: usize,
  ): v128 {
    if (count === 1) return f64x2.mul(Lanes.load(width, C + at), centre);
    let product = f64x2.mul(Lanes.load(width, W + at), west);
    if (count > 3) {
      let before = Diagonals.term(width, at, S, south);
      if (count > 5) before = f64x2.add(Diagonals.term(width, at, B, below), before);
      product = f64x2.add(before, product);
    }
    product = Lanes.addProduct(product, Lanes.load(width, C + at), centre);
    product = Lanes.addProduct(product, Lanes.load(width, E + at), east);
    if (count > 3) product = f64x2.add(product, Diagonals.term(width, at, N, north));
    if (count > 5) product = f64x2.add(product, Diagonals.term(width, at, A, above));
    return product;
  }

  /** Rows of a known shape, eight a turn. */
  // prettier-ignore
  @inline static shaped(
    count: usize, band: usize, from: usize, to: usize, x: usize, out: usize,
    recurs: bool, a: v128, b: v128, c: v128, d: v128, previous: usize, v: usize,
  ): f64 {
    const middle = count / 2;
    const C = Band.entries(band, middle);
    const W = count > 1 ? Band.entries(band, middle - 1) : 0, E = count > 1 ? Band.entries(band, middle + 1) : 0;
    const S = count > 3 ? Band.entries(band, middle - 2) : 0, south = count > 3 ? x + Band.distance(band, middle - 2) : 0;
    const N = count > 3 ? Band.entries(band, middle + 2) : 0, north = count > 3 ? x + Band.distance(band, middle + 2) : 0;
    const B = count > 5 ? Band.entries(band, 0) : 0, below = count > 5 ? x + Band.distance(band, 0) : 0;
    const A = count > 5 ? Band.entries(band, 6) : 0, above = count > 5 ? x + Band.distance(band, 6) : 0;
    let sum = f64x2.splat(0);
    let west = count > 1 ? v128.load(x + from - ONE) : sum;
    let east = west;
    for (let at = from; at < to; at += 4 * TWO) {
      let centre = v128.load(x + at, 0);
      if (count > 1) east = v128.load(x + at, 8);
      let product = Diagonals.product(count, TWO, at, below, south, west, centre, east, north, above, B, S, W, C, E, N, A);
      sum = Row.finish(TWO, at, Row.shifted(recurs, a, product, b, centre), centre, sum, out, recurs, c, d, previous, v);
      centre = v128.load(x + at, 16);
      if (count > 1) west = v128.load(x + at, 24);
      product = Diagonals.product(count, SECOND, at, below, south, east, centre, west, north, above, B, S, W, C, E, N, A);
      sum = Row.finish(SECOND, at, Row.shifted(recurs, a, product, b, centre), centre, sum, out, recurs, c, d, previous, v);
      centre = v128.load(x + at, 32);
      if (count > 1) east = v128.load(x + at, 40);
      product = Diagonals.product(count, THIRD, at, below, south, west, centre, east, north, above, B, S, W, C, E, N, A);
      sum = Row.finish(THIRD, at, Row.shifted(recurs, a, product, b, centre), centre, sum, out, recurs, c, d, previous, v);
      centre = v128.load(x + at, 48);
      if (count > 1) west = v128.load(x + at, 56);
      product = Diagonals.product(count, FOURTH, at, below, south, east, centre, west, north, above, B, S, W, C, E, N, A);
      sum = Row.finish(FOURTH, at, Row.shifted(recurs, a, product, b, centre), centre, sum, out, recurs, c, d, previous, v);
    }
    return Lanes.total(sum);
  }

  // prettier-ignore
  @inline static byShape(
    band: usize, from: usize, to: usize, x: usize, out: usize,
    recurs: bool, a: v128, b: v128, c: v128, d: v128, previous: usize, v: usize,
  ): f64 {
    const shape = Diagonals.shape(band);
    const end = to - ((to - from) & (4 * TWO - 1));
    let sum = Diagonals.any(ONE, band, end, to, x, out, recurs, a, b, c, d, previous, v);
    if (shape === ANY) sum += Diagonals.any(TWO, band, from, end, x, out, recurs, a, b, c, d, previous, v);
    if (shape === 1) sum += Diagonals.shaped(1, band, from, end, x, out, recurs, a, b, c, d, previous, v);
    if (shape === 3) sum += Diagonals.shaped(3, band, from, end, x, out, recurs, a, b, c, d, previous, v);
    if (shape === 5) sum += Diagonals.shaped(5, band, from, end, x, out, recurs, a, b, c, d, previous, v);
    if (shape === 7) sum += Diagonals.shaped(7, band, from, end, x, out, recurs, a, b, c, d, previous, v);
    return sum;
  }
}

export function diagonalProduct(band: usize, from: usize, to: usize, x: usize, out: usize): f64 {
  const none = f64x2.splat(0);
  return Diagonals.byShape(band, from, to, x, out, false, none, none, none, none, 0, 0);
}

// prettier-ignore
export function diagonalRecur(
  band: usize, from: usize, to: usize, x: usize, out: usize, a: f64, b: f64, c: f64, d: f64, previous: usize, v: usize,
): void {
  Diagonals.byShape(band, from, to, x, out, true, f64x2.splat(a), f64x2.splat(b), f64x2.splat(c), f64x2.splat(d), previous, v);
}
