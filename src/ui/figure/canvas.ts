// How the canvas draws each part of a figure. Its sizes and offsets are Plotly's, so nothing jumps when that takes over.
import { recent } from "../memo.ts";
import { FONT, type Palette } from "../theme.ts";
import type { Dots, Frame, Label, Mark, Series } from "./figure.ts";
import { loadFontFor, onFontLoaded } from "./fonts.ts";
import { cssColour } from "./paint.ts";
import { paintRaster } from "./raster.ts";
import { FONT_SIZE, LINE, runsOf, textWidth, type TextRun } from "./text.ts";

type Pen = CanvasRenderingContext2D;

export function drawAxes(pen: Pen, frame: Frame, palette: Palette): void {
  const { left, right, top, bottom } = frame.box;
  const { x, y } = frame;
  pen.fillStyle = palette.grid;
  if (x.options.hasGrid)
    for (const { value } of x.ticks) pen.fillRect(Math.floor(x.positionOf(value)), top, 1, bottom - top);
  if (y.options.hasGrid)
    for (const { value } of y.ticks) pen.fillRect(left, Math.floor(y.positionOf(value)), right - left, 1);
  pen.fillStyle = palette.rule;
  pen.fillRect(left, bottom, right - left, 1);
}

export function drawMarks(pen: Pen, frame: Frame, marks: readonly Mark[], palette: Palette): void {
  if (marks.length === 0) return;
  const { left, right, top, bottom } = frame.box;
  pen.save();
  pen.beginPath();
  pen.rect(left, top, right - left, bottom - top);
  pen.clip();
  for (const mark of marks) if (mark.kind === "picture" || mark.opacity !== 0) drawMark(pen, frame, mark, palette);
  pen.restore();
}

function tickLabel(text: string, x: number, y: number, anchor: Label["anchor"]): Label {
  return { text, x, y, colour: "muted", anchor };
}

export function tickLabels({ box, x, y }: Frame): Label[] {
  return [
    ...x.ticks.map(({ value, label }) => tickLabel(label, x.positionOf(value), box.bottom + 12.5, "center")),
    ...y.ticks.map(({ value, label }) => tickLabel(label, box.left - 5, y.positionOf(value), "right")),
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
  pen.lineJoin = "bevel";
  pen.beginPath();
  if (mark.kind === "dots") traceDots(pen, frame, mark);
  else tracePath(pen, frame, mark);
  const isOutline = mark.kind === "line" || (mark.kind === "dots" && (mark.shape === "ring" || mark.shape === "cross"));
  if (isOutline) pen.stroke();
  else pen.fill();
}

/** Points within a pixel and a half of the last one are passed over, unless the line turns or ends there. */
function tracePath(pen: Pen, frame: Frame, { x, y }: Series): void {
  let [isDown, lastAcross, lastDown] = [false, 0, 0];
  for (let i = 0; i < x.length; i++) {
    const [across, down] = [frame.x.positionOf(x[i]), frame.y.positionOf(y[i])];
    const isPoint = !Number.isNaN(across + down);
    const goesOn = (y[i + 1] - y[i]) * (y[i] - y[i - 1]) > 0;
    if (isDown && goesOn && Math.abs(across - lastAcross) + Math.abs(down - lastDown) < 1.5) continue;
    if (isPoint && isDown) pen.lineTo(across, down);
    else if (isPoint) pen.moveTo(across, down);
    isDown = isPoint;
    lastAcross = across;
    lastDown = down;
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
const fonts = new WeakMap<Pen, { asked: string; given: string }>();

/** Setting a font makes the browser work out the page's styles, so it is set only when it changes. */
function setFont(pen: Pen, isBold = false, isSmall = false): void {
  const asked = `${isBold ? 600 : 400} ${(isSmall ? 0.7 : 1) * FONT_SIZE}px ${FONT}`;
  if (fonts.get(pen)?.asked === asked && fonts.get(pen)?.given === pen.font) return;
  pen.font = asked;
  fonts.set(pen, { asked, given: pen.font });
}

type Measured = (TextRun & { width: number })[];
const measurements = recent<string, Measured>(500);
onFontLoaded(() => measurements.clear());

function measure(pen: Pen, runs: readonly TextRun[], isBold?: boolean): Measured {
  return runs.map((run) => {
    setFont(pen, isBold, run.shift !== undefined);
    return { ...run, width: pen.measureText(run.text).width };
  });
}

export function drawLabel(pen: Pen, label: Label, palette: Palette): void {
  const { text, x, y, colour, anchor, isBold, isUpright, isBacked, scale = 1 } = label;
  if (isUpright || scale !== 1) {
    pen.save();
    const [cos, sin] = isUpright ? [0, scale] : [scale, 0];
    pen.transform(cos, -sin, sin, cos, x, y);
    drawLabel(pen, { ...label, x: 0, y: 0, isUpright: false, scale: 1 }, palette);
    return pen.restore();
  }
  loadFontFor(text);
  const share = { left: 0, center: 0.5, right: 1 }[anchor];
  if (isBacked) {
    const width = textWidth(text, isBold);
    pen.fillStyle = cssColour({ colour: "paper", opacity: 0.8 }, palette);
    pen.fillRect(x - share * width - 1, y - LINE / 2, width + 2, LINE);
  }
  pen.fillStyle = palette[colour];
  const parts = runsOf(text);
  // Most words that change in a drag are of one size, and need no measuring.
  const isPlain = parts.length === 1;
  const runs = isPlain
    ? [{ ...parts[0], width: 0 }]
    : measurements.memo(`${isBold} ${text}`, { context: () => measure(pen, parts, isBold) });
  let at = x - share * runs.reduce((sum, run) => sum + run.width, 0);
  pen.textAlign = isPlain ? anchor : "left";
  for (const run of runs) {
    setFont(pen, isBold, run.shift !== undefined);
    pen.fillText(run.text, at, y + FONT_SIZE * (0.35 + (run.shift ? SHIFTS[run.shift] : 0)));
    at += run.width;
  }
}
