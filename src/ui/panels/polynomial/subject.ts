import { canRunAgain } from "../../../experiment/diagnosis/polynomial.ts";
import type { Spec } from "../../../experiment/experiment.ts";
import type { SpectrumSummary } from "../../../experiment/running/spectra.ts";
import type { View } from "../../../experiment/schema/view.ts";
import { isShown } from "../../../experiment/shown.ts";
import { KINDS } from "../../../numerics/core/kinds.ts";
import { isShares } from "../../../numerics/core/parameters.ts";
import { timesTop } from "../../../numerics/core/spectra/top.ts";
import type { JsonScalar } from "../../../numerics/linalg/complex.ts";
import type { Region } from "../../../numerics/polynomials/design.ts";
import { degreeOf, isComplexPolynomial } from "../../../numerics/polynomials/polynomial.ts";
import type { Subject } from "../../../workers/sampling.ts";
import type { AskOptions } from "../../live/asker.ts";
import { unlabelled, type RunScene } from "../../live/run-scene.ts";
import type { BuiltScene } from "../panel.ts";
import { about, lightly } from "../shared.ts";

export interface RunWithSpectrum extends RunScene {
  readonly spectrum: SpectrumSummary;
  /** The name of λ, if the spectrum is not that of the run's own matrix. */
  readonly variable?: string;
}

export type Of = "preconditioner" | "solve";

/** Which polynomial of a run is drawn, and an upper bound on its degree. */
export function subjectOf(
  { solved, design, answered }: RunScene,
  of: Of,
  step: number,
): { subject: Subject; degree: number } | undefined {
  const polynomial = design?.polynomial;
  if (of === "preconditioner") return polynomial && { subject: { polynomial }, degree: degreeOf(polynomial) + 1 };
  if (!solved) return undefined;
  const { recording, history } = solved;
  const shown = Math.min(step, recording?.steps ?? history.residuals.length - 1);
  const degree = history.work.matvecs[shown];
  if (recording) return { subject: { recording, step: shown }, degree };
  if (!answered.source || !canRunAgain(answered, solved)) return undefined;
  const subject = {
    source: answered.source,
    run: unlabelled(answered.spec),
    residuals: history.residuals,
    step: shown,
  };
  return { subject, degree };
}

/** Sampling needs no matrix, unless a user's code must run again. */
export function routeFor(run: RunScene, of: Of, subject: Subject): AskOptions {
  return ("run" in subject ? about : lightly)(run, of);
}

/** What can be dragged in the plane of λ, and where in the experiment it is kept. */
export interface Shape extends Region {
  readonly path: string;
  readonly roots?: readonly JsonScalar[];
  /** If the interval is kept as shares: what they are shares of. */
  readonly top?: number;
  /** Whether the view offers a part, such as `interval.0`, to be moved. */
  readonly offers: (part: string) => boolean;
}

/** That of the run's polynomial, or else of its solver. A value given by hand is there at once; "auto" takes a job. */
export function shapeOf(run: RunScene, view: View): Shape {
  const owner = run.hasPolynomial ? "preconditioner" : "solver";
  const spec = run.spec[owner] as Spec;
  const designed = run.design?.regions[owner] ?? {};
  const isIdle = owner === "solver" && Object.keys(designed).length === 0;
  return shapeAt(run.index, owner, isIdle ? { id: spec.id } : spec, designed, run.design?.shares[owner]?.top, view);
}

/** That of the method at a path within a run. */
export function shapeAt(
  index: number,
  owner: string,
  spec: Spec,
  designed: Region,
  top: number | undefined,
  view: View,
): Shape {
  const given = (["interval", "intervals", "ellipse"] as const).flatMap((kind) => {
    const value = spec[kind];
    if (isShares(value)) return [[kind, top === undefined ? undefined : timesTop(value.shares, top)]];
    return value ? [[kind, typeof value === "string" ? designed[kind] : value]] : [];
  });
  return {
    path: `runs.${index}.${owner}`,
    top,
    offers: (part) => isShown(view, `${owner}.${part}`),
    ...Object.fromEntries(given),
    roots: Array.isArray(spec.roots) ? spec.roots : undefined,
  };
}

/** Whether the real axis would miss its eigenvalues, its region or its polynomial. */
export function leavesAxis({ spectrum, design }: RunWithSpectrum, { ellipse, roots }: Shape): boolean {
  return (
    spectrum.values.im !== undefined ||
    ellipse !== undefined ||
    roots?.some((root) => typeof root !== "number") === true ||
    (design?.polynomial !== undefined && isComplexPolynomial(design.polynomial))
  );
}

export function intervalsOf({ interval, intervals }: Region): NonNullable<Region["intervals"]> {
  return intervals ?? (interval ? [interval] : []);
}

/** "λ", or the matrix too if it is not A. */
export function variableOf({ problem }: BuiltScene, { base, variable }: RunWithSpectrum): string {
  if (variable) return variable;
  const matrix = `${base ? "M⁻¹" : ""}${KINDS[problem.kind].matrix}`;
  return matrix === "A" ? "λ" : `λ of ${matrix}`;
}
