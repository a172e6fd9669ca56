import { nice } from "d3-array";
import { costOf, COSTS, type Cost } from "../../experiment/costs.ts";
import { bounds, solvers } from "../../experiment/registries.ts";
import { formatNumber, plural } from "../../numerics/format.ts";
import { extent, type Values } from "../../numerics/linalg/values.ts";
import { degreeOf } from "../../numerics/polynomials/polynomial.ts";
import type { History } from "../../numerics/solvers/driver/history.ts";
import { MEASURES, type Measure } from "../../numerics/solvers/driver/measures.ts";
import { Frame } from "../figure/figure.ts";
import { AXES, boxOf, inset } from "../figure/layout.ts";
import { dots, horizontalRule, line, thinLine, verticalRule } from "../figure/marks.ts";
import { clamp } from "../figure/scale.ts";
import { stepsOf, unlabelled, type RunScene } from "../live/scene.ts";
import { createMemo } from "../memo.ts";
import { edit } from "../state/store.ts";
import {
  namesOf,
  viewChoice,
  type PanelContent,
  type PanelContext,
  type PanelDescriptor,
  type Toggle,
} from "./panel.ts";
import { extentOf, priceOf } from "./shared.ts";

/** An exact zero is drawn at the level of rounding. */
const FLOOR = 1e-17;

interface Curve {
  readonly x: readonly number[];
  readonly y: readonly number[];
}

export const convergence: PanelDescriptor = {
  id: "convergence",
  title: "Convergence",
  summary: "The residual or the error of every run, against what it has spent.",

  prepare(context) {
    const { scene, ask } = context;
    const { stop, view } = scene.experiment;
    const measure = view.convergence?.y;
    const hasNoEnergy = measure === "energy-error" && scene.character && scene.character.matrixClass !== "definite";
    // A measure that the solver does not know takes a second solve, so that the view cannot change the table.
    const answers = scene.runs.map((run) => {
      if (!measure || hasNoEnergy) return undefined;
      const input = { source: scene.source!, stop, run: unlabelled(run.spec), curves: [measure] };
      return ask(`curve ${run.index}`, "solve", input, { ...run.options, family: `${run.options.family} ${measure}` });
    });
    const histories = scene.runs.map((run, i) =>
      measure ? (answers[i]?.output?.history ?? answers[i]?.partial) : run.history,
    );
    const refusal = answers.find(
      (answer, i) => answer?.output?.status === "refused" && scene.runs[i].solved?.status !== "refused",
    );
    const message = hasNoEnergy
      ? "The energy norm exists only for a symmetric definite matrix. Pick another measure under ⋯."
      : refusal?.output?.message;
    const onInterval = shownBounds(context).includes("kappa-interval") ? askOnInterval(context) : undefined;
    return () => ({ ...controlsOf(context), ...(message ? { message } : draw(context, histories, onInterval)) });
  },
};

function shownBounds({ scene }: PanelContext): readonly string[] {
  const { y, bounds: chosen = [bounds.all[0].id] } = scene.experiment.view.convergence ?? {};
  return y === "energy-error" ? chosen : [];
}

function controlsOf(context: PanelContext): PanelContent {
  const settings = context.scene.experiment.view.convergence ?? {};
  const shown = shownBounds(context);
  const toggles = bounds.all.map(({ id, name }): Toggle => ({
    kind: "toggle",
    label: name,
    value: shown.includes(id),
    set: (isOn) =>
      edit("view.convergence", {
        ...settings,
        y: "energy-error",
        bounds: isOn ? [...shown, id] : shown.filter((each) => each !== id),
      }),
  }));
  return {
    tabs: viewChoice("Horizontal axis", "convergence.x", settings.x ?? "iterations", namesOf(COSTS), {
      matvecs: "Products",
      cost: "Cost",
    }),
    options: [
      viewChoice("Measure", "convergence.y", settings.y ?? "", { "": "Stopping criterion", ...namesOf(MEASURES) }),
      ...toggles,
    ],
    amount: settings.x === "cost" ? priceOf(context.scene) : undefined,
  };
}

