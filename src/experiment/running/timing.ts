// Times that can be compared. A browser's clock is coarse, and a first run also pays for compiling its code.
import { mean, min } from "d3-array";
import { clockTick, jobSeconds } from "../../numerics/clock.ts";
import type { Stop } from "../../numerics/core/driver/request.ts";
import type { Task } from "../../numerics/task.ts";
import { needsRetiming, timesOf, totalSeconds, type Times } from "../costs.ts";
import type { RunSpec } from "../experiment.ts";
import type { LoadedProblem, Vectors } from "./loaded-problem.ts";
import { solveRun, type RunOutcome } from "./solve-run.ts";

/** It goes on until it has both of these since the last clear gain in speed, or until it has either of the most. */
const [ENOUGH, MOST] = [
  { runs: 8, seconds: 0.03 },
  { runs: 100, seconds: 0.6 },
];
/** A run that takes this many times as long as another has been slowed by something. */
const SLOWED = 1.25;

/** The mean of the runs that nothing has slowed. The least alone would be too low by a tick of the clock. */
export function undisturbed(runs: readonly Times[], tick: number): Times {
  const limit = SLOWED * min(runs, totalSeconds)! + 2 * tick;
  const kept = runs.filter((each) => totalSeconds(each) <= limit);
  const of = (name: keyof Times): number => mean(kept, (each) => each[name])!;
  return { seconds: of("seconds"), setupSeconds: of("setupSeconds"), prepareSeconds: of("prepareSeconds") };
}

/** The times of a run that has been solved. A brief one is repeated from nothing. */
export function* steadyTimes(
  loaded: LoadedProblem,
  vectors: Vectors,
  stop: Stop,
  run: RunSpec,
  outcome: RunOutcome,
): Task<Times> {
  if (!needsRetiming(outcome)) return timesOf(outcome);
  const [runs, start]: [Times[], number] = [[], jobSeconds()];
  let gain = { total: Infinity, runs: 0, at: start };
  for (;;) {
    const times = timesOf(yield* loaded.afresh((fresh) => solveRun(fresh, vectors, stop, run)));
    const [count, total, now] = [runs.push(times), totalSeconds(times), jobSeconds()];
    if (SLOWED * total < gain.total) gain = { total, runs: count, at: now };
    const isSteady = count - gain.runs >= ENOUGH.runs && now - gain.at >= ENOUGH.seconds;
    if (isSteady || count >= MOST.runs || now - start >= MOST.seconds) return undisturbed(runs, clockTick());
  }
}
