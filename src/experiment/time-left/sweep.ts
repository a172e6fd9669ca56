// The time that a sweep has left, from the times that its points have taken.
import type { Estimate } from "./estimate.ts";

/** Points count as slowing if their time grows as this power of their number, and no method passes the second. */
const [SLOWING, STEEPEST] = [0.5, 4];

/** Of the parts that are still to come of `count`, where `ends[i]` is the time that the first i took. */
function restOf(ends: readonly number[], count: number): Estimate {
  const done = ends.length - 1;
  const paceOf = (from: number, to: number): number => (ends[to] - ends[from]) / (to - from);
  // The first parts also pay for what the others share, so the trend is that from the second quarter to the last.
  const quarter = done >> 2;
  const [early, late] = [done - 2.5 * quarter, done - 0.5 * quarter];
  const latest = paceOf(done - quarter, done);
  const power = Math.log(latest / paceOf(done - 3 * quarter, done - 2 * quarter)) / Math.log(late / early);
  if (power > SLOWING) {
    const degree = 1 + Math.min(power, STEEPEST);
    const upTo = (parts: number): number => (latest * late * (parts / late) ** degree) / degree;
    return { seconds: upTo(count) - upTo(done), ground: "perhaps" };
  }
  // One end of a range says little of the other.
  const isSteady = power > -SLOWING && done >= count / 2;
  return { seconds: paceOf(done >> 1, done) * (count - done), ground: isSteady ? "about" : "perhaps" };
}

export interface Points {
  readonly count: number;
  /** The points of one pass along the last axis. With two axes, each row repeats the trend of the first. */
  readonly row: number;
  /** The time that the first i points took, from i = 0. */
  readonly ends: number[];
}

/** The time at which the last point ends, once one has. */
function endOf({ count, row, ends }: Points): Estimate {
  const isByRows = ends.length > row;
  const parts = isByRows ? ends.filter((_, i) => i % row === 0) : ends;
  const { seconds, ground } = restOf(parts, isByRows ? count / row : row);
  const end = parts.at(-1)! + seconds;
  return isByRows || row === count ? { seconds: end, ground } : { seconds: (end * count) / row, ground: "perhaps" };
}

/** `time` counts from the sweep's start, and `solve` is the estimate for the run that is being solved. */
export function sweepLeft(points: Points, time: number, solve?: Estimate): Estimate | undefined {
  const { count, ends } = points;
  const done = ends.length - 1;
  const alone = solve && { ...solve, hasMore: done + 1 < count };
  if (done === 0) {
    if (!alone?.hasMore || alone.ground !== "about") return alone;
    return { seconds: (time + alone.seconds) * count - time, ground: "perhaps" };
  }
  const end = endOf(points);
  const [seconds, current] = [Math.max(0, end.seconds - time), time - ends[done]];
  // A point that takes far longer than the one before it is better known from its own solve.
  const isOverdue = current > Math.max(1, 3 * (ends[done] - ends[done - 1]));
  return isOverdue && Math.max(current, solve?.seconds ?? 0) > seconds ? alone : { ...end, seconds };
}
