import { findUnknown, type Recording } from "../numerics/core/driver/replay.ts";
import type { RunSpec } from "../numerics/core/parameters.ts";
import { largestPart, type Values } from "../numerics/linalg/values.ts";
import type { Polynomial } from "../numerics/polynomials/polynomial.ts";
import type { Task } from "../numerics/task.ts";
import type { OfSystem } from "./inputs.ts";

/** A preconditioner p(λ), or the x_k(λ) of a whole solve. Either way the residual polynomial is 1 − λ times it. */
export type Subject =
  | { readonly polynomial: Polynomial }
  | { readonly recording: Recording; readonly step: number }
  /** A user's solver, which runs again. `residuals` are those of its first run. */
  | OfSystem<{ readonly run: RunSpec; readonly residuals: readonly number[]; readonly step: number }>;

/** A subject's values at some points. */
export type Evaluate = (subject: Subject, points: Values) => Task<Values>;

/** It is sampled between the breaks, most finely near them, and at the given eigenvalues, which must be few. */
export type CurveRequest = { subject: Subject; breaks: readonly number[]; degree: number; eigenvalues?: Values };

export interface Curve {
  readonly points: Float64Array;
  readonly values: Values;
  /** Where the residual polynomial is too steep to evaluate. */
  readonly unknown?: Uint8Array;
}

const SAMPLES_PER_RIPPLE = 8;
const MOST_SAMPLES = 12_000;

/** A polynomial ripples fastest near the ends of its interval, so the points crowd there as Chebyshev's do. */
function samplePoints(breaks: readonly number[], degree: number): number[] {
  const span = breaks[breaks.length - 1] - breaks[0];
  const density = Math.min(MOST_SAMPLES, 300 + SAMPLES_PER_RIPPLE * degree);
  const between = breaks.slice(1).flatMap((to, i) => {
    const count = Math.ceil(24 + density * Math.sqrt((to - breaks[i]) / span));
    return Array.from(
      { length: count },
      (_, j) => to - (to - breaks[i]) * Math.cos((Math.PI * (j + 1)) / (2 * count)) ** 2,
    );
  });
  return [breaks[0], ...between];
}

export function* sampleCurve(evaluate: Evaluate, { subject, breaks, degree, eigenvalues }: CurveRequest): Task<Curve> {
  const inView = (x: number): boolean => x >= breaks[0] && x <= breaks[breaks.length - 1];
  const extra = eigenvalues && !eigenvalues.im ? [...eigenvalues.re].filter(inView) : [];
  const points = { re: Float64Array.from(new Set([...samplePoints(breaks, degree), ...extra])).sort() };
  const values = yield* evaluate(subject, points);
  if (extra.length === 0) return { points: points.re, values };
  const isSteep = yield* findUnknown((at) => evaluate(subject, at), points, values, largestPart(eigenvalues!));
  // A break may lie on an eigenvalue, so steepness counts there too, but not where R has merely overflowed.
  const unknown = isSteep.map((flag, i) => Number(flag && extra.includes(points.re[i])));
  return { points: points.re, values, unknown };
}
