// What the hand may make of a curve and its eigenvalues. Within these ranges GMRES follows the curve to six digits.
import { round } from "../../numerics/format.ts";
import { fromJson, type JsonScalar } from "../../numerics/linalg/complex.ts";
import { clamp } from "../figure/scale.ts";

const LEAST_SHARE = 1e-10;
const MODULI = [0.01, 100] as const;

/** A share `t` of the way from one residual to another, on a logarithmic axis. */
export function between(from: number, to: number, t: number): number {
  return clamp(round(from * (to / from) ** t), to, from);
}

/**
 * Puts point k at a share of the first, and pushes the others as far as they must go. Those that lie between k and the
 * points `before` and `after` it follow in straight lines.
 */
export function drawnTo(curve: readonly number[], k: number, share: number, before = k - 1, after = k + 1): number[] {
  const value = Math.min(curve[0], round(curve[0] * Math.max(share, LEAST_SHARE)));
  const pushed = curve.map((f, j) => (j === k ? value : j < k ? Math.max(f, value) : Math.min(f, value)));
  return pushed.map((f, j) => {
    const [from, to] = j < k ? [before, k] : [k, after];
    return j > from && j < to ? between(pushed[from], pushed[to], (j - from) / (to - from)) : f;
  });
}

/** The nearest point whose modulus is in range. */
export function eigenvalueAt(point: JsonScalar): JsonScalar {
  const { re, im } = fromJson(point);
  const modulus = Math.hypot(re, im);
  if (modulus === 0) return MODULI[0];
  const factor = clamp(modulus, ...MODULI) / modulus;
  const [x, y] = [re, im].map((part) => round(factor * part, 6));
  return y === 0 ? x : [x, y];
}
