// What the lab says of a smoother, and of the cycle that it is in.
import { formatNumber, formatRate } from "../../numerics/format.ts";
import { moduliOf, type Values } from "../../numerics/linalg/values.ts";
import { iterationValues } from "../../numerics/toolkit/deflation/iteration-matrix.ts";
import type { SpectrumSummary } from "../running/spectra.ts";

/** max |1 − x|: the spectral radius of I − M⁻¹A, or the largest |R| from the values of λp(λ). */
export function radiusAround(image: Values): number {
  return moduliOf(iterationValues(image, 1))[1];
}

/** What a whole cycle does to the error, from the spectrum of M⁻¹A. */
export function describeRate({ values, source, isSensitive }: SpectrumSummary): string {
  const rate = radiusAround(values);
  const size = rate < 1e-12 ? "0" : rate < 0.9 ? formatNumber(rate, 2) : formatRate(rate);
  if (source === "ritz") return `Ritz values put the cycle's rate at ${size}.`;
  return `The cycle's true rate is ${isSensitive ? "about " : ""}${size}.`;
}

/** `isLocal` if it is that of an endless grid. */
export function describeSmoothing(mu: number, isLocal: boolean): string {
  const factor = `μ = ${mu < 0.9 ? formatNumber(mu, 2) : formatRate(mu)}`;
  return isLocal ? `Far from the walls, the smoothing factor is ${factor}.` : `Smoothing factor ${factor}.`;
}
