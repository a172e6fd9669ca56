// Times that can be compared. A browser's clock is coarse, and a first run also pays for compiling its code.
import { least, mean } from "d3-array";
import { jobSeconds } from "../../numerics/clock.ts";
import type { Stop } from "../../numerics/core/driver/request.ts";
import type { Task } from "../../numerics/task.ts";
import { needsRetiming, timesOf, totalSeconds, type Times } from "../costs.ts";
import type { RunSpec } from "../experiment.ts";
import type { LoadedProblem, Vectors } from "./loaded-problem.ts";
import { solveRun, type RunOutcome } from "./solve-run.ts";

/** A batch of runs lasts at least this many seconds, unless it has `MOST_RUNS`. */
const BATCH = 0.015;
const [BATCHES, MOST_RUNS] = [3, 40];

/**
 * The times of a run that has been solved. A brief one is repeated from nothing, and gets the mean times in the
 * quickest of a few batches: other programs and the compiler only add time.
 */
export function* steadyTimes(
  loaded: LoadedProblem,
  vectors: Vectors,
  stop: Stop,
  run: RunSpec,
  outcome: RunOutcome,
): Task<Times> {
  if (!needsRetiming(outcome)) return timesOf(outcome);
  const means: Times[] = [];
  while (means.length < BATCHES) {
    const [runs, start]: [Times[], number] = [[], jobSeconds()];
    do runs.push(timesOf(yield* loaded.afresh((fresh) => solveRun(fresh, vectors, stop, run))));
    while (jobSeconds() - start < BATCH && runs.length < MOST_RUNS);
    const of = (name: keyof Times): number => mean(runs, (each) => each[name])!;
    means.push({ seconds: of("seconds"), setupSeconds: of("setupSeconds"), prepareSeconds: of("prepareSeconds") });
  }
  return least(means, totalSeconds)!;
}
