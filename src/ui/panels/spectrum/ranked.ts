// The two views that put the eigenvalues in order.
import { nice } from "d3-array";
import { Frame, type Mark } from "../../figure/figure.ts";
import { boxOf, inset, rowsOf } from "../../figure/layout.ts";
import { dots, horizontalRule, rug, thinDots, thinned } from "../../figure/marks.ts";
import { plainTick } from "../../figure/ticks.ts";
import { createMemo, memoised } from "../../memo.ts";
import type { PanelContext } from "../panel.ts";
import { addHeading, HEADING, lambdaAxes, TICKS, type Row } from "./rows.ts";

const ascending = memoised((list: Float64Array) => Int32Array.from(list.keys()).sort((i, j) => list[i] - list[j]));

const staircases = createMemo<Mark[]>();

/** The distribution function: a cluster is a cliff, and a straggler a small step far from it. */
export function drawCumulative(context: PanelContext, rows: readonly Row[]): Frame[] {
  const boxes = rowsOf(
    inset(boxOf(context.size), { left: 24, right: 12 }),
    rows.map(() => 1),
  );
  const axes = lambdaAxes(context, rows);
  return rows.map((row, i) => {
    const box = inset(boxes[i], { top: HEADING + 5, bottom: TICKS });
    const frame = new Frame(box, axes[i], { range: [-0.14, 1.04], ticks: [0, 1].map(plainTick), hasGrid: true });
    addHeading(frame, row, 14);
    const key = frame.geometry + row.colour + row.title;
    if (row.spectrum.source === "ritz")
      frame.add(
        dots(row.values.re, 0, { colour: row.colour, shape: "cross", radius: 3, name: `Ritz value, ${row.title}` }),
      );
    else frame.add(...staircases(row.values.re, key, () => staircase(frame, row, context.scene.problem.cols)));
    return frame;
  });
}

function staircase(frame: Frame, { values: { re }, spectrum, colour, title }: Row, total: number): Mark[] {
  const [x, y] = [[frame.x.range[0]], [0]];
  for (const j of ascending(re)) {
    x.push(re[j], re[j]);
    y.push(y[y.length - 1], y[y.length - 1] + spectrum.counts[j] / total);
  }
  const stairs = { x: [...x, frame.x.range[1]], y: [...y, 1] };
  return [...rug(frame, re, colour), thinned(frame, stairs, { colour, width: 2, name: title })];
}

const sortedDots = createMemo<ReturnType<typeof thinDots>>();

export function drawSorted(context: PanelContext, rows: readonly Row[]): Frame[] {
  const boxes = rowsOf(
    inset(boxOf(context.size), { left: 44, right: 16, bottom: 38 }),
    rows.map(() => 1),
  );
  const axes = lambdaAxes(context, rows);
  const hasRitz = rows.some(({ spectrum }) => spectrum.source === "ritz");
  const title = `eigenvalue number${hasRitz ? "; Ritz values are spread evenly" : ""}`;
  return rows.map((row, i) => {
    const isRitz = row.spectrum.source === "ritz";
    const order = ascending(row.values.re);
    const total = context.scene.problem.cols;
    const isLast = i === rows.length - 1;
    const frame = new Frame(
      inset(boxes[i], { top: HEADING + 3 }),
      {
        range: [0, nice(0, total + 0.5, 20)[1]],
        ticks: isLast ? "whole" : [],
        title: isLast ? title : undefined,
      },
      { ...axes[i], hasGrid: true },
    );
    const { x, y } = sortedDots(row.values, frame.geometry, () => {
      let rank = 0;
      // Ritz values have no ranks, so they are spread evenly.
      const ranks = Float64Array.from(order, (j) => (rank += isRitz ? total / order.length : row.spectrum.counts[j]));
      return thinDots(frame, { x: ranks, y: Float64Array.from(order, (j) => row.values.re[j]) });
    });
    frame.add(horizontalRule(frame, 0, { colour: "rule" }));
    const radius = isRitz || total <= 100 ? 2.5 : 1.6;
    frame.add(dots(x, y, { colour: row.colour, shape: isRitz ? "cross" : "disc", radius, name: row.title }));
    addHeading(frame, row, 34);
    return frame;
  });
}
