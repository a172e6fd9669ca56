import { effectOnComponents } from "../../experiment/diagnosis/polynomial.ts";
import type { Components } from "../../experiment/running/pictures.ts";
import { KINDS } from "../../numerics/core/kinds.ts";
import { formatNumber } from "../../numerics/format.ts";
import { extent } from "../../numerics/linalg/values.ts";
import { Frame } from "../figure/figure.ts";
import { plotBox } from "../figure/layout.ts";
import { dots, line, thinDots, verticalRule } from "../figure/marks.ts";
import { clamp, hull, Scale } from "../figure/scale.ts";
import type { RunScene } from "../live/run-scene.ts";
import { runColumns, tableOf, valueColumns } from "./columns.ts";
import { stretchToggle, viewChoice } from "./options.ts";
import { sentences, type PanelContent, type PanelContext, type PanelDescriptor } from "./panel.ts";
import { atStep, extentOf, lambdaScale } from "./shared.ts";

/** Up to this many eigenvalues, a stalk joins each component to where it started. */
const MOST_STALKS = 200;

export const eigenvectors: PanelDescriptor = {
  title: "Error by eigenvector",
  summary: "Each component at the start and now, for a matrix with orthogonal eigenvectors.",

  prepare(context) {
    const { scene, ask } = context;
    const { selected: run } = scene;
    const { eigenvectors: settings, stretch = false } = scene.experiment.view;
    const { isNonlinear } = KINDS[scene.problem.kind];
    const field = isNonlinear ? "error" : (settings?.field ?? "error");
    const controls = {
      tabs: viewChoice("Components of", "eigenvectors.field", field, {
        error: "Error",
        ...(!isNonlinear && { residual: "Residual" }),
      }),
      options: [stretchToggle(stretch)],
    };
    if (!run?.solved) return () => controls;
    const { output, input, error } = ask("components", "components", atStep(scene, run), run.options);
    return () => ({
      ...controls,
      ...(output && input ? draw(context, run, output, input.step, field) : { message: error }),
    });
  },
};

function draw(
  { scene, size, axis }: PanelContext,
  run: RunScene,
  components: Components,
  step: number,
  field: "error" | "residual",
): PanelContent {
  const { eigenvalues } = components;
  const [first, now] = components[field];
  if (components.residual[0].every((size) => size === 0) && !first.some(Boolean))
    return { message: "The start solves the system, so there are no components to show." };
  const top = extent(first.filter(Number.isFinite))[1] || 1;
  // Noise keeps the error of a picture far above any tolerance.
  const isNoisy = field === "error" && KINDS[scene.problem.kind].isJudgedByError;
  const floor = top * (isNoisy ? 1e-6 : clamp(scene.experiment.stop.tolerance / 100, 1e-16, 1e-4));
  const { stretch } = scene.experiment.view;
  const whole = new Scale(hull([0, ...extentOf(eigenvalues.re)]), [0, 1], lambdaScale(eigenvalues, stretch));
  const lambda = axis(`x ${stretch}`, [whole.valueAt(-0.02), whole.valueAt(1.02)]);
  const frame = new Frame(
    plotBox(size),
    { ...lambda, kind: whole.kind, title: eigenvalues.im ? "Re λ" : "λ" },
    { ...axis(`y ${field}`, [floor, 10 * top]), kind: "log", title: `${field} component`, hasGrid: true },
  );
  const isFew = first.length <= MOST_STALKS;
  if (whole.range[0] < 0) frame.add(verticalRule(frame, 0, { colour: "rule" }));
  if (isFew) {
    const stalks = [...first.keys()].filter((i) => first[i] > floor);
    const x = stalks.flatMap((i) => [eigenvalues.re[i], eigenvalues.re[i], NaN]);
    const y = stalks.flatMap((i) => [first[i], now[i], NaN]);
    frame.add(line(x, y, { colour: run.colour, opacity: 0.35 }));
  }
  const series = [
    { heights: first, name: "step 0", paint: { colour: "rule", opacity: isFew ? 1 : 0.6 } },
    { heights: now, name: `step ${step}`, paint: { colour: run.colour === "run0" ? "ink" : run.colour } },
  ] as const;
  series.forEach(({ heights, name, paint }, i) => {
    const { x, y } = thinDots(frame, { x: eigenvalues.re, y: heights });
    frame.add(dots(x, y, { ...paint, shape: "disc", radius: isFew ? 3.25 : x.length > 1500 ? 1.45 : 1.9, name }));
    const style = { colour: i === 0 ? "muted" : paint.colour, anchor: "left", isBold: true } as const;
    frame.tag(`● ${name}`, frame.box.right - 140 + 68 * i, frame.box.top + 8, style);
  });
  const description = `Components of the ${field} of ${run.label}. The largest has gone from ${formatNumber(top)} at step 0 to ${formatNumber(extent(now)[1])} at step ${step}.`;
  return {
    frames: [frame],
    description,
    async table(fetch) {
      const whole = await fetch("components", { ...atStep(scene, run), isWhole: true });
      const [before, after] = whole[field];
      const sizes = { [`${field} at step 0`]: before, [`${field} at step ${step}`]: after };
      return tableOf({ ...runColumns(run), ...valueColumns("lambda", whole.eigenvalues), ...sizes });
    },
    caption: sentences(
      `Run ${run.index + 1}.`,
      effectOnComponents(run, run.solved!, field),
      first.some(Number.isNaN) && "λ ≈ 0 is left out.",
    ),
  };
}
