// Names for curves, at their ends.
import { least } from "d3-array";
import type { Colour } from "../theme.ts";
import type { Frame, Points } from "./figure.ts";
import { addKey } from "./key.ts";
import type { Box } from "./layout.ts";
import { dots, line } from "./marks.ts";
import { overlap, Room } from "./room.ts";
import { clamp } from "./scale.ts";
import { fitting, LINE, textWidth } from "./text.ts";

export interface Callout {
  readonly curve: Points;
  /** From the fullest to the shortest. The last may be cut. */
  readonly names: readonly string[];
  /** Follows the name, whole. */
  readonly outcome?: string;
  /** All that stands at the end if the names have to go into a key. */
  readonly brief?: string;
  readonly colour: Colour;
  readonly isBold?: boolean;
}

type Place = readonly [across: number, down: number];

interface Words {
  readonly callout: Callout;
  readonly end: Place;
  readonly text: string;
}

/** Between an end and its words. Further off, a thin line leads to them. */
const GAP = 6;
/** In pixels of distance: a hidden pixel of a curve, seeming to be another curve's, and the most that a place may cost. */
const [HIDING, MISLEADING, FURTHEST] = [3, 14, 56];
const STRIDE = 4;

/** The fullest wording, or with `isShort` the shortest. */
function textOf({ names, outcome = "", isBold }: Callout, { left, right }: Box, isShort = false): string {
  const room = Math.min(260, right - left - 4) - textWidth(outcome, isBold);
  return fitting(isShort ? names.slice(-1) : names, room, isBold) + outcome;
}

/** The height to keep free under curves that all end at the foot of a frame. */
export function roomForCallouts({ top, bottom }: Box, count: number): number {
  return Math.min((bottom - top) / 5, GAP + LINE * Math.min(2, count));
}

/** The last point that is in view. */
function endOf({ x, y }: Frame, curve: Points): Place | undefined {
  for (let i = curve.x.length - 1; i >= 0; i--)
    if (x.contains(curve.x[i]) && y.contains(curve.y[i])) return [x.positionOf(curve.x[i]), y.positionOf(curve.y[i])];
  return undefined;
}

function nearestIn({ left, right, top, bottom }: Box, [across, down]: Place): Place {
  return [clamp(across, left, right), clamp(down, top + 2, bottom - 2)];
}

function around([across, down]: Place, reach: number): Box {
  return { left: across - reach, right: across + reach, top: down - reach, bottom: down + reach };
}

/** Dots along the line from an end to its words. */
function trail(end: Place, box: Box): Box[] {
  const [[x, y], [toX, toY]] = [end, nearestIn(box, end)];
  const count = Math.ceil(Math.hypot(toX - x, toY - y) / 8);
  return Array.from({ length: count }, (_, i) => around([x + ((toX - x) * i) / count, y + ((toY - y) * i) / count], 2));
}

function crosses(lead: readonly Box[], words: readonly Box[]): boolean {
  return lead.some((dot) => words.some((other) => overlap(dot, other)));
}

function distance({ left, right, top, bottom }: Box, across: number, down: number): number {
  const [gap, rise] = [Math.max(0, left - across, across - right), Math.max(0, top - down, down - bottom)];
  return Math.sqrt(gap * gap + rise * rise);
}

/** Words in their boxes. The lines to further ones must cross none of `words`, and their boxes none of `barred`. */
class Arrangement {
  readonly boxes = new Map<Words, Box>();
  cost = 0;
  private readonly words: Box[];
  private readonly barred: Box[];

  constructor(
    private readonly room: Room,
    private readonly ends: readonly Place[],
  ) {
    this.words = [...room.taken];
    this.barred = ends.map((end) => around(end, 3.5));
  }

  /** Looks row by row, away from the end. Returns whether there is room. */
  add(each: Words): boolean {
    const { callout, end, text } = each;
    const [[across, down], within, width] = [end, this.room.frame.box, textWidth(text, callout.isBold)];
    const offsets = [GAP, 18, 30, -GAP].flatMap((offset) => [offset, -offset - width]);
    const lefts = [...offsets, -width / 2].map((by) => clamp(across + by, within.left + 2, within.right - width));
    let [best, lowest]: [Box | undefined, number] = [undefined, FURTHEST];
    for (let away = 0; away < lowest + LINE / 2; away += STRIDE) {
      for (const middle of away === 0 ? [down] : [down + away, down - away]) {
        const top = clamp(middle - LINE / 2, within.top, within.bottom - LINE - 1);
        for (const left of lefts) {
          const box = { left, right: left + width, top, bottom: top + LINE };
          const cost = this.costOf(box, end, lowest);
          if (cost < lowest) [best, lowest] = [box, cost];
        }
      }
    }
    if (!best) return false;
    this.cost += lowest;
    this.boxes.set(each, best);
    this.words.push(best);
    this.barred.push({ ...best, left: best.left - GAP, right: best.right + GAP }, ...trail(end, best));
    return true;
  }

