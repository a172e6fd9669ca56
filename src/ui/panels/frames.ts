// Frames that several panels share.
import { formatCount } from "../../numerics/format.ts";
import type { Interval } from "../../numerics/linalg/values.ts";
import type { Plane } from "../../workers/contours.ts";
import { Frame, type AxisOptions } from "../figure/figure.ts";
import { AXES, equalAspect, plotBox, type Box, type Size } from "../figure/layout.ts";
import { textWidth } from "../figure/text.ts";
import { plainTick, type Tick } from "../figure/ticks.ts";
import type { PanelContext } from "./panel.ts";

type InView = Pick<Plane, "x" | "y">;

/** The part of a plane that a box shows: what the user has zoomed to or else `auto`, widened by `aspect`. */
export function planeOf({ axis }: PanelContext, box: Box, auto: readonly Interval[], aspect = equalAspect): InView {
  const [x, y] = aspect(box, axis("re", auto[0]).range, axis("im", auto[1]).range);
  return { x, y };
}

export function planeFrame(box: Box, { x, y }: InView, across?: string, down?: string): Frame {
  return new Frame(box, { name: "re", range: x, title: across }, { name: "im", range: y, title: down });
}

/** For a picture whose last column and row are numbered at its very edges. */
export function roomForCells(size: Size, cols: number, rows: number, margins?: Partial<Box>): Box {
  const right = Math.max(AXES.right, Math.ceil(textWidth(formatCount(cols)) / 2));
  return plotBox(size, { left: Math.max(AXES.left, Math.ceil(textWidth(formatCount(rows))) + 5), right, ...margins });
}

/** Row 1 is at the top. */
export function matrixFrame(box: Box, rows: number, cols: number, title = "column"): Frame {
  const ends = (count: number, places: readonly number[]): Tick[] =>
    places.map((value, i) => ({ value, label: formatCount([1, count][i]) }));
  return new Frame(
    box,
    { range: [0, cols], ticks: ends(cols, [0.5, cols - 0.5]), title },
    { range: [0, rows], ticks: ends(rows, [rows - 0.5, 0.5]), title: "row" },
  );
}

/** One cell for each point of a grid. `noun` is what such a point is called. */
export function gridFrame(box: Box, [nx, ny]: readonly number[], noun: string): Frame {
  const along = (side: string, count: number): AxisOptions => ({
    range: [0.5, count + 0.5],
    ticks: [1, count].map(plainTick),
    title: `${noun} along ${side}`,
  });
  return new Frame(box, along("x", nx), along("y", ny));
}
