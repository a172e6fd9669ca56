import { sweepMeasuresIn, type SweepMeasure } from "../../../experiment/costs.ts";
import { onScreen } from "../../../experiment/schema/on-screen.ts";
import { isShown } from "../../../experiment/shown.ts";
import {
  bestOf,
  caveatOf,
  hasInnerSolves,
  nameOf,
  sampleOf,
  verdictOf,
  type Sample,
} from "../../../experiment/sweeps/samples.ts";
import { experimentAt, pointsOf } from "../../../experiment/sweeps/sweep.ts";
import { KINDS } from "../../../numerics/core/kinds.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { RunScene } from "../../live/run-scene.ts";
import { sourceOf } from "../../live/source.ts";
import { complain } from "../../state/screen.ts";
import { currentExperiment, edit, replace } from "../../state/store.ts";
import { costFormula, offeredCosts, pricesOf } from "../costs.ts";
import { viewChoice, type Amount, type Choice } from "../options.ts";
import { sentences, type BuiltScene, type PanelContent, type PanelContext, type PanelDescriptor } from "../panel.ts";
import { drawHeatMap, drawLine } from "./figures.ts";
import { planSweep, type Plan } from "./plan.ts";
import { samplesTable } from "./table.ts";

export const sweep: PanelDescriptor = {
  title: "Sweep",
  summary: "Repeats the selected run over one or two parameters, and marks its best setting.",

  prepare(context) {
    const { scene, size } = context;
    const { selected: run } = scene;
    if (!run) return () => ({});
    const [plan, measure] = [planSweep(scene, run), measureOf(scene)];
    const controls = controlsOf(scene, plan, measure);
    if (plan.isWaiting) return () => controls;
    const gather = askForSamples(context, run, plan, measure);

    return () => {
      const [{ axes }, { samples, isStopped, error }] = [plan, gather()];
      const { kind } = scene.problem;
      const title =
        measure === "cost" ? costFormula(scene) : nameOf(measure, kind, hasInnerSolves(samples), scene.catalogue);
      const isComplete = samples.every(({ found }) => found !== undefined);
      const best = isComplete ? bestOf(axes, samples, measure, kind) : undefined;
      const adopt = axes.every(({ path }) => isShown(scene.experiment.view, path))
        ? (sample: Sample): void => adoptPoint(plan, sample)
        : undefined;
      const drawing = { size, axes, samples, best, title, colour: run.colour, adopt };
      const verdict = error ?? verdictOf(drawing, run.index, measure, isStopped);
      const absences = plan.absent.map((path) => `Run ${run.index + 1} has no “${path}” to vary.`);
      const caption = sentences(...absences, verdict, isComplete && caveatOf(samples, measure));
      return {
        ...controls,
        frames: (axes.length === 1 ? drawLine : drawHeatMap)(drawing),
        description: `${title} against ${axes.map(({ label }) => label).join(" and ")}. ${caption}`,
        caption,
        table: () => samplesTable(axes, samples, measure, scene.catalogue),
        offer: adopt && best && { label: "Adopt the best", run: () => adopt(best) },
      };
    };
  },
};

function measureOf({ experiment, problem }: BuiltScene): SweepMeasure {
  const { kind } = problem;
  const usual = KINDS[kind].isJudgedByError ? "error" : KINDS[kind].ownSteps ? "inner" : "iterations";
  return experiment.view.sweep?.measure ?? usual;
}

function askForSamples(
  { scene, ask, lanes }: PanelContext,
  run: RunScene,
  plan: Plan,
  measure: SweepMeasure,
): () => { samples: Sample[]; isStopped: boolean; error?: string } {
  const axes = plan.axes.map(({ path, values, shape }) => ({ path, values, shape }));
  const source = sourceOf(plan.neutral, new Map(Object.entries(scene.source.files)));
  const extras = { withKappa: measure === "kappa", isTimed: measure === "totalSeconds" };
  // Workers that run side by side disturb one another's times.
  const parts = run.options.isHeavy || extras.isTimed ? 1 : lanes;
  const family = JSON.stringify([run.options.family, axes, extras]);
  const answers = Array.from({ length: parts }, (_, part) => {
    const input = { source, experiment: plan.neutral, run: run.index, axes, extras, part, parts };
    return ask(`part ${part}`, "sweep", input, { ...run.options, lane: part, family, waitsForRelease: true });
  });
  return () => ({
    samples: pointsOf(axes).map((values, i) => {
      const { output, partial } = answers[i % parts];
      const found = (output ?? partial)?.get(i);
      return sampleOf(
        values,
        typeof found === "string" ? onScreen(found, scene.experiment, scene.catalogue) : found,
        measure,
        scene.experiment.view,
      );
    }),
    isStopped: answers.some(({ isStopped }) => isStopped),
    error: answers.find(({ error }) => error)?.error,
  });
}

function adoptPoint({ fixed, axes }: Plan, { values }: Sample): void {
  const adopted = experimentAt({ ...fixed, view: currentExperiment().view }, axes, values);
  if (adopted instanceof InputError) complain(onScreen(adopted.message, fixed));
  else replace(adopted);
}

function measuresOf(scene: BuiltScene, chosen: SweepMeasure): Choice["options"] {
  const { kind } = scene.problem;
  const isNested = KINDS[kind].ownSteps !== undefined || scene.selected?.solved?.inner?.[0] !== undefined;
  const { error, inner, kappa } = sweepMeasuresIn(scene.catalogue);
  const { iterations: _, ...costs } = offeredCosts(scene, chosen);
  return {
    ...((KINDS[kind].isJudgedByError || chosen === "error") && { error: error.name }),
    iterations: nameOf("iterations", kind, isNested, scene.catalogue).replace(/^./, (first) => first.toUpperCase()),
    ...((isNested || chosen === "inner") && { inner: inner.name }),
    ...costs,
    kappa: kappa.name,
    matvecs: "Products",
    cost: "Cost",
  };
}

function controlsOf(scene: BuiltScene, { variables, axes }: Plan, measure: SweepMeasure): PanelContent {
  const prices = measure === "cost" ? pricesOf(scene) : [];
  const names = Object.fromEntries(variables.map(({ path, label }) => [path, label]));
  const { [axes[0].path]: _, ...others } = names;
  const menu = (side: string, label: string, value: string, options: Choice["options"]): Choice => ({
    kind: "choice",
    label,
    value,
    options,
    set: (path) => edit(`view.sweep.${side}`, path ? { path } : undefined),
  });
  const ends = axes.flatMap(({ path, label, scale, isWhole }, i) =>
    (["from", "to"] as const).map((end, j): Amount => ({
      kind: "amount",
      label: `${label} ${end}`,
      value: scale.range[j],
      range: { integer: isWhole, slider: [Math.min(0, 2 * scale.range[0]), Math.max(0, 2 * scale.range[1])] },
      set: (value) => edit(`view.sweep.${"xy"[i]}`, { path, from: scale.range[0], to: scale.range[1], [end]: value }),
    })),
  );
  return {
    menus: [
      viewChoice("Measure", "sweep.measure", measure, measuresOf(scene, measure)),
      menu("x", "Against", axes[0].path, names),
      menu("y", "And against", axes[1]?.path ?? "", { "": "and …", ...others }),
    ],
    options: [...ends, ...prices],
  };
}
