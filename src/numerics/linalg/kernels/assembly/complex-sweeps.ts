// The substitutions of sweeps.ts with a complex triangle and scale, whose entries are stored as pairs (re, im). A SIMD
// value holds one complex number. The vectors keep their parts apart.
import { Csr } from "./csr";
import { Band } from "./diagonals";
import { ONE, TWO } from "./lanes";

class Pair {
  @inline static load(re: usize, im: usize, at: usize): v128 {
    return f64x2(load<f64>(re + at), load<f64>(im + at));
  }

  @inline static store(re: usize, im: usize, at: usize, z: v128): void {
    store<f64>(re + at, f64x2.extract_lane(z, 0));
    store<f64>(im + at, f64x2.extract_lane(z, 1));
  }

  /** The stored number at `entry`, times z. */
  @inline static times(entry: usize, z: v128): v128 {
    const im = f64x2.mul(v128.load64_splat(entry, 8), f64x2(-1, 1));
    return f64x2.add(f64x2.mul(v128.load64_splat(entry), z), f64x2.mul(im, v128.shuffle<f64>(z, z, 1, 0)));
  }

  @inline static scaled(scale: usize, re: usize, im: usize, at: usize): v128 {
    const z = Pair.load(re, im, at);
    return scale ? Pair.times(scale + 2 * at, z) : z;
  }
}

// prettier-ignore
export function complexBandedSweep(
  band: usize, from: usize, to: usize, scale: usize, rRe: usize, rIm: usize, zRe: usize, zIm: usize,
): void {
  const count = Band.count(band);
  const near = count > 0 ? Band.entries(band, 0) : 0;
  let last = count > 0 ? Pair.load(zRe, zIm, scale ? to : from - ONE) : f64x2.splat(0);
  for (let done: usize = 0; done < to - from; done += ONE) {
    const at = scale ? to - ONE - done : from + done;
    let sum = Pair.scaled(scale, rRe, rIm, at);
    for (let k: usize = 1; k < count; k++) {
      sum = f64x2.sub(sum, Pair.times(Band.entries(band, k) + 2 * at, Pair.load(zRe, zIm, at + Band.distance(band, k))));
    }
    last = count > 0 ? f64x2.sub(sum, Pair.times(near + 2 * at, last)) : sum;
    Pair.store(zRe, zIm, at, last);
  }
}

// prettier-ignore
export function complexCsrSweep(
  csr: usize, from: usize, to: usize, scale: usize, rRe: usize, rIm: usize, zRe: usize, zIm: usize,
): void {
  const columns = Csr.columns(csr);
  const entries = Csr.entries(csr);
  for (let done: usize = 0; done < to - from; done += ONE) {
    const at = scale ? to - ONE - done : from + done;
    let sum = Pair.scaled(scale, rRe, rIm, at);
    for (let k = Csr.start(csr, at), end = Csr.start(csr, at + ONE); k < end; k++) {
      sum = f64x2.sub(sum, Pair.times(entries + TWO * k, Pair.load(zRe, zIm, load<usize>(columns + 4 * k))));
    }
    Pair.store(zRe, zIm, at, sum);
  }
}
