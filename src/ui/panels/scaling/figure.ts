import { SCALING_MEASURES, type ScalingMeasure } from "../../../experiment/costs.ts";
import { formatCount, formatNumber } from "../../../numerics/format.ts";
import { extent } from "../../../numerics/linalg/values.ts";
import { addCallouts, type Callout } from "../../figure/callouts.ts";
import { Frame } from "../../figure/figure.ts";
import { AXES, plotBox } from "../../figure/layout.ts";
import { dots, line } from "../../figure/marks.ts";
import { Scale } from "../../figure/scale.ts";
import { LINE, textWidth } from "../../figure/text.ts";
import { calloutOf } from "../callouts.ts";
import type { PanelContext } from "../panel.ts";
import { ABSENCES } from "../sweep/figures.ts";
import type { Point, Rung, Series } from "./series.ts";
import { formatGrid, formatSlope } from "./words.ts";

interface Drawing {
  readonly all: readonly Series[];
  readonly rungs: readonly Rung[];
  readonly measure: ScalingMeasure;
  /** What is the same on every grid, as in "kh = 0.5". */
  readonly held?: string;
}

/** Pixels between the rows of marks for the points that have no height, and under the last. */
const [ROW, GAP] = [7, 6];

/** Widths of a figure. */
const [NARROW, WIDE] = [260, 440];

function hintOf({ run }: Series, { grid, found, y, absence }: Point, measure: ScalingMeasure): string {
  const outcome = absence ?? `${SCALING_MEASURES[measure].axis}: ${formatNumber(y, measure === "seconds" ? 2 : 4)}`;
  return [run.label, formatGrid(grid), typeof found === "string" ? `${absence}: ${found}` : outcome].join("\n");
}

/** `strip` is the height that stays free above it. */
function frameFor({ size, hold }: PanelContext, { all, rungs, measure, held }: Drawing, strip: number): Frame {
  const box = plotBox(size, { top: AXES.top + strip });
  const heights = all.flatMap(({ points }) => points.filter(({ absence }) => !absence).map(({ y }) => y));
  const [least, greatest] = heights.length > 0 ? extent(heights) : [1, 10];
  // A step more or less must not look like growth.
  const spare = Math.max(1, Math.sqrt((10 * least) / greatest));
  const up = new Scale([least / spare, greatest * spare], [box.bottom - LINE - 4, box.top + LINE + 4], "log");
  const [first, last] = [rungs[0].x, rungs.at(-1)!.x];
  // A wide plot keeps room for the names beside the ends of its curves.
  const across = new Scale([first, last], [box.left + 12, box.right - (size.width > WIDE ? 150 : 12)], "log");
  const isBySide = measure === "iterations";
  const stride = Math.ceil(
    ((textWidth(formatCount(last)) + 8) * (rungs.length - 1)) / (across.ends[1] - across.ends[0]),
  );
  const ticks = rungs.map(({ x }) => ({ value: x, label: formatCount(x) })).filter((_, i) => i % stride === 0);
  return new Frame(
    box,
    {
      range: hold("x", [across.valueAt(box.left), across.valueAt(box.right)] as const),
      kind: "log",
      ticks: isBySide ? ticks : undefined,
      title: (isBySide ? "N, points along x" : "n, unknowns") + (held ? `, at ${held}` : ""),
      hasGrid: true,
    },
    {
      range: hold("y", [up.valueAt(box.bottom), up.valueAt(box.top)] as const),
      kind: "log",
      title: SCALING_MEASURES[measure].axis,
      hasGrid: true,
    },
  );
}

/** A strip above the curves, where no height can be read: a key, and a row of marks for each run that lacks points. */
function absencesAbove({ box, x: { range } }: Frame, lacking: readonly Series[], measure: ScalingMeasure): Frame {
  const strip = new Frame(
    { ...box, top: LINE, bottom: box.top - GAP },
    { range, kind: "log", ticks: [] },
    { range: [-0.3, lacking.length + 0.3], ticks: [] },
  );
  const key = ABSENCES.flatMap(({ absence, symbol, shape }) => {
    const marks = lacking.flatMap((series, row) => {
      const absent = series.points.filter((point) => point.absence === absence);
      const [x, hints] = [absent.map((point) => point.x), absent.map((point) => hintOf(series, point, measure))];
      const style = { colour: series.run.colour, shape, radius: 3, name: absence, hints };
      return absent.length > 0 ? dots(x, lacking.length - row - 0.5, style) : [];
    });
    strip.add(...marks);
    return marks.length > 0 ? `${symbol} ${absence}` : [];
  });
  strip.label(key.join("  "), box.right, LINE / 2, { colour: "muted", anchor: "right" });
  return strip;
}

export function drawScaling(context: PanelContext, drawing: Drawing): Frame[] {
  const { all, measure } = drawing;
  const { scene, size } = context;
  const lacking = all.filter(({ points }) => points.some(({ absence }) => absence));
  const frame = frameFor(context, drawing, lacking.length && LINE + ROW * lacking.length + GAP - 4);
  const callouts = all.map((series): Callout => {
    const { run, points, slope } = series;
    const { colour, dash, label: name } = run;
    const curve = { x: points.map(({ x }) => x), y: points.map(({ y }) => y) };
    const hints = points.map((point) => hintOf(series, point, measure));
    frame.add(
      line(curve.x, curve.y, { colour, dash, width: run === scene.selected ? 2.5 : 1.75, name }),
      dots(curve.x, curve.y, { colour, shape: "disc", radius: 2.75, name, hints }),
    );
    const brief = slope === undefined ? "" : formatSlope(slope);
    return {
      ...calloutOf(scene, run, curve),
      outcome: brief && `: ${size.width < NARROW ? "" : "slope "}${brief}`,
      brief,
    };
  });
  addCallouts(frame, callouts);
  return lacking.length > 0 ? [frame, absencesAbove(frame, lacking, measure)] : [frame];
}
