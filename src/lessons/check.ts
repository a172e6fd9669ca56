import type { Experiment } from "../experiment/experiment.ts";
import { formatNumber } from "../numerics/format.ts";
import { unofferedChanges } from "./changes.ts";
import type { Figure, Goal, Lesson, Measurement, Mistake, Step } from "./lesson.ts";
import { QUANTITIES, type RunFacts } from "./quantities.ts";

export function measure({ run, quantity }: Measurement, runs: readonly RunFacts[]): number | undefined {
  return runs[run] && QUANTITIES[quantity].of(runs[run]);
}

export function isMet(goal: Goal, runs: readonly RunFacts[]): boolean {
  const value = measure(goal, runs);
  return value !== undefined && (goal.relation === "<=" ? value <= goal.limit : value >= goal.limit);
}

/** Long runs gain or lose a few steps with the rounding errors of the machine. */
const ROUGHLY = 0.03;

/** Whether a number rounds to the figure's last digit. */
export function agrees({ value, isRough }: Pick<Figure, "value" | "isRough">, found: number): boolean {
  const [digits, exponent = "0"] = value.toLowerCase().split("e");
  const unit = 10 ** (Number(exponent) - (digits.split(".")[1]?.length ?? 0));
  const allowed = isRough ? Math.max(unit, ROUGHLY * Math.abs(Number(value))) : unit / 2;
  return Math.abs(found - Number(value)) <= allowed * (1 + 1e-9);
}

export interface Examiner {
  readonly solve: (experiment: Experiment) => Promise<readonly RunFacts[]>;
  readonly isShown: (view: Experiment["view"], path: string) => boolean;
}

/** Runs every step, and checks each figure, move and challenge. */
export async function checkLesson({ steps }: Lesson, examiner: Examiner): Promise<Mistake[]> {
  const mistakes: Mistake[] = [];
  for (const step of steps) {
    for await (const mistake of mistakesIn(step, examiner)) mistakes.push(mistake);
  }
  return mistakes.sort((p, q) => p.line - q.line);
}

async function* mistakesIn(step: Step, { solve, isShown }: Examiner): AsyncGenerator<Mistake> {
  const { experiment, figures, goals, move } = step;
  const atStart = await solve(experiment);
  if (experiment.runs.some((_, i) => !atStart[i]?.solved))
    return yield { line: step.line, message: "The experiment of this step cannot be run." };
  for (const figure of figures) {
    const found = measure(figure, await solve(figure.experiment));
    if (found !== undefined && agrees(figure, found)) continue;
    const truth = found === undefined ? "the run has no such number" : `the lab finds ${formatNumber(found, 6)}`;
    yield { line: figure.line, message: `“${figure.name}” is given as ${figure.value}, but ${truth}.` };
  }
  if (goals?.every((goal) => isMet(goal, atStart)))
    yield { line: goals[0].line, message: "The challenge is met before the student has done anything." };
  if (!move) return;
  for (const path of unofferedChanges(experiment, move.experiment, (each) => isShown(experiment.view, each)))
    yield { line: move.line, message: `The move changes ${path}, and the step shows no control for that.` };
  const moved = await solve(move.experiment);
  for (const goal of goals ?? [])
    if (!isMet(goal, moved)) yield { line: goal.line, message: "The stored solution does not meet this goal." };
}
