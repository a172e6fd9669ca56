import {
  DEFAULTS,
  isSame,
  withoutUnusedFiles,
  type Experiment,
  type RunSpec,
  type Spec,
} from "../../experiment/experiment.ts";
import { presetOf } from "../../experiment/labels.ts";
import { initialSpec, isOpening } from "../../experiment/openings.ts";
import { getAt, setAt } from "../../experiment/paths.ts";
import { problems, type Registry } from "../../experiment/registries.ts";
import { readExperiment } from "../../experiment/schema/read.ts";
import type { Descriptor, Example, Preset } from "../../numerics/descriptor.ts";
import { FIRST_PANELS, type View } from "../../experiment/schema/view.ts";
import { useScreen } from "./screen.ts";
import { currentExperiment, replace, useLab } from "./store.ts";
import { selectedRun, stylesOf } from "./view.ts";

function withRuns(experiment: Experiment, runs: readonly RunSpec[]): Experiment {
  const { run: _, styles: __, ...view } = experiment.view;
  return { ...experiment, runs, view };
}

/** Puts in the runs that suit the matrix, as part of the change that brought the matrix. */
export function openWith(runs: readonly RunSpec[]): void {
  useLab.setState({ experiment: readExperiment(withRuns(currentExperiment(), runs)), opening: undefined });
}

export function adoptRuns(runs: readonly RunSpec[]): void {
  replace(withRuns(currentExperiment(), runs), { opening: undefined });
}

/** Runs that the user has built stay. Vectors and files that belonged to the old matrix go. */
export function switchProblem(problem: Spec, more: Partial<Experiment> = {}): string | undefined {
  const before = currentExperiment();
  const { opening, kind } = problems.of(problem);
  if (kind || (opening?.view && isOpening(before.runs))) return openExample(problem, opening!);
  if (problems.of(before.problem).kind) {
    // The vectors, the stopping rule and the panels belonged to that kind of problem.
    useScreen.setState({ zooms: {} });
    const plain = {
      ...before,
      ...DEFAULTS,
      problem,
      rhs: opening?.rhs ?? DEFAULTS.rhs,
      view: viewFor(before),
      ...more,
    };
    return replace(withRuns(plain, opening?.runs ?? before.runs), { opening: opening ? undefined : "replace" });
  }
  const fitsAnySize = (vector: Spec): boolean => !("values" in vector || "path" in vector || vector.id === "supplied");
  // The vectors of an example belong to it, whatever their size: b = 0 would leave the next problem nothing to solve.
  const isExample = presetOf(problems.of(before.problem), before.problem) !== undefined;
  const [rhs, x0] = (["rhs", "x0"] as const).map((name) =>
    !isExample && fitsAnySize(before[name]) ? before[name] : DEFAULTS[name],
  );
  const next = withoutUnusedFiles({ ...before, problem, rhs: opening?.rhs ?? rhs, x0, ...more });
  useScreen.setState({ zooms: {} });
  if (!isOpening(before.runs)) return replace(next, { opening: "offer" });
  return opening
    ? replace(withRuns(next, opening.runs), { opening: undefined })
    : replace(next, { opening: "replace" });
}

/** What stays of a view when its panels were set up for another kind of problem. */
function viewFor({ view: { controls, hidden } }: Experiment): View {
  return { controls, hidden };
}

/** An example is nothing without its vectors and runs, so those come too. Undo brings the user's own back. */
export function openExample(problem: Spec, example: Example, more: Partial<Experiment> = {}): string | undefined {
  const [before, { kind, opening }] = [currentExperiment(), problems.of(problem)];
  const { rhs = DEFAULTS.rhs, x0 = DEFAULTS.x0, stop, runs, view } = { ...(kind && opening), ...example };
  if (!runs) return switchProblem(problem, { rhs, x0 });
  const kept =
    kind || problems.of(before.problem).kind ? { ...before, stop: DEFAULTS.stop, view: viewFor(before) } : before;
  const next = withRuns(
    withoutUnusedFiles({ ...kept, problem, rhs, x0, stop: stop ? { ...DEFAULTS.stop, ...stop } : kept.stop, ...more }),
    runs,
  );
  const isPlanar = (problem.rows as unknown[] | undefined)?.length === 2;
  const panels = (next.view.panels ?? FIRST_PANELS).map((id) =>
    isPlanar && id === "spectrum" ? "path" : !isPlanar && id === "path" ? "spectrum" : id,
  );
  useScreen.setState({ zooms: {} });
  return replace(
    {
      ...next,
      view: { ...next.view, panels: isSame(panels, FIRST_PANELS) ? undefined : [...new Set(panels)], ...view },
    },
    { opening: undefined },
  );
}

