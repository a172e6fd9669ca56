// A matrix by rows. Its record holds three addresses: where each row starts, as a count of entries; each entry's
// column, as a position; and the entries.
import { Lanes, ONE } from "./lanes";
import { Row } from "./row";

export class Csr {
  /** The first entry of the row at this position. */
  @inline static start(csr: usize, at: usize): usize {
    return load<usize>(load<usize>(csr, 0) + (at >> 1));
  }

  @inline static columns(csr: usize): usize {
    return load<usize>(csr, 4);
  }

  @inline static entries(csr: usize): usize {
    return load<usize>(csr, 8);
  }

  // prettier-ignore
  @inline static run(
    csr: usize, from: usize, to: usize, x: usize, out: usize,
    recurs: bool, a: v128, b: v128, c: v128, d: v128, previous: usize, v: usize,
  ): f64 {
    const starts = load<usize>(csr);
    const columns = Csr.columns(csr);
    let column = columns + 4 * Csr.start(csr, from);
    let entry = Csr.entries(csr) + ONE * Csr.start(csr, from);
    let sum = f64x2.splat(0);
    for (let at = from; at < to; at += ONE) {
      const end = columns + 4 * load<usize>(starts + (at >> 1), 4);
      let product: f64 = 0;
      for (; column < end; column += 4, entry += ONE) product += load<f64>(entry) * load<f64>(x + load<usize>(column));
      sum = Row.finish(ONE, at, f64x2.splat(product), Lanes.load(ONE, x + at), sum, out, recurs, a, b, c, d, previous, v);
    }
    return f64x2.extract_lane(sum, 0);
  }
}

// prettier-ignore
export function csrRows(
  csr: usize, from: usize, to: usize, x: usize, out: usize,
  recurs: bool, a: f64, b: f64, c: f64, d: f64, previous: usize, v: usize,
): f64 {
  const A = f64x2.splat(a), B = f64x2.splat(b), C = f64x2.splat(c), D = f64x2.splat(d);
  return recurs
    ? Csr.run(csr, from, to, x, out, true, A, B, C, D, previous, v)
    : Csr.run(csr, from, to, x, out, false, A, B, C, D, previous, v);
}
