import type { Palette } from "../theme.ts";
import { drawAxes, drawLabel, drawMarks, tickLabels } from "./canvas.ts";
import type { Figure, Frame, Label, Mark } from "./figure.ts";
import { onFontLoaded } from "./fonts.ts";

/** What has stayed the same for this many figures in a row is taken to be standing still. */
const STILL_AFTER = 2;

/** For how many figures each part of a frame has been as it is. */
interface Ages {
  readonly axes: number;
  readonly marks: readonly number[];
  readonly labels: readonly number[];
}

function isSameValue(one: unknown, other: unknown): boolean {
  if (Object.is(one, other)) return true;
  const [these, those] = [one, other] as ArrayLike<number>[];
  if (typeof one !== "object" || typeof other !== "object") return false;
  if (these.length === undefined || these.length !== those.length) return false;
  for (let i = 0; i < these.length; i++) if (!Object.is(these[i], those[i])) return false;
  return true;
}

function isSame<Part extends Mark | Label>(one: Part, other: Part | undefined): boolean {
  if (one === other || !other) return one === other;
  const names = Object.keys(one) as (keyof Part)[];
  return names.length === Object.keys(other).length && names.every((name) => isSameValue(one[name], other[name]));
}

function agesOf(frame: Frame, before: Frame | undefined, ages: Ages | undefined): Ages {
  const isSameFrame = before && ages && frame.geometry === before.geometry;
  const age = (name: "marks" | "labels"): number[] =>
    frame[name].map((part, i) => (isSameFrame && isSame(part, before[name][i]) ? ages[name][i] + 1 : 0));
  return { axes: isSameFrame ? ages.axes + 1 : 0, marks: age("marks"), labels: age("labels") };
}

/**
 * Draws one figure after another on a canvas. In a drag most of a figure stands still, and dashes and text are slow to
 * draw, so what stands still is kept as a bitmap. Marks keep their order, so put those that move last.
 */
export class Painter {
  private readonly still = document.createElement("canvas");
  private stillParts = "";
  private last?: { figure: Figure; ages: Ages[]; look: string };

  draw(canvas: HTMLCanvasElement, figure: Figure, palette: Palette): void {
    const { size, frames } = figure;
    const density = size.zoom * devicePixelRatio;
    const [width, height] = [Math.round(size.width * density), Math.round(size.height * density)];
    const look = [width, height, density, palette.paper, fontsLoaded, frames.length].join();
    const last = this.last?.look === look ? this.last : undefined;
    if (last?.figure === figure) return;
    const ages = frames.map((frame, i) => agesOf(frame, last?.figure.frames[i], last?.ages[i]));
    const isUnchanged = ages.every(({ axes, marks, labels }, i) => {
      const before = last?.ages[i];
      return (
        axes > 0 &&
        !marks.includes(0) &&
        !labels.includes(0) &&
        marks.length === before?.marks.length &&
        labels.length === before.labels.length
      );
    });
    if (isUnchanged) return;
    this.last = { figure, ages, look };

    const parts = ages.map(({ axes, marks, labels }, i) => ({
      axes: axes >= STILL_AFTER,
      marks: [...marks, 0].findIndex((age) => age < STILL_AFTER),
      labels: labels.map((age, j) => age >= STILL_AFTER && !frames[i].labels[j].isBacked),
    }));
    const paint = (target: HTMLCanvasElement, isStill: boolean): void => {
      if (target.width !== width || target.height !== height) Object.assign(target, { width, height });
      const pen = target.getContext("2d")!;
      pen.resetTransform();
      pen.clearRect(0, 0, width, height);
      if (!isStill && parts.some(({ axes }) => axes)) pen.drawImage(this.still, 0, 0);
      pen.scale(density, density);
      frames.forEach((frame, i) => {
        if (parts[i].axes === isStill) drawAxes(pen, frame, palette);
        const marks = isStill ? frame.marks.slice(0, parts[i].marks) : frame.marks.slice(parts[i].marks);
        drawMarks(pen, frame, marks, palette);
      });
      frames.forEach((frame, i) => {
        const labels = frame.labels.filter((_, j) => parts[i].labels[j] === isStill);
        for (const label of parts[i].axes === isStill ? [...tickLabels(frame), ...labels] : labels)
          drawLabel(pen, label, palette);
      });
    };
    const stillParts = JSON.stringify(
      parts.map(({ axes, marks, labels }) => [axes, marks, labels.flatMap((isStill, j) => (isStill ? j : []))]),
    );
    if (stillParts !== this.stillParts) paint(this.still, true);
    this.stillParts = stillParts;
    paint(canvas, false);
  }
}

/** Text that was set before its font came must be set again. */
let fontsLoaded = 0;
onFontLoaded(() => fontsLoaded++);
