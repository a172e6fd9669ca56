import { nice } from "d3-array";
import { costsIn, mainCosts, type Cost } from "../../../experiment/costs.ts";
import { whyNoMeasure } from "../../../experiment/diagnosis/measures.ts";
import type { History } from "../../../numerics/core/driver/history.ts";
import { KINDS } from "../../../numerics/core/kinds.ts";
import { measureFor, measureNames } from "../../../numerics/core/measures.ts";
import { formatNumber, plural } from "../../../numerics/format.ts";
import { extent } from "../../../numerics/linalg/values.ts";
import { addCallouts, roomForCallouts } from "../../figure/callouts.ts";
import { Frame } from "../../figure/figure.ts";
import { plotBox } from "../../figure/layout.ts";
import { dots, horizontalRule, line, thinned, verticalRule } from "../../figure/marks.ts";
import { Room } from "../../figure/room.ts";
import { clamp, Scale } from "../../figure/scale.ts";
import { LINE, textWidth } from "../../figure/text.ts";
import type { RunScene } from "../../live/run-scene.ts";
import type { Scene } from "../../live/scene.ts";
import { costFormula, offeredCosts, pricesOf, uncountedIn } from "../costs.ts";
import { viewChoice, viewToggle } from "../options.ts";
import { sentences, type BuiltScene, type PanelContent, type PanelContext, type PanelDescriptor } from "../panel.ts";
import { about, ofRun } from "../shared.ts";
import { boundToggles } from "./bound-choice.ts";
import { prepareBounds, type PreparedBound } from "./bound-values.ts";
import { addBounds, markersOf } from "./bounds.ts";
import { calloutsOf } from "./callouts.ts";
import { addCurveHandles, drawnCurve } from "./curve-handles.ts";
import { curveOf, FLOOR, historyOf, shown, type Axes, type Curve } from "./curves.ts";
import { stepsTable } from "./table.ts";

export const convergence: PanelDescriptor = {
  title: "Convergence",
  summary: "The residual or the error of every run, against what it has spent.",
  axesOf: ({ stop }) => stop.criterion,

  prepare(context) {
    const { scene, ask } = context;
    const { stop, view } = scene.experiment;
    const { x: cost = "iterations", y: measure, ratio: isRatio = false } = view.convergence ?? {};
    const [price, blockPrice] = pricesOf(scene).map(({ value }) => value);
    const axes = { cost, price, blockPrice, measure, criterion: stop.criterion, isRatio };
    const extra = measure === "monitored" ? undefined : measure;
    const absence = extra && scene.character && whyNoMeasure(extra, scene.character);
    // A measure that the solver does not know takes a second solve, so that the view cannot change the table.
    const answers = scene.runs.map((run) => {
      if (!extra || absence) return undefined;
      return ask(`curve ${run.index}`, "solve", { ...ofRun(scene, run), curves: [extra] }, about(run, extra));
    });
    const histories = scene.runs.map((run, i) =>
      extra ? historyOf(answers[i]?.output, answers[i]?.partial) : historyOf(run.solved, run.history),
    );
    const refusal = answers.find(
      (answer, i) => answer?.output?.status === "refused" && scene.runs[i].solved?.status !== "refused",
    );
    const message = absence ? `${absence} Pick another measure under ⋯.` : refusal?.output?.message;
    const bounds = prepareBounds(context);
    return () => ({ ...controlsOf(scene, axes), ...(message ? { message } : draw(context, axes, histories, bounds)) });
  },
};

function controlsOf(scene: BuiltScene, { cost, measure, isRatio }: Axes): PanelContent {
  const { kind } = scene.problem;
  const measures = {
    "": "Stopping criterion",
    monitored: "What the solver sees",
    ...measureNames(kind),
    residual: KINDS[kind].measure?.name ?? "True residual",
  };
  const first: readonly Cost[] = mainCosts(kind);
  // The last tab stands for whichever of the rarer axes is in use.
  const tabs = [...new Set([...first, first.includes(cost) ? "cost" : cost])];
  const short = {
    matvecs: "Products",
    cost: "Cost",
    passes: "Passes",
    solves: "Solves",
    vectors: "Vectors",
    totalFlops: "Flops",
    totalSeconds: "Time",
    tridiagonalSolves: "Lines",
  };
  const [price, ...otherPrices] = cost === "cost" ? pricesOf(scene) : [];
  const names = Object.fromEntries(tabs.map((id) => [id, costsIn(scene.catalogue, kind)[id].name]));
  return {
    tabs: viewChoice("Horizontal axis", "convergence.x", cost, names, short),
    options: [
      viewChoice("Against", "convergence.x", cost, offeredCosts(scene, cost)),
      viewChoice("Measure", "convergence.y", measure ?? "", measures),
      viewToggle("Ratio between steps", "convergence.ratio", isRatio),
      ...otherPrices,
      ...boundToggles(scene),
    ],
    amount: price,
  };
}