  /** In pixels of distance. It stops counting at `limit`. */
  private costOf(box: Box, end: Place, limit: number): number {
    const { room, ends, words, barred } = this;
    const far = distance(box, end[0], end[1]);
    // Words that begin or end near the point are read as its own.
    let cost = far + Math.min(Math.abs(box.left - end[0]), Math.abs(box.right - end[0])) / 6;
    if (cost >= limit || (cost += HIDING * room.covered(box)) >= limit) return cost;
    if (barred.some((other) => overlap(box, other))) return Infinity;
    if (ends.some((other) => distance(box, other[0], other[1]) < far - 1)) cost += MISLEADING;
    const lead = trail(end, box).slice(1);
    // Curves that end together have their names stacked, and no line leads to the second.
    if (crosses(lead, words))
      return far < 2 * LINE && ends.some((other) => other !== end && overlap(around(other, LINE), around(end, 0)))
        ? cost + MISLEADING
        : Infinity;
    return lead.some((dot) => room.covered(dot) > 0) ? cost + MISLEADING : cost;
  }
}

/** The better of two arrangements of all the words, made from the right and from the left. */
function arrangeAll(room: Room, fromRight: readonly Words[]): Arrangement | undefined {
  const complete = [fromRight, fromRight.toReversed()].flatMap((order) => {
    const arrangement = new Arrangement(
      room,
      order.map(({ end }) => end),
    );
    return order.every((each) => arrangement.add(each)) ? arrangement : [];
  });
  return least(complete, ({ cost }) => cost);
}

/** Those that have room. */
function arrangeSome(room: Room, all: readonly Words[]): Arrangement {
  const arrangement = new Arrangement(
    room,
    all.map(({ end }) => end),
  );
  for (const each of all) if (each.text) arrangement.add(each);
  return arrangement;
}

/** Writes each name beside the end of its curve. If the ends are too crowded for that, the names go into a key. */
export function addCallouts(frame: Frame, callouts: readonly Callout[], room = new Room(frame)): void {
  const ended = callouts.flatMap((callout) => {
    const end = endOf(frame, callout.curve);
    return end ? { callout, end } : [];
  });
  const fromRight = ended.toSorted((p, q) => q.end[0] - p.end[0]);
  const worded = (wording: (callout: Callout) => string): Words[] =>
    fromRight.map((each) => ({ ...each, text: wording(each.callout) }));
  const [full, short] = [false, true].map((isShort) => worded((callout) => textOf(callout, frame.box, isShort)));
  const hasShorter = short.some(({ text }, i) => text !== full[i].text);
  const named = arrangeAll(room, full) ?? (hasShorter ? arrangeAll(room, short) : undefined);
  const { boxes } =
    named ??
    arrangeSome(
      room,
      worded(({ brief = "" }) => brief),
    );
  for (const [{ callout, end, text }, box] of boxes) {
    const { colour, isBold } = callout;
    const [across, down] = nearestIn(box, end);
    const [x, y] = [[end[0], across].map((at) => frame.x.valueAt(at)), [end[1], down].map((at) => frame.y.valueAt(at))];
    const others = [...boxes.values()].filter((other) => other !== box);
    if (distance(box, ...end) > GAP && !crosses(trail(end, box).slice(1), others))
      frame.add(line(x, y, { colour: "rule" }));
    frame.add(dots([x[0]], [y[0]], { colour, shape: "disc", radius: 2.5 }));
    const anchor = box.right - end[0] < end[0] - box.left ? "right" : "left";
    frame.tag(text, box[anchor], box.top + LINE / 2, { colour, anchor, isBold });
    room.taken.push(box);
  }
  if (named) return;
  const entries = ended.map(({ callout }) => ({ ...callout, text: textOf(callout, frame.box, true) }));
  addKey(frame, entries, room);
}
