// Jobs that solve many times.
import type { Experiment } from "../../experiment/experiment.ts";
import type { Character } from "../../experiment/openings.ts";
import { reportOn, type Report } from "../../experiment/recipe/report.ts";
import { findRemedy, type Patient, type Tried } from "../../experiment/remedies/search.ts";
import type { LoadedProblem, Vectors } from "../../experiment/running/loaded-problem.ts";
import { solveTwin, type Twin, type TwinRequest } from "../../experiment/running/normal-twin.ts";
import { Workbench } from "../../experiment/running/workbench.ts";
import { readExperiment } from "../../experiment/schema/read.ts";
import { measureRun, timeRun, type Extras, type Measured, type Timed } from "../../experiment/sweeps/point.ts";
import { experimentAt, pointsOf, type SweepAxis } from "../../experiment/sweeps/sweep.ts";
import type { Watch } from "../../experiment/time-left/watch.ts";
import { InputError, Refusal } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import type { OfRun, OfSystem, Tell } from "../inputs.ts";
import type { Desk } from "./desk.ts";

/** Every `parts`-th point of a sweep of one run, from `part`. */
interface SweepPart {
  readonly experiment: Experiment;
  readonly run: number;
  readonly axes: readonly SweepAxis[];
  readonly extras: Extras;
  readonly part: number;
  readonly parts: number;
}

interface Failed extends Pick<Patient, "outcome"> {
  readonly character: Character | undefined;
}

/** By the index of a point. One that is no valid experiment has the reason. */
type Measurements = ReadonlyMap<number, Measured | string>;

// oxlint-disable-next-line typescript/explicit-module-boundary-types -- the types of the jobs are read from here
export function repeatsJobs({ on, backend, catalogue }: Desk) {
  return {
    /** A run again, for times that can be compared. */
    retimed: ({ source, stop, run }: OfRun): Task<Timed> =>
      on(source, (loaded, vectors) => timeRun(loaded, vectors, stop, run, true)),

    twin: (request: TwinRequest): Task<Twin> => solveTwin(request, { backend, catalogue }),

    /** Null if none was found. */
    remedy: ({ source, stop, run, outcome, character }: OfRun<Failed>): Task<Tried | null> =>
      on(source, (loaded) => {
        const { problem, rhs, x0 } = source;
        const experiment = { version: 1, problem, rhs, x0, stop, runs: [run], view: {} } as const;
        const lend: Patient["lend"] = (setting, action) => on(source, action, { setting });
        return findRemedy({ experiment, outcome, loaded, lend }, character);
      }),

    find: ({ source, stop }: OfSystem<Pick<OfRun, "stop">>, tell: Tell<Report>, watch?: Watch): Task<Report> =>
      on(source, (loaded, vectors) => reportOn(loaded, vectors, stop, tell, watch)),

    *sweep(input: OfSystem<SweepPart>, report: Tell<Measurements>, watch?: Watch): Task<Measurements> {
      const { source, experiment, run, axes, extras, part, parts } = input;
      const measured = new Map<number, Measured | string>();
      report(measured);
      const points = pointsOf(axes);
      watch?.beginSweep(Math.ceil((points.length - part) / parts), Math.ceil(axes.at(-1)!.values.length / parts));
      for (let index = part; index < points.length; index += parts) {
        try {
          const at = experimentAt(experiment, axes, points[index], catalogue);
          if (at instanceof InputError) throw at;
          const measure = (loaded: LoadedProblem, vectors: Vectors): Task<Measured> =>
            measureRun(loaded, vectors, at.stop, at.runs[run], extras, watch);
          measured.set(index, yield* on(source, measure, { setting: at }));
        } catch (error) {
          // Some faults show only as the system is built, such as a typed b that no longer fits the grid.
          if (!(error instanceof InputError || error instanceof Refusal)) throw error;
          measured.set(index, error.message);
        }
        watch?.endPoint();
      }
      return measured;
    },

    /** From nothing, so that no set-up is found done, and leaving nothing in memory. */
    *timed({ source, stop, run, isRepeated }: OfRun<{ isRepeated: boolean }>): Task<Timed> {
      const { problem, rhs, x0 } = source;
      const setting = readExperiment({ version: 1, problem, rhs, x0, stop, runs: [run] }, catalogue);
      const bench = new Workbench();
      try {
        return yield* on(source, (...system) => timeRun(...system, stop, run, isRepeated), { setting, bench });
      } finally {
        bench.release();
      }
    },
  };
}
