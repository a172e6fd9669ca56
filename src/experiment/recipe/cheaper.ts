// Once a run converges: whether another does so for less, set-up included.
import { jobSeconds } from "../../numerics/clock.ts";
import type { History } from "../../numerics/core/driver/history.ts";
import type { Stop } from "../../numerics/core/driver/request.ts";
import type { Task } from "../../numerics/task.ts";
import { totalSeconds } from "../costs.ts";
import type { RunSpec } from "../experiment.ts";
import { classOf } from "../openings.ts";
import type { LoadedProblem, Vectors } from "../running/loaded-problem.ts";
import { solveRun, type RunOutcome } from "../running/solve-run.ts";
import { steadyTimes } from "../running/timing.ts";
import { rivalsOf } from "./runs.ts";

/** What it costs, as a share of what the run that was found does. */
export interface Price {
  readonly measure: "flops" | "time";
  readonly share: number;
}

export interface Rival {
  readonly run: RunSpec;
  /** Absent if it was given up, because it was taking more flops or far more time. */
  readonly outcome?: Pick<RunOutcome, "status" | "warnings"> & { readonly steps: number };
  /** If it has converged. */
  readonly price?: Price;
  /** It is clearly cheaper, and its x is as much to be trusted. */
  readonly isOffered: boolean;
}

/** A smaller gain is not worth another row of the table. Times vary more than counts. */
const WORTH_IT: Record<Price["measure"], number> = { flops: 0.85, time: 0.7 };
/** A rival may take this many times as long as the run that was found, and this many seconds more. */
const [LONGER, GRACE] = [3, 1];

const flopsOf = ({ work, design }: RunOutcome): number => work.flops + design!.setup.flops;

/** The result of a task, or nothing if it has to be given up. */
function* unless<T>(isSpent: () => boolean, task: Task<T>): Task<T | undefined> {
  try {
    for (;;) {
      const next = task.next();
      if (next.done) return next.value;
      if (isSpent()) return undefined;
      yield;
    }
  } finally {
    task.return(undefined as T);
  }
}

/** Solves the rivals of a run that has converged. Flops decide, unless they leave out work that only the rival has to do. */
export function* findCheaper(
  loaded: LoadedProblem,
  vectors: Vectors,
  stop: Stop,
  found: { readonly run: RunSpec; readonly outcome: RunOutcome },
  onRival?: (run: RunSpec) => void,
): Task<Rival[]> {
  const [budget, patience] = [flopsOf(found.outcome), LONGER * totalSeconds(found.outcome) + GRACE];
  function* secondsOf({ run, outcome }: typeof found): Task<number> {
    return totalSeconds(yield* steadyTimes(loaded, vectors, stop, run, outcome));
  }
  function* judge(run: RunSpec): Task<Rival> {
    let history: History | undefined;
    const start = jobSeconds();
    const isSpent = (): boolean => (history?.work.flops.at(-1) ?? 0) > budget || jobSeconds() - start > patience;
    const solved = yield* unless(
      isSpent,
      solveRun(loaded, vectors, stop, run, { onStart: (each) => (history = each) }),
    );
    if (!solved) return { run, isOffered: false };
    const { status, warnings, design } = solved;
    const outcome = { status, warnings, steps: solved.history.residuals.length - 1 };
    if (status !== "converged") return { run, outcome, isOffered: false };
    const price: Price = design!.uncounted.some((part) => !found.outcome.design!.uncounted.includes(part))
      ? { measure: "time", share: (yield* secondsOf({ run, outcome: solved })) / (yield* secondsOf(found)) }
      : { measure: "flops", share: flopsOf(solved) / budget };
    const isSound = warnings.length <= found.outcome.warnings.length;
    return { run, outcome, price, isOffered: isSound && price.share <= WORTH_IT[price.measure] };
  }
  const rivals: Rival[] = [];
  if (found.outcome.history.residuals.length === 1) return rivals;
  for (const run of rivalsOf(found.run, classOf(loaded.facts))) {
    onRival?.(run);
    rivals.push(yield* judge(run));
  }
  return rivals;
}
