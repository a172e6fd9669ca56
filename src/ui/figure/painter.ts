import type { Palette } from "../theme.ts";
import { drawAxes, drawLabel, drawMarks, tickLabels } from "./canvas.ts";
import type { Figure, Frame, Label, Mark } from "./figure.ts";
import { onFontLoaded } from "./fonts.ts";

/** What has stayed the same for this many figures in a row is taken to be standing still. */
const STILL_AFTER = 2;
/** What stood still and then changed, such as a count, will soon change again. It waits this much longer. */
const RESTLESS = 60;

/** Something for each part of a frame. */
interface Parts<T> {
  readonly axes: T;
  readonly marks: readonly T[];
  readonly labels: readonly T[];
}

function isSameValue(one: unknown, other: unknown): boolean {
  if (Object.is(one, other)) return true;
  if (typeof one !== "object" || typeof other !== "object") return false;
  const these = one as ArrayLike<number>;
  const those = other as ArrayLike<number>;
  if (these.length === undefined || these.length !== those.length) return false;
  for (let i = 0; i < these.length; i++) if (!Object.is(these[i], those[i])) return false;
  return true;
}

function isSame<Part extends Mark | Label>(one: Part, other: Part | undefined): boolean {
  if (one === other || !other) return one === other;
  for (const name in one) if (!isSameValue(one[name], other[name])) return false;
  for (const name in other) if (!(name in one)) return false;
  return true;
}

/** For how many figures each part has been as it is. Parts are matched by their place in the list. */
function agesOf(frame: Frame, before?: Frame, ages?: Parts<number>): Parts<number> & { readonly isNew: boolean } {
  if (!ages || frame.geometry !== before?.geometry)
    return { axes: 0, marks: frame.marks.map(() => 0), labels: frame.labels.map(() => 0), isNew: true };
  let isNew = frame.marks.length !== before.marks.length || frame.labels.length !== before.labels.length;
  const older = (name: "marks" | "labels"): number[] =>
    frame[name].map((part, i) => {
      const age = ages[name][i] ?? 0;
      if (isSame(part, before[name][i])) return age + 1;
      isNew = true;
      return age < 0 || age >= STILL_AFTER ? -RESTLESS : 0;
    });
  return { axes: ages.axes + 1, marks: older("marks"), labels: older("labels"), isNew };
}

/** What moves is drawn over what stands still. That is hardly seen, unless it hides it. */
function stillPartsOf({ marks, labels }: Frame, ages: Parts<number>): Parts<boolean> {
  const hides = (mark: Mark): boolean => mark.kind === "picture" || (mark.kind === "area" && (mark.opacity ?? 1) === 1);
  const cover = marks.findIndex((mark, i) => ages.marks[i] < STILL_AFTER && hides(mark));
  return {
    axes: ages.axes >= STILL_AFTER,
    marks: ages.marks.map((age, i) => age >= STILL_AFTER && (cover < 0 || i < cover)),
    labels: ages.labels.map((age, i) => age >= STILL_AFTER && (cover < 0 || !labels[i].isBacked)),
  };
}

function isSameChoice(one: readonly boolean[], other: readonly boolean[]): boolean {
  return one.every((is, i) => is === (other[i] ?? false)) && !other.includes(true, one.length);
}

interface Painted {
  readonly figure: Figure;
  /** All else that decides its pixels. */
  readonly look: string;
  readonly ages: readonly Parts<number>[];
  readonly parts: readonly Parts<boolean>[];
}

/**
 * Draws one figure after another on a canvas. In a drag most of a figure stands still, and dashes and text are slow to
 * draw, so what stands still is kept as a bitmap.
 */
export class Painter {
  private readonly still = document.createElement("canvas");
  private last?: Painted;

  draw(canvas: HTMLCanvasElement, figure: Figure, palette: Palette): void {
    const { size, frames } = figure;
    const density = size.zoom * devicePixelRatio;
    const [width, height] = [Math.round(size.width * density), Math.round(size.height * density)];
    const look = [width, height, density, palette.paper, fontsLoaded, frames.length].join();
    const last = this.last?.look === look ? this.last : undefined;
    if (last?.figure === figure) return;
    const ages = frames.map((frame, i) => agesOf(frame, last?.figure.frames[i], last?.ages[i]));
    if (!ages.some(({ isNew }) => isNew)) return;
    const parts = ages.map((each, i) => stillPartsOf(frames[i], each));
    this.last = { figure, look, ages, parts };

    const hasStill = parts.some(({ axes }) => axes);
    const paint = (target: HTMLCanvasElement, isStill: boolean): void => {
      if (target.width !== width || target.height !== height) Object.assign(target, { width, height });
      const pen = target.getContext("2d")!;
      pen.resetTransform();
      if (isStill || !hasStill) pen.clearRect(0, 0, width, height);
      else {
        pen.globalCompositeOperation = "copy";
        pen.drawImage(this.still, 0, 0);
        pen.globalCompositeOperation = "source-over";
      }
      pen.scale(density, density);
      frames.forEach((frame, i) => {
        if (parts[i].axes === isStill) drawAxes(pen, frame, palette);
        drawMarks(
          pen,
          frame,
          frame.marks.filter((_, j) => parts[i].marks[j] === isStill),
          palette,
        );
      });
      frames.forEach((frame, i) => {
        const labels = frame.labels.filter((_, j) => parts[i].labels[j] === isStill);
        for (const label of parts[i].axes === isStill ? [...tickLabels(frame), ...labels] : labels)
          drawLabel(pen, label, palette);
      });
    };
    const isKept = parts.every(({ axes, marks, labels }, i) => {
      const before = last?.parts[i];
      return axes === before?.axes && isSameChoice(marks, before.marks) && isSameChoice(labels, before.labels);
    });
    if (hasStill && !isKept) paint(this.still, true);
    paint(canvas, false);
  }
}

/** Text that was set before its font came must be set again. */
let fontsLoaded = 0;
onFontLoaded(() => fontsLoaded++);
