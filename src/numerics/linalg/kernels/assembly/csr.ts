// A matrix by rows. Its record holds three addresses: where each row starts, as a count of entries; each entry's
// column, as a position; and the entries.
import { Lanes, ONE, TWO } from "./lanes";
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

  /** The entries from `first` up to `end` times x, four a turn. */
  @inline static row(columns: usize, entries: usize, first: usize, end: usize, x: usize): f64 {
    let product: f64 = 0;
    let k = first;
    for (; k + 4 <= end; k += 4) {
      const column = columns + 4 * k;
      const entry = entries + ONE * k;
      product += load<f64>(entry, 0) * load<f64>(x + load<usize>(column, 0));
      product += load<f64>(entry, 8) * load<f64>(x + load<usize>(column, 4));
      product += load<f64>(entry, 16) * load<f64>(x + load<usize>(column, 8));
      product += load<f64>(entry, 24) * load<f64>(x + load<usize>(column, 12));
    }
    if (k < end) product += Csr.term(columns, entries, k, x);
    if (k + 1 < end) {
      product += Csr.term(columns, entries, k + 1, x);
      if (k + 2 < end) product += Csr.term(columns, entries, k + 2, x);
    }
    return product;
  }

  @inline static term(columns: usize, entries: usize, k: usize, x: usize): f64 {
    return load<f64>(entries + ONE * k) * load<f64>(x + load<usize>(columns + 4 * k));
  }

  // prettier-ignore
  @inline static run(
    csr: usize, from: usize, to: usize, x: usize, out: usize,
    recurs: bool, a: v128, b: v128, c: v128, d: v128, previous: usize, v: usize,
  ): f64 {
    const starts = load<usize>(csr);
    const columns = Csr.columns(csr);
    const entries = Csr.entries(csr);
    let sum = f64x2.splat(0);
    let at = from;
    for (; at + ONE < to; at += TWO) {
      const start = starts + (at >> 1);
      const middle = load<usize>(start, 4);
      const upper = Csr.row(columns, entries, load<usize>(start), middle, x);
      const product = f64x2(upper, Csr.row(columns, entries, middle, load<usize>(start, 8), x));
      const own = v128.load(x + at);
      sum = Row.finish(TWO, at, Row.shifted(recurs, a, product, b, own), own, sum, out, recurs, c, d, previous, v);
    }
    if (at < to) {
      const product = f64x2(Csr.row(columns, entries, Csr.start(csr, at), Csr.start(csr, to), x), 0);
      const own = v128.load64_zero(x + at);
      sum = Row.finish(ONE, at, Row.shifted(recurs, a, product, b, own), own, sum, out, recurs, c, d, previous, v);
    }
    return Lanes.total(sum);
  }
}

export function csrProduct(csr: usize, from: usize, to: usize, x: usize, out: usize): f64 {
  const none = f64x2.splat(0);
  return Csr.run(csr, from, to, x, out, false, none, none, none, none, 0, 0);
}

// prettier-ignore
export function csrRecur(
  csr: usize, from: usize, to: usize, x: usize, out: usize, a: f64, b: f64, c: f64, d: f64, previous: usize, v: usize,
): void {
  Csr.run(csr, from, to, x, out, true, f64x2.splat(a), f64x2.splat(b), f64x2.splat(c), f64x2.splat(d), previous, v);
}
