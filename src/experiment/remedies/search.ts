// Which of the changes that might rescue a run do so.
import { hasFailed } from "../../numerics/core/kinds.ts";
import { roughDefiniteness } from "../../numerics/core/spectra/definiteness.ts";
import { InputError, unlessRefused, type Remedy } from "../../numerics/errors.ts";
import { rowSizeOf } from "../../numerics/linalg/sparse/facts.ts";
import type { Task } from "../../numerics/task.ts";
import { UNSUITED } from "../diagnosis/failures/system.ts";
import { DEFAULTS, type Experiment, type RunSpec, type Setting } from "../experiment.ts";
import { anyMatrixSolver, characterOf, classOf, openingRuns, type Character } from "../openings.ts";
import { recipeFor } from "../recipe/runs.ts";
import { lookUp } from "../run-spec.ts";
import type { LoadedProblem, Vectors } from "../running/loaded-problem.ts";
import { requireRoom, solveRun, type RunOutcome } from "../running/solve-run.ts";
import { summaryOf } from "../running/summary.ts";
import { FROM_ZERO, retunings, toLimit, toRun, toSolver, withRemedy, WITHOUT_PRECONDITIONER } from "./changes.ts";

/** An experiment with one run, which has failed. */
export interface Patient {
  readonly experiment: Experiment;
  readonly outcome: Pick<RunOutcome, "status" | "leads">;
  readonly loaded: LoadedProblem;
  /** Lends the system of a setting, which a remedy may have changed. */
  readonly lend: <T>(setting: Setting, action: (loaded: LoadedProblem, vectors: Vectors) => Task<T>) => Task<T>;
}

export interface Tried extends Remedy {
  /** Of the run that it leads to. */
  readonly steps: number;
  readonly hasWarning: boolean;
}

const BY_RESIDUAL: Remedy = { words: "Stop by the residual", changes: { "stop.criterion": DEFAULTS.stop.criterion } };

const inSentence = ({ words }: Remedy): string => words[0].toLowerCase() + words.slice(1);

function together(first: Remedy, ...others: Remedy[]): Remedy {
  return {
    words: [first.words, ...others.map(inSentence)].join(", and "),
    changes: Object.assign({}, first.changes, ...others.map(({ changes }) => changes)),
  };
}

function openingsFor({ experiment, loaded: { catalogue } }: Patient, character: Character | undefined): RunSpec[] {
  return character ? openingRuns(experiment.problem, character, catalogue) : [];
}

/** What may help whatever the cause is, from the least change to the greatest. */
function generalRemedies({ experiment, outcome, loaded }: Patient, openings: readonly RunSpec[]): Remedy[] {
  const [{ catalogue, facts }, { matrix }] = [loaded, loaded.problem];
  const [run, unit] = [lookUp(experiment.runs[0], catalogue), rowSizeOf(facts, matrix)];
  const solvers = [...openings.slice(0, 1).map(({ solver }) => solver), anyMatrixSolver(matrix.rows)];
  return [
    ...retunings(run, unit, /\.smoother\.interval$/),
    ...retunings(run, unit, /^preconditioner/),
    ...retunings(run, unit, /^solver/),
    BY_RESIDUAL,
    ...(experiment.problem.ordering
      ? [{ words: "Take the unknowns as given", changes: { "problem.ordering": "given" } }]
      : []),
    WITHOUT_PRECONDITIONER,
    ...solvers.map((solver) => toSolver(run, solver, catalogue)),
    ...(outcome.status === "refused" ? [] : [FROM_ZERO]),
    ...openings.map((each) => toRun(each, catalogue)),
    toRun({ solver: anyMatrixSolver(matrix.rows), preconditioner: { id: "ilu" } }, catalogue),
  ];
}

