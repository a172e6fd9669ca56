import type { Interval, Values } from "../../numerics/linalg/values.ts";
import type { Colour } from "../theme.ts";
import type { Area, Dots, Frame, Line, Paint, Points } from "./figure.ts";

type Stroke = Paint & { readonly width?: number; readonly dash?: readonly number[]; readonly name?: string };

export function line(x: ArrayLike<number>, y: ArrayLike<number>, stroke: Stroke): Line {
  return { kind: "line", x, y, ...stroke, width: stroke.width ?? 1 };
}

/** One number for `y` puts them all at that height. */
export function dots(x: ArrayLike<number>, y: ArrayLike<number> | number, style: Omit<Dots, "kind" | "x" | "y">): Dots {
  return { kind: "dots", x, y: typeof y === "number" ? new Float64Array(x.length).fill(y) : y, ...style };
}

export function inPlane({ re, im = new Float64Array(re.length) }: Values): Points {
  return { x: re, y: im };
}

export function verticalRule({ y }: Frame, at: number, stroke: Stroke): Line {
  return line([at, at], y.range, stroke);
}

export function horizontalRule({ x }: Frame, at: number, stroke: Stroke): Line {
  return line(x.range, [at, at], stroke);
}

/** The real and the imaginary axis. */
export function crosshair(frame: Frame, opacity?: number): Line[] {
  return [horizontalRule(frame, 0, { colour: "rule", opacity }), verticalRule(frame, 0, { colour: "rule", opacity })];
}

/** Each is its range across, and its range up. */
export function rectangles(boxes: readonly (readonly number[])[][], paint: Paint): Area {
  const x = boxes.flatMap(([[left, right]]) => [left, right, right, left, left, NaN]);
  const y = boxes.flatMap(([, [bottom, top]]) => [bottom, bottom, top, top, bottom, NaN]);
  return { kind: "area", x, y, ...paint };
}

export function bands({ y }: Frame, intervals: readonly Interval[], paint: Paint): Area {
  return rectangles(
    intervals.map((interval) => [interval, y.range]),
    paint,
  );
}

export function ellipse(centre: number, [wide, tall]: readonly number[], stroke: Stroke): Line {
  const angles = Array.from({ length: 121 }, (_, i) => (i * Math.PI) / 60);
  return line(
    angles.map((t) => centre + wide * Math.cos(t)),
    angles.map((t) => tall * Math.sin(t)),
    stroke,
  );
}

export const RUG_HEIGHT = 9;
const RUG_SHADES = [0.13, 0.28, 0.45, 0.7];

/**
 * A tick for each pixel column that has a value, at the foot of a frame or `lift` pixels above it.
 * `weightOf` darkens it, from 0 to 1.
 */
export function rug(
  frame: Frame,
  values: Float64Array,
  colour: Colour,
  weightOf: (i: number) => number = () => 1,
  height = RUG_HEIGHT,
  lift = 0,
): Line[] {
  const { left, right, bottom } = frame.box;
  const weights = new Float32Array(Math.ceil(right - left) + 1).fill(-1);
  for (let i = 0; i < values.length; i++) {
    const column = Math.floor(frame.x.positionOf(values[i]) - left);
    if (column >= 0 && column < weights.length) weights[column] = Math.max(weights[column], weightOf(i));
  }
  const [foot, top] = [frame.y.valueAt(bottom - lift), frame.y.valueAt(bottom - lift - height)];
  const shades = [1, 2].flatMap((width) =>
    RUG_SHADES.map((opacity) => ({ width, opacity, x: [] as number[], y: [] as number[] })),
  );
  weights.forEach((weight, column) => {
    if (weight < 0) return;
    // An outlier must be seen from the back of a room.
    const isAlone = [1, -1, 2, -2, 3, -3].every((offset) => !(weights[column + offset] >= 0));
    const shade = Math.min(
      RUG_SHADES.length - 1,
      Math.floor(weight * RUG_SHADES.length) + Number(isAlone && weight > 0),
    );
    const { x, y } = shades[shade + (isAlone ? RUG_SHADES.length : 0)];
    const at = frame.x.valueAt(left + column + 0.5);
    x.push(at, at, NaN);
    y.push(foot, top, NaN);
  });
  return shades.filter(({ x }) => x.length > 0).map(({ x, y, ...stroke }) => line(x, y, { colour, ...stroke }));
}

/** Keeps one point in each cell of two pixels, and only those in view. */
export function thinDots(frame: Frame, { x, y }: Points): Record<"x" | "y", number[]> {
  const { left, right, top, bottom } = frame.box;
  const columns = Math.ceil((right - left) / 2) + 1;
  const taken = new Uint8Array(columns * (Math.ceil((bottom - top) / 2) + 1));
  const kept: number[] = [];
  for (let i = 0; i < x.length; i++) {
    const [across, down] = [frame.x.positionOf(x[i]), frame.y.positionOf(y[i])];
    if (!(across >= left && across <= right && down >= top && down <= bottom)) continue;
    const cell = ((across - left) >> 1) + columns * ((down - top) >> 1);
    if (!taken[cell]) kept.push(i);
    taken[cell] = 1;
  }
  return { x: kept.map((i) => x[i]), y: kept.map((i) => y[i]) };
}

/** Keeps the lowest and the highest point in each half pixel, so that a fast ripple fills its band and does not alias. */
export function thinLine(frame: Frame, { x, y }: Points): Points {
  if (x.length <= 4 * (frame.box.right - frame.box.left)) return { x, y };
  const kept: number[] = [];
  const columnOf = (i: number): number => Math.floor(2 * frame.x.positionOf(x[i]));
  for (let first = 0; first < x.length;) {
    let [low, high, next] = [first, first, first + 1];
    for (const column = columnOf(first); next < x.length && columnOf(next) === column; next++) {
      if (y[next] < y[low]) low = next;
      if (y[next] > y[high]) high = next;
    }
    kept.push(Math.min(low, high));
    if (low !== high) kept.push(Math.max(low, high));
    first = next;
  }
  return { x: kept.map((i) => x[i]), y: kept.map((i) => y[i]) };
}

/** A line through what `thinLine` keeps. */
export function thinned(frame: Frame, points: Points, stroke: Stroke): Line {
  const { x, y } = thinLine(frame, points);
  return line(x, y, stroke);
}
