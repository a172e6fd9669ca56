import type { CurvePicture, Places, Raster, RasterPicture, VectorPicture } from "../../numerics/core/picture.ts";
import { formatNumber } from "../../numerics/format.ts";
import { extent, largestPart, type Interval } from "../../numerics/linalg/values.ts";
import { Frame, type Line, type Mark, type Ramp } from "../figure/figure.ts";
import { addKey } from "../figure/key.ts";
import { fitted, plotBox, type Size } from "../figure/layout.ts";
import { line } from "../figure/marks.ts";
import { ABOVE_KEY, rampKey } from "../figure/raster.ts";
import { contoursAt, resampled, trianglesOf } from "./bent-raster.ts";
import { counting } from "./columns.ts";

const RAMPS: Record<RasterPicture["tone"], Ramp> = { size: "heat", signed: "diverging", grey: "grey" };
/** The least room for an arrow, in pixels, and the share of the longest below which one is left out. */
const [ARROW_ROOM, FAINTEST_ARROW] = [15, 0.03];
const MOST_CONTOURS = 100;

/** A problem's own picture of a vector, with its key. */
export function pictureFrames(size: Size, picture: VectorPicture): Frame[] {
  return "curves" in picture ? [curveFrame(size, picture)] : rasterFrames(size, picture);
}

function curveFrame(size: Size, { curves, axes }: CurvePicture): Frame {
  const range = extent([...axes.y.range, ...curves.flatMap(({ y }) => extent(y).map((end) => 1.05 * end))]);
  const frame = new Frame(plotBox(size), { ...axes.x, hasGrid: true }, { ...axes.y, range, hasGrid: true });
  // Colours tell runs apart, and these curves are of one run.
  const strokes = curves.map((_, k) => ({ colour: "ink", width: 2, dash: k > 0 ? [2 + 3 * k, 3] : [] }) as const);
  frame.add(...curves.map(({ name, x, y }, k) => line(x, y, { ...strokes[k], name })));
  const sampleOf =
    (k: number) =>
    (x: Interval, level: number): Line =>
      line(x, [level, level], strokes[k]);
  addKey(
    frame,
    curves.map(({ name }, k) => ({ text: name, sample: sampleOf(k) })),
  );
  return frame;
}

function rasterFrames(size: Size, picture: RasterPicture): Frame[] {
  const { raster, places, axes, quantity, tone } = picture;
  const largest = largestPart({ re: raster.cells }) || 1;
  const [low, high] = picture.range ?? [tone === "signed" ? -largest : 0, largest];
  const room = plotBox(size, ABOVE_KEY);
  const [wide, tall] = [axes.x, axes.y].map(({ range }) => range[1] - range[0]);
  const frame = new Frame(fitted(room, wide, tall), axes.x, axes.y);
  const bent = places && onMesh(frame, picture, places);
  const shade = (value: number): number => (value - low) / (high - low);
  frame.add({ kind: "picture", raster: bent?.raster ?? raster, ramp: RAMPS[tone], shade }, ...(bent?.marks ?? []));
  const { x, y } = arrowsOf(frame, picture);
  if (x.length > 0)
    frame.add(line(x, y, { colour: "paper", width: 3, opacity: 0.7 }), line(x, y, { colour: "ink", width: 1.25 }));
  const ticks = [0, 0.5, 1].map((value) => ({ value, label: formatNumber(low + value * (high - low), 2) }));
  return [frame, rampKey(size, quantity, RAMPS[tone], ticks)];
}

/** The raster of the frame's pixels, and over it the contours and the body. */
function onMesh({ box }: Frame, picture: RasterPicture, places: Places): { raster: Raster; marks: Mark[] } {
  const {
    raster: { cells },
    contours,
    body,
  } = picture;
  const triangles = trianglesOf(picture, places);
  const marks: Mark[] = [];
  function addLines(levels: readonly number[], width: number, opacity: number): void {
    const { x, y } = contoursAt(levels, cells, places, triangles);
    if (x.length > 0) marks.push(line(x, y, { colour: "onRamp", width, opacity }));
  }
  if (contours) {
    const [first, last] = extent(cells).map((end) => Math.ceil(end / contours.spacing));
    const levels = counting(Math.min(last - first, MOST_CONTOURS), first).map((k) => k * contours.spacing);
    addLines(levels, 0.75, 0.5);
    if (contours.bold !== undefined) addLines([contours.bold], 2, 1);
  }
  if (body) marks.push({ kind: "area", ...body, colour: "onRamp" });
  const pixels = [box.right - box.left, box.bottom - box.top].map((side) => Math.max(1, Math.round(side)));
  return { raster: resampled(picture, places, triangles, pixels), marks };
}

/** One arrow for each square of cells that has room for one, from their mean. */
function arrowsOf(
  frame: Frame,
  { raster: { width, height }, axes, arrows }: RasterPicture,
): Record<"x" | "y", number[]> {
  const strokes = { x: [] as number[], y: [] as number[] };
  if (!arrows) return strokes;
  const stride = Math.ceil((ARROW_ROOM * width) / (frame.box.right - frame.box.left));
  const [columns, rows] = [width, height].map((cells) => Math.ceil(cells / stride));
  const [u, v, counts] = [0, 1, 2].map(() => new Float64Array(columns * rows));
  arrows.x.forEach((along, cell) => {
    const [i, j] = [((cell % width) + 0.5) / width, (Math.floor(cell / width) + 0.5) / height];
    const square = Math.floor(i * columns) + columns * Math.floor(j * rows);
    u[square] += along;
    v[square] += arrows.y[cell];
    counts[square]++;
  });
  const lengths = counts.map((count, square) => Math.hypot(u[square], v[square]) / count);
  const longest = largestPart({ re: lengths });
  const [[left, right], [bottom, top]] = [axes.x.range, axes.y.range];
  const [across, up] = [(right - left) / columns, (top - bottom) / rows];
  lengths.forEach((length, square) => {
    if (!(length > FAINTEST_ARROW * longest)) return;
    // Lengths go by the root, so that a weak flow still shows its direction.
    const half = (0.42 * Math.min(across, up) * Math.sqrt(length / longest)) / (length * counts[square]);
    const [dx, dy] = [half * u[square], half * v[square]];
    const [x, y] = [left + ((square % columns) + 0.5) * across, bottom + (Math.floor(square / columns) + 0.5) * up];
    strokes.x.push(x - dx, x + dx, NaN, x + 0.3 * dx - 0.4 * dy, x + dx, x + 0.3 * dx + 0.4 * dy, NaN);
    strokes.y.push(y - dy, y + dy, NaN, y + 0.3 * dy + 0.4 * dx, y + dy, y + 0.3 * dy - 0.4 * dx, NaN);
  });
  return strokes;
}
