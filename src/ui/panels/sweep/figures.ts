import { nice } from "d3-array";
import { placeOf, type Sample, type Swept } from "../../../experiment/sweeps/samples.ts";
import { formatNumber } from "../../../numerics/format.ts";
import { extent } from "../../../numerics/linalg/values.ts";
import { Frame } from "../../figure/figure.ts";
import { plotBox, type Size } from "../../figure/layout.ts";
import { dots, line, verticalRule } from "../../figure/marks.ts";
import { ABOVE_KEY, rampKey } from "../../figure/raster.ts";
import { clamp, Scale } from "../../figure/scale.ts";
import type { Tick } from "../../figure/ticks.ts";
import type { Colour } from "../../theme.ts";
import type { PlannedAxis } from "./plan.ts";

interface Drawing extends Swept {
  readonly axes: readonly PlannedAxis[];
  readonly size: Size;
  readonly colour: Colour;
  /** Absent where the view does not offer these controls. */
  readonly adopt?: (sample: Sample) => void;
}

function hintOf({ axes, title, adopt }: Drawing, sample: Sample): string {
  const { found, height, absence } = sample;
  if (typeof found === "string") return `${placeOf(axes, sample)}\n${absence}: ${found}`;
  const outcome = height === undefined ? absence : `${title}: ${formatNumber(height, 4)}`;
  return [placeOf(axes, sample), outcome, adopt && "Click to adopt"].filter(Boolean).join("\n");
}

/** A run that failed is a finding, and a point that was never run is none. */
export const ABSENCES = [
  { absence: "did not converge", symbol: "×", shape: "cross", colour: "danger" },
  { absence: "refused", symbol: "○", shape: "ring", colour: "danger" },
  { absence: "not valid", symbol: "○", shape: "ring", colour: "muted" },
  { absence: "no value", symbol: "×", shape: "cross", colour: "muted" },
] as const;

/** Marks the points that have no height, with a key from `top` downwards. */
function addAbsences(
  frame: Frame,
  drawing: Drawing,
  top: number,
  place: (samples: readonly Sample[]) => [number[], number[] | number],
): void {
  let y = top;
  for (const { absence, symbol, shape, colour } of ABSENCES) {
    const absent = drawing.samples.filter((sample) => sample.absence === absence);
    if (absent.length === 0) continue;
    const hints = absent.map((sample) => hintOf(drawing, sample));
    frame.add(dots(...place(absent), { colour, shape, radius: 2.5, name: absence, hints }));
    frame.tag(`${symbol} ${absence}`, frame.box.right - 4, y, { colour, anchor: "right" });
    y += 15;
  }
}

function titleOf({ label, shape }: PlannedAxis): string {
  return shape?.some((ratio) => ratio !== 1) ? `${label} along x, in the same shape` : label;
}

function nearestIndex(values: readonly number[], distance: (value: number) => number): number {
  const distances = values.map(distance);
  return distances.indexOf(Math.min(...distances));
}

export function drawLine(drawing: Drawing): Frame[] {
  const { size, axes, samples, best, title, colour, adopt } = drawing;
  const [axis] = axes;
  const heights = samples.map(({ height }) => height ?? NaN);
  const [least, greatest] = heights.every(Number.isNaN) ? [1, 1] : extent(heights);
  // From zero, the neighbourhood of the best point would be flat.
  const isLog = least > 0 && greatest > 5 * least;
  const frame = new Frame(
    plotBox(size),
    {
      range: [axis.scale.valueAt(-0.03), axis.scale.valueAt(1.03)],
      kind: axis.scale.kind,
      ticks: axis.isWhole ? "whole" : undefined,
      title: titleOf(axis),
      hasGrid: true,
    },
    {
      range: isLog
        ? [least / (greatest / least) ** 0.12, greatest * (greatest / least) ** 0.05]
        : [0, nice(0, 1.1 * greatest || 1, 8)[1]],
      kind: isLog ? "log" : "linear",
      title,
      hasGrid: true,
    },
  );
  const { top, left, right } = frame.box;
  if (axis.current !== undefined && frame.x.contains(axis.current)) {
    frame.add(verticalRule(frame, axis.current, { colour: "muted", dash: [3, 3] }));
    const across = clamp(frame.x.positionOf(axis.current), left + 14, right - 14);
    frame.tag("now", across, frame.box.bottom - 10, { colour: "muted" });
  }
  const hints = samples.map((sample) => hintOf(drawing, sample));
  frame.add(
    line(axis.values, heights, { colour, width: 2 }),
    dots(axis.values, heights, { colour, shape: "disc", radius: 2.5, name: title, hints }),
  );
  addAbsences(frame, drawing, top + 22, (absent) => [absent.map(({ values }) => values[0]), frame.y.valueAt(top + 6)]);
  if (best) {
    frame.add(dots(best.values, [best.height!], { colour: "ink", shape: "ring", radius: 7 }));
    const across = clamp(frame.x.positionOf(best.values[0]), left + 18, right - 18);
    frame.tag("best", across, frame.y.positionOf(best.height!) - 19, { isBold: true });
  }
  if (adopt)
    frame.onClick = (x) =>
      adopt(samples[nearestIndex(axis.values, (value) => Math.abs(frame.x.positionOf(value) - frame.x.positionOf(x)))]);
  return [frame];
}

