// When a run has a polynomial in λ, and what is wrong with it.
import { KINDS } from "../../numerics/core/kinds.ts";
import { plural } from "../../numerics/format.ts";
import { extent, type Interval, type Values } from "../../numerics/linalg/values.ts";
import type { Region } from "../../numerics/polynomials/design.ts";
import type { Run } from "../run-spec.ts";
import type { RunOutcome } from "../running/solve-run.ts";
import type { SpectrumSummary } from "../running/spectra.ts";
import { misfit } from "./intervals.ts";

type Outcome = Pick<RunOutcome, "status" | "kind" | "recording" | "transcript" | "design">;

/** Why a second run of a user's solver would not show its polynomial. */
function whyNotAgain({ spec }: Run, { transcript, design }: Outcome): string | undefined {
  if (transcript?.opaque) return transcript.opaque;
  if (transcript?.ignoresPreconditioner)
    return "Your code never calls precondition(r), so its polynomial is not in the matrix whose spectrum is shown.";
  if (spec.solver.sweeps) return "The lab finds the polynomial of your code only if there are no sweeps before it.";
  if (design?.traits.form === "changing")
    return "The lab finds the polynomial of your code only if the preconditioner is one fixed matrix.";
  return undefined;
}

/** Whether its solver is a user's code, whose polynomial a second run may show. */
export function canRunAgain(run: Run, outcome: Outcome): boolean {
  return outcome.transcript?.opaque === null && !whyNotAgain(run, outcome);
}

/** Why a whole solve multiplies the residual by no function of these eigenvalues. */
export function whyNoPolynomial(run: Run, { isNormal }: SpectrumSummary, outcome?: Outcome): string | undefined {
  const { polynomialIn } = run.theory();
  if (outcome?.status === "refused") return "This run was refused, so it has no polynomial.";
  if (run.theory().rule === "unknown") return outcome && whyNotAgain(run, outcome);
  if (outcome && !outcome.recording)
    return (
      (typeof polynomialIn === "string" ? undefined : polynomialIn.none) ??
      KINDS[outcome.kind].noPolynomial ??
      "This preconditioner is not one fixed matrix, so the residual is no polynomial in any one matrix."
    );
  if (typeof polynomialIn !== "string" || polynomialIn === "A" || (isNormal && !run.base)) return undefined;
  return `This solver's polynomial is in ${polynomialIn}. It is drawn over λ only for a normal matrix with no base preconditioner, where it is sure to be a function of the eigenvalues.`;
}

/** What a solve does to the components of the residual or the error along the eigenvectors of A. */
export function effectOnComponents(
  { base, spectrum }: Run & { readonly spectrum?: SpectrumSummary },
  { recording, kind }: Outcome,
  of: "error" | "residual",
): string {
  if (of === "error" && KINDS[kind].isJudgedByError)
    return "The error is against the sharp picture, so it includes the noise that the run lets in.";
  const A = KINDS[kind].matrix;
  if (spectrum?.mixes) return `Its preconditioner mixes the eigenvectors of ${A}, so no polynomial in λ links the two.`;
  if (!recording || !spectrum) return "";
  return base
    ? `Its preconditioner commutes with ${A}, so components with different eigenvalues do not mix.`
    : "Each component has been multiplied by |R(λ)| of the whole solve.";
}

/** Where samples of p have the wrong sign within the spectrum, if that matters to the run's solver. */
export function wrongSignOf(
  run: Run,
  { values: eigenvalues, counts, source }: SpectrumSummary,
  image: Values,
  { points, values }: { points: Float64Array; values: Values },
): { stretches: Interval[]; words: string } | undefined {
  const [low, high] = extent(eigenvalues.re);
  const needsDefinite = run.solver.needs.preconditioner === "definite";
  if (values.im || eigenvalues.im || (low < 0 && high > 0 && !needsDefinite)) return undefined;
  const sign = high > 0 ? 1 : -1;
  const stretches: [number, number][] = [];
  points.forEach((lambda, i) => {
    if (!(sign * values.re[i] <= 0) || lambda < low || lambda > high) return;
    if (stretches.at(-1)?.[1] === points[i - 1] && stretches.length > 0) stretches.at(-1)![1] = lambda;
    else stretches.push([lambda, lambda]);
  });
  if (stretches.length === 0) return undefined;
  const count = counts.reduce((sum, each, i) => sum + (sign * image.re[i] * eigenvalues.re[i] < 0 ? each : 0), 0);
  const [where, noun] = [`p(λ) ${sign > 0 ? "≤" : "≥"} 0`, source === "ritz" ? "Ritz value" : "eigenvalue"];
  if (count === 0) return { stretches, words: `${where}, but no ${noun} lies there.` };
  const loss = needsDefinite ? " and the solver loses its guarantee" : "";
  return {
    stretches,
    words: `${where} at ${plural(count, noun)}, so ${source === "ritz" ? "p(A) may not be definite" : `p(A) is not definite${loss}`}.`,
  };
}

/** A region given by hand goes stale when the matrix or the base changes under it. `span` is that of the real parts. */
export function staleness(
  shape: Required<Region>[keyof Region],
  span: Interval,
  isReal: boolean,
  name: string,
): string | undefined {
  const ends = "centre" in shape ? [shape.centre - shape.semiAxes[0], shape.centre + shape.semiAxes[0]] : shape.flat();
  const [from, to] = extent(ends);
  if (!isReal) return to < span[0] || from > span[1] ? `It lies beside ${name}.` : undefined;
  const fault = misfit([from, to], span);
  return fault && `It ${fault === "short" ? "misses the end of" : "goes far beyond"} ${name}.`;
}
