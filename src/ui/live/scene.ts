import { baseOf, hasPolynomial, isSame, type Experiment, type RunSpec } from "../../experiment/experiment.ts";
import { labelOf } from "../../experiment/labels.ts";
import { characterOf, type Character } from "../../experiment/openings.ts";
import { isAskedFor, seenBy } from "../../experiment/running/edges.ts";
import { LARGE } from "../../experiment/running/loaded-problem.ts";
import type { Raster } from "../../experiment/running/pictures.ts";
import type { RunDesign } from "../../experiment/running/solve-run.ts";
import type { SpectrumSummary } from "../../experiment/running/spectra.ts";
import type { Edges } from "../../numerics/analysis/non-normal/field-of-values.ts";
import type { Values } from "../../numerics/linalg/values.ts";
import type { History } from "../../numerics/solvers/driver/history.ts";
import type { ProblemSummary, SolvedRun, Source } from "../../workers/jobs.ts";
import { createMemo } from "../memo.ts";
import type { LabState } from "../state/store.ts";
import { FIRST_STEP, selectedRun, stylesOf } from "../state/view.ts";
import { runStyle, type RunStyle } from "../theme.ts";
import { identityOf } from "./answers.ts";
import type { Asker, AskOptions } from "./asker.ts";
import { sourceOf } from "./source.ts";

/** A run, with what has been computed of it so far. While jobs are under way, parts may be those of a moment ago. */
export interface RunScene extends RunStyle {
  readonly index: number;
  readonly spec: RunSpec;
  readonly label: string;
  /** For further jobs about this run. */
  readonly options: AskOptions;
  readonly design?: RunDesign;
  /** Of the matrix that its polynomials are in: A, or M⁻¹A. */
  readonly spectrum?: SpectrumSummary;
  /** The eigenvalues of the preconditioned matrix, in the order of `spectrum`. */
  readonly image?: Values;
  readonly solved?: SolvedRun;
  /** Of the finished run, or of the steps so far. */
  readonly history?: History;
  /** Of its field of values, or why there are none. Only the selected run has them, and only while a bound asks. */
  readonly edges?: Edges | string;
  readonly estimatedEdges?: Edges | string;
  readonly state: "solving" | "stopped" | "done";
  /** A job failed outright, as when its worker crashed. */
  readonly error?: string;
}

/** Everything that the screen shows, derived from the experiment and the results of jobs. */
export interface Scene {
  readonly experiment: Experiment;
  /** The system that the results are for. It lags behind the experiment while a new one loads. */
  readonly source?: Source;
  readonly problem?: ProblemSummary;
  /** Why the system could not be built. */
  readonly error?: string;
  /** How much of a file has been read. */
  readonly progress?: number;
  readonly spectrum?: SpectrumSummary;
  /** Where the entries are, for a matrix that the user brought. */
  readonly pattern?: Raster;
  /** Known once the spectrum of the experiment's own matrix is. */
  readonly character?: Character;
  readonly isCharacterCurrent?: boolean;
  readonly runs: readonly RunScene[];
  readonly selected?: RunScene;
  /** The selected run as it was before the last change to it. */
  readonly ghost?: History;
  readonly step: number;
  readonly lastStep: number;
}

export function emptyScene(experiment: Experiment): Scene {
  return { experiment, runs: [], step: 0, lastStep: 0 };
}

export function stepsOf(run: RunScene | undefined): number {
  return (run?.history?.residuals.length ?? 1) - 1;
}

const characters = createMemo<Character>();

/** Asks for all that every panel and the table need. */
export function buildScene(state: LabState, wanted: Source, asker: Asker): Scene {
  const { experiment } = state;
  const family = `${experiment.problem.id} ${String(experiment.problem.path)}`;
  const loading = asker.ask("problem", "problem", { source: wanted }, { lane: 0, family });
  const [problem, source] = [loading.output, loading.input?.source];
  if (!problem || !source) return { ...emptyScene(experiment), error: loading.error, progress: loading.partial };

  const own = asker.ask("spectrum", "spectrum", { source }, { lane: 0, family });
  const spectrum = own.output ?? own.partial;
  const values = own.output?.values;
  const character = values && characters(values, String(identityOf(problem)), () => characterOf(problem, values));
  const isCharacterCurrent = loading.isCurrent && own.isCurrent;
  const isBrought = ("path" in source.problem && !problem.picture) || ("rows" in source.problem && problem.rows > 7);
  const pattern = isBrought ? asker.ask("pattern", "pattern", { source }, { lane: 0, family }).output : undefined;
  const known = { source, problem, spectrum, pattern, character, isCharacterCurrent };
  if (state.opening === "replace" && !own.error) return { ...emptyScene(experiment), ...known };

  const isLarge = problem.nonzeros > LARGE;
  const styles = stylesOf(experiment);
  const runs = experiment.runs.map((spec, index) => {
    const options = { lane: isLarge ? 0 : index, isHeavy: isLarge, family: `${family} ${styles[index]}` };
    const parts = askForRun(asker, { source, experiment, spec, options, spectrum }, `run ${index}`);
    const edges =
      index === selectedRun(experiment) && askForEdges(asker, experiment, source, spec, options, parts.solved);
    return { index, spec, label: labelOf(spec), options, ...runStyle(styles[index]), ...parts, ...edges };
  });
  const selected: RunScene | undefined = runs[selectedRun(experiment)];
  const before = selected && beforeLastChange(state, selected.index);
  const ghost =
    before &&
    asker.peek("solve", {
      source: sourceOf(before, new Map(Object.entries(source.files))),
      stop: experiment.stop,
      run: unlabelled(before.runs[selected.index]),
      curves: [],
    })?.history;
  const lastStep = Math.max(0, ...runs.map(stepsOf));
  return {
    experiment,
    ...known,
    runs,
    selected,
    ghost,
    lastStep,
    step: Math.min(experiment.view.step ?? FIRST_STEP, lastStep),
  };
}

