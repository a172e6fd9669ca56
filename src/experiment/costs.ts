import type { Counter } from "../numerics/core/descriptor.ts";
import type { History } from "../numerics/core/driver/history.ts";
import type { Status } from "../numerics/core/iteration.ts";
import { KINDS, type ProblemKind } from "../numerics/core/kinds.ts";
import { noWork, type Work } from "../numerics/linalg/work.ts";
import { CATALOGUE, type Catalogue } from "./catalogue.ts";

type Named = Readonly<Record<string, Pick<Counter, "name" | "axis">>>;

/** A key of `costsIn`. */
export type Cost = string;
/** A key of `sweepMeasuresIn`. */
export type SweepMeasure = string;

/** In seconds, as if nothing had been cached. Pauses do not count. */
export interface Times {
  /** Of the preconditioner. */
  readonly setupSeconds: number;
  /** Of what the solver needs beyond that before its first step, such as an interval. */
  readonly prepareSeconds: number;
  readonly seconds: number;
}

export const NO_TIMES: Times = { seconds: 0, setupSeconds: 0, prepareSeconds: 0 };

export const timesOf = ({ seconds, setupSeconds, prepareSeconds }: Times): Times => ({
  seconds,
  setupSeconds,
  prepareSeconds,
});
export const secondsBefore = ({ setupSeconds = 0, prepareSeconds = 0 }: Partial<Times>): number =>
  setupSeconds + prepareSeconds;
export const totalSeconds = (times: Times): number => secondsBefore(times) + times.seconds;

/** Seconds. A shorter time is easily disturbed, and cheap to measure again. */
const TOO_BRIEF = 0.3;

export function needsRetiming(run: Times & { readonly status: Status }): boolean {
  return run.status !== "refused" && totalSeconds(run) < TOO_BRIEF;
}

/** In bytes, without A. */
export interface Memory {
  readonly preconditioner: number;
  readonly vectors: number;
}

export const totalBytes = ({ preconditioner, vectors }: Memory): number => preconditioner + vectors;

/** A run with all that it cost. */
export interface Billed extends Partial<Times> {
  readonly work: Work;
  readonly setupFlops: number;
  readonly fill?: number;
  readonly memory: Memory;
}

export const totalFlops = ({ work, setupFlops }: Billed): number => work.flops + setupFlops;

/** The further columns of a CSV file about costs. Times are there only for a run that has been timed. */
export const COST_COLUMNS: Readonly<Record<string, (run: Billed) => number | undefined>> = {
  setupFlops: ({ setupFlops }) => setupFlops,
  totalFlops,
  setupSeconds: ({ setupSeconds }) => setupSeconds,
  prepareSeconds: ({ prepareSeconds }) => prepareSeconds,
  seconds: ({ seconds }) => seconds,
  totalSeconds: (run) => (run.seconds === undefined ? undefined : totalSeconds(run as Times)),
  fill: ({ fill }) => fill,
  preconditionerBytes: ({ memory }) => memory.preconditioner,
  vectorBytes: ({ memory }) => memory.vectors,
};

/** The costs that include the set-up. Plots give the time in milliseconds. */
const TOTALS = {
  totalFlops: { name: "Flops + set-up", axis: "flops, set-up included" },
  totalSeconds: { name: "Time", axis: "milliseconds, set-up included" },
} as const;
export const PER_SECOND = 1000;

export function isTotal(cost: Cost): cost is keyof typeof TOTALS {
  return Object.hasOwn(TOTALS, cost);
}

/** Words about A, for a kind whose products are with another matrix. */
export function inTermsOf(kind: ProblemKind = "system", text: string): string {
  return text.replace(/\bA$/, KINDS[kind].multiplies ?? "A");
}

/** The ways to count what a run has spent: those of every run, and the counters that methods declare. */
export function costsIn({ counters }: Catalogue, kind: ProblemKind = "system"): Named {
  const A = inTermsOf(kind, "A");
  return {
    iterations: { name: "Iterations", axis: "iterations" },
    matvecs: { name: `Products with ${A}`, axis: `products with ${A}` },
    innerProducts: { name: "Inner products", axis: "inner products" },
    cost: { name: "Modelled cost", axis: "modelled cost" },
    passes: { name: `Passes over ${A}`, axis: `passes over ${A}` },
    solves: { name: "Solves with M", axis: "solves with M" },
    flops: { name: "Flops", axis: "flops" },
    ...TOTALS,
    vectors: { name: "Stored vectors", axis: "stored vectors" },
    ...Object.fromEntries(counters.map((counter) => [counter.id, counter])),
  };
}

