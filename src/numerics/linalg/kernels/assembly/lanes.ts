/** Bytes in one entry, and in the two that a SIMD value holds. */
export const ONE: usize = 8;
export const TWO: usize = 16;
/** As widths: the pairs that follow the one at an address. A loop that takes several a turn computes it only once. */
export const SECOND: usize = 2;
export const THIRD: usize = 3;
export const FOURTH: usize = 4;

/** Loads and stores of `width` bytes. A loop and its odd last entry share their code by differing in width alone. */
export class Lanes {
  @inline static load(width: usize, at: usize): v128 {
    if (width === SECOND) return v128.load(at, 16);
    if (width === THIRD) return v128.load(at, 32);
    if (width === FOURTH) return v128.load(at, 48);
    return width === TWO ? v128.load(at) : v128.load64_zero(at);
  }

  @inline static store(width: usize, at: usize, value: v128): void {
    if (width === SECOND) v128.store(at, value, 16);
    else if (width === THIRD) v128.store(at, value, 32);
    else if (width === FOURTH) v128.store(at, value, 48);
    else if (width === TWO) v128.store(at, value);
    else store<f64>(at, f64x2.extract_lane(value, 0));
  }

  /** sum + x·y. */
  @inline static addProduct(sum: v128, x: v128, y: v128): v128 {
    return f64x2.add(sum, f64x2.mul(x, y));
  }

  @inline static total(value: v128): f64 {
    return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
  }
}
