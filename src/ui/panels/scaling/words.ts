import { SCALING_MEASURES, type ScalingMeasure } from "../../../experiment/costs.ts";
import { hasManualInterval } from "../../../experiment/sweeps/scaling.ts";
import { formatCount } from "../../../numerics/format.ts";
import type { Scene } from "../../live/scene.ts";
import { uncountedIn } from "../costs.ts";
import type { Rung, Series } from "./series.ts";

export const formatGrid = (grid: readonly number[]): string => grid.map(formatCount).join(" × ");
export const formatSlope = (slope: number): string =>
  slope
    .toFixed(2)
    .replace(/^-(?=0\.00)/, "")
    .replace("-", "−");

/** "run 2", or "runs 1, 2 and 4". */
function runsOf(some: readonly Series[]): string {
  const numbers = some.map(({ run }) => run.index + 1);
  return numbers.length === 1 ? `run ${numbers[0]}` : `runs ${numbers.slice(0, -1).join(", ")} and ${numbers.at(-1)}`;
}

export function progressOf(all: readonly Series[], rungs: readonly Rung[]): string | undefined {
  const open = all.filter(({ state }) => state === "solving" || state === "stopped");
  if (open.length === 0) return undefined;
  const next = Math.min(...open.map(({ points }) => points.length));
  const place = `${formatGrid(rungs[next].grid)}, grid ${next + 1} of ${rungs.length}`;
  return open.some(({ state }) => state === "solving") ? `Solving on ${place}.` : `Stopped on ${place}.`;
}

export function meaningOf(measure: ScalingMeasure): string {
  const [against, best] = measure === "iterations" ? ["N", 0] : ["n", 1];
  return `Slope against ${against}, last ${SCALING_MEASURES[measure].fitted} dots: ${best} is optimal.`;
}

/** What the curves do not show, the most pressing first. */
export function notesOf({ experiment, catalogue }: Scene, all: readonly Series[], measure: ScalingMeasure): string[] {
  const note = (holds: (series: Series) => boolean, words: (runs: string) => string): string[] =>
    all.some(holds) ? [words(runsOf(all.filter(holds)))] : [];
  const most = formatCount(experiment.stop.maxIterations);
  const uncounted = measure === "flops" && uncountedIn(all.map(({ run }) => run));
  return [
    ...note(
      ({ points }) => points.length > 0 && points.every(({ absence }) => absence),
      (runs) => `No grid gives a dot for ${runs}.`,
    ),
    ...note(
      ({ slope = 1 }) => measure === "seconds" && slope < 0.9,
      () => "A slope under 1 shows overhead or noise.",
    ),
    ...note(
      ({ run }) => hasManualInterval(experiment, run.index, catalogue),
      (runs) => `The manual interval of ${runs} is not refitted.`,
    ),
    ...note(
      ({ points }) => points.some(({ found }) => typeof found === "object" && found.status === "limit"),
      (runs) => `Most steps (${most}) cuts off ${runs}.`,
    ),
    ...note(
      ({ state }) => state === "spared",
      (runs) => `Finer grids would take long for ${runs}.`,
    ),
    ...(uncounted ? [uncounted] : []),
  ];
}
