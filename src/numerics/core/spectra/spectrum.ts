import { extent, largestPart, moduliOf, type Values } from "../../linalg/values.ts";
import type { Eigensystem } from "../problem.ts";

/** The eigenvalues of M⁻¹A, or Ritz values where they cannot be had. */
export interface Spectrum extends Eigensystem {
  readonly source: "closed-form" | "dense" | "ritz";
  /** The eigenvectors are orthogonal in some natural inner product, so the ratio of the extremes is κ. */
  readonly isNormal: boolean;
  /** Rounding errors move these eigenvalues visibly. */
  readonly isSensitive?: boolean;
}

/** An eigenvalue this much smaller than the largest cannot be told from zero. */
export const SINGULAR = 1e-15;

const ROUNDING: Record<Spectrum["source"], number> = { "closed-form": 1e-14, dense: 1e-13, ritz: 1e-12 };

/** How far from zero a value must lie for its sign to be more than rounding. */
export function roundingIn({ source, values }: Pick<Spectrum, "source" | "values">): number {
  return ROUNDING[source] * largestPart(values);
}

/** max |λ| / min |λ|. Infinite for a matrix that is singular to working precision. */
export function eigenvalueRatio(values: Values): number {
  const [least, greatest] = moduliOf(values);
  return least > SINGULAR * greatest ? greatest / least : Infinity;
}

/** So many Lanczos steps for so narrow a spectrum magnify an eigenvalue at half the least Ritz value 10¹² times. */
export function areEnough(ritzValues: Values): boolean {
  const [low, high] = extent(ritzValues.re);
  return low * high > 0 && ritzValues.re.length >= 20 * Math.sqrt(eigenvalueRatio(ritzValues));
}

/** The moduli of a spectrum that lies on one side of zero, ascending. Otherwise, why a bound does not hold. */
export function definiteSpectrum(values: Values | undefined, where = "on the spectrum"): Float64Array | string {
  if (!values) return "This bound needs the eigenvalues of a normal matrix.";
  const [low, high] = extent(values.re);
  const isDefinite = !values.im && Math.sign(low) === Math.sign(high) && eigenvalueRatio(values) < Infinity;
  return isDefinite ? values.re.map(Math.abs).sort() : `The preconditioned matrix is not definite ${where}.`;
}
