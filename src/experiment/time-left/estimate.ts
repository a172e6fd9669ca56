// How long some work has still to go, and how that is said.
import { plural } from "../../numerics/format.ts";
import type { Stage } from "../../numerics/stopwatch.ts";

/**
 * What a number rests on, from the firmest. "about": a steady rate. "perhaps": an uneven rate, or the trend of a sweep.
 * "up to": only the step limit.
 */
const GROUNDS = ["about", "perhaps", "up to"] as const;

export interface Estimate {
  readonly seconds: number;
  readonly ground: (typeof GROUNDS)[number];
  /** Further work follows, of which nothing is known. */
  readonly hasMore?: boolean;
}

/** Work that shares one processor, or follows in turn. It is as firm as the least firm of its larger parts. */
export function inTurn(parts: readonly (Estimate | undefined)[]): Estimate | undefined {
  const known = parts.filter((part) => part !== undefined);
  const seconds = known.reduce((sum, part) => sum + part.seconds, 0);
  const larger = known.filter((part) => part.seconds >= seconds / (2 * known.length));
  const ground = GROUNDS.findLast((each) => larger.some((part) => part.ground === each));
  return ground && { seconds, ground, hasMore: hasMore(parts) };
}

/** Work on processors of its own ends with its longest part. */
export function sideBySide(parts: readonly (Estimate | undefined)[]): Estimate | undefined {
  const [longest] = parts.filter((part) => part !== undefined).sort((p, q) => q.seconds - p.seconds);
  return longest && { ...longest, hasMore: hasMore(parts) };
}

function hasMore(parts: readonly (Estimate | undefined)[]): boolean {
  return parts.some((part) => !part || part.hasMore);
}

/** The only times that are named. */
const RUNGS = [
  ...[5, 10, 20, 30, 45].map((count) => [count, `${count} s`] as const),
  ...[1, 2, 3, 5, 7, 10, 15, 20, 30, 45].map((count) => [60 * count, `${count} min`] as const),
  ...[1, 2, 3, 5, 7, 10, 15, 24].map((count) => [3600 * count, `${count} h`] as const),
];

/** A bound is rounded up, and the others to the nearest. */
export function inWords(estimate: Estimate | undefined): string {
  if (!estimate) return "no estimate yet";
  const { seconds, ground } = estimate;
  const isBound = ground === "up to";
  const rung = RUNGS.find(
    ([time], i) => seconds <= (isBound ? time : Math.sqrt(time * (RUNGS[i + 1]?.[0] ?? 2 * time))),
  );
  if (!rung) return ground === "about" ? "over a day left" : "may take over a day";
  return `${ground} ${rung[1]} left${estimate.hasMore ? ", then more" : ""}`;
}

/** "factorising, 2,310 rows left". It names no time, since the last rows of a factor can take most of it. */
export function stageInWords({ name, rows }: Stage): string {
  return rows ? `${name}, ${plural(rows.all - rows.done, "row")} left` : name;
}

/** Words stand for at least this many seconds, and for as long as they are right within this factor. */
const [DWELL, SLACK] = [3, 1.15];

/** Puts one estimate after another into words that do not flicker. `now` is in seconds. */
export function steadyWords(): (estimate: Estimate | undefined, now: number) => string {
  let [words, since] = ["", -Infinity];
  return (estimate, now) => {
    const factors = estimate?.ground === "up to" ? [1, SLACK ** 2] : [1 / SLACK, 1, SLACK];
    const near = factors.map((factor) => inWords(estimate && { ...estimate, seconds: factor * estimate.seconds }));
    // The first number does not wait.
    if (!near.includes(words) && now - since >= DWELL) [words, since] = [inWords(estimate), estimate ? now : -Infinity];
    return words;
  };
}
