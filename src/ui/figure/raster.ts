import { channelsOf, type Palette } from "../theme.ts";
import { Frame, type Paint, type Picture, type Ramp } from "./figure.ts";
import { AXES, type Size } from "./layout.ts";
import { bands } from "./marks.ts";
import { textWidth } from "./text.ts";
import type { Tick } from "./ticks.ts";

function stopsOf(ramp: Ramp, palette: Palette): string[] {
  if (ramp === "ink") return [palette.rule, palette.run1, palette.ink];
  if (ramp === "fill") return [palette.run1, palette.run2];
  if (ramp === "fault") return [palette.run1, palette.danger];
  if (ramp === "grey") return ["#000000", "#ffffff"];
  if (ramp === "heat") return ["#fff8e8", "#fdd48a", "#f7964a", "#d64a22", "#8a1508"];
  if (ramp === "diverging") return ["#08457e", "#5ba3d0", "#f4f4f4", "#ee9152", "#8f3100"];
  return ["#fbe723", "#5ec962", "#21918c", "#3b528b", "#440154"];
}

/** Where a matrix has entries, whatever their size. */
export function silhouette(raster: Picture["raster"]): Picture {
  return { kind: "picture", raster, ramp: "ink", shade: (value) => (value > 0 ? 0.6 : NaN) };
}

/** One pixel for each cell. */
export function paintRaster({ raster, ramp, shade }: Picture, palette: Palette): HTMLCanvasElement {
  const { width, height, cells } = raster;
  const stops = stopsOf(ramp, palette).map(channelsOf);
  const image = new ImageData(width, height);
  cells.forEach((value, cell) => {
    const place = Math.max(0, Math.min(0.9999, shade(value))) * (stops.length - 1);
    if (Number.isNaN(place)) return;
    const [stop, at] = [Math.floor(place), 4 * ((cell % width) + width * (height - 1 - Math.floor(cell / width)))];
    for (let i = 0; i < 3; i++)
      image.data[at + i] = stops[stop][i] + (place - stop) * (stops[stop + 1][i] - stops[stop][i]);
    image.data[at + 3] = 255;
  });
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")!.putImageData(image, 0, 0);
  return canvas;
}

/** The height that a colour key takes at the foot of a figure. */
export const KEY_HEIGHT = 38;

/** The margins of a frame that has one. */
export const ABOVE_KEY = { bottom: AXES.bottom + KEY_HEIGHT - 4 };

/** An empty strip for a colour key, with ticks between 0 and 1 and a title to its left. */
function keyFrame({ width, height }: Size, title: string, ticks: readonly Tick[]): Frame {
  const room = 12 + textWidth(title);
  const margin = Math.max(0, (width - room - 320) / 2);
  const strip = { left: margin + room, right: width - margin - 22, top: height - 31, bottom: height - 23 };
  const frame = new Frame(strip, { range: [0, 1], ticks }, { range: [0, 1], ticks: [] });
  frame.label(title, strip.left - 8, strip.top + 4, { anchor: "right" });
  return frame;
}

/** Bands of colour from right to left, each with the label of its right edge if it has one. */
export function bandKey(size: Size, title: string, entries: readonly { paint: Paint; label?: string }[]): Frame {
  const edge = (band: number): number => 1 - band / entries.length;
  const ticks = entries.flatMap(({ label }, band) => (label ? { value: edge(band), label } : []));
  const frame = keyFrame(size, title, ticks);
  entries.forEach(({ paint }, band) => frame.add(bands(frame, [[edge(band + 1), edge(band)]], paint)));
  return frame;
}

export function rampKey(size: Size, title: string, ramp: Ramp, ticks: readonly Tick[]): Frame {
  const frame = keyFrame(size, title, ticks);
  const cells = Float64Array.from({ length: 64 }, (_, i) => i / 63);
  frame.add({ kind: "picture", raster: { width: 64, height: 1, cells }, ramp, shade: (place) => place });
  return frame;
}