export function sweepMeasuresIn(catalogue: Catalogue, kind?: ProblemKind): Named {
  return {
    ...costsIn(catalogue, kind),
    inner: { name: "Inner iterations", axis: "inner iterations" },
    kappa: { name: "κ", axis: "κ" },
    error: { name: "Error", axis: "error" },
  };
}

/**
 * Small grids are far from the limit that a slope speaks of, so it is fitted to some of the largest. Times have a fixed
 * overhead, and need more `reach`: a factor on the usual nodes.
 */
export const SCALING_MEASURES = {
  iterations: { name: "Iterations", axis: "iterations", fitted: 4, reach: 1 },
  flops: { name: "Flops", axis: TOTALS.totalFlops.axis, fitted: 4, reach: 1 },
  seconds: { name: "Seconds", axis: "seconds, set-up included", fitted: 3, reach: 4 },
} as const;
export type ScalingMeasure = keyof typeof SCALING_MEASURES;

export const DEFAULT_PRICE = 10;
export const DEFAULT_BLOCK_PRICE = 1;

/** In products with A. */
export interface Prices {
  /** Of a global reduction, for which every processor of a cluster waits. */
  readonly price?: number;
  /** Of each further vector in a pass over A, which finds the matrix already read. */
  readonly blockPrice?: number;
}

function modelled(passes: number, matvecs: number, reductions: number, prices: Prices): number {
  const { price = DEFAULT_PRICE, blockPrice = DEFAULT_BLOCK_PRICE } = prices;
  return passes + blockPrice * (matvecs - passes) + price * reductions;
}

export function costOf(cost: Cost, iterations: number, work: Work, prices: Prices): number {
  if (cost === "cost") return modelled(work.passes, work.matvecs, work.reductions, prices);
  return cost === "iterations" ? iterations : work[cost];
}

/** A run's history, whose last step also bears what came after it: forming x, or a step that broke down. */
export function wholeHistory({ history, work }: { readonly history: History; readonly work: Work }): History {
  const lists = Object.entries(history.work).map(([name, list]) => [name, list.with(-1, work[name])]);
  return { ...history, work: Object.fromEntries(lists) };
}

/** What a run has spent up to each of its steps. */
export function costsOf({ residuals, work }: History, cost: Cost, prices: Prices): readonly number[] {
  if (cost === "cost")
    return work.passes.map((passes, k) => modelled(passes, work.matvecs[k], work.reductions[k], prices));
  return cost === "iterations" ? residuals.map((_, k) => k) : work[cost];
}

/** What a run spent before its first step, in the unit of a total, and with that what it had spent up to each step. */
export interface Totals {
  readonly before: number;
  readonly upTo: readonly number[];
}

export function flopsAlong({ work }: History, setupFlops: number): Totals {
  return { before: setupFlops, upTo: work.flops.map((flops) => setupFlops + flops) };
}

/** A step can be briefer than a tick of the clock, so the solve is timed as a whole, and shared out by the steps' flops. */
export function timesAlong({ work: { flops } }: History, times: Times): Totals {
  const [before, whole] = [secondsBefore(times), flops[flops.length - 1] || 1];
  return {
    before: PER_SECOND * before,
    upTo: flops.map((each) => PER_SECOND * (before + (times.seconds * each) / whole)),
  };
}

/** What a plot of flops must own up to, if anything. `whose` is such as "run 2's". */
export function uncountedWords(runs: readonly { whose: string; uncounted?: readonly string[] }[]): string | undefined {
  const parts = runs.flatMap(({ whose, uncounted = [] }) =>
    uncounted.length > 0 ? `${whose} ${uncounted.join(" and ")}` : [],
  );
  return parts.length > 0 ? `Not counted: making ${parts.join(", ")}.` : undefined;
}

/** The fields of a run's `work`, in their order. */
export function counterNames({ counters } = CATALOGUE): string[] {
  return Object.keys(noWork(counters));
}

/** The counts that a table of runs shows, and the first axes of a plot. */
export function mainCosts(
  kind: ProblemKind = "system",
): readonly ["iterations", "matvecs", "innerProducts" | "gradients"] {
  return ["iterations", "matvecs", KINDS[kind].hasGradients ? "gradients" : "innerProducts"];
}

/** The counters that some methods declare, as one list for each column of a table. The others stand under the first. */
export function counterColumns(methods: readonly { readonly counters: readonly Counter[] }[]): (readonly Counter[])[] {
  const lists = methods.map(({ counters }) => counters).filter(({ length }) => length > 0);
  return [...new Map(lists.map((counters) => [counters[0].id, counters])).values()];
}
