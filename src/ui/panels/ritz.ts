import { formatNumber } from "../../numerics/format.ts";
import { extent, moduliOf, type Values } from "../../numerics/linalg/values.ts";
import { Frame } from "../figure/figure.ts";
import { plotBox } from "../figure/layout.ts";
import { crosshair, dots, horizontalRule, line, rug, thinDots } from "../figure/marks.ts";
import { hull, Scale } from "../figure/scale.ts";
import { textWidth } from "../figure/text.ts";
import { isRefused, stepsOf, type RunScene } from "../live/run-scene.ts";
import { createMemo } from "../memo.ts";
import { pointColumns, runColumns, tableOf } from "./columns.ts";
import { planeFrame, planeOf } from "./frames.ts";
import { stretchToggle } from "./options.ts";
import type { PanelContext, PanelDescriptor } from "./panel.ts";
import { addEigenvalues, extentOf, lambdaScale, lightly, selectedBase } from "./shared.ts";

/** A spectrum that spans more than this opens with its axis stretched. */
const WIDE = 200;
/** Eigenvalues get a line each where they are this many pixels apart. */
const APART = 3;
/** Ritz values that differ by less than this share count as copies. */
const SAME = 1e-5;

/** The Ritz values of a run after each step. */
export function askForRitzValues({ ask }: PanelContext, run: RunScene): readonly Values[] | undefined {
  const recording = run.solved?.recording;
  return recording && ask(`ritz ${run.index}`, "ritz", { recording }, lightly(run)).output;
}

export const ritz: PanelDescriptor = {
  title: "Ritz values",
  summary: "The solver's own estimates of the eigenvalues, walking towards them step by step.",
  axesOf: selectedBase,

  prepare(context) {
    const { scene } = context;
    const { selected: run } = scene;
    const history = run && askForRitzValues(context, run);
    return () => {
      const isUnrecorded = run?.solved && !run.solved.recording;
      if (!run?.image || !run.spectrum || isRefused(run) || !(history || isUnrecorded)) return {};
      if (!history?.some(({ re }) => re.length > 0)) {
        return {
          message: `${run.theory().rule === "unknown" ? "The lab cannot see into your code, so it" : run.solverLabel} has no Ritz values here. CG, MINRES, GMRES and two-sided Lanczos have them from their first step, if the preconditioner is fixed.`,
        };
      }
      const step = Math.min(scene.step, history.length - 1);
      const [least, greatest] = moduliOf(run.image);
      const isStretched = scene.experiment.view.stretch ?? greatest > WIDE * least;
      const isComplex = run.image.im !== undefined || history.some(({ im }) => im);
      const frame = isComplex
        ? overPlane(context, run, history, step)
        : walking(context, run, history, step, isStretched);
      const isKnown = run.spectrum.source !== "ritz";
      const nearest =
        history[step].re.length > 0
          ? `At step ${step} the Ritz value nearest zero is ${formatNumber(moduliOf(history[step])[0], 4)} in size${isKnown ? `, and the eigenvalue ${formatNumber(least, 4)}` : ". The eigenvalues are not known"}.`
          : `At step ${step} there are none.`;
      const caption = step < Math.min(scene.step, stepsOf(run)) ? `They are computed up to step ${step}.` : nearest;
      return {
        frames: [frame],
        description: `Ritz values of ${run.label}. ${nearest}`,
        caption,
        table: () => tableOf(...history.map((values, k) => ({ ...runColumns(run), step: k, ...pointColumns(values) }))),
        options: isComplex ? [] : [stretchToggle(isStretched)],
      };
    };
  },
};

const trails = createMemo<ReturnType<typeof thinDots>>();