/** λ p(λ) over the selected run's interval, if that holds the whole spectrum. */
function askOnInterval({ scene: { selected }, ask }: PanelContext): Values | undefined {
  const [polynomial, interval] = [selected?.design?.polynomial, selected?.design?.regions.preconditioner?.interval];
  if (
    !polynomial ||
    !interval ||
    !selected?.spectrum ||
    selected.spectrum.source === "ritz" ||
    interval[0] === interval[1]
  )
    return undefined;
  const [low, high] = extentOf(selected.spectrum.values.re);
  const slack = 1e-12 * Math.max(-low, high);
  if (low < interval[0] - slack || high > interval[1] + slack) return undefined;
  const input = { subject: { polynomial }, breaks: interval, degree: 8 * degreeOf(polynomial) };
  const curve = ask("interval", "curve", input, { lane: "light" }).output;
  return curve && { re: curve.values.re.map((p, i) => p * curve.points[i]) };
}

function curveOf(history: History, cost: Cost, price: number, measure: Measure | undefined, criterion: Measure): Curve {
  const { work, residuals, curves } = history;
  // Two residual criteria differ by a constant factor, and the driver keeps no second curve for that.
  const y =
    curves[measure ?? criterion] ??
    (measure ? [] : residuals.map((r) => (criterion === "first-residual" && residuals[0] > 0 ? r / residuals[0] : r)));
  const spent = (step: number): number =>
    costOf(
      cost,
      step,
      { matvecs: work.matvecs[step], innerProducts: work.innerProducts[step], reductions: work.reductions[step] },
      price,
    );
  return { x: y.map((_, step) => spent(step)), y: y.map((value) => Math.max(value, FLOOR)) };
}

const keptCurves = createMemo<Curve>();

function draw(context: PanelContext, histories: readonly (History | undefined)[], onInterval?: Values): PanelContent {
  const { scene, size, range } = context;
  const { stop, view } = scene.experiment;
  const { x: cost = "iterations", y: measure } = view.convergence ?? {};
  const settings = [cost, priceOf(scene).value, measure, stop.criterion] as const;
  const trace = (history: History): Curve => keptCurves(history, settings.join(), () => curveOf(history, ...settings));
  const curves = histories.map((history) => history && trace(history));
  const ends = curves.flatMap((curve) => (curve?.y.length ? extent(curve.y) : []));
  const [xName, yName] = [`x ${cost}`, `y ${measure}`];
  const longest = Math.max(1, ...curves.map((curve) => curve?.x.at(-1) ?? 0));
  const lowest = Math.min(stop.tolerance || 1, 0.1, ...ends);
  const frame = new Frame(
    inset(boxOf(size), AXES),
    {
      name: xName,
      range: range(xName, [0, nice(0, 1.02 * longest, 20)[1]]),
      title: cost === "cost" ? `products + ${formatNumber(priceOf(scene).value)} × reductions` : COSTS[cost].axis,
      ticks: "whole",
      hasGrid: true,
    },
    {
      name: yName,
      range: range(yName, [
        10 ** (Math.floor(2 * Math.log10(Math.max(lowest, FLOOR)) - 0.3) / 2),
        1.6 * clamp(Math.max(...ends), 1, 1e17),
      ]),
      kind: "log",
      title: MEASURES[measure ?? stop.criterion].formula,
      hasGrid: true,
    },
  );
  if ((measure ?? stop.criterion) === stop.criterion && frame.y.contains(stop.tolerance))
    addTolerance(frame, stop.tolerance, curves);
  const { selected } = scene;
  const ghost = !measure && scene.ghost && trace(scene.ghost);
  if (ghost && selected) frame.add(thinned(frame, ghost, { colour: selected.colour, opacity: 0.28, width: 1.75 }));
  for (const run of scene.runs.toSorted((p, q) => Number(p === selected) - Number(q === selected))) {
    if (curves[run.index]?.y.length) addRun(frame, run, curves[run.index]!, run === selected);
  }
  const doubt =
    selected && curves[selected.index] && addBounds(frame, context, selected, curves[selected.index]!, onInterval);
  if (cost === "iterations") frame.add(verticalRule(frame, scene.step, { colour: "rule" }));
  scene.runs.forEach(({ colour }, i) => {
    if (!curves[i] || scene.step >= curves[i].x.length) return;
    const [x, y] = [[curves[i].x[scene.step]], [curves[i].y[scene.step]]];
    frame.add(
      dots(x, y, { colour: "paper", shape: "disc", radius: 5 }),
      dots(x, y, { colour, shape: "disc", radius: 3.75 }),
    );
  });
  const marks = selected?.history?.marks.length ? "Rings mark the steps with a wrong sign. " : "";
  const description = scene.runs.map(
    (run, i) => `${run.label}: ${formatNumber(curves[i]?.y.at(-1) ?? 1, 2)} after ${plural(stepsOf(run), "step")}.`,
  );
  return {
    figure: {
      size,
      frames: [frame],
      description: `${frame.y.options.title} against ${COSTS[cost].axis}. ${description.join(" ")}`,
    },
    caption: doubt || `${marks}${ghost && selected ? `Faint: run ${selected.index + 1} before your last change.` : ""}`,
  };
}

