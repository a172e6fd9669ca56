import { CATALOGUE, type Catalogue } from "../../experiment/catalogue.ts";
import { isSame, type Experiment } from "../../experiment/experiment.ts";
import { characterOf, type Character } from "../../experiment/openings.ts";
import { lookUp } from "../../experiment/run-spec.ts";
import type { Raster } from "../../experiment/running/pictures.ts";
import type { SpectrumSummary } from "../../experiment/running/spectra.ts";
import type { ProblemSummary } from "../../experiment/running/summary.ts";
import { FIRST_STEP, selectedRun, stylesOf } from "../../experiment/shown.ts";
import { hasCode } from "../../numerics/core/code/script.ts";
import type { History } from "../../numerics/core/driver/history.ts";
import { LARGE } from "../../numerics/core/system.ts";
import type { Source } from "../../workers/inputs.ts";
import { createMemo } from "../memo.ts";
import { shortened } from "../shortened.ts";
import type { LabState } from "../state/store.ts";
import { runStyle } from "../theme.ts";
import { identityOf } from "./answers.ts";
import type { Asker } from "./asker.ts";
import { askForBasis, askForEdges, askForRun, showsTimes, stepsOf, unlabelled, type RunScene } from "./run-scene.ts";
import { sourceOf } from "./source.ts";
import { askForTwin } from "./verdict.ts";

/**
 * Everything that the screen shows, derived from the experiment and the results of jobs. A result for another input is
 * not in it, but for the ghost and for those that follow a drag a moment behind.
 */
export interface Scene {
  /** The methods that the experiment names. */
  readonly catalogue: Catalogue;
  readonly experiment: Experiment;
  /** The system, once it has been built. */
  readonly source?: Source;
  readonly problem?: ProblemSummary;
  /** Why the system could not be built. */
  readonly error?: string;
  /** How much of a file has been read. */
  readonly progress?: number;
  readonly spectrum?: SpectrumSummary;
  /** The system that `spectrum` is of. In a drag it may be a moment older than `problem`. */
  readonly examined?: ProblemSummary;
  /** Where the entries are, for a matrix that the user brought. */
  readonly pattern?: Raster;
  /** Known once the spectrum of the experiment's own matrix is. */
  readonly character?: Character;
  readonly runs: readonly RunScene[];
  readonly selected?: RunScene;
  /** The selected run as it was before the last change to it. */
  readonly ghost?: History;
  readonly step: number;
  readonly lastStep: number;
}

export function emptyScene(experiment: Experiment, catalogue = CATALOGUE): Scene {
  return { catalogue, experiment, runs: [], step: 0, lastStep: 0 };
}

/** The step of the selected run that panels show. Until that run has begun, it is taken to get there. */
export function stepOfSelected({ selected, experiment, step }: Scene): number {
  return selected?.state === "solving" && !selected.history
    ? (experiment.view.step ?? FIRST_STEP)
    : Math.min(step, stepsOf(selected));
}

const characters = createMemo<Character>();

/** A run, with nothing computed. */
function blankRun({ experiment, catalogue, problem }: Scene, index: number, family: string, isLarge = false): RunScene {
  const style = stylesOf(experiment)[index];
  const run = lookUp(experiment.runs[index], catalogue, problem?.kind);
  const options = {
    lane: isLarge ? 0 : index,
    isHeavy: isLarge,
    hasCode: hasCode(run.spec),
    family: `${family} ${style}`,
  };
  const labelled = { ...run, label: shortened(run.fullLabel) };
  const answered = { ...labelled, stop: experiment.stop };
  return { ...labelled, index, options, ...runStyle(style), answered, state: "solving" };
}

function blankRuns(scene: Scene, family: string, state: RunScene["state"]): RunScene[] {
  return scene.experiment.runs.map((_, index) => ({ ...blankRun(scene, index, family), state }));
}

/** Asks for all that every panel and the table need. */
export function buildScene(state: LabState, wanted: Source, asker: Asker, catalogue = CATALOGUE): Scene {
  const { experiment } = state;
  const empty = emptyScene(experiment, catalogue);
  const chosen = selectedRun(experiment, catalogue);
  const family = `${experiment.problem.id} ${String(experiment.problem.path)}`;
  const isChoosingRuns = state.opening === "replace";
  const loading = asker.ask("problem", "problem", { source: wanted }, { lane: 0, family });
  const [problem, source] = [loading.output, loading.input?.source];
  if (!problem || !source) {
    const { error, partial: progress, isStopped } = loading;
    const hasRuns = isStopped || (error === undefined && !isChoosingRuns);
    const runs = hasRuns ? blankRuns(empty, family, isStopped ? "stopped" : "solving") : [];
    return { ...empty, error, progress, runs, selected: runs[chosen] };
  }

  const own = asker.ask("spectrum", "spectrum", { source }, { lane: 0, family });
  const [spectrum, whole] = [own.output ?? own.partial, own.output];
  const examined = own.isLate ? asker.peek("problem", { source: own.input!.source }) : problem;
  const character =
    whole &&
    examined &&
    characters(whole, String(identityOf(examined)), () => characterOf(examined, whole.definiteness));
  const isBrought =
    ("path" in source.problem && problem.pictures.length === 0 && problem.kind !== "minimisation") ||
    ("rows" in source.problem && problem.rows > 7);
  const pattern = isBrought ? asker.ask("pattern", "pattern", { source }, { lane: 0, family }).output : undefined;
  const known = { source, problem, spectrum, examined, pattern, character };
  if (isChoosingRuns && !own.error) {
    const runs = own.isStopped ? blankRuns(empty, family, "stopped") : [];
    return { ...empty, ...known, runs, selected: runs[chosen] };
  }

  const ground = { source, experiment, catalogue, own };
  const styles = stylesOf(experiment);
  const shared = [
    source,
    own.output,
    own.partial,
    own.isLate,
    showsTimes(experiment.view),
    ...Object.values(experiment.stop),
  ];
  const runs = experiment.runs.map((spec, index) => {
    // A drag of one run leaves the others the very objects that they were.
    const run = asker.remember(`run ${index}`, [...shared, spec, styles[index]], () =>
      askForRun(asker, ground, blankRun({ ...empty, problem }, index, family, problem.nonzeros > LARGE)),
    );
    return index === chosen ? askForTwin(asker, askForBasis(asker, ground, askForEdges(asker, ground, run))) : run;
  });
  const selected: RunScene | undefined = runs[chosen];
  const before = selected && beforeLastChange(state, chosen);
  const ghost =
    before &&
    asker.peek("solve", {
      source: sourceOf(before, new Map(Object.entries(source.files))),
      stop: experiment.stop,
      run: unlabelled(before.runs[chosen]),
      curves: [],
    })?.history;
  const lastStep = Math.max(0, ...runs.map(stepsOf));
  const step = Math.min(experiment.view.step ?? FIRST_STEP, lastStep);
  return { ...empty, ...known, runs, selected, ghost, lastStep, step };
}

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