/** A label changes no number, so it stays out of jobs. */
export function unlabelled({ solver, preconditioner }: RunSpec): RunSpec {
  return { solver, preconditioner };
}

function askForRun(
  { ask }: Asker,
  given: { source: Source; experiment: Experiment; spec: RunSpec; options: AskOptions; spectrum?: SpectrumSummary },
  name: string,
): Pick<RunScene, "design" | "spectrum" | "image" | "solved" | "history" | "state" | "error"> {
  const { source, experiment, options } = given;
  const [run, base] = [unlabelled(given.spec), baseOf(given.spec)];
  const light = { ...options, isHeavy: false, family: `${options.family} ${run.preconditioner?.id} ${base?.id}` };
  // The polynomial needs no solve, so it goes first and follows the pointer at any size.
  const design = ask(`${name} design`, "design", { source, run }, light).output;
  const solving = ask(`${name} solve`, "solve", { source, stop: experiment.stop, run, curves: [] }, options);
  const based = base && ask(`${name} spectrum`, "spectrum", { source, base }, light);
  let spectrum = based ? (based.output ?? based.partial) : given.spectrum;
  let image = hasPolynomial(run) ? undefined : spectrum?.values;
  if (spectrum && design?.polynomial) {
    summaries.set(spectrum.values, spectrum);
    const input = { polynomial: design.polynomial, points: spectrum.values };
    const mapped = ask(`${name} image`, "image", input, { ...light, lane: "light" });
    // An image from a moment ago goes with the eigenvalues that it is the image of.
    if (mapped.output) [image, spectrum] = [mapped.output, summaries.get(mapped.input!.points)];
  }
  const state = solving.isStopped ? "stopped" : solving.isCurrent ? "done" : "solving";
  const history = solving.output?.history ?? solving.partial;
  return { design, spectrum, image, solved: solving.output, history, state, error: solving.error };
}

function askForEdges(
  { ask }: Asker,
  { view }: Experiment,
  source: Source,
  spec: RunSpec,
  options: AskOptions,
  solved?: SolvedRun,
): Pick<RunScene, "edges" | "estimatedEdges"> {
  const recording = solved?.recording;
  const exact = isAskedFor(view, "edges") ? ask("edges", "edges", { source, ...seenBy(spec) }, options) : undefined;
  const estimated =
    recording && isAskedFor(view, "estimated-edges")
      ? ask("estimated edges", "estimated-edges", { recording }, { lane: "light", family: options.family })
      : undefined;
  // A bound for the matrix of a moment ago is no bound for this one.
  return {
    edges: exact?.isCurrent ? (exact.output ?? exact.error) : undefined,
    estimatedEdges: estimated?.output ?? estimated?.error,
  };
}

const summaries = new WeakMap<Values, SpectrumSummary>();

/** Looks back through the history, past changes of the view, for the last change to one run or to the ordering. */
function beforeLastChange({ experiment, gesture, past }: LabState, index: number): Experiment | undefined {
  const systemOf = ({ problem, rhs, x0, stop }: Experiment): unknown => [{ ...problem, ordering: 0 }, rhs, x0, stop];
  const runOf = ({ problem, runs }: Experiment): unknown => [problem.ordering, unlabelled(runs[index])];
  for (const earlier of [...past.slice(-20), ...(gesture ? [gesture.from] : [])].reverse()) {
    if (!isSame(systemOf(earlier), systemOf(experiment)) || earlier.runs.length !== experiment.runs.length) break;
    if (!isSame(runOf(earlier), runOf(experiment))) return earlier;
  }
  return undefined;
}
