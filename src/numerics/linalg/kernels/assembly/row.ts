import { Lanes } from "./lanes";

/** What every storage does with the entries of A x once it has them. */
export class Row {
  /**
   * Stores out = A x and adds x·out to `sum`; or, if it `recurs`, stores out = a·A x + b·x + c·previous + d·v.
   * Returns the sum.
   */
  // prettier-ignore
  @inline static finish(
    width: usize, at: usize, product: v128, x: v128, sum: v128, out: usize,
    recurs: bool, a: v128, b: v128, c: v128, d: v128, previous: usize, v: usize,
  ): v128 {
    if (!recurs) {
      Lanes.store(width, out + at, product);
      return Lanes.addProduct(sum, x, product);
    }
    let next = Lanes.addProduct(f64x2.mul(a, product), b, x);
    next = Lanes.addProduct(next, c, Lanes.load(width, previous + at));
    Lanes.store(width, out + at, Lanes.addProduct(next, d, Lanes.load(width, v + at)));
    return sum;
  }
}