/** Curves end on this line, so its label goes in the widest gap between their ends. */
function addTolerance(frame: Frame, tolerance: number, curves: readonly (Curve | undefined)[]): void {
  const { left, right } = frame.box;
  const ends = curves.map((curve) => clamp(frame.x.positionOf(curve?.x.at(-1) ?? 0), left, right));
  const stops = [left, right, ...ends].sort((p, q) => p - q);
  const gaps = stops.slice(1).map((stop, i) => stop - stops[i]);
  const widest = gaps.indexOf(Math.max(...gaps));
  frame.add(horizontalRule(frame, tolerance, { colour: "rule", dash: [2, 3] }));
  const [x, y] = [stops[widest] + gaps[widest] / 2, frame.y.positionOf(tolerance) - 9];
  frame.labels.push({ text: "tolerance", x, y, colour: "muted", anchor: "center" });
}

function thinned(frame: Frame, curve: Curve, stroke: Parameters<typeof line>[2]): ReturnType<typeof line> {
  const { x, y } = thinLine(frame, curve);
  return line(x, y, stroke);
}

function addRun(frame: Frame, run: RunScene, curve: Curve, isSelected: boolean): void {
  const { colour, dash, label } = run;
  const at = (steps: readonly number[]): [number[], number[]] => [
    steps.map((k) => curve.x[k]),
    steps.map((k) => curve.y[k]),
  ];
  const last = curve.x.length - 1;
  frame.add(thinned(frame, curve, { colour, dash, width: isSelected ? 2.75 : 1.75, name: label }));
  frame.add(
    dots(...at(run.history?.marks.slice(0, 500).map((mark) => mark.step) ?? []), {
      colour: "danger",
      shape: "ring",
      radius: 3.5,
    }),
  );
  if (run.solved && run.solved.status !== "converged")
    frame.add(dots(...at([last]), { colour, shape: "cross", radius: 4.5 }));
}

/** Draws the bounds that hold for the selected run. Returns why one does not. */
function addBounds(
  frame: Frame,
  context: PanelContext,
  run: RunScene,
  curve: Curve,
  onInterval?: Values,
): string | undefined {
  let doubt: string | undefined;
  for (const [i, id] of shownBounds(context).entries()) {
    if (!solvers.of(run.spec.solver).minimisesEnergy) return "The bounds hold for CG. Select a run that uses it.";
    const descriptor = bounds.of({ id });
    const bound = descriptor.curve({
      eigenvalues: run.spectrum?.source === "ritz" ? undefined : run.image,
      onInterval,
    });
    if (typeof bound === "string") {
      doubt ??= bound;
      continue;
    }
    const stroke = { colour: "ink", dash: i === 0 ? [1.5, 3] : [7, 3], width: 1.5 } as const;
    frame.add(
      thinned(
        frame,
        { x: curve.x, y: curve.x.map((_, step) => Math.max(FLOOR, bound(step))) },
        { ...stroke, name: descriptor.name },
      ),
    );
    const [right, level] = [frame.box.right - 6, frame.box.top + 10 + 16 * i];
    frame.add(
      line(
        [right - 22, right].map((across) => frame.x.valueAt(across)),
        [level, level].map((down) => frame.y.valueAt(down)),
        stroke,
      ),
    );
    frame.labels.push({
      text: `${descriptor.name}, run ${run.index + 1}`,
      x: right - 27,
      y: level,
      colour: "ink",
      anchor: "right",
      isBacked: true,
    });
  }
  return doubt;
}
