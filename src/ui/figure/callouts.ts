// Names for curves, at their ends.
import { least } from "d3-array";
import type { Colour } from "../theme.ts";
import { Arrangement, GAP, nearestIn, type Place, type Words } from "./arrangement.ts";
import type { Frame, Points } from "./figure.ts";
import { addKey } from "./key.ts";
import type { Box } from "./layout.ts";
import { dots, line } from "./marks.ts";
import { Room } from "./room.ts";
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

/** What stands at the ends: the fullest names, the shortest, or only the briefs beside a key. */
const STYLES = ["full", "short", "brief"] as const;
type Style = (typeof STYLES)[number];

/** Where the words stood in the last figure. Given it again, those that have not changed stay there. */
export interface Memory {
  style?: Style;
  boxes?: ReadonlyMap<string, Box>;
}

interface Worded extends Words {
  readonly callout: Callout;
  readonly text: string;
  readonly id: string;
}

function textOf({ names, outcome = "", brief = "", isBold }: Callout, { left, right }: Box, style: Style): string {
  if (style === "brief") return brief;
  const room = Math.min(260, right - left - 4) - textWidth(outcome, isBold);
  return fitting(style === "short" ? names.slice(-1) : names, room, isBold) + outcome;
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

/** The better of two arrangements, made from the right and from the left. Only briefs may go without a place. */
function arrange(room: Room, all: readonly Worded[], style: Style, kept: Memory["boxes"]): Arrangement | undefined {
  const fromRight = all.filter(({ id, text }) => text && !kept?.has(id)).sort((p, q) => q.end[0] - p.end[0]);
  const orders = style === "brief" || fromRight.length < 2 ? [fromRight] : [fromRight, fromRight.toReversed()];
  const complete = orders.flatMap((order) => {
    const arrangement = new Arrangement(
      room,
      all.map(({ end }) => end),
    );
    for (const each of all) if (kept?.has(each.id)) arrangement.put(each, kept.get(each.id)!);
    return order.every((each) => arrangement.add(each) || style === "brief") ? arrangement : [];
  });
  return least(complete, ({ cost }) => cost);
}

function addWords(frame: Frame, { callout: { colour, isBold }, end, text }: Worded, box: Box, hasLead: boolean): void {
  const [across, down] = nearestIn(box, end);
  const [x, y] = [[end[0], across].map((at) => frame.x.valueAt(at)), [end[1], down].map((at) => frame.y.valueAt(at))];
  frame.add(
    line(hasLead ? x : [], hasLead ? y : [], { colour: "rule" }),
    dots([x[0]], [y[0]], { colour, shape: "disc", radius: 2.5 }),
  );
  const anchor = box.right - end[0] < end[0] - box.left ? "right" : "left";
  frame.tag(text, box[anchor], box.top + LINE / 2, { colour, anchor, isBold });
}

/** Writes each name beside the end of its curve. If the ends are too crowded for that, the names go into a key. */
export function addCallouts(
  frame: Frame,
  callouts: readonly Callout[],
  room = new Room(frame),
  memory: Memory = {},
): void {
  const ended = callouts.flatMap((callout) => {
    const end = endOf(frame, callout.curve);
    return end ? { callout, end } : [];
  });
  const afresh = STYLES.map((style) => ({ style, boxes: undefined }));
  for (const { style, boxes } of memory.style ? [{ style: memory.style, boxes: memory.boxes }, ...afresh] : afresh) {
    const all = ended.map(({ callout, end }): Worded => {
      const text = textOf(callout, frame.box, style);
      return { callout, end, text, width: textWidth(text, callout.isBold), id: [callout.colour, text, ...end].join() };
    });
    const arrangement = arrange(room, all, style, boxes);
    if (!arrangement) continue;
    const placed = all.filter((each) => arrangement.boxes.has(each));
    for (const each of placed) addWords(frame, each, arrangement.boxes.get(each)!, arrangement.needsLead(each));
    room.taken.push(...arrangement.boxes.values());
    Object.assign(memory, { style, boxes: new Map(placed.map((each) => [each.id, arrangement.boxes.get(each)])) });
    const keyed = style === "brief" ? ended : [];
    return addKey(
      frame,
      keyed.map(({ callout }) => ({ ...callout, text: textOf(callout, frame.box, "short") })),
      room,
    );
  }
}
