import { Lanes, ONE, SECOND, TWO } from "./lanes";

class Entry {
  @inline static scale(width: usize, alpha: v128, x: usize, out: usize): void {
    Lanes.store(width, out, f64x2.mul(alpha, Lanes.load(width, x)));
  }

  @inline static axpby(width: usize, alpha: v128, x: usize, beta: v128, y: usize, out: usize): void {
    Lanes.store(width, out, Lanes.addProduct(f64x2.mul(alpha, Lanes.load(width, x)), beta, Lanes.load(width, y)));
  }

  @inline static dot(width: usize, sum: v128, x: usize, y: usize): v128 {
    return Lanes.addProduct(sum, Lanes.load(width, x), Lanes.load(width, y));
  }

  @inline static step(width: usize, sum: v128, alpha: v128, p: usize, q: usize, x: usize, r: usize): v128 {
    Lanes.store(width, x, Lanes.addProduct(Lanes.load(width, x), alpha, Lanes.load(width, p)));
    const residual = f64x2.sub(Lanes.load(width, r), f64x2.mul(alpha, Lanes.load(width, q)));
    Lanes.store(width, r, residual);
    return Lanes.addProduct(sum, residual, residual);
  }
}

/** out = αx. */
export function scale(bytes: usize, alpha: f64, x: usize, out: usize): void {
  const a = f64x2.splat(alpha);
  let at: usize = 0;
  for (; at + TWO <= bytes; at += TWO) Entry.scale(TWO, a, x + at, out + at);
  if (at < bytes) Entry.scale(ONE, a, x + at, out + at);
}

/** out = αx + βy. */
export function axpby(bytes: usize, alpha: f64, x: usize, beta: f64, y: usize, out: usize): void {
  const a = f64x2.splat(alpha);
  const b = f64x2.splat(beta);
  let at: usize = 0;
  for (; at + 2 * TWO <= bytes; at += 2 * TWO) {
    Entry.axpby(TWO, a, x + at, b, y + at, out + at);
    Entry.axpby(SECOND, a, x + at, b, y + at, out + at);
  }
  for (; at < bytes; at += ONE) Entry.axpby(ONE, a, x + at, b, y + at, out + at);
}

/** x·y, in two sums, so that one addition need not wait for the one before. */
export function dot(bytes: usize, x: usize, y: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  let at: usize = 0;
  for (; at + 2 * TWO <= bytes; at += 2 * TWO) {
    even = Entry.dot(TWO, even, x + at, y + at);
    odd = Entry.dot(SECOND, odd, x + at, y + at);
  }
  for (; at < bytes; at += ONE) even = Entry.dot(ONE, even, x + at, y + at);
  return Lanes.total(f64x2.add(even, odd));
}

/** x += αp, then r −= αq; returns r·r. */
export function step(bytes: usize, alpha: f64, p: usize, q: usize, x: usize, r: usize): f64 {
  const a = f64x2.splat(alpha);
  let even = f64x2.splat(0);
  let odd = even;
  let at: usize = 0;
  for (; at + 2 * TWO <= bytes; at += 2 * TWO) {
    even = Entry.step(TWO, even, a, p + at, q + at, x + at, r + at);
    odd = Entry.step(SECOND, odd, a, p + at, q + at, x + at, r + at);
  }
  for (; at < bytes; at += ONE) even = Entry.step(ONE, even, a, p + at, q + at, x + at, r + at);
  return Lanes.total(f64x2.add(even, odd));
}
