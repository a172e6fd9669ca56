// A matrix by diagonals, over rows that all of these diagonals cross. Its record holds their number, and for each the
// distance from row to column and the address of its entries, which are indexed by row.
import { Lanes, ONE, TWO } from "./lanes";
import { Row } from "./row";

/** Stands for any number of diagonals, which are then looked up row by row. */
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

  // prettier-ignore
  @inline static run(
    count: usize, width: usize, band: usize, from: usize, to: usize, x: usize, out: usize,
    recurs: bool, a: v128, b: v128, c: v128, d: v128, previous: usize, v: usize,
  ): f64 {
    const e0 = Band.entries(band, 0), x0 = x + Band.distance(band, 0);
    const e1 = count > 1 ? Band.entries(band, 1) : 0, x1 = count > 1 ? x + Band.distance(band, 1) : 0;
    const e2 = count > 2 ? Band.entries(band, 2) : 0, x2 = count > 2 ? x + Band.distance(band, 2) : 0;
    const e3 = count > 3 ? Band.entries(band, 3) : 0, x3 = count > 3 ? x + Band.distance(band, 3) : 0;
    const e4 = count > 4 ? Band.entries(band, 4) : 0, x4 = count > 4 ? x + Band.distance(band, 4) : 0;
    const e5 = count > 5 ? Band.entries(band, 5) : 0, x5 = count > 5 ? x + Band.distance(band, 5) : 0;
    const e6 = count > 6 ? Band.entries(band, 6) : 0, x6 = count > 6 ? x + Band.distance(band, 6) : 0;
    const lookedUp = count === ANY ? Band.count(band) : 0;
    let sum = f64x2.splat(0);
    for (let at = from; at < to; at += width) {
      let product = Diagonals.term(width, at, e0, x0);
      if (count > 1) product = f64x2.add(product, Diagonals.term(width, at, e1, x1));
      if (count > 2) product = f64x2.add(product, Diagonals.term(width, at, e2, x2));
      if (count > 3) product = f64x2.add(product, Diagonals.term(width, at, e3, x3));
      if (count > 4) product = f64x2.add(product, Diagonals.term(width, at, e4, x4));
      if (count > 5) product = f64x2.add(product, Diagonals.term(width, at, e5, x5));
      if (count > 6) product = f64x2.add(product, Diagonals.term(width, at, e6, x6));
      for (let k: usize = 1; k < lookedUp; k++) {
        product = f64x2.add(product, Diagonals.term(width, at, Band.entries(band, k), x + Band.distance(band, k)));
      }
      sum = Row.finish(width, at, product, Lanes.load(width, x + at), sum, out, recurs, a, b, c, d, previous, v);
    }
    return Lanes.total(sum);
  }

  // prettier-ignore
  @inline static byCount(
    band: usize, from: usize, to: usize, x: usize, out: usize,
    recurs: bool, a: v128, b: v128, c: v128, d: v128, previous: usize, v: usize,
  ): f64 {
    const even = to - ((to - from) & ONE);
    const odd = Diagonals.run(ANY, ONE, band, even, to, x, out, recurs, a, b, c, d, previous, v);
    switch (<u32>Band.count(band)) {
      case 1: return odd + Diagonals.run(1, TWO, band, from, even, x, out, recurs, a, b, c, d, previous, v);
      case 3: return odd + Diagonals.run(3, TWO, band, from, even, x, out, recurs, a, b, c, d, previous, v);
      case 5: return odd + Diagonals.run(5, TWO, band, from, even, x, out, recurs, a, b, c, d, previous, v);
      case 7: return odd + Diagonals.run(7, TWO, band, from, even, x, out, recurs, a, b, c, d, previous, v);
      default: return odd + Diagonals.run(ANY, TWO, band, from, even, x, out, recurs, a, b, c, d, previous, v);
    }
  }
}

// prettier-ignore
export function diagonalRows(
  band: usize, from: usize, to: usize, x: usize, out: usize,
  recurs: bool, a: f64, b: f64, c: f64, d: f64, previous: usize, v: usize,
): f64 {
  const A = f64x2.splat(a), B = f64x2.splat(b), C = f64x2.splat(c), D = f64x2.splat(d);
  return recurs
    ? Diagonals.byCount(band, from, to, x, out, true, A, B, C, D, previous, v)
    : Diagonals.byCount(band, from, to, x, out, false, A, B, C, D, previous, v);
}
