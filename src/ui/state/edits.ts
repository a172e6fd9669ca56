import { withExample, withoutExample, withRuns } from "../../experiment/examples.ts";
import {
  DEFAULTS,
  isSame,
  withoutUnusedFiles,
  type Experiment,
  type RunSpec,
  type Spec,
} from "../../experiment/experiment.ts";
import { isOpening } from "../../experiment/openings.ts";
import { getAt, setAt } from "../../experiment/paths.ts";
import { problems } from "../../experiment/registries/problems.ts";
import { withRemedy } from "../../experiment/remedies/changes.ts";
import { readExperiment } from "../../experiment/schema/read.ts";
import { selectedRun, stylesOf } from "../../experiment/shown.ts";
import { withMethod } from "../../experiment/with-method.ts";
import { hasCode } from "../../numerics/core/code/script.ts";
import type { Descriptor, Example, Preset } from "../../numerics/core/descriptor.ts";
import type { Registry } from "../../numerics/core/registry.ts";
import type { Remedy } from "../../numerics/errors.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { notify, showScript, useScreen } from "./screen.ts";
import { currentExperiment, replace, undo, useLab } from "./store.ts";

/** Says so if the last change has taken away runs that the user built. The notice lasts while Undo would bring them back. */
function announceLoss(runs: readonly RunSpec[]): void {
  const { experiment, past } = useLab.getState();
  if (
    isOpening(runs.filter((run) => !hasCode(run))) ||
    runs.every((run) => experiment.runs.some((each) => isSame(each, run)))
  )
    return;
  const notice = {
    text: "Your runs have been replaced by ones that are made for this problem.",
    action: { label: "Go back to mine", run: undo },
  };
  notify(notice);
  const stop = useLab.subscribe((now) => {
    if (now.past === past) return;
    stop();
    if (useScreen.getState().notice === notice) notify(undefined);
  });
}

/** Runs with a user's code stay through any change of problem, after those that it brings. */
export function besideCode(runs: readonly RunSpec[], before: Experiment): RunSpec[] {
  const own = before.runs.filter(hasCode);
  return [...runs.filter((run) => !hasCode(run)).slice(0, LIMITS.runs - own.length), ...own];
}

/** Puts in the runs that suit the matrix, as part of the change that brought the matrix. */
export function openWith(runs: readonly RunSpec[]): void {
  const before = currentExperiment();
  useLab.setState({ experiment: readExperiment(withRuns(before, besideCode(runs, before))), opening: undefined });
  announceLoss(before.runs);
}

export function adoptRuns(runs: readonly RunSpec[]): void {
  replace(withRuns(currentExperiment(), besideCode(runs, currentExperiment())), { opening: undefined });
}

/** Runs that the user has built stay, if the kind of problem does. What belonged to the old matrix goes. */
export function switchProblem(problem: Spec, more: Partial<Experiment> = {}): string | undefined {
  const before = currentExperiment();
  const { opening, kind } = problems.of(problem);
  if (kind || (opening?.view && isOpening(before.runs))) return openExample(problem, opening!, more);
  const own = withoutExample(before);
  const fitsAnySize = (vector: Spec): boolean => !("values" in vector || "path" in vector || vector.id === "supplied");
  const [rhs, x0] = (["rhs", "x0"] as const).map((name) => (fitsAnySize(own[name]) ? own[name] : DEFAULTS[name]));
  const next = withoutUnusedFiles({ ...own, problem, rhs: opening?.rhs ?? rhs, x0, ...more });
  // Whether they fit is seen once the matrix is.
  if (!isOpening(before.runs)) return replace(next, { opening: "offer" });
  return opening
    ? replace(withRuns(next, opening.runs), { opening: undefined })
    : replace(next, { opening: "replace" });
}

export function openExample(problem: Spec, example: Example, more: Partial<Experiment> = {}): string | undefined {
  const before = currentExperiment();
  const shown = withExample(before, problem, example);
  const next = withoutUnusedFiles({ ...shown, runs: besideCode(shown.runs, before), ...more });
  const fault = replace(next, { opening: undefined });
  announceLoss(before.runs);
  return fault;
}

/** Changes a value. A choice or a typed matrix may change what kind of matrix it is, and then the runs may follow. */
export function editParameter(path: string, value: unknown): string | undefined {
  const { experiment, gesture, opening } = useLab.getState();
  const mayRepair = path.startsWith("problem") && !gesture && !opening && isOpening(experiment.runs);
  return replace(setAt(experiment, path, value), { opening: mayRepair ? "repair" : opening });
}

