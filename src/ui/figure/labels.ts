// Where a label lies, and how it is kept in sight.
import type { Colour } from "../theme.ts";
import type { Frame, Label } from "./figure.ts";
import type { Box, Size } from "./layout.ts";
import { fitting, LINE, textWidth } from "./text.ts";

export function boxOfLabel({ text, x, y, anchor, isBold, isUpright, scale = 1 }: Label): Box {
  const [length, half] = [scale * textWidth(text, isBold), (scale * LINE) / 2];
  if (isUpright) return { left: x - half, right: x + half, top: y - length / 2, bottom: y + length / 2 };
  const left = x - length * { left: 0, center: 0.5, right: 1 }[anchor];
  return { left, right: left + length, top: y - half, bottom: y + half };
}

const SMALLEST = 0.8;

/** Moves a label into its figure. One that is longer than the figure is set smaller, and as a last resort cut. */
export function keptInside(label: Label, { width, height }: Size): Label {
  const [room, length] = [label.isUpright ? height : width, textWidth(label.text, label.isBold)];
  if (length > room) {
    const scale = Math.max(SMALLEST, (room - 1) / length);
    label = { ...label, scale, text: fitting([label.text], room / scale, label.isBold) };
  }
  const { left, right, top, bottom } = boxOfLabel(label);
  const [dx, dy] = [Math.max(0, -left) + Math.min(0, width - right), Math.max(0, -top) + Math.min(0, height - bottom)];
  return dx === 0 && dy === 0 ? label : { ...label, x: label.x + dx, y: label.y + dy };
}

interface Heading {
  /** From the fullest to the shortest. */
  readonly titles: readonly string[];
  readonly colour: Colour;
  readonly figure?: string;
  /** How far left of the frame it starts. */
  readonly indent?: number;
}

/** A title on the left and a figure on the right, above a frame. The title gives way. */
export function heading({ box }: Frame, { titles, colour, figure = "", indent = 0 }: Heading): Label[] {
  const room = box.right - box.left + indent - (figure ? textWidth(figure) + 6 : 0);
  return [
    { text: fitting(titles, room, true), x: box.left - indent, y: box.top - 9, colour, anchor: "left", isBold: true },
    { text: figure, x: box.right, y: box.top - 9, colour: "ink", anchor: "right" },
  ];
}
