import { Lanes } from "./lanes";

/** What every storage does with the entries of A x once it has them. */
export class Row {
  /** a·product + b·x in a recurrence, and otherwise the product itself. */
  @inline static shifted(recurs: bool, a: v128, product: v128, b: v128, x: v128): v128 {
    return recurs ? Lanes.addProduct(f64x2.mul(a, product), b, x) : product;
  }

  /** Stores out = y and returns sum + x·y; or, if it `recurs`, stores out = y + c·previous + d·v. */
  // prettier-ignore
  @inline static finish(
    width: usize, at: usize, y: v128, x: v128, sum: v128, out: usize,
    recurs: bool, c: v128, d: v128, previous: usize, v: usize,
  ): v128 {
    if (!recurs) {
      Lanes.store(width, out + at, y);
      return Lanes.addProduct(sum, x, y);
    }
    const next = Lanes.addProduct(y, c, Lanes.load(width, previous + at));
    Lanes.store(width, out + at, Lanes.addProduct(next, d, Lanes.load(width, v + at)));
    return sum;
  }
}