/** The latest experiment since this problem was picked in which its grid had a dimension that is wanted. */
function lastWith(path: string, isWanted: (dimension: number) => boolean): Experiment | undefined {
  const { experiment, past } = useLab.getState();
  const since = past.slice(past.findLastIndex(({ problem }) => problem.id !== experiment.problem.id) + 1);
  return since.findLast((each) => isWanted((getAt(each, path) as number[]).length));
}

/** In another dimension the opening runs are others. A vector with one entry per axis gets back the entries that it had. */
export function setGrid(path: string, grid: readonly number[]): string | undefined {
  const before = currentExperiment();
  let problem = setAt(before.problem, path.replace("problem.", ""), grid);
  for (const [name, { kind, initial }] of Object.entries(problems.of(problem).parameters)) {
    if (kind !== "per-axis") continue;
    const entryOf = (axis: number): unknown =>
      [before.problem[name], lastWith(path, (dimension) => dimension > axis)?.problem[name], initial]
        .map((entries) => (entries as number[] | undefined)?.[axis])
        .find((entry) => entry !== undefined) ?? 0;
    problem = { ...problem, [name]: grid.map((_, axis) => entryOf(axis)) };
  }
  const isSameDimension = (getAt(before, path) as number[]).length === grid.length;
  if (isSameDimension || !isOpening(before.runs)) return editParameter("problem", problem);
  return replace({ ...before, problem }, { opening: "replace" });
}

/** Goes back to the grid that the problem had in that dimension, or else to `fresh`. */
export function setDimension(path: string, fresh: readonly number[]): string | undefined {
  const earlier = lastWith(path, (dimension) => dimension === fresh.length);
  return setGrid(path, earlier ? (getAt(earlier, path) as number[]) : fresh);
}

/** A script that is picked is the one that was last in that place, if there was one. The editor opens on it. */
export function resumed<T extends Spec | undefined>(path: string, picked: T): T {
  if (!picked?.code) return picked;
  showScript(path);
  const { past, experiment } = useLab.getState();
  const earlier = [...past, experiment].map((each) => getAt(each, path) as T);
  return earlier.findLast((spec) => spec?.id === picked.id) ?? picked;
}

export function chooseMethod(
  path: string,
  registry: Registry<Descriptor>,
  id: string | undefined,
  preset?: Preset,
): string | undefined {
  const before = currentExperiment();
  const fresh = withMethod(before, path, id === undefined ? undefined : registry.of({ id }), preset);
  const next = setAt(fresh, path, resumed(path, getAt(fresh, path) as Spec | undefined));
  // The run that is selected by default depends on the methods, and must not change under the user's hand.
  const run = selectedRun(before);
  return replace(selectedRun(next) === run ? next : setAt(next, "view.run", run));
}

export function applyRemedy(run: number, remedy: Remedy): void {
  replace(setAt(withRemedy(currentExperiment(), run, remedy), "view.run", run));
}

function withRunAdded(experiment: Experiment, run: RunSpec, selected = experiment.runs.length): Experiment {
  const runs = [...experiment.runs, run];
  const styles = runs.length === 2 ? [...new Set([...stylesOf(experiment), 2, 1])].slice(0, 2) : experiment.view.styles;
  return { ...experiment, runs, view: { ...experiment.view, styles, run: selected } };
}

export function addRun(): void {
  const experiment = currentExperiment();
  const { label: _, ...copy } = experiment.runs[selectedRun(experiment)];
  replace(withRunAdded(experiment, copy));
}

/** Where the same methods stand among the runs, under whatever label, or −1. */
export function indexOfRun({ runs }: Experiment, { solver, preconditioner }: RunSpec): number {
  return runs.findIndex((run) => isSame(run.solver, solver) && isSame(run.preconditioner, preconditioner));
}

/** Adds a run that is not there yet, if there is room. No other run changes. */
export function includeRun(run: RunSpec, { selects = true, joinsLastStep = false } = {}): void {
  const before = currentExperiment();
  const index = indexOfRun(before, run);
  if (index < 0 ? before.runs.length >= LIMITS.runs : !selects) return;
  const next =
    index < 0 ? withRunAdded(before, run, selects ? undefined : selectedRun(before)) : setAt(before, "view.run", index);
  if (joinsLastStep) useLab.setState({ experiment: readExperiment(next) });
  else replace(next);
}

export function removeRun(index: number): void {
  const experiment = currentExperiment();
  const [runs, styles] = [experiment.runs.toSpliced(index, 1), stylesOf(experiment).toSpliced(index, 1)];
  replace({ ...experiment, runs, view: { ...experiment.view, styles, run: Math.min(index, runs.length - 1) } });
}