/** More steps, or another run that also stops in the usual way: one that the problem opens with, or one of the recipe. */
function lastResorts({ experiment: { stop }, outcome, loaded }: Patient, openings: readonly RunSpec[]): Remedy[] {
  const usual = [
    ...(stop.criterion === DEFAULTS.stop.criterion ? [] : [BY_RESIDUAL]),
    ...(stop.maxIterations < DEFAULTS.stop.maxIterations ? [toLimit(DEFAULTS.stop.maxIterations)] : []),
  ];
  const recipe = loaded.problem.kind === "system" ? recipeFor(classOf(loaded.facts)) : [];
  return [
    ...(outcome.status === "limit" ? [toLimit(Math.max(2 * DEFAULTS.stop.maxIterations, 5 * stop.maxIterations))] : []),
    ...[...openings, ...recipe].map((each) => together(toRun(each, loaded.catalogue), ...usual)),
  ];
}

/** Solves each changed experiment once, up to a number of steps. Undefined for one that is invalid, or is no news. */
function triesFor(
  { experiment, loaded, lend }: Patient,
  most: number,
): (remedy: Remedy) => Task<RunOutcome | undefined> {
  const seen = new Set([JSON.stringify(experiment)]);
  return function* (remedy) {
    try {
      const changed = withRemedy(experiment, 0, remedy, loaded.catalogue);
      if (seen.size === seen.add(JSON.stringify(changed)).size) return undefined;
      const stop = { ...changed.stop, maxIterations: Math.min(most, changed.stop.maxIterations) };
      const [run] = changed.runs;
      const outcome = lend(changed, (system, vectors) => {
        // A short try needs less memory than the run that it stands for.
        requireRoom(system, run, changed.stop);
        return solveRun(system, vectors, stop, run);
      });
      return yield* unlessRefused(outcome);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return undefined;
    }
  };
}

/** The first remedy with which the run succeeds. One that has no warning comes before one that has. */
export function* findRemedy(patient: Patient, character: Character | undefined): Task<Tried | null> {
  const [attempt, openings] = [triesFor(patient, Infinity), openingsFor(patient, character)];
  let doubtful: Tried | undefined;
  for (const remedy of [
    ...patient.outcome.leads,
    ...generalRemedies(patient, openings),
    ...lastResorts(patient, openings),
  ]) {
    const outcome = yield* attempt(remedy);
    if (!outcome || hasFailed(outcome)) continue;
    const tried = { ...remedy, steps: outcome.history.residuals.length - 1, hasWarning: outcome.warnings.length > 0 };
    if (!tried.hasWarning) return tried;
    doubtful ??= tried;
  }
  return doubtful ?? null;
}

function* roughCharacter(loaded: LoadedProblem): Task<Character> {
  return characterOf(yield* summaryOf(loaded), yield* roughDefiniteness(loaded.system));
}

function hasBegunWell({ status, causes }: RunOutcome): boolean {
  const isUnsuited = UNSUITED.some(({ id }) => causes[0]?.id === id);
  return status === "converged" || (status === "limit" && !isUnsuited);
}

/**
 * Where there is no time to solve again: a sentence with up to two remedies that get through their set-up and their
 * first step. That much shows that a refusal is over, but of a later failure it shows nothing, so then only its cause's
 * own remedies are named.
 */
export function* advise(patient: Patient): Task<string | undefined> {
  const { outcome, loaded } = patient;
  const general =
    outcome.status === "refused"
      ? generalRemedies(patient, openingsFor(patient, yield* unlessRefused(roughCharacter(loaded))))
      : [];
  const [attempt, named] = [triesFor(patient, 1), new Map<string, string>()];
  for (const remedy of [...outcome.leads, ...general]) {
    const fields = Object.keys(remedy.changes).join();
    const start = named.has(fields) ? undefined : yield* attempt(remedy);
    if (!start || !hasBegunWell(start)) continue;
    if (named.set(fields, inSentence(remedy)).size === 2) break;
  }
  return named.size > 0 ? `It may help to ${[...named.values()].join(", or to ")}.` : undefined;
}
