import type { Table } from "../../experiment/csv.ts";
import { exactPoles, fitAt, lastLevelOf, reductionIn } from "../../experiment/diagnosis/reduction.ts";
import { formatCount, formatNumber, plural } from "../../numerics/format.ts";
import type { Complex } from "../../numerics/linalg/complex.ts";
import { target, TOP_LEVEL, valueOfFit, xOf, type Fit } from "../../numerics/preconditioners/cyclic-reduction/fit.ts";
import { Frame, type Dots } from "../figure/figure.ts";
import { addKey } from "../figure/key.ts";
import { heading } from "../figure/labels.ts";
import { AXES, inset, plotBox, rowsOf } from "../figure/layout.ts";
import { dots, horizontalRule, line } from "../figure/marks.ts";
import { plainTick } from "../figure/ticks.ts";
import type { Colour } from "../theme.ts";
import { tableOf, type Columns } from "./columns.ts";
import { viewAmount, viewChoice } from "./options.ts";
import type { PanelContext, PanelDescriptor } from "./panel.ts";

const VIEWS = { fit: "Fit and error", poles: "Zeros and poles" };
const AXIS = "s = N²(−2 − x)";
/** Left of this, neither the function nor the error of any fit moves. */
const SMALLEST = 0.01;
const [SAMPLES, KEY_HEIGHT] = [400, 16];

/** What is drawn: 1/p_N, and its fit unless the level is solved exactly. */
interface Subject {
  readonly N: number;
  readonly fit?: Fit;
  readonly colour: Colour;
}

export const rationalFit: PanelDescriptor = {
  title: "Rational fit",
  summary: "For block cyclic reduction: the inverse of a level's polynomial, its best fit, and their poles.",
  kinds: ["system", "time-stepping"],

  prepare(context) {
    const { selected: run, problem, experiment } = context.scene;
    if (!run) return () => ({});
    const spec = reductionIn(run);
    if (!spec)
      return () => ({
        message: `Run ${run.index + 1} has no such fit. Pick block cyclic reduction as its solver or its preconditioner.`,
      });
    const top = lastLevelOf(problem.grid);
    const { show = "fit", level = top } = experiment.view.rationalFit ?? {};
    const tabs = viewChoice("Show", "rationalFit.show", show, VIEWS, { fit: "Fit", poles: "Poles" });
    const levels = { integer: true, min: 0, max: TOP_LEVEL, slider: [0, TOP_LEVEL] } as const;
    const amount = viewAmount("Level r", "rationalFit.level", level, levels);
    const wanted = fitAt(spec, level);
    const answer = wanted && context.ask("fit", "rational-fit", wanted, { lane: "light", family: "fit" });
    return () => {
      if (answer && !answer.output) return { tabs, amount, message: answer.error };
      const subject = { N: answer?.input?.N ?? 2 ** level, fit: answer?.output, colour: run.colour };
      const frames = show === "fit" ? fitFrames(context, subject) : poleFrames(context, subject);
      frames[0].labels.push(
        ...heading(frames[0], { titles: [`N = ${formatCount(subject.N)}`], colour: "ink", figure: verdictOf(subject) }),
      );
      const description = `${VIEWS[show]} for 1/p of degree ${subject.N}: ${verdictOf(subject)}.`;
      const table = (): Table => (show === "fit" ? fitTable(subject) : polesTable(subject));
      return { tabs, amount, frames, description, table };
    };
  },
};

function verdictOf({ N, fit }: Subject): string {
  return fit
    ? `${plural(fit.poles.length, "pole")}, error ${formatNumber(fit.error, 2)}`
    : `${plural(N, "pole")}, exact`;
}

function samplesOf(from: number, to: number): number[] {
  return Array.from({ length: SAMPLES + 1 }, (_, i) => from * (to / from) ** (i / SAMPLES));
}

function fitTable({ N, fit }: Subject): Table {
  const s = samplesOf(SMALLEST, 4 * N * N);
  const [f, R] = [s.map((point) => target(N, point)), fit && s.map((point) => valueOfFit(fit, point))];
  const x = s.map((re) => xOf(N, { re, im: 0 }).re);
  return tableOf({ N, s, x, "1/p": f, fit: R, error: R?.map((value, i) => f[i] - value) });
}

function polesTable({ N, fit }: Subject): Table {
  const sets = { "pole of 1/p": exactPoles(N), "pole of the fit": fit?.poles, "zero of the fit": fit?.zeros };
  const parts = (name: string, points: readonly Complex[]): Columns => ({
    [`${name} real`]: points.map(({ re }) => re),
    [`${name} imaginary`]: points.map(({ im }) => im),
  });
  const blocks = Object.entries(sets).map(([what, s = []]) => {
    const x = s.map((each) => xOf(N, each));
    return { N, what, ...parts("s", s), ...parts("x", x) };
  });
  return tableOf(...blocks);
}

