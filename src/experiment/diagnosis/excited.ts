// The eigenvalues that the first residual excites.
import { plural } from "../../numerics/format.ts";
import { extent, type Values } from "../../numerics/linalg/values.ts";
import type { SpectrumSummary } from "../running/spectra.ts";

/** A share of ‖r₀‖² below this is rounding. */
const FAINTEST_SHARE = 1e-22;

export function isExcited({ shares }: SpectrumSummary, i: number): boolean {
  return !shares || shares[i] > FAINTEST_SHARE;
}

/** The entries of `list`, which has one for each eigenvalue, that belong to excited ones. */
export function onExcited(spectrum: SpectrumSummary, list: Float64Array): Float64Array {
  return excitesAll(spectrum) ? list : list.filter((_, i) => isExcited(spectrum, i));
}

function excitesAll({ shares }: SpectrumSummary): boolean {
  return !shares || extent(shares)[0] > FAINTEST_SHARE;
}

/**
 * How many entries of `list`, which has one for each eigenvalue, lie strictly between two limits. It counts only the
 * eigenvalues that r₀ excites, since no solver needs to be small on the others.
 */
export function countExcited(
  { values, counts, shares }: SpectrumSummary,
  list = values.re,
  from = -Infinity,
  to = Infinity,
): number {
  let sum = 0;
  for (let i = 0; i < list.length; i++) {
    if (list[i] > from && list[i] < to && (!shares || shares[i] > FAINTEST_SHARE)) sum += counts[i];
  }
  return sum;
}

/** max |1 − λp(λ)| over the excited eigenvalues. */
export function largestResidual(spectrum: SpectrumSummary, { re, im }: Values): number {
  let most = 0;
  for (let i = 0; i < re.length; i++) {
    const size = im ? Math.sqrt((1 - re[i]) ** 2 + im[i] ** 2) : Math.abs(1 - re[i]);
    if (!(size <= most) && isExcited(spectrum, i)) most = Number.isNaN(size) ? Infinity : size;
  }
  return most;
}

export function nounOf(spectrum: SpectrumSummary): string {
  if (spectrum.source === "ritz") return "Ritz value";
  return excitesAll(spectrum) ? "eigenvalue" : "excited eigenvalue";
}

/** "1 eigenvalue lies", "About 310 eigenvalues lie". */
export function howMany(spectrum: SpectrumSummary, count: number, [one, many]: readonly [string, string]): string {
  return `${spectrum.isWhole ? "" : "About "}${plural(count, nounOf(spectrum))} ${count === 1 ? one : many}`;
}