/** One row for each step, over the eigenvalues. */
function walking(
  { size, axis }: PanelContext,
  run: RunScene,
  history: readonly Values[],
  step: number,
  isStretched: boolean,
): Frame {
  const { re } = run.image!;
  const whole = new Scale(hull([0, ...extentOf(re)]), [0, 1], lambdaScale(run.image!, isStretched));
  const title = run.preconditioner ? "λ of the preconditioned matrix" : "λ";
  const last = Math.max(history.length - 1, 4);
  const frame = new Frame(
    plotBox(size),
    {
      ...axis(`x ${isStretched}`, [whole.valueAt(-0.02), whole.valueAt(1.03)]),
      kind: whole.kind,
      title: `${title}${isStretched ? ", stretched near 0" : ""}`,
    },
    { ...axis("step", [-0.05 * last, 1.04 * last]), ticks: "whole", title: "step" },
  );
  const places = [...new Set(Array.from(re, (lambda) => Math.round(frame.x.positionOf(lambda))))].sort((p, q) => p - q);
  const apart = places
    .filter((place, i) => !(place - places[i - 1] < APART && places[i + 1] - place < APART))
    .map((place) => frame.x.valueAt(place));
  if (run.spectrum!.source !== "ritz")
    frame.add(
      line(
        apart.flatMap((x) => [x, x, NaN]),
        apart.flatMap(() => [...frame.y.range, NaN]),
        { colour: "rule", opacity: 0.55 },
      ),
      ...rug(frame, re, "ink"),
    );
  const { x, y } = trails(history, frame.geometry, () =>
    thinDots(frame, {
      x: history.flatMap((values) => [...values.re]),
      y: history.flatMap((values, k) => Array<number>(values.re.length).fill(k)),
    }),
  );
  const count = y.findLastIndex((k) => k < step) + 1;
  const radius = last > 60 ? 1.2 : 2;
  frame.add(dots(x.slice(0, count), y.slice(0, count), { colour: run.colour, opacity: 0.55, shape: "disc", radius }));
  frame.add(horizontalRule(frame, step, { colour: "rule" }));
  frame.add(dots(history[step].re, step, { colour: run.colour, shape: "cross", radius: 4, name: "Ritz value" }));
  addCopies(frame, history[step].re, step);
  return frame;
}

/** Crosses that coincide, as ghosts do, would look like one. */
function addCopies(frame: Frame, values: Float64Array, step: number): void {
  let [count, free] = [0, Infinity];
  values
    .toSorted((p, q) => q - p)
    .forEach((value, i, sorted) => {
      count++;
      if (value - sorted[i + 1] < SAME * Math.abs(value)) return;
      const [text, x] = [`×${count}`, frame.x.positionOf(value)];
      if (count > 1 && x < free && frame.x.contains(value) && frame.y.contains(step)) {
        frame.tag(text, x, frame.y.positionOf(step) + 14);
        free = x - textWidth(text) - 4;
      }
      count = 0;
    });
}

function overPlane(context: PanelContext, run: RunScene, history: readonly Values[], step: number): Frame {
  const box = plotBox(context.size);
  // Ritz values of a matrix that is not normal lie well outside its spectrum. A near breakdown throws some out of sight.
  const [all, reach] = [[run.image!, ...history], 3 * moduliOf(run.image!)[1]];
  const ends = (part: "re" | "im"): number[] =>
    all.flatMap((values) => extent(values[part] ?? [])).filter((end) => Math.abs(end) <= reach);
  const tallest = 1.1 * Math.max(0, ...ends("im").map(Math.abs));
  const plane = planeOf(context, box, [hull([0, ...ends("re")], 0.05), [-tallest, tallest]]);
  const frame = planeFrame(box, plane, "Re λ", "Im λ");
  frame.add(...crosshair(frame));
  if (run.spectrum!.source !== "ritz") addEigenvalues(frame, run.image!, run.spectrum!, "rule");
  const { re, im = 0 } = history[step];
  frame.add(dots(re, im, { colour: run.colour, shape: "cross", radius: 4.5, name: "Ritz value" }));
  return frame;
}
