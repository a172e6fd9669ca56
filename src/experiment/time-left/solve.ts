// The time that one solve has left: the steps to come, the flops of those steps, and the seconds that a flop takes.
import type { Underway } from "../../numerics/core/driver/request.ts";
import type { Plan } from "../../numerics/core/plan.ts";
import { adapts } from "../../numerics/core/theory.ts";
import { degreeOf } from "../../numerics/polynomials/polynomial.ts";
import type { Estimate } from "./estimate.ts";

/** Fewer steps show no rate. */
const FEWEST_STEPS = 8;
/** The rates of a curve's last three quarters may differ by this factor, and by more once it has been trusted. */
const [STEADY, STILL_STEADY] = [1.5, 2.2];
/** Steps get slower as a basis outgrows the processor's caches, and a bound must allow for it. */
const MARGIN = 1.25;

interface Outlook extends Pick<Estimate, "ground"> {
  /** The steps to come. */
  readonly more: number;
}

/** By how much the logarithm of the least value fell in each of the last three quarters, and has still to fall. */
function fallsOf({ history, stop }: Underway, quarter: number): { falls: number[]; toFall: number } {
  const values = history.curves[stop.criterion] ?? history.residuals;
  const isAgainstFirst = values === history.residuals && ["first-residual", "own-residual"].includes(stop.criterion);
  // A curve may rise at first, so its start does not count.
  let [k, least] = [quarter >> 1, Infinity];
  const levels = [3, 2, 1, 0].map((back) => {
    for (; k < values.length - back * quarter; k++) least = Math.min(least, values[k]);
    return Math.log(least);
  });
  const target = Math.log(stop.tolerance * (isAgainstFirst ? values[0] : 1));
  return { falls: [0, 1, 2].map((i) => levels[i] - levels[i + 1]), toFall: Math.max(0, levels[3] - target) };
}

/** The rate of the curve's later half is carried on if it is steady, which that of a power law is not, or not for far. */
function outlookOf(solve: Underway, before: Estimate["ground"]): Outlook {
  const { history, limit, theory } = solve;
  const steps = history.residuals.length - 1;
  const toLimit = { more: limit - steps, ground: "up to" } as const;
  if (steps < FEWEST_STEPS) return toLimit;
  const quarter = steps >> 2;
  const { falls, toFall } = fallsOf(solve, quarter);
  const more = (2 * quarter * toFall) / (falls[1] + falls[2]);
  if (!(more < toLimit.more && falls[2] > 0)) return toLimit;
  const isSteady = Math.max(...falls) < (before === "about" ? STILL_STEADY : STEADY) * Math.min(...falls);
  // A Krylov method tends to speed up, unless restarts make it forget.
  const keepsItsRate = !adapts(theory) || theory.rule === "descends" || steps > 3 * (theory.basis?.cycle ?? Infinity);
  const isNear = more < (before === "up to" ? 1.5 : 3) * steps;
  if (isSteady && (keepsItsRate || isNear)) return { more, ground: "about" };
  return isNear ? { more, ground: "perhaps" } : toLimit;
}

/** Of so many further steps. Those of a solver with a basis grow in a straight line until it restarts. */
function flopsOf(more: number, { history, theory }: Underway): number {
  const [{ flops }, cycle] = [history.work, theory.basis?.cycle];
  const steps = flops.length - 1;
  const mean = (from: number, to: number): number => (flops[to] - flops[from]) / (to - from);
  if (cycle === undefined || steps < 3) return more * mean(steps >> 1, steps);
  if (steps >= cycle) return more * mean(steps % cycle, steps);
  const span = Math.floor(steps / 3);
  const latest = mean(steps - span, steps);
  const slope = Math.max(0, (latest - mean(steps - 2 * span, steps - span)) / span);
  const within = (k: number): number => k * (latest + slope * (k / 2 - steps + span / 2));
  const end = steps + more;
  return (end > cycle ? Math.floor(end / cycle) * within(cycle) + within(end % cycle) : within(end)) - within(steps);
}

/** The most products with A in one application, as far as degrees and inner step limits tell. */
function productsIn(plan: Plan | undefined): number {
  if (!plan) return 0;
  const { design, inner, base } = plan;
  const steps = inner?.maxIterations ?? (design ? degreeOf(design.polynomial) : 0);
  const under = productsIn(base);
  return steps * (1 + under) + under;
}

/** Before a step has ended, only the products that it has made tell how far it is. */
function flopsFromFirstStep({ plan, work, limit }: Underway): number {
  const products = 1 + productsIn(plan);
  return products > 1 && work.matvecs <= 2 * products ? work.flops * ((limit * products) / work.matvecs - 1) : NaN;
}

interface Mark {
  readonly time: number;
  readonly flops: number;
}

/** A pace is measured over at least this many seconds. */
const SHORTEST = 0.4;

/** Gives an estimate whenever it is told the time. */
export function followSolve(solve: Underway): (time: number) => Estimate | undefined {
  let marks: Record<"first" | "older" | "newer" | "last", Mark> | undefined;
  let ground: Estimate["ground"] = "up to";

  /** Seconds for a flop, over the later half or more of the time. A long polynomial is counted in one leap. */
  function paceAt(now: Mark): number {
    // The counters go back after work that is no part of the algorithm.
    if (!marks || now.flops < marks.older.flops) marks = { first: now, older: now, newer: now, last: now };
    if (now.flops > marks.last.flops) marks.last = now;
    const { first, newer, last } = marks;
    if (last.time - newer.time > Math.max(SHORTEST, newer.time - first.time))
      [marks.older, marks.newer] = [newer, last];
    const seconds = last.time - marks.older.time;
    return seconds >= SHORTEST ? seconds / (last.flops - marks.older.flops) : NaN;
  }

  return (time) => {
    const outlook = outlookOf(solve, ground);
    ground = outlook.ground;
    const flops = solve.history.residuals.length > 1 ? flopsOf(outlook.more, solve) : flopsFromFirstStep(solve);
    const seconds = paceAt({ time, flops: solve.work.flops }) * flops * (ground === "up to" ? MARGIN : 1);
    return seconds >= 0 && seconds < Infinity ? { seconds, ground } : undefined;
  };
}
