import { acos, cos } from "../elementary/trigonometry.ts";
import type { Complex } from "../linalg/complex.ts";
import { hessenbergEigenvalues } from "../linalg/dense/hessenberg.ts";
import { denseZeros } from "../linalg/dense/matrix.ts";
import { symmetricEigensystem } from "../linalg/dense/symmetric.ts";
import { largestPart, listOf } from "../linalg/values.ts";
import type { Task } from "../task.ts";

export interface BestFit {
  at(v: number): number;
  readonly zeros: Complex[];
  readonly poles: Complex[];
  /** The largest error, and where it peaks. */
  readonly error: number;
  readonly peaks: number[];
}

/** Coefficients of the Chebyshev polynomials T₀, T₁, … */
type Series = number[];

const [INTERVALS, MOST_EXCHANGES] = [8000, 30];

/**
 * The quotient of two polynomials of degree t ≥ 1 that is nearest to f on [−1, 1], by Remez's exchange. Its error takes its
 * largest size 2t + 2 times, with alternating signs. The search starts from Chebyshev points, which must be near those.
 */
export function* remez(f: (v: number) => number, t: number): Task<BestFit> {
  const grid = Float64Array.from({ length: INTERVALS + 1 }, (_, g) => -cos((Math.PI * g) / INTERVALS));
  const wanted = grid.map(f);
  let reference = Array.from({ length: 2 * t + 2 }, (_, i) => Math.round((INTERVALS * i) / (2 * t + 1)));
  for (let exchanges = 1; ; exchanges++) {
    const peaks = reference.map((g) => grid[g]);
    const [p, q] = yield* levelled(peaks, peaks.map(f), t);
    const at = (v: number): number => sumOf(p, v) / sumOf(q, v);
    const errors = wanted.map((value, g) => value - at(grid[g]));
    const next = peaksOf(errors);
    yield;
    if (exchanges === MOST_EXCHANGES || next.length !== reference.length || next.every((g, i) => g === reference[i]))
      return { at, zeros: yield* rootsOf(p), poles: yield* rootsOf(q), error: largestPart({ re: errors }), peaks };
    reference = next;
  }
}

/**
 * The p and q for which f − p/q = ±η in turn at the points v. With the weights w of a divided difference, which sums any
 * polynomial of degree 2t to zero, η is an eigenvalue of a symmetric matrix of order t + 1.
 */
function* levelled(v: readonly number[], f: readonly number[], t: number): Task<[p: Series, q: Series]> {
  const w = v.map((vi, i) => 1 / v.reduce((product, vl, l) => (l === i ? product : product * (vi - vl)), 1));
  const dot = (x: readonly number[], y: readonly number[]): number =>
    w.reduce((sum, weight, i) => sum + Math.abs(weight) * x[i] * y[i], 0);
  const valuesOf = (series: Series): number[] => v.map((vi) => sumOf(series, vi));
  const basis: Series[] = [];
  const combined = (shares: readonly number[]): Series =>
    Array.from({ length: t + 1 }, (_, a) => basis.reduce((sum, series, j) => sum + shares[j] * series[a], 0));
  const projected = (values: readonly number[]): Series => combined(basis.map((each) => dot(valuesOf(each), values)));
  for (let degree = 0; degree <= t; degree++) {
    const along = projected(v.map((vi) => cos(degree * acos(vi))));
    const rest = along.map((share, a) => Number(a === degree) - share);
    const norm = Math.sqrt(dot(valuesOf(rest), valuesOf(rest)));
    basis.push(rest.map((share) => share / norm));
  }
  const sampled = basis.map(valuesOf);
  const signed = sampled.map((values) => values.map((value, i) => Math.sign(w[i]) * f[i] * value));
  const { values: levels, rows } = yield* symmetricEigensystem(t + 1, (a, b) => dot(signed[a], sampled[b]));
  // The denominators are orthogonal, so at most one keeps its sign, and has no pole among the points.
  const denominators = Array.from(levels, (_, j) => combined(rows.map((row) => row[j])));
  const chosen = denominators.map(valuesOf).findIndex((q) => q.every((value) => value * q[0] > 0));
  if (chosen < 0) throw new Error("Every levelled fit has a pole in the interval.");
  const q = denominators[chosen];
  return [projected(valuesOf(q).map((value, i) => (f[i] - levels[chosen] * Math.sign(w[i])) * value)), q];
}

/** Where the error is largest within each run of one sign. */
function peaksOf(errors: Float64Array): number[] {
  const peaks = [0];
  for (let g = 1; g < errors.length; g++) {
    const last = errors[peaks[peaks.length - 1]];
    if (errors[g] * last < 0) peaks.push(g);
    else if (Math.abs(errors[g]) > Math.abs(last)) peaks[peaks.length - 1] = g;
  }
  return peaks;
}

/** Clenshaw's recurrence. */
function sumOf(series: Series, v: number): number {
  let next = 0;
  let after = 0;
  for (let a = series.length - 1; a > 0; a--) {
    const current = series[a] + 2 * v * next - after;
    after = next;
    next = current;
  }
  return series[0] + v * next - after;
}

/** The eigenvalues of the matrix that multiplies T₀ … T_{t−1} by v, where the series is zero. */
function* rootsOf(series: Series): Task<Complex[]> {
  const t = series.length - 1;
  const H = denseZeros(t, false);
  for (let j = 0; j < t; j++) {
    const up = j === 0 ? 1 : 0.5;
    if (j > 0) H.re[(j - 1) * t + j] = 0.5;
    if (j < t - 1) H.re[(j + 1) * t + j] = up;
    else for (let i = 0; i < t; i++) H.re[i * t + j] -= (up * series[i]) / series[t];
  }
  return listOf(yield* hessenbergEigenvalues(H));
}