function frameFor(
  { scene, size, axis }: PanelContext,
  axes: Axes,
  curves: readonly (Curve | undefined)[],
  markers: readonly number[] | undefined,
  drawn: readonly number[] = [],
): Frame {
  const { cost, measure, criterion, isRatio } = axes;
  const ends = curves.flatMap((curve) => (curve?.y.length ? extent(curve.y).filter(Number.isFinite) : []));
  const isTime = cost === "totalSeconds";
  const last = Math.max(isTime ? 0.01 : 1, drawn.length, ...curves.map((curve) => curve?.x.at(-1) ?? 0));
  // An estimate that is far off must not squeeze the curves. The key gives its number.
  const longest = Math.max(last, ...(markers ?? []).filter((at) => at < 2 * last));
  const [{ tolerance }, { kind }] = [scene.experiment.stop, scene.problem];
  // A step that lands on the solution must not squeeze all the others into the top of the plot.
  const floor = measure ? FLOOR : Math.max(FLOOR, tolerance / 1000);
  const lowest = Math.min(Math.max(floor, Math.min(tolerance || 1, 0.1, ...ends)), ...drawn);
  // A bound starts at 2.
  const highest = Math.max(markers ? 1.6 : 1, ...ends);
  const seen = new Set(scene.runs.map((run) => run.history?.measure ?? "residual"));
  const formula =
    measure !== "monitored"
      ? measureFor(measure ?? criterion, kind).formula
      : seen.size > 1
        ? "each solver's own residual"
        : measureFor([...seen][0] ?? "residual", kind).formula;
  const title = cost === "cost" ? costFormula(scene) : costsIn(scene.catalogue, kind)[cost].axis;
  const name = `y ${measure} ${isRatio}`;
  const ratios = [
    Math.max(0, Math.floor(10 * Math.min(1, ...ends) - 0.5) / 10),
    1.05 * clamp(Math.max(...ends), 1, 2),
  ] as const;
  const [box, ceiling] = [plotBox(size), 1.6 * Math.min(highest, 1e17)];
  const above = new Scale([lowest, ceiling], [box.bottom - roomForCallouts(box, curves.length), box.top], "log");
  // Rounded, so that the axis stands still from one degree to the next.
  const sizes = [10 ** (Math.floor(2 * Math.log10(above.valueAt(box.bottom))) / 2), ceiling] as const;
  // Times differ a little at every try, and their axis must not move with that.
  const right = nice(0, 1.02 * longest, isTime ? 4 : 20)[1];
  return new Frame(
    box,
    { ...axis(`x ${cost}`, [0, right]), title, ticks: isTime ? undefined : "whole", hasGrid: true },
    isRatio
      ? { ...axis(name, ratios), title: `ratio of ${formula.split(/ \/ |,/)[0]} to the step before`, hasGrid: true }
      : { ...axis(name, sizes), kind: "log", title: formula, hasGrid: true },
  );
}

