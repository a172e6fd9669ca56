import { edgeRangeOf } from "../../../experiment/diagnosis/filters.ts";
import type { SpectrumSummary } from "../../../experiment/running/spectra.ts";
import { isShown } from "../../../experiment/shown.ts";
import { filterOf, type Filter } from "../../../numerics/core/theory.ts";
import { formatNumber } from "../../../numerics/format.ts";
import { extent, type Interval } from "../../../numerics/linalg/values.ts";
import { Frame, type Mark } from "../../figure/figure.ts";
import { plotBox } from "../../figure/layout.ts";
import { dots, horizontalRule, line, rectangles, verticalRule } from "../../figure/marks.ts";
import { clamp } from "../../figure/scale.ts";
import { stepsOf, type RunScene } from "../../live/run-scene.ts";
import type { Scene } from "../../live/scene.ts";
import { edit } from "../../state/store.ts";
import { runColumns, tableOf } from "../columns.ts";
import { viewChoice } from "../options.ts";
import { sentences, type PanelContent, type PanelContext, type PanelDescriptor } from "../panel.ts";
import { routeFor, subjectOf } from "../polynomial/subject.ts";
import { extentOf, lightly } from "../shared.ts";

const VIEWS = { filter: "Filter", gain: "Noise gain", coefficients: "Coefficients" };
const [BINS, SAMPLES] = [50, 600];

export const filter: PanelDescriptor = {
  title: "Filter",
  summary: "How much of each eigenvector a run restores, and by how much it multiplies the noise there.",
  kinds: ["deblurring"],

  prepare(context) {
    const { selected: run, spectrum, problem, experiment } = context.scene;
    const show = experiment.view.filter?.show ?? "filter";
    const tabs = viewChoice("Show", "filter.show", show, VIEWS);
    if (!run || !spectrum) return () => ({ tabs });
    const message =
      problem.kind !== "deblurring"
        ? "This panel is for the problem “Blurred picture”."
        : run.base && `The polynomial of run ${run.index + 1} is in M⁻¹A, and this panel draws only filters in A.`;
    if (message) return () => ({ tabs, message });
    const draw = show === "coefficients" ? coefficients(context, run) : curves(context, run, spectrum, show === "gain");
    return () => ({ tabs, ...draw() });
  },
};

function curves(context: PanelContext, run: RunScene, spectrum: SpectrumSummary, isGain: boolean): () => PanelContent {
  const { scene, size, ask, axis } = context;
  const [low, high] = extentOf(spectrum.values.re);
  const span: Interval = [low < -1e-3 ? 1.2 * low : 0, Math.max(1, high)];
  const wanted = subjectOf(run, "solve", scene.step);
  const answer = wanted && ask("curve", "curve", { ...wanted, breaks: span }, routeFor(run, "solve", wanted.subject));
  const ideal = filterOf(run.theory());
  return () => {
    const x = Array.from({ length: SAMPLES }, (_, i) => span[0] + ((i + 0.5) * (span[1] - span[0])) / SAMPLES);
    const aim = ideal ? x.map((lambda) => ideal.at(lambda) / (isGain ? lambda : 1)) : [];
    const curve = answer?.output;
    const y = curve?.values.re.map((f, i) => clamp(isGain ? f : f * curve.points[i], -1e3, 1e3));
    const peak = Math.min(40, Math.max(2, extent(y ?? aim)[1]));
    const frame = new Frame(
      plotBox(size),
      { ...axis("x", span), title: "λ" },
      {
        ...axis(`y ${isGain}`, isGain ? [0, 1.25 * peak] : [0, 1.35]),
        title: isGain ? "noise gain φ(λ) / λ" : "share restored, φ(λ)",
        hasGrid: true,
      },
    );
    frame.add(histogram(frame, spectrum, span));
    const unfiltered = x.map((lambda) => (lambda > 0 ? 1 / lambda : NaN));
    if (isGain) frame.add(line(x, unfiltered, { colour: "muted", dash: [2, 3], name: "1/λ" }));
    else frame.add(horizontalRule(frame, 1, { colour: "rule" }));
    const [step, { colour }] = [Math.min(scene.step, stepsOf(run)), run];
    if (curve && y) frame.add(line(curve.points, y, { colour, width: 2.75, name: `At step ${step}` }));
    const stroke = wanted ? ({ colour: "ink", dash: [5, 4] } as const) : { colour, width: 2.75 };
    if (ideal) frame.add(line(x, aim, { ...stroke, name: "Ideal filter" }));
    if (ideal?.edge) addEdge(frame, scene, run, ideal.edge);
    const caption = sentences(
      wanted ? `Run ${run.index + 1} at step ${step}.` : `Run ${run.index + 1}.`,
      wanted && ideal && "Dashed: its limit.",
      isGain && "Dotted: 1/λ, with no filter.",
      "Bars: the eigenvalues of A.",
    );
    return {
      frames: [frame],
      description: `${frame.y.options.title} against λ. ${caption}`,
      caption,
      table() {
        const lambda = curve?.points ?? x;
        const gain = curve?.values.re.map((f, i) => (curve.unknown?.[i] ? NaN : f));
        const limit = ideal && Array.from(lambda, (each) => ideal.at(each));
        return tableOf({
          ...runColumns(run),
          step: curve && step,
          lambda,
          filter: gain?.map((f, i) => f * lambda[i]),
          "noise gain": gain,
          "ideal filter": limit,
          "ideal noise gain": limit?.map((share, i) => share / lambda[i]),
        });
      },
    };
  };
}

