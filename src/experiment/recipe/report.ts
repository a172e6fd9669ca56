// The whole search as the page wants it: told as it goes, and without vectors.
import type { Stop } from "../../numerics/core/driver/request.ts";
import type { Task } from "../../numerics/task.ts";
import type { RunSpec } from "../experiment.ts";
import type { LoadedProblem, Vectors } from "../running/loaded-problem.ts";
import type { RunOutcome } from "../running/solve-run.ts";
import type { Place, Watch } from "../time-left/watch.ts";
import { findCheaper, type Rival } from "./cheaper.ts";
import { findSolver, type Search } from "./search.ts";

export type BriefSearch = Search<Pick<RunOutcome, "status" | "message" | "warnings" | "trueResidual">>;

export interface Report {
  /** Once the recipe is through. */
  readonly search?: BriefSearch;
  /** At the very end. */
  readonly rivals?: readonly Rival[];
  /** Until then: the run that is being solved, and where it stands. */
  readonly trying?: { readonly run: RunSpec; readonly place?: Place };
}

export function* reportOn(
  loaded: LoadedProblem,
  vectors: Vectors,
  stop: Stop,
  tell: (report: Report) => void,
  watch?: Watch,
): Task<Report> {
  function onRun(index: number, count: number, run: RunSpec): void {
    watch?.beginRun(index, count);
    tell({
      trying: {
        run,
        // It is read whenever the report is sent.
        get place() {
          return watch?.place;
        },
      },
    });
  }
  const whole = yield* findSolver(loaded, vectors, stop, { watch, onRun });
  const attempts = whole.attempts.map(({ outcome: { status, message, warnings, trueResidual }, ...rest }) => ({
    ...rest,
    outcome: { status, message, warnings, trueResidual },
  }));
  const [search, found] = [{ ...whole, attempts }, whole.attempts[whole.best]];
  const onRival = (run: RunSpec): void => tell({ search, trying: { run } });
  return { search, rivals: whole.isSolved ? yield* findCheaper(loaded, vectors, stop, found, onRival) : [] };
}
