import { least } from "d3-array";
import type { Interval } from "../../numerics/linalg/values.ts";
import type { Frame, Label, Mark } from "./figure.ts";
import { Room } from "./room.ts";
import { fitting, LINE, textWidth } from "./text.ts";

export interface KeyEntry extends Pick<Label, "text" | "isBold">, Partial<Pick<Label, "colour">> {
  /** A sample of the mark, across `x` at the height `level`. Without one, the colour of the text tells. */
  readonly sample?: (x: Interval, level: number) => Mark;
}

const [SAMPLE, MARGIN] = [22, 4];

/** Puts a key where it covers least. */
export function addKey(frame: Frame, entries: readonly KeyEntry[], room?: Room): void {
  if (entries.length === 0) return;
  room ??= new Room(frame);
  const { left, right, top, bottom } = frame.box;
  const indent = entries.some(({ sample }) => sample) ? SAMPLE + 5 : 0;
  const texts = entries.map(({ text, isBold }) => fitting([text], right - left - indent + MARGIN, isBold));
  const width = indent + Math.max(...texts.map((text, i) => textWidth(text, entries[i].isBold)));
  const row = Math.min(LINE, (bottom - top) / entries.length);
  const [east, south] = [Math.max(left, right - MARGIN - width), Math.max(top, bottom - 2 - row * entries.length)];
  const boxes = [east, left + MARGIN].flatMap((x) =>
    [0, 0.25, 0.5, 0.75, 1].map((share) => {
      const y = top + share * (south - top);
      return { left: x, right: x + width, top: y, bottom: y + row * entries.length };
    }),
  );
  const box = least(boxes, (each) => room.covered(each))!;
  room.taken.push(box);
  // Without samples to line up, it keeps to its edge of the frame.
  const anchor = indent === 0 && box.left === east ? "right" : "left";
  entries.forEach(({ sample, colour = "ink", isBold }, i) => {
    const level = box.top + row * (i + 0.5);
    if (sample)
      frame.add(sample([frame.x.valueAt(box.left), frame.x.valueAt(box.left + SAMPLE)], frame.y.valueAt(level)));
    frame.tag(texts[i], box[anchor] + indent, level, { anchor, colour, isBold });
  });
}
