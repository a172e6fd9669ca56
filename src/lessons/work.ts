// A student's work: the changes to a step's start that the step offers. The player keeps it, and marking takes nothing else.
import { isNested, registryFor } from "../experiment/catalogue.ts";
import { isSame, type Experiment, type Spec } from "../experiment/experiment.ts";
import { getAt } from "../experiment/paths.ts";
import { readSpec } from "../experiment/schema/read.ts";
import { controlName, covers, isShown } from "../experiment/shown.ts";
import type { Descriptor } from "../numerics/core/descriptor.ts";
import type { Registry } from "../numerics/core/registry.ts";
import { InputError } from "../numerics/errors.ts";
import { byHand } from "../numerics/preconditioners/polynomials/by-hand.ts";
import { differences, withChanges, type Changes } from "./changes.ts";
import { controlsIn } from "./controls.ts";
import type { Step } from "./lesson.ts";

type Challenge = Pick<Step, "experiment" | "goals">;

export interface Work {
  readonly changes: Changes;
  /** The paths of what else has changed the numbers. */
  readonly unoffered: readonly string[];
}

/** The runs that others must follow. No control changes them. */
export function referencesOf({ goals = [] }: Challenge): number[] {
  return goals.flatMap((goal) => (goal.relation === "follows" ? goal.reference : []));
}

/** The step's start with the student's work in it, on the step's own problem or, from 1, on a further one. */
export function experimentOf({ experiment, further }: Step, work: Changes, problem = 0): Experiment {
  return [work, further[problem - 1]?.changes ?? {}].reduce(
    (each, changes) => (Object.keys(changes).length > 0 ? withChanges(each, changes) : each),
    experiment,
  );
}

/** Sorts the differences of an experiment from a step's start. The view and the labels change no number, and are neither. */
export function workIn(step: Challenge, now: Experiment): Work {
  const { experiment: start, goals = [] } = step;
  const compared = goals.flatMap((goal) => (goal.relation === "follows" ? [goal.run, goal.reference] : []));
  const isRecounted = start.runs.length !== now.runs.length && isShown(start.view, "runs");
  if (!isRecounted) return sorted(step, now);
  if (compared.some((run) => run >= now.runs.length)) return { changes: {}, unoffered: ["runs"] };
  // A new run begins as a copy of another.
  const runs = now.runs.map((run, i) => {
    const isOrigin = (origin: typeof run): boolean =>
      sorted({ experiment: { ...start, runs: [origin] } }, { ...start, runs: [run] }).unoffered.length === 0;
    return compared.includes(i)
      ? start.runs[i]
      : (start.runs
          .slice(i, i + 1)
          .concat(start.runs)
          .find(isOrigin) ?? start.runs[0]);
  });
  const { changes, unoffered } = sorted({ goals, experiment: { ...start, runs } }, now);
  return { changes: { runs, ...changes }, unoffered };
}

/** The same for a screen that may show one of the step's further problems, which count from 1. */
export function workOnScreen(step: Step, now: Experiment): Work & { readonly problem: number } {
  const own = { ...workIn(step, now), problem: 0 };
  for (const [i, { experiment }] of own.unoffered.length > 0 ? step.further.entries() : []) {
    const work = workIn({ goals: step.goals, experiment }, now);
    if (work.unoffered.length === 0) return { ...work, problem: i + 1 };
  }
  return own;
}

function sorted(step: Challenge, now: Experiment): Work {
  const { experiment: start } = step;
  const { view } = start;
  const isFixed = (path: string): boolean => referencesOf(step).some((run) => covers(`runs.${run}`, path));
  const [changes, unoffered]: [Record<string, unknown>, string[]] = [{}, []];
  function isOffered(path: string): boolean {
    // The values of a script's sliders could as well be typed into it.
    const code = path.replace(/\.values(\.\w+)?$/, ".code");
    if (getAt(now, code) !== undefined && code !== path && isShown(view, code)) return true;
    // The control for one end of an interval does not put something else in the interval's place.
    const isWhole = view.controls?.some((entry) => covers(entry, controlName(path))) ?? true;
    return isShown(view, path) && (isWhole || typeof getAt(start, path) !== "object");
  }
  for (const path of differences({ ...start, view: {} }, { ...now, view: {} })) {
    if (/^runs\.\d+\.label$/.test(path)) continue;
    const owner = path.replace(/\.id$/, "");
    const value = getAt(now, owner);
    const isByHand =
      /^runs\.\d+\.preconditioner\.id$/.test(path) && getAt(now, path) === byHand.id && isShown(view, "by-hand");
    if (isFixed(path) || !(isOffered(path) || isByHand)) unoffered.push(path);
    else if (owner === path || value === undefined || !owner.startsWith("runs.")) changes[owner] = value ?? null;
    else {
      // A menu brings a method with some settings, and not with any that the student likes.
      const { registry } = controlsIn(now).find((control) => control.path === path) ?? {};
      const isFree = (name: string): boolean => isShown(view, `${owner}.${name}`) || (isByHand && name === "roots");
      const foreign = registry
        ? unbrought(registry, getAt(start, owner) as Spec, value as Spec).filter((name) => !isFree(name))
        : [];
      unoffered.push(...foreign.map((name) => `${owner}.${name}`));
      if (foreign.length === 0) changes[owner] = value;
    }
  }
  return { changes, unoffered };
}

/** The settings of a method that no way through its menu leads to. Some are carried from one method to the next. */
function unbrought(registry: Registry<Descriptor>, before: Spec | undefined, after: Spec): string[] {
  const sources = registry.all.flatMap((descriptor): unknown[] => {
    const { parameters, presets = [] } = descriptor as Descriptor & { presets?: readonly { values: object }[] };
    const own = Object.entries(parameters).flatMap(([name, { default: usual, initial }]) => [
      { [name]: usual },
      { [name]: initial },
      usual,
    ]);
    return [...own, ...presets.map(({ values }) => values)];
  });
  return Object.entries(registry.of(after).parameters)
    .filter(([name, parameter]) => {
      const values = [before, ...sources].map((source) => getAt(source, name));
      const isBrought = (value: unknown): boolean =>
        isSame(
          isNested(parameter) && getAt(value, "id") === getAt(after[name], "id") && value
            ? readSpec(registryFor(parameter.kind), value, [])
            : value,
          after[name],
        );
      return !values.some(isBrought);
    })
    .map(([name]) => name);
}

/**
 * The step's start with work that was stored, perhaps for an earlier text of the step. What no longer fits or is no longer
 * offered is left out.
 */
export function keptWork(step: Step, work: Changes): Experiment {
  const tried = (from: Experiment, changes: Changes): Experiment | undefined => {
    try {
      return withChanges(from, changes);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return undefined;
    }
  };
  const { experiment: start } = step;
  const whole =
    tried(start, work) ??
    Object.entries(work).reduce((each, [path, value]) => tried(each, { [path]: value }) ?? each, start);
  const { changes } = workIn(step, whole);
  return (Object.keys(changes).length > 0 && tried(start, changes)) || start;
}