/** Changes a value. A choice or a typed matrix may change what kind of matrix it is, and then the runs may follow. */
export function editParameter(path: string, value: unknown): string | undefined {
  const { experiment, gesture, opening } = useLab.getState();
  const mayRepair = path.startsWith("problem") && !gesture && !opening && isOpening(experiment.runs);
  return replace(setAt(experiment, path, value), { opening: mayRepair ? "repair" : opening });
}

/** In another dimension the opening runs are others, and a vector with one entry per axis follows the grid. */
export function setGrid(path: string, grid: readonly number[]): string | undefined {
  const before = currentExperiment();
  let problem = setAt(before.problem, path.replace("problem.", ""), grid);
  for (const [name, { kind }] of Object.entries(problems.of(problem).parameters)) {
    const old = problem[name] as number[];
    if (kind === "per-axis") problem = { ...problem, [name]: grid.map((_, axis) => old[axis] ?? 0) };
  }
  const isSameDimension = (getAt(before, path) as number[]).length === grid.length;
  if (isSameDimension || !isOpening(before.runs)) return editParameter("problem", problem);
  return replace({ ...before, problem }, { opening: "replace" });
}

/** Puts another method at a path. It keeps the values, such as the degree, that the new one also has. */
export function chooseMethod(
  path: string,
  registry: Registry<Descriptor>,
  id: string | undefined,
  preset?: Preset,
): string | undefined {
  if (id === undefined) return replaceMethod(setAt(currentExperiment(), path, undefined));
  const old = getAt(currentExperiment(), path) as Spec | undefined;
  const descriptor = registry.of({ id });
  const shared = Object.entries(descriptor.parameters).filter(
    ([name, parameter]) =>
      (CARRIED.has(name) || old?.[name] === "column-norm") &&
      old?.[name] !== undefined &&
      (parameter.kind !== "choice" || (old[name] as string) in parameter.options),
  );
  const kept = Object.fromEntries(shared.map(([name]) => [name, old?.[name]]));
  const changed = setAt(currentExperiment(), path, { ...initialSpec(descriptor), ...kept, ...preset?.values });
  // The iteration of a splitting brings its own preconditioner.
  const isSplitting = "splitting" in descriptor;
  return replaceMethod(isSplitting ? setAt(changed, path.replace(/solver$/, "preconditioner"), undefined) : changed);
}

/** The run that is selected by default depends on the methods, and must not change under the user's hand. */
function replaceMethod(next: Experiment): string | undefined {
  const run = selectedRun(currentExperiment());
  return replace(selectedRun(next) === run ? next : setAt(next, "view.run", run));
}

/** An interval is not among them: the best one differs from family to family, and "auto" knows how. The column norm is the same for all. */
const CARRIED = new Set(["degree", "base", "restart", "beta", "sweeps", "side", "adaptive"]);

export function addRun(): void {
  const experiment = currentExperiment();
  const { label: _, ...copy } = experiment.runs[selectedRun(experiment)];
  const runs = [...experiment.runs, copy];
  const styles = runs.length === 2 ? [...new Set([...stylesOf(experiment), 2, 1])].slice(0, 2) : experiment.view.styles;
  replace({ ...experiment, runs, view: { ...experiment.view, styles, run: runs.length - 1 } });
}

export function removeRun(index: number): void {
  const experiment = currentExperiment();
  const [runs, styles] = [experiment.runs.toSpliced(index, 1), stylesOf(experiment).toSpliced(index, 1)];
  replace({ ...experiment, runs, view: { ...experiment.view, styles, run: Math.min(index, runs.length - 1) } });
}
