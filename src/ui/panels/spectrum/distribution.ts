import { formatCount, formatNumber } from "../../../numerics/format.ts";
import { Frame, type Mark } from "../../figure/figure.ts";
import { boxOf, inset, rowsOf } from "../../figure/layout.ts";
import { bands, dots, rectangles, rug, RUG_HEIGHT, verticalRule } from "../../figure/marks.ts";
import { clamp } from "../../figure/scale.ts";
import { LINE, textWidth } from "../../figure/text.ts";
import { createMemo } from "../../memo.ts";
import { isDesigned } from "../draggable.ts";
import type { PanelContext } from "../panel.ts";
import { extentOf } from "../shared.ts";
import { addHeading, lambdaAxes, selectedRow, TICKS, type Row } from "./rows.ts";

const ABOVE = LINE + 2;
/** A heading over a rug. */
export const LEAST_HEIGHT = ABOVE + RUG_HEIGHT;

/** The preconditioned spectra are what changes, so A gives way to them, and many of them to the selected one. */
function weightsOf({ scene }: PanelContext, rows: readonly Row[]): number[] {
  const selected = selectedRow(scene, rows);
  return rows.map((row, i) => {
    if (row === selected) return Math.max(1, rows.length - 3);
    return i === 0 && !isDesigned(scene) ? 0.5 : 1;
  });
}

export function drawDistributions(context: PanelContext, rows: readonly Row[]): Frame[] {
  const axes = lambdaAxes(context, rows);
  // Rows share the tick labels of the last one with their axis.
  const hasTicks = axes.map((axis, i) => JSON.stringify(axis) !== JSON.stringify(axes[i + 1]));
  const whole = inset(boxOf(context.size), { left: 10, right: 12 });
  const fixed = hasTicks.map((has) => LEAST_HEIGHT + (has ? TICKS : 1));
  const spare = Math.max(0, whole.bottom - whole.top - fixed.reduce((sum, height) => sum + height));
  const gap = Math.min(6, Math.floor(spare / rows.length / 8));
  const weights = weightsOf(context, rows);
  const unit = (spare - gap * rows.length) / weights.reduce((sum, weight) => sum + weight);
  const boxes = rowsOf(
    whole,
    fixed.map((height, i) => height + gap + unit * weights[i]),
  );
  return rows.map((row, i) => {
    const box = inset(boxes[i], { top: ABOVE + gap, bottom: hasTicks[i] ? TICKS : 1 });
    const frame = new Frame(box, { ...axes[i], ticks: hasTicks[i] ? undefined : [] }, { range: [0, 1], ticks: [] });
    const [{ re }, [from, to]] = [row.values, frame.x.range];
    const [low, high] = extentOf(re);
    addHeading(frame, withNegatives(frame, row));
    if (from < 0 && to > 0)
      frame.add(
        bands(frame, [[from, 0]], { colour: "danger", opacity: 0.07 }),
        verticalRule(frame, 0, { colour: "rule" }),
      );
    if (row.spectrum.source === "ritz") addRitzValues(frame, row);
    else frame.add(...histograms(re, frame.geometry + row.colour + row.title, () => histogram(frame, row)));
    if (low < from) frame.tag("◂ more", box.left, box.top + 8, { colour: row.colour, anchor: "left" });
    if (high > to) frame.tag("more ▸", box.right, box.top + 8, { colour: row.colour, anchor: "right" });
    return frame;
  });
}

/** Says how many eigenvalues of A are negative, if there is room. Those of a product may have been thinned. */
function withNegatives({ box }: Frame, row: Row): Row {
  const { spectrum, values, name } = row;
  if (values !== spectrum.values || values.im || !spectrum.negatives || !(extentOf(values.re)[1] > 0)) return row;
  const figure = [`${formatCount(spectrum.negatives)} negative`, row.figure].filter(Boolean).join(" · ");
  return textWidth(name, true) + textWidth(figure) + 8 < box.right - box.left ? { ...row, figure } : row;
}

