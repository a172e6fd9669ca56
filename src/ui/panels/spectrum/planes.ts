import type { Interval } from "../../../numerics/linalg/values.ts";
import { Frame } from "../../figure/figure.ts";
import {
  aspectForSliver,
  boxOf,
  columnsOf,
  equalAspect,
  inset,
  rowsOf,
  type Box,
  type Size,
} from "../../figure/layout.ts";
import { crosshair } from "../../figure/marks.ts";
import { hull } from "../../figure/scale.ts";
import { fitting, LINE } from "../../figure/text.ts";
import { draggable, isDesigned } from "../draggable.ts";
import type { PanelContext } from "../panel.ts";
import { addEigenvalues, extentOf } from "../shared.ts";
import { addHeading, HEADING, TICKS, type Row } from "./rows.ts";

/** A has a strip of its own, unless the panel is wide enough to hold all in a row. */
function planeBoxes(size: Size, rows: readonly Row[], isDesigner: boolean): Box[] {
  const count = rows.length;
  const whole = boxOf(size);
  if (count <= 4 && size.width > 0.6 * count * size.height) return columnsOf(whole, count);
  // A real spectrum needs only a line.
  const heights = rows.map(({ values }) => (values.im ? 2.4 : 1));
  if (count <= 4 && !isDesigner && heights.filter((height) => height > 1).length <= 1) return rowsOf(whole, heights);
  const columns = Math.min(count - 1, Math.max(2, Math.floor(size.width / 170)));
  const below = Array<number>(count > 1 ? Math.ceil((count - 1) / columns) : 0).fill(1);
  const [first, ...rest] = rowsOf(whole, [isDesigner ? 2 : 1.1, ...below]);
  return [first, ...rest.flatMap((strip) => columnsOf(strip, columns))];
}

function addTwoLines(frame: Frame, { title, name, colour, figure }: Row): void {
  const [left, { right, top }] = [frame.box.left - 24, frame.box];
  frame.label(fitting([title, name], right - left, true), left, top - 9 - LINE, {
    colour,
    anchor: "left",
    isBold: true,
  });
  frame.label(fitting([figure], right - left + 8), left, top - 9, { anchor: "left" });
}

export function drawPlanes(context: PanelContext, rows: readonly Row[]): Frame[] {
  const { size, scene, hold } = context;
  const isDesigner = isDesigned(scene);
  const boxes = planeBoxes(size, rows, isDesigner);
  return rows.map((row, i) => {
    const isNarrow = boxes[i].right - boxes[i].left < 220;
    const box = inset(boxes[i], { left: 34, right: 8, top: HEADING + (isNarrow ? LINE : 0), bottom: TICKS });
    const room = i === 0 && isDesigner ? 0.25 : 0.08;
    // Listed eigenvalues can be dragged all round zero.
    const least = i === 0 && draggable(scene, "spectrum") ? 1 : 0;
    const across = hull([0 - least, i > 0 ? 1 : least, ...extentOf(row.values.re)], room);
    const heights = (row.values.im ? extentOf(row.values.im) : []).map(Math.abs).filter(Number.isFinite);
    const tallest = (1 + 2 * room) * Math.max(0.8 * least, ...heights);
    const [x, y] = (i === 0 && !isDesigner ? aspectForSliver : equalAspect)(
      box,
      ...hold<[Interval, Interval]>(`plane ${row.id}`, [across, [-tallest, tallest]]),
    );
    const isLine = !row.values.im && !isDesigner && box.bottom - box.top < 60;
    const frame = new Frame(box, { range: x }, { range: y, ticks: isLine ? [] : undefined });
    frame.add(...crosshair(frame, 0.7));
    addEigenvalues(frame, row.values, row.spectrum, row.colour);
    if (isNarrow) addTwoLines(frame, row);
    else addHeading(frame, row, 24);
    return frame;
  });
}
