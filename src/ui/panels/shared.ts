import { describeCondition, type Condition } from "../../experiment/diagnosis/matrix.ts";
import type { Experiment, RunSpec, Spec } from "../../experiment/experiment.ts";
import { lookUp } from "../../experiment/run-spec.ts";
import type { SpectrumSummary } from "../../experiment/running/spectra.ts";
import { selectedRun } from "../../experiment/shown.ts";
import { extent, moduliOf, type Interval, type Values } from "../../numerics/linalg/values.ts";
import type { AtStep, OfRun } from "../../workers/inputs.ts";
import type { Frame } from "../figure/figure.ts";
import { dots, inPlane, thinDots } from "../figure/marks.ts";
import type { ScaleKind } from "../figure/scale.ts";
import type { AskOptions } from "../live/asker.ts";
import { stepsOf, unlabelled, type RunScene } from "../live/run-scene.ts";
import { createMemo, memoised } from "../memo.ts";
import type { Colour } from "../theme.ts";
import type { BuiltScene } from "./panel.ts";

export const extentOf = memoised((list: Float64Array): Interval => extent(list));
const moduli = memoised((values: Values) => moduliOf(values));

const conditions = memoised((spectrum: SpectrumSummary) =>
  memoised((image: Values) => describeCondition(spectrum, image)),
);

export function conditionOf(spectrum: SpectrumSummary, image: Values): Condition | undefined {
  return conditions(spectrum)(image);
}

/** How far the shorter side of zero reaches, if it has less than a tenth of a linear axis. A rounded zero has no sign. */
export function squeezedSide({ re, im }: Values): number | undefined {
  const [low, high] = extentOf(re);
  const reach = Math.min(-low, high);
  return !im && reach > 1e-9 * (high - low) && reach < 0.1 * (high - low) ? reach : undefined;
}

/** Stretched, the axis is linear only up to the eigenvalue nearest zero. Unasked, it is stretched until both signs show. */
export function lambdaScale(values: Values, isStretched: boolean | undefined): ScaleKind {
  if (isStretched === undefined) {
    const reach = squeezedSide(values);
    return reach ? { near: reach / 3 } : "linear";
  }
  const [least, greatest] = moduli(values);
  return isStretched && greatest > 0 && greatest < Infinity
    ? { near: Math.min(Math.max(least, 1e-9 * greatest), greatest / 100) }
    : "linear";
}

/** For a panel whose λ is an eigenvalue of M⁻¹A, with the base M of the selected run. */
export function selectedBase(experiment: Experiment): Spec | undefined {
  const run: RunSpec | undefined = experiment.runs[selectedRun(experiment)];
  return run && lookUp(run).base;
}

export function ofRun({ source, experiment }: BuiltScene, run: RunScene): OfRun {
  return { source, stop: experiment.stop, run: unlabelled(run.spec) };
}

/** A run at the step of the slider, or at its last step if it ends sooner. */
export function atStep(scene: BuiltScene, run: RunScene): AtStep {
  return { ...ofRun(scene, run), step: Math.min(scene.step, stepsOf(run)) };
}

/** For a further job about a run. An earlier result stands in for it only while `topic` stays the same. */
export function about({ options }: RunScene, topic: string): AskOptions {
  return { ...options, family: `${options.family} ${topic}` };
}

/** The same for one that needs no matrix, and so goes to the light worker. */
export function lightly({ options }: RunScene, topic = ""): AskOptions {
  return { lane: "light", family: `${options.family} ${topic}` };
}

const eigenvalueDots = createMemo<ReturnType<typeof thinDots>>();

/** Eigenvalues in the complex plane. Ritz values are crosses, so that nobody takes them for the spectrum. */
export function addEigenvalues(frame: Frame, values: Values, { source }: SpectrumSummary, colour: Colour): void {
  const { x, y } = eigenvalueDots(values, frame.geometry, () => thinDots(frame, inPlane(values)));
  const [opacity, radius] = x.length > 300 ? [0.75, 1.1] : [1, 2.2];
  if (source === "ritz") frame.add(dots(x, y, { colour, shape: "cross", radius: 3, name: "Ritz value" }));
  else frame.add(dots(x, y, { colour, opacity, shape: "disc", radius, name: "Eigenvalue" }));
}
