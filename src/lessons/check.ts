import { pathsOf, type Experiment } from "../experiment/experiment.ts";
import { covers } from "../experiment/shown.ts";
import { quote } from "../matrix-files/text.ts";
import { InputError } from "../numerics/errors.ts";
import { formatNumber } from "../numerics/format.ts";
import { withChanges, type Changes } from "./changes.ts";
import { firstFailure, measure, shortfallOf, type Solve } from "./goals.ts";
import type { Figure, Lesson, Mistake, Move, Step } from "./lesson.ts";
import { QUANTITIES, type RunFacts } from "./quantities.ts";
import { unreachableIn } from "./reach.ts";

/** Long runs gain or lose a few steps with the rounding errors of the machine. */
const ROUGHLY = 0.03;

/** Whether a number rounds to the figure's last digit. */
export function agrees({ value, isRough }: Pick<Figure, "value" | "isRough">, found: number): boolean {
  const [digits, exponent = "0"] = value.toLowerCase().split("e");
  const unit = 10 ** (Number(exponent) - (digits.split(".")[1]?.length ?? 0));
  const allowed = isRough ? Math.max(unit, ROUGHLY * Math.abs(Number(value))) : unit / 2;
  return Math.abs(found - Number(value)) <= allowed * (1 + 1e-9);
}

export const MOST_MISTAKES = 50;

/** Reads every step and plays it as a student would. It stops once it has found enough to mend. */
export async function checkLesson({ titles, stepAt, isWithoutAnswers }: Lesson, solve: Solve): Promise<Mistake[]> {
  const mistakes: Mistake[] = [];
  for (let index = 0; index < titles.length && mistakes.length < MOST_MISTAKES; index++) {
    const { step, mistakes: misread } = stepAt(index);
    mistakes.push(...misread.slice(0, MOST_MISTAKES));
    if (!step) continue;
    mistakes.push(...unreachableIn(step));
    for await (const mistake of mistakesIn(step, solve)) mistakes.push(mistake);
    if (step.goals && !step.move && !isWithoutAnswers)
      mistakes.push({
        line: step.goals[0].line,
        message: "Nothing shows that this challenge can be met. Store a solution as a move.",
      });
  }
  return mistakes.sort((p, q) => p.line - q.line);
}

/** Why some run gives no curve, as the end of a sentence. */
function failureOf(experiment: Experiment, runs: readonly RunFacts[]): string | undefined {
  const missing = pathsOf(experiment).find((path) => !Object.hasOwn(experiment.files ?? {}, path));
  if (missing !== undefined) return `needs the file ${quote(missing)}, which the lesson does not carry.`;
  if (experiment.runs.some((_, i) => !runs[i]?.solved)) return "cannot be run.";
  return undefined;
}

async function* mistakesIn(step: Step, solve: Solve): AsyncGenerator<Mistake> {
  const { experiment, figures, goals, move } = step;
  const atStart = await solve(experiment);
  const failure = failureOf(experiment, atStart);
  if (failure) return yield { line: step.line, message: `The experiment of this step ${failure}` };
  for (const figure of figures) {
    const found = measure(figure, await solve(figure.experiment));
    if (found !== undefined && agrees(figure, found)) continue;
    const truth = found === undefined ? "the run has no such number" : `the lab finds ${formatNumber(found, 6)}`;
    yield { line: figure.line, message: `“${figure.name}” is given as ${figure.value}, but ${truth}.` };
  }
  if (goals && !(await firstFailure(step, {}, solve)))
    yield { line: goals[0].line, message: "The challenge is met before the student has done anything." };
  if (goals && !move) return;

  const atEnd = move ? await solve(move.experiment) : atStart;
  // A step may begin with a refusal, for the student to cure.
  const refused = atEnd.findIndex(({ solved }) => solved?.status === "refused");
  if (refused >= 0)
    yield {
      line: (move ?? step).line,
      message: `Run ${refused + 1} ends up refused. ${atEnd[refused].solved!.message}`,
    };
  if (!move) return;
  const { line } = move;
  const afterwards = failureOf(move.experiment, atEnd);
  if (afterwards) return yield { line, message: `After the move, the experiment ${afterwards}` };
  const last = Math.max(...atEnd.map((run) => QUANTITIES.steps.of(run) ?? 0));
  const { step: asked } = move.experiment.view;
  if (asked !== undefined && asked !== experiment.view.step && asked > last)
    yield { line, message: `The move goes to step ${asked}, and the runs end at step ${last}.` };
  for (const goal of goals ?? []) {
    const shortfall = shortfallOf(goal, atEnd);
    if (shortfall) yield { line: goal.line, message: `The stored solution does not meet this goal. ${shortfall}` };
  }
  yield* mistakesInProblems(step, move, solve);
}

async function* mistakesInProblems({ further, goals = [] }: Step, move: Move, solve: Solve): AsyncGenerator<Mistake> {
  const written = Object.keys(move.changes).filter((path) => path.endsWith(".code"));
  for (const { line, changes } of further) {
    const lost = written.find((path) => Object.keys(changes).some((changed) => covers(changed, path)));
    const fault = lost ? `This replaces ${lost}, which the student writes.` : await faultOn(changes);
    if (fault) yield { line, message: fault };
  }

  async function faultOn(changes: Changes): Promise<string | undefined> {
    try {
      const experiment = withChanges(move.experiment, changes);
      const runs = await solve(experiment);
      const failure = failureOf(experiment, runs);
      if (failure) return `This problem ${failure}`;
      const shortfall = goals.map((goal) => shortfallOf(goal, runs)).find(Boolean);
      return shortfall && `The stored solution fails on this problem. ${shortfall}`;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return `These changes do not fit the stored solution. ${error.message}`;
    }
  }
}