function draw(
  context: PanelContext,
  axes: Axes,
  histories: readonly (History | undefined)[],
  bounds: readonly PreparedBound[],
): PanelContent {
  const { scene } = context;
  const { selected, experiment } = scene;
  if (!histories.some(Boolean)) return {};
  const measured = histories.map((history, i) => history && curveOf(history, axes, scene.runs[i]));
  // Its axis is not drawn for some runs first, and then again for all.
  if (scene.runs.some(({ solved }, i) => solved && histories[i] && !measured[i])) return {};
  const curves = measured.map((curve) => curve && shown(curve, axes));
  const markers = bounds.length > 0 ? markersOf(scene, bounds, measured) : undefined;
  const drawn = drawnCurve(scene, axes);
  const frame = frameFor(context, axes, curves, markers, drawn);
  const { tolerance } = experiment.stop;
  const hasTolerance =
    !axes.isRatio && (axes.measure ?? axes.criterion) === axes.criterion && frame.y.contains(tolerance);
  if (axes.isRatio) frame.add(horizontalRule(frame, 1, { colour: "rule" }));
  if (hasTolerance) frame.add(horizontalRule(frame, tolerance, { colour: "rule", dash: [2, 3] }));
  const faint = faintCurve(scene, axes);
  if (faint?.curve && selected)
    frame.add(thinned(frame, shown(faint.curve, axes), { colour: selected.colour, opacity: 0.28, width: 1.75 }));
  for (const run of scene.runs.toSorted((p, q) => Number(p === selected) - Number(q === selected))) {
    if (curves[run.index]?.y.length) addRun(frame, run, curves[run.index]!, run === selected);
  }
  const doubt = addBounds(frame, scene, bounds, measured, axes);
  if (axes.cost === "iterations") frame.add(verticalRule(frame, scene.step, { colour: "rule" }));
  scene.runs.forEach(({ colour }, i) => {
    if (!curves[i] || Number.isNaN(curves[i].y[scene.step] ?? NaN)) return;
    const [x, y] = [[curves[i].x[scene.step]], [curves[i].y[scene.step]]];
    frame.add(
      dots(x, y, { colour: "paper", shape: "disc", radius: 5 }),
      dots(x, y, { colour, shape: "disc", radius: 3.75 }),
    );
  });
  const room = new Room(frame);
  const hint = drawn && addCurveHandles(room, scene, drawn);
  if (hasTolerance) nameTolerance(frame, room, tolerance);
  addCallouts(frame, calloutsOf(scene, curves, axes.cost), room, context.hold("callouts", {}));
  const notes = sentences(
    hint,
    Boolean(selected?.history?.marks.length) && "Rings mark the steps with a wrong sign.",
    scene.runs.some(({ spec }) => spec.solver.sweeps) && "The broad part is the sweeps.",
    axes.cost === "totalFlops" && (uncountedIn(scene.runs) ?? (!axes.isRatio && "A flat start is the set-up.")),
    axes.cost === "totalSeconds" && "The set-up (flat) and the whole solve are timed. Steps are placed by their flops.",
    faint?.curve && faint.caption,
  );
  const ends = scene.runs.flatMap(({ answered }, i) => {
    const y = measured[i]?.y ?? [];
    return y.length > 0
      ? `${answered.label}: ${formatNumber(y.at(-1)!, 2)} after ${plural(y.length - 1, "step")}.`
      : [];
  });
  const description = `${frame.y.options.title} against ${costsIn(scene.catalogue, scene.problem.kind)[axes.cost].axis}. ${ends.join(" ")}`;
  return {
    frames: [frame],
    description,
    caption: doubt ?? notes,
    table: () => stepsTable(scene, axes, histories, measured, bounds),
  };
}

/** Beside the true residual, what the selected solver takes it to be. Otherwise that run before the last change. */
function faintCurve({ selected, ghost }: Scene, axes: Axes): { curve?: Curve; caption: string } | undefined {
  if (!selected?.history) return undefined;
  const name = `run ${selected.index + 1}`;
  if (axes.measure === "residual") {
    return {
      curve: curveOf(historyOf(selected.solved) ?? selected.history, { ...axes, measure: "monitored" }, selected),
      caption: `Faint, where it differs: what the solver of ${name} sees.`,
    };
  }
  return ghost && !axes.measure
    ? { curve: curveOf(ghost, axes), caption: `Faint: ${name} before your last change.` }
    : undefined;
}

/** Above its line, as far to the right as there is room. */
function nameTolerance(frame: Frame, room: Room, tolerance: number): void {
  const [width, bottom] = [textWidth("tolerance") + 8, frame.y.positionOf(tolerance) - 1];
  for (let right = frame.box.right; right - width >= frame.box.left; right -= 8) {
    const box = { left: right - width, right, top: bottom - LINE, bottom };
    if (room.covered(box) > 0) continue;
    room.taken.push(box);
    return frame.label("tolerance", right - width / 2, bottom - LINE / 2, { colour: "muted" });
  }
}

function addRun(frame: Frame, run: RunScene, curve: Curve, isSelected: boolean): void {
  const { colour, dash, label, spec, history, solved } = run;
  if (spec.solver.sweeps) {
    const [x, y] = [curve.x, curve.y].map((list) => list.slice(0, Number(spec.solver.sweeps) + 1));
    frame.add(thinned(frame, { x, y }, { colour: "run5", opacity: 0.45, width: 9 }));
  }
  const stroke = { colour, dash, width: isSelected ? 2.75 : 1.75 };
  if (curve.before) frame.add(line([0, curve.x[0]], [curve.y[0], curve.y[0]], stroke));
  frame.add(thinned(frame, curve, { ...stroke, name: label }));
  const wrong = history?.marks.slice(0, 500).map((mark) => mark.step) ?? [];
  const [x, y] = [curve.x, curve.y].map((list) => wrong.map((step) => list[step]));
  frame.add(dots(x, y, { colour: "danger", shape: "ring", radius: 3.5 }));
  if (!solved || solved.status === "converged" || (solved.status === "limit" && KINDS[solved.kind].endsByCount)) return;
  const last = curve.x.length - 1;
  frame.add(dots([curve.x[last]], [curve.y[last]], { colour, shape: "cross", radius: 4.5 }));
}