function fitFrames({ size, axis }: PanelContext, { N, fit, colour }: Subject): Frame[] {
  const across = { ...axis("s", [SMALLEST, 4 * N * N]), kind: "log" } as const;
  const s = samplesOf(across.range[0], Math.min(across.range[1], 4 * N * N));
  const room = plotBox(size, { top: 20 });
  const [upper, lower] = fit ? rowsOf(room, [3, 2]) : [room];
  const frame = new Frame(
    fit ? inset(upper, { bottom: 12 }) : upper,
    fit ? { ...across, ticks: [] } : { ...across, title: AXIS },
    { range: [-0.56, 0.06], ticks: [-0.5, 0].map(plainTick), title: "1/p(x)", hasGrid: true },
  );
  const exact = fit ? ({ colour: "ink", width: 1.5, dash: [5, 4] } as const) : { colour, width: 2.75 };
  const stroke = { colour, width: 2.75 };
  const f = s.map((point) => target(N, point));
  if (!fit) {
    frame.add(line(s, f, { ...exact, name: "1/p" }));
    return [frame];
  }
  const R = s.map((point) => valueOfFit(fit, point));
  frame.add(line(s, R, { ...stroke, name: "Fit" }), line(s, f, { ...exact, name: "1/p" }));
  addKey(frame, [
    { text: "1/p", sample: (x, y) => line(x, [y, y], exact) },
    { text: "fit", sample: (x, y) => line(x, [y, y], stroke) },
  ]);
  // In units of its largest size, which the heading gives.
  const ticks = [-1, 0, 1].map((value) => ({ value: value * fit.error, label: ["−max", "0", "max"][value + 1] }));
  const below = new Frame(
    lower,
    { ...across, title: AXIS },
    { range: [-1.3 * fit.error, 1.3 * fit.error], ticks, title: "error", hasGrid: true },
  );
  const errors = f.map((value, i) => value - R[i]);
  const places = fit.peaks.map((point) => Math.max(point, SMALLEST));
  const peaks = fit.peaks.map((point) => target(N, point) - valueOfFit(fit, point));
  below.add(
    line(s, errors, { colour, width: 2, name: "1/p − fit" }),
    dots(places, peaks, { colour, shape: "disc", radius: 3 }),
  );
  return [frame, below];
}

function poleFrames({ size, axis }: PanelContext, { N, fit, colour }: Subject): Frame[] {
  const exact = exactPoles(N);
  const own = fit ? [...fit.zeros, ...fit.poles] : [];
  const reach = 2.5 * Math.max(4 * N * N, ...own.map(({ re }) => Math.abs(re)));
  const height = 4 * Math.max(3, ...own.map(({ im }) => im));
  const frame = new Frame(
    plotBox(size, { top: 20, bottom: AXES.bottom + KEY_HEIGHT }),
    { ...axis("re", [-reach, reach]), kind: { near: 2 }, title: `real part of ${AXIS}` },
    { ...axis("im", [-height, height]), kind: { near: 2 }, title: "imaginary part" },
  );
  frame.add(
    horizontalRule(frame, 0, { colour: "rule" }),
    line([0, 4 * N * N], [0, 0], { colour, width: 7, opacity: 0.25 }),
  );
  const add = (name: string, points: readonly Complex[], style: Pick<Dots, "colour" | "shape" | "radius">): void => {
    const [x, y] = [points.map(({ re }) => re), points.map(({ im }) => im)];
    frame.add(dots(x, y, { ...style, name, hints: points.map((s) => hintOf(xOf(N, s))) }));
  };
  add("Poles of 1/p", exact, { colour: "muted", shape: "disc", radius: 2 });
  if (fit) {
    add("Poles of the fit", fit.poles, { colour, shape: "cross", radius: 5 });
    add("Zeros of the fit", fit.zeros, { colour, shape: "ring", radius: 4.5 });
  }
  // Poles and zeros may lie in any corner, so the key stands under the plot.
  const key = `• poles of 1/p${fit ? "; × poles and ○ zeros of the fit" : ""}`;
  frame.label(key, size.width / 2, size.height - KEY_HEIGHT / 2, { colour: "muted" });
  frame.label("spectrum of B", frame.x.positionOf(0), frame.y.positionOf(0) + 15, { colour, anchor: "left" });
  return [frame];
}

function hintOf({ re, im }: Complex): string {
  return `x = ${formatNumber(re, 8)}${im === 0 ? "" : ` ${im < 0 ? "−" : "+"} ${formatNumber(Math.abs(im))}i`}`;
}
