// A vector, as a curve or as colours.
import type { Raster } from "../../experiment/running/pictures.ts";
import { formatNumber } from "../../numerics/format.ts";
import { Frame, type Picture } from "../figure/figure.ts";
import { fitted, type Box } from "../figure/layout.ts";
import { dots, horizontalRule, line, thinLine } from "../figure/marks.ts";
import type { Colour } from "../theme.ts";

/** Blue at −`largest`, and brown at `largest`. */
export function signedPicture(raster: Raster, largest: number): Picture {
  return { kind: "picture", raster, ramp: "diverging", shade: (value) => 0.5 + value / (2 * largest || 1) };
}

/** In the grid's shape, unless that is a sliver. */
export function boxForGrid(room: Box, [nx, ny]: readonly number[]): Box {
  return Math.max(nx, ny) > 8 * Math.min(nx, ny) ? room : fitted(room, nx, ny);
}

export function alongLine(
  box: Box,
  { cells }: Raster,
  n: number,
  largest: number,
  symbol: string,
  colour: Colour,
): Frame {
  // Tick labels stay short however small the field has become.
  const power = largest > 0 && (largest < 0.01 || largest >= 1000) ? Math.floor(Math.log10(largest)) : 0;
  const reach = (1.1 * largest) / 10 ** power || 1;
  const title = power === 0 ? symbol : `${symbol}, in units of ${formatNumber(10 ** power)}`;
  const frame = new Frame(
    box,
    { range: [0.5, n + 0.5], ticks: "whole", title: "unknown" },
    { range: [-reach, reach], title, hasGrid: true },
  );
  const { x, y } = thinLine(frame, {
    x: cells.map((_, i) => 0.5 + ((i + 0.5) * n) / cells.length),
    y: cells.map((value) => value / 10 ** power),
  });
  frame.add(
    horizontalRule(frame, 0, { colour: "rule" }),
    line(x, y, { colour, width: n > 200 ? 1.25 : 2.25, name: symbol }),
  );
  if (n <= 60) frame.add(dots(x, y, { colour, shape: "disc", radius: 3 }));
  return frame;
}
