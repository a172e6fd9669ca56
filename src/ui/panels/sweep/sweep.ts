import { inTermsOf } from "../../../experiment/cost-names.ts";
import { costOf, SWEEP_MEASURES, type Prices, type SweepMeasure } from "../../../experiment/costs.ts";
import type { Measured } from "../../../experiment/sweeps/point.ts";
import { pointsOf } from "../../../experiment/sweeps/sweep.ts";
import { withNumbers } from "../../../experiment/sweeps/variables.ts";
import { messageOf } from "../../../numerics/errors.ts";
import { formatNumber } from "../../../numerics/format.ts";
import { KINDS } from "../../../numerics/problems/kinds.ts";
import { sourceOf } from "../../live/source.ts";
import { complain } from "../../state/screen.ts";
import { currentExperiment, edit, replace } from "../../state/store.ts";
import { isShown } from "../../state/view.ts";
import { namesOf, viewChoice, type Amount, type Choice, type PanelContent, type PanelDescriptor } from "../panel.ts";
import { blockPriceOf, costFormula, hasBlocks, offeredCosts, priceOf } from "../shared.ts";
import { drawHeatMap, drawLine, type Sample } from "./figures.ts";
import { planSweep, type Plan } from "./plan.ts";

export const sweep: PanelDescriptor = {
  id: "sweep",
  title: "Sweep",
  summary: "Repeats the selected run over one or two parameters, and marks the best.",

  prepare({ scene, size, ask, lanes }) {
    const { selected: run } = scene;
    if (!run) return () => ({});
    const hasError = KINDS[scene.problem?.kind ?? "system"].isJudgedByError === true;
    const measure = scene.experiment.view.sweep?.measure ?? (hasError ? "error" : "iterations");
    const plan = planSweep(scene, run);
    const controls = controlsOf(plan, measure, hasError || measure === "error", offeredCosts(scene, measure));
    if (!run.spectrum || !run.design) return () => ({ ...controls, message: run.solved?.message });
    const axes = plan.axes.map(({ path, values }) => ({ path, values }));
    const source = sourceOf(plan.neutral, new Map(Object.entries(scene.source!.files)));
    const parts = run.options.isHeavy ? 1 : lanes;
    const answers = Array.from({ length: parts }, (_, part) => {
      const input = {
        source,
        experiment: plan.neutral,
        run: run.index,
        axes,
        withKappa: measure === "kappa",
        part,
        parts,
      };
      const family = JSON.stringify([run.options.family, axes, input.withKappa]);
      return ask(`part ${part}`, "sweep", input, { ...run.options, lane: part, family, waitsForRelease: true });
    });

    return () => {
      const prices = [priceOf(scene), ...(hasBlocks(scene) ? [blockPriceOf(scene)] : [])];
      const samples = pointsOf(axes).map((values, i): Sample => {
        const { output, partial } = answers[i % parts];
        const measured = (output ?? partial)?.get(i);
        return {
          values,
          isDone: measured !== undefined,
          height: measured ? heightOf(measured, measure, scene.experiment.view) : undefined,
        };
      });
      const best = samples.reduce<Sample | undefined>(
        (leader, each) => (each.height! < (leader?.height ?? Infinity) ? each : leader),
        undefined,
      );
      const canAdopt = axes.every(({ path }) => isShown(scene.experiment.view, path));
      const adopt = ({ values }: Sample): void => {
        if (!canAdopt) return;
        try {
          replace(
            withNumbers(
              { ...plan.fixed, view: currentExperiment().view },
              axes.map(({ path }, i) => [path, values[i]]),
            ),
          );
        } catch (error) {
          complain(messageOf(error));
        }
      };
      const title =
        measure === "cost" ? costFormula(scene) : inTermsOf(scene.problem?.kind, SWEEP_MEASURES[measure].axis);
      const frames = (axes.length === 1 ? drawLine : drawHeatMap)({
        size,
        axes: plan.axes,
        samples,
        best,
        title,
        colour: run.colour,
        adopt,
      });
      const where = best?.values
        .map(
          (value, i) =>
            `${plan.axes[i].label.replace(/^[A-Z]/, (first) => first.toLowerCase())} = ${formatNumber(value)}`,
        )
        .join(", ");
      const done = samples.filter(({ isDone }) => isDone).length;
      const none =
        measure === "kappa"
          ? "κ needs every eigenvalue, and they cannot be had here."
          : measure === "error"
            ? "Only a blurred picture has this measure."
            : "No point converged.";
      const isAtEnd = best?.values.some((value, i) => value === samples[samples.length - 1].values[i]);
      const verdict = best
        ? `Run ${run.index + 1} is best at ${where} (${title}: ${formatNumber(best.height!, 4)})${isAtEnd ? ", where the range ends: ⋯ widens it" : ""}.`
        : none;
      const caption =
        answers.find(({ error }) => error)?.error ??
        (done < samples.length ? `Solving: ${done} of ${samples.length} points.` : verdict);
      return {
        ...controls,
        options: [...(controls.options ?? []), ...(measure === "cost" ? prices : [])],
        figure: {
          size,
          frames,
          description: `${title} against ${plan.axes.map(({ label }) => label).join(" and ")}. ${verdict}`,
        },
        caption,
        offer:
          canAdopt && best && done === samples.length ? { label: "Adopt the best", run: () => adopt(best) } : undefined,
      };
    };
  },
};

/** What a run that does not converge has spent says nothing, so it has no height. */
function heightOf(
  { status, iterations, work, kappa, error }: Measured,
  measure: SweepMeasure,
  prices: Prices,
): number | undefined {
  if (measure === "kappa") return kappa;
  if (measure === "error") return error;
  return status === "converged" ? costOf(measure, iterations, work, prices) : undefined;
}

function controlsOf(
  { variables, axes }: Plan,
  measure: SweepMeasure,
  hasError: boolean,
  costs: Choice["options"],
): PanelContent {
  const known = namesOf(SWEEP_MEASURES);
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
      viewChoice("Measure", "sweep.measure", measure, {
        ...(hasError && { error: known.error }),
        ...costs,
        ...(measure === "gradients" && { gradients: known.gradients }),
        kappa: known.kappa,
        matvecs: "Products",
        cost: "Cost",
      }),
      menu("x", "Against", axes[0].path, names),
      menu("y", "And against", axes[1]?.path ?? "", { "": "and …", ...others }),
    ],
    options: ends,
  };
}