/** Ritz values tell how far a spectrum reaches, and not where it is dense. So each has a stem of one height, and no bar. */
function addRitzValues(frame: Frame, { values: { re }, colour, title }: Row): void {
  const { left, right, top, bottom } = frame.box;
  const [low, high] = extentOf(re);
  const hasEnds = bottom - top >= 2 * LINE;
  const tip = top + 4 + (hasEnds ? LINE : 0);
  frame.add(
    ...rug(frame, re, colour, () => 0.6, bottom - tip),
    dots(re, frame.y.valueAt(tip), { colour, shape: "cross", radius: 2.5, name: `Ritz value, ${title}` }),
  );
  if (!hasEnds || !frame.x.contains(low) || !frame.x.contains(high)) return;
  const [first, last] = [formatNumber(low), formatNumber(high)];
  const [start, end] = [frame.x.positionOf(low), frame.x.positionOf(high)];
  const level = top + LINE / 2;
  if (end - start > textWidth(first + last) + 12) {
    frame.label(first, start, level, { colour, anchor: "left" });
    frame.label(last, end, level, { colour, anchor: "right" });
  } else {
    const text = first === last ? first : `${first} to ${last}`;
    const half = textWidth(text) / 2;
    frame.label(text, clamp((start + end) / 2, left + half, right - half), level, { colour });
  }
}

const FEW = 600;

/** A few evenly spaced eigenvalues fall unevenly into bins, and would draw a comb. Each shares itself with a neighbour. */
function smoothed(bins: Float64Array, places: Float64Array): Float64Array {
  const heights = new Float64Array(bins.length);
  for (const place of places) {
    const [bin, offset] = [Math.floor(place), (place % 1) - 0.5];
    const share = bins[bin + Math.sign(offset)] > 0 ? Math.abs(offset) : 0;
    heights[bin] += 1 - share;
    heights[bin + Math.sign(offset)] += share;
  }
  return heights;
}

const histograms = createMemo<Mark[]>();

function histogram(frame: Frame, { values: { re }, spectrum, colour, title }: Row): Mark[] {
  const { left, right, top, bottom } = frame.box;
  const bins = new Float64Array(Math.min(90, Math.round((right - left) / 5.5)));
  const width = (right - left) / bins.length;
  const places = new Float64Array(re.length);
  for (let i = 0; i < re.length; i++) {
    places[i] = (frame.x.positionOf(re[i]) - left) / width;
    if (places[i] >= 0 && places[i] < bins.length) bins[Math.floor(places[i])] += spectrum.counts[i];
  }
  const heights = re.length <= FEW ? smoothed(bins, places) : bins;
  // An outlier's bar is too low to see, so the rug grows with the row.
  const ticks = clamp(Math.round((bottom - top) / 5), RUG_HEIGHT, 20);
  const [foot, most] = [bottom - ticks - 2, Math.max(...heights)];
  const tallest = foot - top - 2;
  const bars = [...heights.entries()].flatMap(([bin, count]) => {
    const across = [left + bin * width + 0.4, left + (bin + 1) * width - 0.4].map((at) => frame.x.valueAt(at));
    const up = [foot, foot - Math.max(1, (tallest * count) / most)].map((at) => frame.y.valueAt(at));
    return count > 0 && tallest > 4 ? [[across, up]] : [];
  });
  const centres = [...bins.keys()].filter((bin) => bins[bin] > 0);
  const hints = centres.map((bin) => `${bins[bin]} of the eigenvalues of ${title}`);
  const x = centres.map((bin) => frame.x.valueAt(left + (bin + 0.5) * width));
  const y = centres.map((bin) => heights[bin] / most);
  const tops = dots(x, y, { colour, opacity: 0, shape: "disc", radius: 2, name: `Histogram, ${title}`, hints });
  return [rectangles(bars, { colour, opacity: 0.45 }), ...rug(frame, re, colour, () => 1, ticks), tops];
}
