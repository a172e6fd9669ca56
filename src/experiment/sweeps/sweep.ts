import { parseNumber } from "../../matrix-files/numbers.ts";
import { quote } from "../../matrix-files/text.ts";
import { mistakeIn } from "../../numerics/core/code/script.ts";
import { InputError, Refusal } from "../../numerics/errors.ts";
import { formatCount, round } from "../../numerics/format.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { finish as finishAtOnce, type Task } from "../../numerics/task.ts";
import { CATALOGUE } from "../catalogue.ts";
import type { Experiment, RunSpec } from "../experiment.ts";
import { lookUp } from "../run-spec.ts";
import type { RunRequest } from "../run.ts";
import { designOf } from "../running/design.ts";
import { filesOf } from "../running/files.ts";
import type { LoadedProblem, Vectors } from "../running/loaded-problem.ts";
import { Workbench } from "../running/workbench.ts";
import { readExperiment } from "../schema/read.ts";
import { measureRun, type Measured } from "./point.ts";
import { findVariable, resized, withNumbers, withRegionFixed } from "./variables.ts";

export interface SweepAxis {
  readonly path: string;
  readonly values: readonly number[];
  /** For a whole grid: the proportions to keep, with the values along its first axis. Without them it is square. */
  readonly shape?: readonly number[];
}

export function settingOf({ shape }: SweepAxis, value: number): number | number[] {
  return shape ? resized(shape, value) : value;
}

export interface SweepPoint {
  /** One value for each axis. */
  readonly values: readonly number[];
  readonly runs: readonly (Measured & { readonly run: number; readonly label: string })[];
  /** Why there are no runs: these values make no valid experiment, as when a > b. */
  readonly error?: string;
}

/** Reads PATH=FROM:TO[:STEP]. The step is 1 between whole numbers, and else a tenth of the way. */
export function parseAxis(text: string): SweepAxis {
  const match = /^([^=]+)=([^:]+):([^:]+)(?::([^:]+))?$/.exec(text);
  if (!match)
    throw new InputError(
      `${quote(text)} is not of the form PATH=FROM:TO[:STEP], as in runs.0.preconditioner.degree=0:40.`,
    );
  const [from, to] = [match[2], match[3]].map(parseNumber);
  const usual = (Number.isInteger(from) && Number.isInteger(to)) || from === to ? 1 : Math.abs(to - from) / 10;
  const step = Math.abs(match[4] === undefined ? usual : parseNumber(match[4]));
  if (step === 0) throw new InputError(`${quote(text)}: the step must not be 0.`);
  const count = Math.floor(Math.abs(to - from) / step + 1e-9) + 1;
  requireFewPoints(count);
  const value = (i: number): number => from + Math.sign(to - from) * i * step;
  return {
    path: match[1],
    values: Array.from({ length: count }, (_, i) => (Math.abs(value(i)) < 1e-9 * step ? 0 : round(value(i), 13))),
  };
}

function requireFewPoints(count: number): void {
  if (count <= LIMITS.sweepPoints) return;
  throw new InputError(
    `This sweep has ${formatCount(count)} points, and the limit is ${formatCount(LIMITS.sweepPoints)}. Take a larger step.`,
  );
}

/** Every combination of values, with the last axis running fastest. */
export function pointsOf(axes: readonly SweepAxis[]): number[][] {
  requireFewPoints(axes.reduce((count, { values }) => count * values.length, 1));
  return axes.reduce<number[][]>(
    (points, { values }) => points.flatMap((point) => values.map((value) => [...point, value])),
    [[]],
  );
}

/** The experiment at a point of a sweep, or why there is none. */
export function experimentAt(
  experiment: Experiment,
  axes: readonly SweepAxis[],
  point: readonly number[],
  catalogue = CATALOGUE,
): Experiment | InputError {
  try {
    return withNumbers(
      experiment,
      axes.map((axis, i) => [axis.path, settingOf(axis, point[i])]),
      catalogue,
    );
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

type SweepRequest = Pick<RunRequest, "backend" | "files" | "catalogue" | "watch" | "finish" | "isTimed">;

/** Repeats every run of an experiment over one or two of its numbers. */
export function sweep(
  json: unknown,
  axes: readonly SweepAxis[],
  { finish = finishAtOnce, ...request }: SweepRequest,
): SweepPoint[] {
  return finish(sweeping(json, axes, request));
}

export function* sweeping(
  json: unknown,
  axes: readonly SweepAxis[],
  { backend, files, catalogue = CATALOGUE, watch, isTimed }: SweepRequest,
): Task<SweepPoint[]> {
  if (axes.length < 1 || axes.length > 2) throw new InputError("A sweep varies one or two parameters.");
  if (axes[0].path === axes[1]?.path) throw new InputError(`${axes[0].path} is varied twice.`);
  let experiment = readExperiment(json, catalogue);
  const host = { backend, catalogue, files: filesOf(experiment, files) };
  const workbench = new Workbench();
  const on = <T>(setting: Experiment, action: (loaded: LoadedProblem, vectors: Vectors) => Task<T>): Task<T> =>
    workbench.use(setting, host, {}, action, watch);
  // A run that the sweep does not touch is solved once.
  const known = new Map<string, Measured>();
  function* measure(at: Experiment, run: RunSpec): Task<Measured> {
    const key = JSON.stringify([at.problem, at.rhs, at.x0, at.stop, run]);
    if (!known.has(key))
      known.set(
        key,
        yield* on(at, (loaded, vectors) =>
          measureRun(loaded, vectors, at.stop, run, { withKappa: true, isTimed }, watch),
        ),
      );
    return known.get(key)!;
  }
  function* pointAt(values: readonly number[]): Task<SweepPoint> {
    const at = experimentAt(experiment, axes, values, catalogue);
    if (at instanceof InputError) return { values, runs: [], error: at.message };
    const runs = [];
    try {
      for (const [i, run] of at.runs.entries())
        runs.push({ run: i, label: lookUp(run, catalogue).fullLabel, ...(yield* measure(at, run)) });
    } catch (error) {
      // A problem's code may fail for some values alone.
      if (!(error instanceof InputError && mistakeIn(error.message))) throw error;
      return { values, runs: [], error: error.message };
    }
    return { values, runs };
  }
  try {
    for (const variable of axes.map(({ path }) => findVariable(experiment, path, catalogue))) {
      if (!variable.partOf) continue;
      const run = experiment.runs[Number(variable.path.split(".")[1])];
      const design = yield* on(experiment, (loaded) => designOf(loaded, run));
      experiment = withRegionFixed(experiment, variable, design.regions);
    }
    const all = pointsOf(axes);
    watch?.beginSweep(all.length, axes.at(-1)!.values.length);
    const points = [];
    for (const values of all) {
      points.push(yield* pointAt(values));
      watch?.endPoint();
    }
    if (points.every(({ error }) => error)) throw new InputError(points[0].error);
    return points;
  } catch (error) {
    throw error instanceof Refusal ? new InputError(error.message) : error;
  } finally {
    workbench.release();
  }
}
