import type { Problem } from "../../numerics/core/problem.ts";
import { definitenessOf } from "../../numerics/core/spectra/definiteness.ts";
import { ritzSpectrum } from "../../numerics/core/spectra/estimates.ts";
import { closedFormOf, exactSpectrum } from "../../numerics/core/spectra/exact.ts";
import { roundingIn, SINGULAR, type Spectrum } from "../../numerics/core/spectra/spectrum.ts";
import type { Preconditioned } from "../../numerics/core/system.ts";
import { multiply } from "../../numerics/linalg/sparse/csr.ts";
import type { Definiteness } from "../../numerics/linalg/sparse/definiteness.ts";
import { difference, largestPart, type Values } from "../../numerics/linalg/values.ts";
import type { Task } from "../../numerics/task.ts";
import { thin, type Thinned } from "../../numerics/theory/thinning.ts";
import { commutesWithMatrix } from "./probes.ts";
import { relaxedSpectrum } from "./relaxation.ts";

/** A spectrum, ready to draw and to explain. */
export interface SpectrumSummary extends Thinned, Pick<Spectrum, "source" | "isNormal" | "isSensitive"> {
  /** How many eigenvalues have a negative real part. Ritz values do not tell. */
  readonly negatives?: number;
  /** What is shown of A itself, if it is Hermitian. */
  readonly definiteness?: Definiteness;
  /** A is normal, and M does not commute with it. So M mixes the eigenvectors of A. */
  readonly mixes?: boolean;
}

/** Up to this many unknowns, all eigenvalues come at once. */
const QUICK = 200;

export function* residualOf({ matrix }: Problem, b: Values, x: Values): Task<Values> {
  return largestPart(x) === 0 ? b : difference(b, yield* multiply(matrix, x));
}

/** The best that can be had. If that takes a while, `onEstimate` first gets Ritz values. */
export function* summariseSpectrum(
  preconditioned: Preconditioned,
  r0: Values,
  onEstimate?: (summary: SpectrumSummary) => void,
): Task<SpectrumSummary> {
  const { system, plan } = preconditioned;
  const mixes = system.facts.isNormal && plan.form !== "changing" && !(yield* commutesWithMatrix(preconditioned));
  const formula =
    (yield* closedFormOf(preconditioned)) ?? (yield* system.once("relaxed", () => relaxedSpectrum(preconditioned)));
  function* summaryOf(spectrum: Spectrum): Task<SpectrumSummary> {
    const definiteness = yield* definitenessOf(system, plan.form === "identity" ? spectrum : undefined);
    return { ...(yield* summarise(spectrum, r0)), definiteness, mixes };
  }
  const estimate = formula || r0.re.length <= QUICK ? undefined : yield* summaryOf(yield* ritzSpectrum(preconditioned));
  if (estimate) onEstimate?.(estimate);
  const exact = formula ?? (yield* exactSpectrum(preconditioned));
  return exact ? yield* summaryOf(exact) : estimate!;
}

function* summarise({ source, isNormal, isSensitive, values, project }: Spectrum, r0: Values): Task<SpectrumSummary> {
  const zero = source === "dense" ? roundingIn({ source, values }) : SINGULAR * largestPart(values);
  const negatives = source === "ritz" ? undefined : values.re.reduce((count, x) => count + Number(x < -zero), 0);
  return { source, isNormal, isSensitive, negatives, ...(yield* thin(values, project && (yield* project(r0)))) };
}
