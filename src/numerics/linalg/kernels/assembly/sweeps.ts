// Substitution with a strict triangle T, over the rows from `from` to `to`. Forward: z = r − T z. Backward, which the
// address of a `scale` asks for: z = scale·r − T z, from the last row to the first.
import { Csr } from "./csr";
import { Band } from "./diagonals";
import { ONE } from "./lanes";

class Sweep {
  /**
   * Each row waits for the one before, so that chain sets the speed. The band's first diagonal lies next to the main
   * one: its unknown stays in a register, and its term comes last. `far` counts the other diagonals, up to three.
   */
  // prettier-ignore
  @inline static banded(far: usize, backward: bool, band: usize, from: usize, to: usize, scale: usize, r: usize, z: usize): void {
    const near = Band.entries(band, 0);
    const e1 = far > 0 ? Band.entries(band, 1) : 0, z1 = far > 0 ? z + Band.distance(band, 1) : 0;
    const e2 = far > 1 ? Band.entries(band, 2) : 0, z2 = far > 1 ? z + Band.distance(band, 2) : 0;
    const lookedUp = far > 2 ? Band.count(band) : 0;
    const stride = backward ? -ONE : ONE;
    const end = backward ? from - ONE : to;
    let at = backward ? to - ONE : from;
    let last = load<f64>(z + at - stride);
    for (; at !== end; at += stride) {
      let sum = backward ? load<f64>(scale + at) * load<f64>(r + at) : load<f64>(r + at);
      for (let k: usize = 3; k < lookedUp; k++) {
        sum -= load<f64>(Band.entries(band, k) + at) * load<f64>(z + Band.distance(band, k) + at);
      }
      if (far > 1) sum -= load<f64>(e2 + at) * load<f64>(z2 + at);
      if (far > 0) sum -= load<f64>(e1 + at) * load<f64>(z1 + at);
      last = sum - load<f64>(near + at) * last;
      store<f64>(z + at, last);
    }
  }

  @inline static byCount(backward: bool, band: usize, from: usize, to: usize, scale: usize, r: usize, z: usize): void {
    const count = Band.count(band);
    if (count === 0) {
      for (let at = from; at < to; at += ONE)
        store<f64>(z + at, (backward ? load<f64>(scale + at) : 1) * load<f64>(r + at));
    } else if (count === 1) Sweep.banded(0, backward, band, from, to, scale, r, z);
    else if (count === 2) Sweep.banded(1, backward, band, from, to, scale, r, z);
    else if (count === 3) Sweep.banded(2, backward, band, from, to, scale, r, z);
    else Sweep.banded(3, backward, band, from, to, scale, r, z);
  }
}

export function bandedSweep(band: usize, from: usize, to: usize, scale: usize, r: usize, z: usize): void {
  if (scale) Sweep.byCount(true, band, from, to, scale, r, z);
  else Sweep.byCount(false, band, from, to, scale, r, z);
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
