// Finds room for words beside points.
import type { Box } from "./layout.ts";
import { overlap, type Room } from "./room.ts";
import { clamp } from "./scale.ts";
import { LINE } from "./text.ts";

export type Place = readonly [across: number, down: number];

export interface Words {
  readonly end: Place;
  readonly width: number;
}

/** Between an end and its words. Further off, a thin line leads to them. */
export const GAP = 6;
/** In pixels of distance: a hidden pixel of a curve, seeming to be another curve's, and the most that a place may cost. */
const [HIDING, MISLEADING, FURTHEST] = [3, 14, 56];
const STRIDE = 4;

export function nearestIn({ left, right, top, bottom }: Box, [across, down]: Place): Place {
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
export class Arrangement {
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
    const { end, width } = each;
    const [[across, down], within] = [end, this.room.frame.box];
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
    this.put(each, best);
    return true;
  }

  put(each: Words, box: Box): void {
    this.boxes.set(each, box);
    this.words.push(box);
    this.barred.push({ ...box, left: box.left - GAP, right: box.right + GAP }, ...trail(each.end, box));
  }

  /** Whether a thin line should lead from an end to its words. */
  needsLead(each: Words): boolean {
    const box = this.boxes.get(each)!;
    if (distance(box, ...each.end) <= GAP) return false;
    return !crosses(
      trail(each.end, box).slice(1),
      this.words.filter((other) => other !== box),
    );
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
