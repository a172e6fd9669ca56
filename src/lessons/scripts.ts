// Blocks of MATLAB in a lesson: the skeleton that a step starts with, and its stored solution.
import type { Experiment } from "../experiment/experiment.ts";
import { getAt } from "../experiment/paths.ts";
import { isShown, selectedRun } from "../experiment/shown.ts";
import { quote } from "../matrix-files/text.ts";
import { InputError } from "../numerics/errors.ts";
import { ownSolver } from "../numerics/solvers/own.ts";
import { isObject, withChanges } from "./changes.ts";
import { controlsIn } from "./controls.ts";
import type { Move } from "./lesson.ts";
import type { Complain, Script } from "./outline.ts";

/** Holds the place of code that a skeleton is to give. */
const TO_COME = "% skeleton";

/** In a step with a skeleton, a method of one's own may be written without its code. */
export function withCodeToCome(json: unknown): unknown {
  if (Array.isArray(json)) return json.map(withCodeToCome);
  if (!isObject(json)) return json;
  const fields = Object.entries(json).map(([name, value]) => [name, withCodeToCome(value)] as const);
  return { ...(json.id === ownSolver.id && { code: TO_COME }), ...Object.fromEntries(fields) };
}

export function codePathsIn(experiment: Experiment): string[] {
  return controlsIn(experiment).flatMap(({ path }) => (path.endsWith(".code") ? path : []));
}

/** The path of the code that a block stands for. Unless its fence says, it is the only one, or the only one that is offered. */
function pathOf({ role, place }: Script, experiment: Experiment): string {
  const all = codePathsIn(experiment);
  const isInView = (path: string): boolean =>
    isShown(experiment.view, path) &&
    (!path.startsWith("runs.") || path.startsWith(`runs.${selectedRun(experiment)}.`));
  const meant = place
    ? all.filter((path) => [place, `${place}.code`].includes(path))
    : all.length > 1
      ? all.filter(isInView)
      : all;
  if (meant.length === 1) return meant[0];
  if (all.length === 0) throw new InputError(`A ${role} needs a method { "id": "own" } in the step's experiment.`);
  const places = all.map((path) => `“matlab ${role} ${path.replace(/\.code$/, "")}”`).join(" or ");
  throw new InputError(
    `${place ? `There is no code at ${quote(place)}.` : "Say which method this code is for."} Write ${places}.`,
  );
}

/** Adds the blocks of one role to what has been changed so far. */
function withScripts(from: Move, scripts: readonly Script[], complain: Complain): Move {
  return scripts.reduce((move, script) => {
    try {
      const path = pathOf(script, move.experiment);
      if (path in move.changes) throw new InputError(`This step already has a ${script.role} for ${path}.`);
      const change = { [path]: `${script.lines.join("\n")}\n` };
      return { ...move, changes: { ...move.changes, ...change }, experiment: withChanges(move.experiment, change) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return complain(script.line, error.message) ?? move;
    }
  }, from);
}

export function withSkeletons(experiment: Experiment, scripts: readonly Script[], complain: Complain): Experiment {
  const skeletons = scripts.filter(({ role }) => role === "skeleton");
  if (skeletons.length === 0) return experiment;
  const { experiment: filled, changes } = withScripts({ line: 0, changes: {}, experiment }, skeletons, complain);
  const lacking = codePathsIn(filled).find((path) => getAt(filled, path) === TO_COME);
  if (lacking && Object.keys(changes).length === skeletons.length)
    complain(skeletons[0].line, `${lacking} is missing, and no skeleton gives it.`);
  return filled;
}

/** A solution is a move, or a part of the one that the step lists. */
export function withSolutions(
  move: Move | undefined,
  start: Experiment,
  scripts: readonly Script[],
  complain: Complain,
): Move | undefined {
  const solutions = scripts.filter(({ role }) => role === "solution");
  if (solutions.length === 0) return move;
  return withScripts(move ?? { line: solutions[0].line, changes: {}, experiment: start }, solutions, complain);
}