/** The tallest bar takes a third of the frame. */
function histogram({ y }: Frame, { values, counts }: SpectrumSummary, [from, to]: Interval): Mark {
  const [bins, width] = [Array<number>(BINS).fill(0), (to - from) / BINS];
  values.re.forEach((lambda, i) => (bins[clamp(Math.floor((lambda - from) / width), 0, BINS - 1)] += counts[i]));
  const [foot, unit] = [y.range[0], (y.range[1] - y.range[0]) / (3 * Math.max(...bins))];
  return rectangles(
    bins.map((count, i) => [
      [from + (i + 0.08) * width, from + (i + 0.92) * width],
      [foot, foot + unit * count],
    ]),
    { colour: "muted", tint: 0.35 },
  );
}

function addEdge(
  frame: Frame,
  { experiment }: Scene,
  run: RunScene,
  { field, symbol }: Required<Filter>["edge"],
): void {
  const { colour, spec, index } = run;
  const [path, x] = [`runs.${index}.solver.${field}`, spec.solver[field] as number];
  if (!isShown(experiment.view, path)) return;
  const [least, most] = edgeRangeOf(run, field);
  const [at, level, valueText] = [frame.x.positionOf(x), frame.box.top + 18, `${symbol} = ${formatNumber(x)}`];
  const side = at + 80 > frame.box.right ? -1 : 1;
  frame.add(verticalRule(frame, x, { colour, width: 1.5 }));
  frame.handles.push({
    id: field,
    name: "Edge of the filter",
    x,
    y: frame.y.valueAt(level),
    along: "x",
    shape: "grip",
    colour,
    valueText,
    move: (to) => edit(path, clamp(to, least, most)),
  });
  frame.tag(valueText, at + 15 * side, level, { colour, anchor: side > 0 ? "left" : "right", isBold: true });
}

function coefficients({ scene, size, ask, axis }: PanelContext, run: RunScene): () => PanelContent {
  const { solver } = run.spec;
  if (!filterOf(run.theory())?.terms)
    return () => ({
      message: "Only the polynomial filter has coefficients that are known in advance. Select such a run.",
    });
  const [top, degree] = [run.design?.regions.solver?.interval?.[1], run.design?.figures.stoppingDegree];
  if (top === undefined) return () => ({});
  const input = { solver, top, count: Math.max(10, stepsOf(run), Math.ceil(1.2 * (degree ?? 0))) };
  const answer = ask("terms", "filter-terms", input, lightly(run));
  return () => {
    const terms = answer.output;
    if (!terms) return { message: answer.error };
    const [k, distances] = [terms.map((_, i) => i + 1), terms.map(({ distance }) => distance)];
    const frame = new Frame(
      plotBox(size),
      { ...axis("k", [0, terms.length + 1]), title: "step k", ticks: "whole" },
      { ...axis("size", [distances.at(-1)! / 30, 4]), kind: "log", title: "size", hasGrid: true },
    );
    const sizes = terms.map(({ gamma }) => Math.abs(gamma));
    frame.add(
      verticalRule(frame, scene.step, { colour: "rule" }),
      line(k, distances, { colour: "ink", width: 1.5, name: "‖φ − φₖ‖" }),
      dots(k, sizes, { colour: run.colour, shape: "disc", radius: terms.length > 100 ? 1.5 : 3, name: "|γₖ|" }),
    );
    if (degree) frame.add(horizontalRule(frame, solver.distance as number, { colour: "muted", dash: [2, 3] }));
    const stop = degree ? ` It crosses the dotted level at step ${degree}, where the run stops.` : "";
    const caption = `Dots: |γₖ|. Line: ‖φ − φₖ‖.${stop}`;
    return {
      frames: [frame],
      description: `The coefficients of the filter. ${caption}`,
      caption,
      table: () =>
        tableOf({ ...runColumns(run), step: k, gamma: terms.map(({ gamma }) => gamma), distance: distances }),
    };
  };
}