/** The axes count cells, and their ticks carry the values. */
export function drawHeatMap(drawing: Drawing): Frame[] {
  const { size, axes, samples, best, title, adopt } = drawing;
  const [width, height] = axes.map(({ values }) => values.length);
  const box = plotBox(size, { left: 58, ...ABOVE_KEY });
  const ticksOf = ({ values }: PlannedAxis, room: number): Tick[] =>
    values
      .map((value, i) => ({ value: i, label: formatNumber(value, 2) }))
      .filter((_, i) => i % Math.ceil(values.length / room) === 0);
  const frame = new Frame(
    box,
    { range: [-0.5, width - 0.5], ticks: ticksOf(axes[0], (box.right - box.left) / 48), title: titleOf(axes[0]) },
    { range: [-0.5, height - 0.5], ticks: ticksOf(axes[1], (box.bottom - box.top) / 30), title: titleOf(axes[1]) },
  );
  const drawn = samples.filter((sample) => sample.height !== undefined);
  // The shades are logarithmic, and a count may be zero.
  const positive = drawn.map((sample) => sample.height!).filter((value) => value > 0);
  const [least, greatest] = positive.length > 0 ? extent(positive) : [1, 2];
  const shades = new Scale([least, Math.max(greatest, 1.01 * least)], [0, 1], "log");
  const cells = Float64Array.from(
    { length: width * height },
    (_, cell) => samples[(cell % width) * height + Math.floor(cell / width)].height ?? NaN,
  );
  const shade = (value: number): number => shades.positionOf(Math.max(value, least));
  frame.add({ kind: "picture", raster: { width, height, cells }, ramp: "sequential", shade });
  const place = (chosen: readonly Sample[]): [number[], number[]] => {
    const indices = chosen.map((sample) => samples.indexOf(sample));
    return [indices.map((i) => Math.floor(i / height)), indices.map((i) => i % height)];
  };
  const hints = drawn.map((sample) => hintOf(drawing, sample));
  frame.add(dots(...place(drawn), { colour: "ink", opacity: 0, shape: "disc", radius: 3, name: title, hints }));
  addAbsences(frame, drawing, box.top + 9, place);
  const now = axes.map(({ values, scale, current }) =>
    current !== undefined && scale.contains(current)
      ? nearestIndex(values, (value) => Math.abs(scale.positionOf(value) - scale.positionOf(current)))
      : NaN,
  );
  addMarker(frame, now, "now");
  if (best) addMarker(frame, place([best]).flat(), "best");
  if (adopt)
    frame.onClick = (x, y) =>
      adopt(samples[clamp(Math.round(x), 0, width - 1) * height + clamp(Math.round(y), 0, height - 1)]);
  const ticks = [0, 0.5, 1].map((value) => ({
    value,
    label: formatNumber(shades.valueAt(value), value === 0.5 ? 2 : 3),
  }));
  return [frame, rampKey(size, title, "sequential", ticks)];
}

/** On a cell of a heat map, unless it lies outside. */
function addMarker(frame: Frame, [x, y]: readonly number[], text: "now" | "best"): void {
  if (Number.isNaN(x + y)) return;
  const [{ left, right, top, bottom }, isBest] = [frame.box, text === "best"];
  frame.add(
    dots([x], y, { colour: "paper", shape: "disc", radius: 5 }),
    dots([x], y, { colour: "ink", shape: isBest ? "disc" : "ring", radius: 3.25 }),
  );
  const [down, offset] = [frame.y.positionOf(y), isBest ? -15 : 15];
  const level = down + offset < top + 8 || down + offset > bottom - 8 ? down - offset : down + offset;
  frame.tag(text, clamp(frame.x.positionOf(x), left + 16, right - 16), level, { isBold: isBest });
}
