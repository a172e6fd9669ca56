// Substitution with a strict triangle T, over the rows from `from` to `to`. Forward: z = r − T z. Backward, which the
// address of a `scale` asks for: z = scale·r − T z, from the last row to the first.
import { Csr } from "./csr";
import { Band } from "./diagonals";
import { ONE } from "./lanes";

class Sweep {
  /**
   * Stores and returns the unknown of one row. The band's first diagonal lies next to the main one: its unknown `last`
   * stays in a register, and its term comes last. `far` counts the other diagonals, up to three.
   */
  // prettier-ignore
  @inline static row(
    far: usize, backward: bool, band: usize, at: usize, last: f64, scale: usize, r: usize, z: usize,
    near: usize, e1: usize, z1: usize, e2: usize, z2: usize,
  ): f64 {
    let sum = backward ? load<f64>(scale + at) * load<f64>(r + at) : load<f64>(r + at);
    for (let k: usize = 3, count = far > 2 ? Band.count(band) : 0; k < count; k++) {
      sum -= load<f64>(Band.entries(band, k) + at) * load<f64>(z + Band.distance(band, k) + at);
    }
    if (far > 1) sum -= load<f64>(e2 + at) * load<f64>(z2 + at);
    if (far > 0) sum -= load<f64>(e1 + at) * load<f64>(z1 + at);
    sum -= load<f64>(near + at) * last;
    store<f64>(z + at, sum);
    return sum;
  }

  /**
   * Each row waits for the one before, so that chain sets the speed. On a grid it breaks at the start of every line, and
   * the other diagonals reach back by a line or more. So two lines can go side by side, with the same result.
   */
  // prettier-ignore
  @inline static banded(far: usize, backward: bool, band: usize, from: usize, to: usize, scale: usize, r: usize, z: usize): void {
    const near = Band.entries(band, 0);
    const e1 = far > 0 ? Band.entries(band, 1) : 0, z1 = far > 0 ? z + Band.distance(band, 1) : 0;
    const e2 = far > 1 ? Band.entries(band, 2) : 0, z2 = far > 1 ? z + Band.distance(band, 2) : 0;
    const stride = backward ? -ONE : ONE;
    const end = backward ? from - ONE : to;
    let at = backward ? to - ONE : from;
    let last = load<f64>(z + at - stride);
    const line = z - z1;
    while (far > 0 && (backward ? (at - end) / 2 >= -line : (end - at) / 2 >= line) && load<f64>(near + at + line) === 0) {
      let beside: f64 = 0;
      for (const next = at + line; at !== next; at += stride) {
        last = Sweep.row(far, backward, band, at, last, scale, r, z, near, e1, z1, e2, z2);
        beside = Sweep.row(far, backward, band, at + line, beside, scale, r, z, near, e1, z1, e2, z2);
      }
      at += line;
      last = beside;
    }
    for (; at !== end; at += stride) last = Sweep.row(far, backward, band, at, last, scale, r, z, near, e1, z1, e2, z2);
  }

  @inline static byCount(backward: bool, band: usize, from: usize, to: usize, scale: usize, r: usize, z: usize): void {
    const count = Band.count(band);
    if (count === 0) {
      for (let at = from; at < to; at += ONE)
        store<f64>(z + at, (backward ? load<f64>(scale + at) : 1) * load<f64>(r + at));
    }
    if (count === 1) Sweep.banded(0, backward, band, from, to, scale, r, z);
    if (count === 2) Sweep.banded(1, backward, band, from, to, scale, r, z);
    if (count === 3) Sweep.banded(2, backward, band, from, to, scale, r, z);
    if (count > 3) Sweep.banded(3, backward, band, from, to, scale, r, z);
  }
}

export function bandedSweep(band: usize, from: usize, to: usize, scale: usize, r: usize, z: usize): void {
  if (scale) Sweep.byCount(true, band, from, to, scale, r, z);
  if (!scale) Sweep.byCount(false, band, from, to, scale, r, z);
}

export function csrSweep(csr: usize, from: usize, to: usize, scale: usize, r: usize, z: usize): void {
  const columns = Csr.columns(csr);
  const entries = Csr.entries(csr);
  for (let done: usize = 0; done < to - from; done += ONE) {
    const at = scale ? to - ONE - done : from + done;
    let sum = scale ? load<f64>(scale + at) * load<f64>(r + at) : load<f64>(r + at);
    for (let k = Csr.start(csr, at), end = Csr.start(csr, at + ONE); k < end; k++) {
      sum -= load<f64>(entries + ONE * k) * load<f64>(z + load<usize>(columns + 4 * k));
    }
    store<f64>(z + at, sum);
  }
}
