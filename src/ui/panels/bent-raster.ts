// A raster whose values lie on a mesh that is fitted to a body. Between four neighbours they are linear on two triangles.
import type { Places, Raster, RasterPicture } from "../../numerics/core/picture.ts";

type Triangle = readonly [number, number, number];

/** Those that reach into the axes. */
export function trianglesOf({ raster: { width, height }, axes }: RasterPicture, places: Places): Triangle[] {
  const triangles: Triangle[] = [];
  const isBeside = (corners: readonly number[], axis: "x" | "y"): boolean =>
    corners.every((k) => places[axis][k] < axes[axis].range[0]) ||
    corners.every((k) => places[axis][k] > axes[axis].range[1]);
  const span = (a: number, b: number): number => (places.x[a] - places.x[b]) ** 2 + (places.y[a] - places.y[b]) ** 2;
  for (let k = 0; k < width * (height - 1); k++) {
    const corners = [k, k + 1, k + width + 1, k + width];
    if ((k + 1) % width === 0 || isBeside(corners, "x") || isBeside(corners, "y")) continue;
    // The shorter diagonal, so that a symmetric mesh has symmetric triangles.
    const [a, b, c, d] = corners;
    if (span(a, c) < span(b, d)) triangles.push([a, b, c], [a, c, d]);
    else triangles.push([a, b, d], [b, c, d]);
  }
  return triangles;
}

/** The values on pixels that fill the axes, and NaN where there is no mesh. */
export function resampled(
  { raster, axes }: RasterPicture,
  places: Places,
  triangles: readonly Triangle[],
  [width, height]: readonly number[],
): Raster {
  const inPixels = (along: Float64Array, [from, to]: readonly number[], count: number): Float64Array =>
    along.map((place) => (count * (place - from)) / (to - from) - 0.5);
  const [x, y] = [inPixels(places.x, axes.x.range, width), inPixels(places.y, axes.y.range, height)];
  const [values, cells] = [raster.cells, new Float64Array(width * height).fill(NaN)];
  for (const [a, b, c] of triangles) {
    const area = (x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]);
    const left = Math.max(0, Math.ceil(Math.min(x[a], x[b], x[c])));
    const right = Math.min(width - 1, Math.max(x[a], x[b], x[c]));
    const top = Math.min(height - 1, Math.max(y[a], y[b], y[c]));
    for (let j = Math.max(0, Math.ceil(Math.min(y[a], y[b], y[c]))); j <= top; j++) {
      for (let i = left; i <= right; i++) {
        const toB = ((i - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (j - y[a])) / area;
        const toC = ((x[b] - x[a]) * (j - y[a]) - (i - x[a]) * (y[b] - y[a])) / area;
        if (Math.min(toB, toC, 1 - toB - toC) > -1e-9)
          cells[i + width * j] = values[a] + toB * (values[b] - values[a]) + toC * (values[c] - values[a]);
      }
    }
  }
  return { width, height, cells };
}

/** Where the values pass a level: a stroke for each triangle, with NaN between. */
export function contoursAt(
  levels: readonly number[],
  values: Float64Array,
  places: Places,
  triangles: readonly Triangle[],
): Record<"x" | "y", number[]> {
  const strokes = { x: [] as number[], y: [] as number[] };
  for (const corners of triangles) {
    const [a, b, c] = corners.map((k) => values[k]);
    const [low, high] = [Math.min(a, b, c), Math.max(a, b, c)];
    // A field that is level but for rounding has no lines.
    if (high - low < 1e-12 * (levels.at(-1)! - levels[0] || 1)) continue;
    for (const level of levels) {
      if (level < low || level >= high) continue;
      corners.forEach((from, k) => {
        const to = corners[(k + 1) % 3];
        if (values[from] > level === values[to] > level) return;
        const share = (level - values[from]) / (values[to] - values[from]);
        for (const axis of ["x", "y"] as const)
          strokes[axis].push(places[axis][from] + share * (places[axis][to] - places[axis][from]));
      });
      strokes.x.push(NaN);
      strokes.y.push(NaN);
    }
  }
  return strokes;
}
