import { FONT, type Palette } from "../theme.ts";
import { FONT_SIZE, type Dots, type Figure, type Frame, type Label, type Mark, type Series } from "./figure.ts";
import { line } from "./marks.ts";
import { cssColour, runsOf } from "./paint.ts";
import { paintRaster } from "./raster.ts";

type Pen = CanvasRenderingContext2D;

/** Draws a figure within a frame's time. Its sizes and offsets are Plotly's, so nothing jumps when that takes over. */
export function drawOnCanvas(canvas: HTMLCanvasElement, { size, frames }: Figure, palette: Palette): void {
  const density = size.zoom * devicePixelRatio;
  const [width, height] = [Math.round(size.width * density), Math.round(size.height * density)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d")!;
  pen.setTransform(density, 0, 0, density, 0, 0);
  pen.clearRect(0, 0, size.width, size.height);
  for (const frame of frames) drawFrame(pen, frame, palette);
  for (const label of frames.flatMap((frame) => [...tickLabels(frame), ...frame.labels]))
    drawLabel(pen, label, palette);
}

function drawFrame(pen: Pen, frame: Frame, palette: Palette): void {
  const { box, x, y } = frame;
  const grid = [
    ...(x.options.hasGrid ? x.ticks.map(({ value }) => line([value, value], y.range, { colour: "grid" })) : []),
    ...(y.options.hasGrid ? y.ticks.map(({ value }) => line(x.range, [value, value], { colour: "grid" })) : []),
  ];
  pen.save();
  pen.beginPath();
  pen.rect(box.left, box.top, box.right - box.left, box.bottom - box.top);
  pen.clip();
  for (const mark of [...grid, ...frame.marks]) drawMark(pen, frame, mark, palette);
  pen.restore();
  pen.fillStyle = palette.rule;
  pen.fillRect(box.left, box.bottom, box.right - box.left, 1);
}

function tickLabels({ box, x, y }: Frame): Label[] {
  return [
    ...x.ticks.map(({ value, label }): Label => ({
      text: label,
      x: x.positionOf(value),
      y: box.bottom + 12.5,
      colour: "muted",
      anchor: "center",
    })),
    ...y.ticks.map(({ value, label }): Label => ({
      text: label,
      x: box.left - 5,
      y: y.positionOf(value),
      colour: "muted",
      anchor: "right",
    })),
  ];
}

function drawMark(pen: Pen, frame: Frame, mark: Mark, palette: Palette): void {
  if (mark.kind === "picture") {
    const { left, top, right, bottom } = frame.box;
    pen.imageSmoothingEnabled = false;
    return pen.drawImage(paintRaster(mark, palette), left, top, right - left, bottom - top);
  }
  pen.fillStyle = pen.strokeStyle = cssColour(mark, palette);
  pen.setLineDash(mark.kind === "line" ? [...(mark.dash ?? [])] : []);
  pen.lineWidth = mark.kind === "line" ? mark.width : 1.5;
  pen.miterLimit = 2;
  pen.beginPath();
  if (mark.kind === "dots") traceDots(pen, frame, mark);
  else tracePath(pen, frame, mark);
  const isOutline = mark.kind === "line" || (mark.kind === "dots" && (mark.shape === "ring" || mark.shape === "cross"));
  if (isOutline) pen.stroke();
  else pen.fill();
}

function tracePath(pen: Pen, frame: Frame, { x, y }: Series): void {
  let isDown = false;
  for (let i = 0; i < x.length; i++) {
    const [across, down] = [frame.x.positionOf(x[i]), frame.y.positionOf(y[i])];
    const isPoint = !Number.isNaN(across + down);
    if (isPoint && isDown) pen.lineTo(across, down);
    else if (isPoint) pen.moveTo(across, down);
    isDown = isPoint;
  }
}

function traceDots(pen: Pen, frame: Frame, { x, y, shape, radius }: Dots): void {
  for (let i = 0; i < x.length; i++) {
    const [across, down] = [frame.x.positionOf(x[i]), frame.y.positionOf(y[i])];
    if (shape === "cross") {
      for (const side of [-radius, radius]) {
        pen.moveTo(across - radius, down - side);
        pen.lineTo(across + radius, down + side);
      }
    } else if (shape === "up" || shape === "down") {
      const tip = shape === "up" ? -radius : radius;
      pen.moveTo(across, down + tip);
      for (const side of [-1, 1]) pen.lineTo(across + side * 1.15 * radius, down - tip / 2);
    } else if (radius < 1.5) {
      // At this size a square looks the same, and thousands of them fill far faster.
      pen.rect(across - 0.9 * radius, down - 0.9 * radius, 1.8 * radius, 1.8 * radius);
    } else {
      pen.moveTo(across + radius, down);
      pen.arc(across, down, radius, 0, 2 * Math.PI);
    }
  }
}

const SHIFTS = { sup: -0.42, sub: 0.21 };

function drawLabel(
  pen: Pen,
  { text, x, y, colour, anchor, isBold, isUpright, isBacked }: Label,
  palette: Palette,
): void {
  const runs = runsOf(text).map((run) => {
    pen.font = `${isBold ? 600 : 400} ${(run.shift ? 0.7 : 1) * FONT_SIZE}px ${FONT}`;
    return { ...run, font: pen.font, width: pen.measureText(run.text).width };
  });
  const width = runs.reduce((sum, run) => sum + run.width, 0);
  let at = { left: 0, center: -width / 2, right: -width }[anchor];
  pen.save();
  pen.translate(x, y);
  if (isUpright) pen.rotate(-Math.PI / 2);
  pen.fillStyle = cssColour({ colour: "paper", opacity: 0.8 }, palette);
  if (isBacked) pen.fillRect(at - 1, -8, width + 2, 16);
  pen.fillStyle = palette[colour];
  for (const run of runs) {
    pen.font = run.font;
    pen.fillText(run.text, at, FONT_SIZE * (0.35 + (run.shift ? SHIFTS[run.shift] : 0)));
    at += run.width;
  }
  pen.restore();
}
