import { moduliOf, type Values } from "../linalg/values.ts";
import type { Eigensystem } from "../problems/problem.ts";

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

/** max |λ| / min |λ|. Infinite for a matrix that is singular to working precision. */
export function eigenvalueRatio(values: Values): number {
  const [least, greatest] = moduliOf(values);
  return least > SINGULAR * greatest ? greatest / least : Infinity;
}
