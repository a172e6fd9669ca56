// Whether a challenge is met, and if not, why. The player, the editor's checks and marking all ask here.
import { partingOf } from "../experiment/diagnosis/parting.ts";
import type { Experiment } from "../experiment/experiment.ts";
import { InputError } from "../numerics/errors.ts";
import { formatCount, formatNumber } from "../numerics/format.ts";
import type { Changes } from "./changes.ts";
import type { Following, Goal, Measurement, Step } from "./lesson.ts";
import { QUANTITIES, type RunFacts } from "./quantities.ts";
import { experimentOf } from "./work.ts";

export type Solve = (experiment: Experiment) => Promise<readonly RunFacts[]>;

export function measure({ run, quantity }: Measurement, runs: readonly RunFacts[]): number | undefined {
  return runs[run] && QUANTITIES[quantity].of(runs[run]);
}

/** The step at which a run leaves its reference, if both have a curve and it does. */
export function partingIn({ run, reference }: Following, runs: readonly RunFacts[]): ReturnType<typeof partingOf> {
  const [own, other] = [run, reference].map((index) => runs[index]?.solved?.history.residuals);
  return own && other && partingOf(own, other);
}

/** Why a goal is not met, in whole sentences. Nothing, if it is. */
export function shortfallOf(goal: Goal, runs: readonly RunFacts[]): string | undefined {
  const { solved, error } = runs[goal.run] ?? {};
  if (!solved) return error ?? `Run ${goal.run + 1} has no result.`;
  if (goal.relation === "follows") return shortfallOfFollowing(goal, runs);
  const [{ relation, limit, quantity }, value] = [goal, measure(goal, runs)];
  const { name } = QUANTITIES[quantity];
  if (value === undefined)
    return solved.status === "converged" ? `${name}: the run has no such number.` : solved.message;
  if (relation === "<=" ? value <= limit : value >= limit) return undefined;
  return `${name}: ${formatNumber(value, 6)}, and the goal is at ${relation === "<=" ? "most" : "least"} ${formatNumber(limit, 6)}.`;
}

function shortfallOfFollowing(goal: Following, runs: readonly RunFacts[]): string | undefined {
  const [solved, reference] = [runs[goal.run].solved!, runs[goal.reference]];
  const [own, other] = [solved, reference?.solved].map((each) => each?.history.residuals ?? []);
  if (other.length < 2)
    return `The reference takes no step. ${reference?.solved?.message ?? reference?.error ?? ""}`.trim();
  if (solved.status === "refused") return solved.message;
  const parting = partingIn(goal, runs);
  if (!parting) return undefined;
  const { step, cause } = parting;
  if (cause === "end" && own.length < other.length)
    return `The run ends at step ${formatCount(own.length - 1)}, and the reference at ${formatCount(other.length - 1)}. ${solved.message}`;
  if (cause === "end") return `The run goes on after step ${formatCount(other.length - 1)}, where the reference ends.`;
  const isApart = (count: number): boolean => formatNumber(own[step], count) !== formatNumber(other[step], count);
  const digits = [3, 5, 7, 9].find(isApart) ?? 12;
  const values = `${formatNumber(own[step], digits)} against ${formatNumber(other[step], digits)}`;
  return `The run ${cause === "drift" ? "drifts" : "parts"} from the reference at step ${formatCount(step)}: ${values}.`;
}

export interface Failure {
  /** 0 is the step's own, and its further problems count from 1. */
  readonly problem: number;
  readonly reason: string;
}

/** Tries a student's work on a challenge's problems in turn, and stops at the first on which a goal is not met. */
export async function firstFailure(step: Step, work: Changes, solve: Solve): Promise<Failure | undefined> {
  for (let problem = 0; problem <= step.further.length; problem++) {
    try {
      const runs = await solve(experimentOf(step, work, problem));
      const reason = step.goals!.map((goal) => shortfallOf(goal, runs)).find(Boolean);
      if (reason) return { problem, reason };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { problem, reason: error.message };
    }
  }
  return undefined;
}

export function failureInWords({ further }: Step, { problem, reason }: Failure): string {
  return problem === 0 ? reason : `On “${further[problem - 1].name}”: ${reason}`;
}
