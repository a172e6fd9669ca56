import { partsOf } from "../../../experiment/sweeps/variables.ts";
import { formatNumber, round } from "../../../numerics/format.ts";
import type { Interval } from "../../../numerics/linalg/values.ts";
import type { Frame, Handle } from "../../figure/figure.ts";
import { ellipse, line, RUG_HEIGHT, verticalRule } from "../../figure/marks.ts";
import { clamp } from "../../figure/scale.ts";
import { textWidth } from "../../figure/text.ts";
import { edit } from "../../state/store.ts";
import type { Colour } from "../../theme.ts";
import { intervalsOf, type Shape } from "./subject.ts";

type End = Pick<Handle, "id" | "name" | "x" | "valueText" | "move" | "along"> & { readonly isOffered: boolean };

/** The ends of a run's intervals. Each stops at its neighbours, and moving one fixes the others where they are. */
function endsOf(shape: Shape): End[] {
  if (shape.interval && shape.top) return sharesOf(shape, shape.interval, shape.top);
  const ends = intervalsOf(shape).flat();
  const kind = shape.interval ? "interval" : "intervals";
  const isOrdered = ends.every((end, i) => i === 0 || end >= ends[i - 1]);
  return partsOf(kind, shape.intervals).map(([part, letter], i) => ({
    isOffered: shape.offers(`${kind}.${part}`),
    id: letter,
    name: `Interval end ${letter}`,
    x: ends[i],
    along: "x",
    valueText: `${letter} = ${formatNumber(ends[i], 4)}`,
    move(x) {
      const floor = i % 2 === 1 || isOrdered ? ends[i - 1] : undefined;
      const ceiling = i % 2 === 0 || isOrdered ? ends[i + 1] : undefined;
      const moved = ends.with(i, clamp(x, floor ?? -Infinity, ceiling ?? Infinity));
      const intervals = intervalsOf(shape).map((_, j): Interval => [moved[2 * j], moved[2 * j + 1]]);
      edit(`${shape.path}.${kind}`, shape.interval ? intervals[0] : intervals);
    },
  }));
}

/** The same for an interval that is kept as shares. Under a negative top, a lies to the right of b. */
function sharesOf({ path, offers }: Shape, interval: Interval, top: number): End[] {
  const [a, b] = (top > 0 ? interval : interval.toReversed()).map((end) => Math.max(0, round(end / top, 6)));
  const ends = [a, b].map((share, i): End => ({
    isOffered: offers(`interval.shares.${i}`),
    id: "ab"[i],
    name: `Interval end ${"ab"[i]}`,
    x: share * top,
    along: "x",
    valueText: `${"ab"[i]} = ${formatNumber(100 * share)} %`,
    move(x) {
      const moved = round(x / top, 4);
      edit(`${path}.interval`, { shares: i === 0 ? [clamp(moved, 0, b), b] : [a, Math.max(a, 0.001, moved)] });
    },
  }));
  return top > 0 ? ends : ends.reverse();
}

const [GRIP, STOREY] = [12, 36];

/** Grips above the rug. One that would cover another, or its label, moves up a storey. */
export function addIntervalGrips(frame: Frame, shape: Shape, colour: Colour): void {
  const { left, right, bottom } = frame.box;
  const storeys: Interval[][] = [];
  endsOf(shape).forEach((end, i) => {
    frame.add(verticalRule(frame, end.x, { colour, width: end.isOffered ? 1.5 : 1 }));
    if (!end.isOffered) return;
    // Four values would cover the curve, and the controls show them.
    const text = shape.interval ? end.valueText : end.id;
    const [at, width] = [clamp(frame.x.positionOf(end.x), left, right), textWidth(text, true) + 3];
    const side = at + GRIP + width > right ? -1 : at - GRIP - width < left ? 1 : i % 2 === 0 ? 1 : -1;
    const span: Interval = side > 0 ? [at - GRIP, at + GRIP + width] : [at - GRIP - width, at + GRIP];
    const free = storeys.findIndex((taken) => taken.every(([from, to]) => to < span[0] || from > span[1]));
    const storey = free < 0 ? storeys.push([]) - 1 : free;
    storeys[storey].push(span);
    const level = bottom - RUG_HEIGHT - 20 - STOREY * storey;
    frame.handles.push({ ...end, y: frame.y.valueAt(level), shape: "grip", colour });
    frame.tag(text, at + side * (GRIP + 3), level, { colour, anchor: side > 0 ? "left" : "right", isBold: true });
  });
}

/** In the complex plane an interval is a stretch of the real axis. */
export function addIntervalsInPlane(frame: Frame, shape: Shape, colour: Colour): void {
  for (const interval of intervalsOf(shape))
    frame.add(line(interval, [0, 0], { colour: "paper", width: 6 }), line(interval, [0, 0], { colour, width: 3 }));
  if (intervalsOf(shape).length === 0) return;
  endsOf(shape).forEach((end, i) => {
    if (!end.isOffered) return;
    frame.handles.push({ ...end, y: 0, shape: "dot", colour });
    const x = clamp(frame.x.positionOf(end.x), frame.box.left + 30, frame.box.right - 30);
    frame.tag(end.valueText, x, frame.y.positionOf(0) + (i % 2 === 0 ? 20 : -20), { colour, isBold: true });
  });
}

export function addEllipse(frame: Frame, { path, ellipse: shown, offers }: Shape, colour: Colour): void {
  if (!shown) return;
  const { centre, semiAxes } = shown;
  const [wide, tall] = semiAxes;
  frame.add(
    ellipse(centre, semiAxes, { colour: "paper", width: 4.5, opacity: 0.8 }),
    ellipse(centre, semiAxes, { colour, width: 2.25 }),
  );
  const set = (change: Partial<typeof shown>): void => void edit(`${path}.ellipse`, { ...shown, ...change });
  const reach = (from: number, to: number): number => Math.max(0, round(to - from, 6));
  const common = { colour, y: 0, shape: "dot", along: "x" } as const;
  const handles: Handle[] = [
    {
      ...common,
      id: "centre",
      name: "Centre of the ellipse",
      shape: "square",
      x: centre,
      valueText: formatNumber(centre),
      move: (x) => set({ centre: x }),
    },
    {
      ...common,
      id: "semiAxes.0",
      name: "Width of the ellipse",
      x: centre + wide,
      valueText: formatNumber(wide),
      move: (x) => set({ semiAxes: [reach(centre, x), tall] }),
    },
    // On a flat ellipse this one would hide the centre, so it floats a little above the rim.
    {
      ...common,
      id: "semiAxes.1",
      name: "Height of the ellipse",
      along: "y",
      x: centre,
      y: tall + lift(frame),
      valueText: formatNumber(tall),
      move: (_, y) => set({ semiAxes: [wide, round(reach(lift(frame), y))] }),
    },
  ];
  frame.handles.push(...handles.filter(({ id }) => offers(`ellipse.${id}`)));
  if (offers("ellipse.semiAxes.1"))
    frame.add(line([centre, centre], [tall, tall + lift(frame)], { colour, width: 2.25 }));
}

function lift({ y }: Frame): number {
  return y.valueAt(y.positionOf(0) - 22);
}
