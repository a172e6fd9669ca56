import type { Dense } from "./matrix.ts";
import { NEGLIGIBLE } from "./scaling.ts";

/** After this many sweeps without an eigenvalue, one sweep takes an arbitrary shift, which breaks any cycle. */
export const SWEEPS_PER_EXCEPTIONAL_SHIFT = 10;

/** |re| + |im|: within √2 of the modulus, and cheaper. */
export function sizeAt({ size, re, im }: Dense, i: number, j: number): number {
  return Math.abs(re[i * size + j]) + (im ? Math.abs(im[i * size + j]) : 0);
}

/**
 * The first row of the unreduced block of a normalised Hessenberg matrix that ends at `last`. A subdiagonal entry is
 * dropped when it is rounding noise beside its neighbours; once the iteration stalls, beside the whole matrix.
 */
export function startOfBlock(H: Dense, last: number, sweeps: number): number {
  const floor = sweeps > 3 * SWEEPS_PER_EXCEPTIONAL_SHIFT ? Number.EPSILON : NEGLIGIBLE;
  for (let k = last; k > 0; k--) {
    const beside =
      sizeAt(H, k - 1, k - 1) + sizeAt(H, k, k) ||
      (k > 1 ? sizeAt(H, k - 1, k - 2) : 0) + (k < last ? sizeAt(H, k + 1, k) : 0);
    if (sizeAt(H, k, k - 1) > Number.EPSILON * beside + floor) continue;
    H.re[k * H.size + k - 1] = 0;
    if (H.im) H.im[k * H.size + k - 1] = 0;
    return k;
  }
  return 0;
}
