import type { Experiment } from "../experiment/experiment.ts";
import { readFigures, readGoals, readMove, readProblems, readStepExperiment } from "./blocks.ts";
import type { Mistake, Prose, Step, StepReading } from "./lesson.ts";
import type { Complain, Passage, Report, StepOutline } from "./outline.ts";
import { proofread } from "./proofread.ts";
import { doubtChoices, readPrediction, readProse, type Quotable } from "./prose.ts";
import { withSkeletons, withSolutions } from "./scripts.ts";

/** What `read` returns, unless it complains; and all that it reports, in order. */
export function reported<T>(read: (report: Report) => T | undefined): [T | undefined, Mistake[]] {
  const mistakes: Mistake[] = [];
  let isPlayable = true;
  const doubt: Complain = (line, message) => void mistakes.push({ line, message });
  const outcome = read({ doubt, complain: (line, message) => ((isPlayable = false), doubt(line, message)) });
  return [isPlayable ? outcome : undefined, mistakes.sort((p, q) => p.line - q.line)];
}

type Start = Experiment | "none" | "unreadable";

/** Of the experiments on the way to a step, every so many is kept, so that the way back is short. */
const STRIDE = 100;
/** Of a step, and far above real use. */
const MOST_FIGURES = 200;

/** What holds for every step of a lesson. */
interface Shared {
  readonly figures: Quotable;
  readonly isWithoutAnswers: boolean;
}

export function stepReader(outlines: readonly StepOutline[], shared: Shared): (index: number) => StepReading {
  const starts = new Map<number, Start>([[-1, "none"]]);
  const readings = new Map<number, StepReading>();

  /** An experiment may list changes to the one before, so those before it are read too, without their text. */
  function startOf(index: number, complain: Complain): Start {
    let at = index - 1;
    while (!starts.has(at)) at--;
    let start = starts.get(at)!;
    while (++at <= index) {
      const tell = at === index ? complain : () => undefined;
      start = nextStart(outlines[at], start, tell);
      if (typeof start !== "string") start = withSkeletons(start, outlines[at].scripts, tell);
      if (at === index || at % STRIDE === 0) starts.set(at, start);
    }
    return start;
  }

  return (index) => {
    if (!readings.has(index)) {
      const [step, mistakes] = reported((report) => {
        const start = startOf(index, report.complain);
        return readStep(outlines[index], typeof start === "string" ? undefined : start, shared, report);
      });
      readings.set(index, { step, mistakes });
    }
    return readings.get(index)!;
  };
}

function nextStart({ blocks, opening, scripts }: StepOutline, before: Start, complain: Complain): Start {
  const hasSkeleton = scripts.some(({ role }) => role === "skeleton");
  if (blocks.experiment) return readStepExperiment(blocks.experiment, before, hasSkeleton, complain) ?? "unreadable";
  if (before !== "none") return before;
  return complain(opening.line, "The first step needs a block that begins with ```experiment.") ?? "unreadable";
}

function firstFigures({ line, lines }: Passage, doubt: Complain): Passage {
  let count = 0;
  const excess = lines.findIndex((text) => text.trim() && ++count > MOST_FIGURES);
  if (excess < 0) return { line, lines };
  doubt(line + 1 + excess, `The lab checks at most ${MOST_FIGURES} figures in a step.`);
  return { line, lines: lines.slice(0, excess) };
}

function readStep(
  outline: StepOutline,
  experiment: Experiment | undefined,
  { figures, isWithoutAnswers }: Shared,
  report: Report,
): Step | undefined {
  const { title, opening, parts, blocks, scripts } = outline;
  const { complain, doubt } = report;
  const { Predict, Try, Challenge, Hint, Explain } = parts;
  if (Try && Challenge) complain(Challenge.line, "A step has “Try” or “Challenge”, and not both.");
  if (Challenge && !blocks.goal) complain(Challenge.line, "A challenge needs a block that begins with ```goal.");
  if (blocks.goal && !Challenge) complain(blocks.goal.line, "A goal needs a part “### Challenge” in its step.");
  if (blocks.move && !Try && !Challenge)
    complain(blocks.move.line, "A move needs a part “### Try” or “### Challenge”.");
  if (blocks.problems && !Challenge) complain(blocks.problems.line, "Further problems need a part “### Challenge”.");
  for (const { role, line } of Challenge ? [] : scripts)
    if (role === "solution") complain(line, "A solution needs a part “### Challenge”.");
  proofread(outline, doubt);
  for (const passage of [opening, ...Object.values(parts)]) doubtChoices(passage, passage === Predict, report);
  const prose = (passage?: Passage): Prose | undefined => passage && readProse(passage, figures, report);
  const words = {
    opening: readProse(opening, figures, report),
    prediction: Predict && readPrediction(Predict, figures, report, isWithoutAnswers),
    task: prose(Try ?? Challenge),
    hint: prose(Hint),
    explanation: prose(Explain),
  };
  if (!experiment) return undefined;
  if (experiment.runs.length === 0) complain(blocks.experiment?.line ?? opening.line, "A step needs at least one run.");
  const listed = blocks.move && readMove(blocks.move, experiment, complain);
  const move = blocks.move && !listed ? undefined : withSolutions(listed, experiment, scripts, complain);
  const quoted = blocks.figures && (move || !blocks.move) && firstFigures(blocks.figures, doubt);
  return {
    title,
    line: opening.line,
    experiment,
    ...words,
    move,
    goals: blocks.goal && readGoals(blocks.goal, experiment, complain),
    further: blocks.problems ? readProblems(blocks.problems, experiment, complain) : [],
    figures: quoted ? readFigures(quoted, experiment, move, complain) : [],
  };
}
