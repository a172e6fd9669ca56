import type { Experiment } from "../experiment/experiment.ts";
import { suggest } from "../experiment/schema/fields.ts";
import { FIRST_PANELS, PANEL_IDS } from "../experiment/schema/view.ts";
import { quote } from "../matrix-files/text.ts";
import { namedValues, readFigures, readGoals, readMove, readStepExperiment } from "./blocks.ts";
import { LESSON_VERSION, type Lesson, type Mistake, type Prose, type Step } from "./lesson.ts";
import { outlineOf, type Complain, type Passage, type StepOutline } from "./outline.ts";
import { readPrediction, readProse, type Quotable } from "./prose.ts";

/** A lesson, or else all that is wrong with it. */
export interface Reading {
  readonly lesson?: Lesson;
  readonly mistakes: readonly Mistake[];
}

const FIELDS = ["lesson", "title", "summary", "minutes", "needs", "picture"] as const;
type Header = Partial<Record<(typeof FIELDS)[number], { readonly line: number; readonly value: string }>>;

function linesOf(text: string): string[] {
  return text.replace(/^\ufeff/, "").split(/\r\n?|\n/);
}

export function readLesson(text: string): Reading {
  const mistakes: Mistake[] = [];
  const lesson = understand(linesOf(text), (line, message) => void mistakes.push({ line, message }));
  return mistakes.length > 0 ? { mistakes: mistakes.sort((p, q) => p.line - q.line) } : { lesson, mistakes };
}

/** Also of a lesson with mistakes. */
export function titleOf(text: string): string {
  return readHeader(linesOf(text), () => undefined)?.header.title?.value || "Untitled lesson";
}

function understand(lines: readonly string[], complain: Complain): Lesson | undefined {
  const { header, end } = readHeader(lines, complain) ?? {};
  if (!header || !end) return undefined;
  const outlines = outlineOf(lines, end, complain);
  if (outlines.length === 0) return complain(end, "The lesson has no step. Begin one with “## ” and its title.");
  const figures = quotableIn(outlines, complain);
  let before: Experiment | "none" | "unreadable" = "none";
  const steps = outlines.map((outline) => {
    const block = outline.blocks.experiment;
    if (block) before = readStepExperiment(block, before, complain) ?? "unreadable";
    else if (before === "none") {
      complain(outline.opening.line, "The first step needs a block that begins with ```experiment.");
      before = "unreadable";
    }
    return readStep(outline, typeof before === "string" ? undefined : before, figures, complain);
  });
  const { title, summary, minutes, needs } = header;
  if (minutes && !/^[1-9]\d{0,3}$/.test(minutes.value)) complain(minutes.line, "“minutes” must be a whole number.");
  const needed = needs && readProse({ line: needs.line - 1, lines: [needs.value] }, figures, complain);
  if (!steps.every((step) => step !== undefined)) return undefined;
  const picture = readPicture(header, steps, complain);
  const about = { summary: summary?.value, minutes: minutes && Number(minutes.value), needs: needed };
  return picture && title && { title: title.value, ...about, picture, steps };
}

function readHeader(lines: readonly string[], complain: Complain): { header: Header; end: number } | undefined {
  const first = lines.findIndex((text) => text.trim()) + 1;
  const end = lines.findIndex((text, i) => i >= first && text.trim() === "---") + 1;
  if (lines[first - 1]?.trim() !== "---" || !end)
    return complain(first || 1, `A lesson begins with four lines: “---”, “lesson: 1”, “title: …” and “---”.`);
  const header: Header = {};
  const unknown: Mistake[] = [];
  for (let line = first + 1; line < end; line++) {
    if (!lines[line - 1].trim()) continue;
    const [name, ...rest] = lines[line - 1].split(":");
    const field = FIELDS.find((each) => each === name.trim());
    const value = rest
      .join(":")
      .trim()
      .replace(/^"([^"]*)"$/, "$1");
    if (!field) unknown.push({ line, message: `There is no field ${quote(name)}. ${suggest(name, FIELDS)}` });
    else if (header[field]) complain(line, `“${field}” is given twice.`);
    else header[field] = { line, value };
  }
  const version = header.lesson;
  if (version && Number(version.value) > LESSON_VERSION) {
    const message = `This lab reads lessons of version ${LESSON_VERSION}, and this one has version ${version.value}.`;
    return complain(version.line, `${message} Update the lab.`);
  }
  if (version?.value !== String(LESSON_VERSION))
    complain(version?.line ?? first, `The header must give the version of the format: “lesson: ${LESSON_VERSION}”.`);
  if (!header.title?.value) complain(header.title?.line ?? first, "The header must give a title: “title: …”.");
  for (const { line, message } of unknown) complain(line, message);
  return { header, end };
}

function quotableIn(outlines: readonly StepOutline[], complain: Complain): Quotable {
  const values = new Map<string, string>();
  for (const { line, name, value } of outlines.flatMap(({ blocks }) =>
    blocks.figures ? namedValues(blocks.figures) : [],
  )) {
    if (values.has(name)) complain(line, `The lesson already has a figure “${name}”.`);
    else values.set(name, value);
  }
  return values;
}

function readStep(
  { title, opening, parts, blocks }: StepOutline,
  experiment: Experiment | undefined,
  figures: Quotable,
  complain: Complain,
): Step | undefined {
  const { Predict, Try, Challenge, Hint, Explain } = parts;
  if (Try && Challenge) complain(Challenge.line, "A step has “Try” or “Challenge”, and not both.");
  if (Challenge && !blocks.goal) complain(Challenge.line, "A challenge needs a block that begins with ```goal.");
  if (blocks.goal && !Challenge) complain(blocks.goal.line, "A goal needs a part “### Challenge” in its step.");
  if (blocks.move && !Try && !Challenge)
    complain(blocks.move.line, "A move needs a part “### Try” or “### Challenge”.");
  const prose = (passage?: Passage): Prose | undefined => passage && readProse(passage, figures, complain);
  const words = {
    opening: readProse(opening, figures, complain),
    prediction: Predict && readPrediction(Predict, figures, complain),
    task: prose(Try ?? Challenge),
    hint: prose(Hint),
    explanation: prose(Explain),
  };
  if (!experiment) return undefined;
  if (experiment.runs.length === 0) complain(blocks.experiment?.line ?? opening.line, "A step needs at least one run.");
  const move = blocks.move && readMove(blocks.move, experiment, complain);
  return {
    title,
    line: opening.line,
    experiment,
    ...words,
    move,
    goals: blocks.goal && readGoals(blocks.goal, experiment, complain),
    figures: blocks.figures && (move || !blocks.move) ? readFigures(blocks.figures, experiment, move, complain) : [],
  };
}

function readPicture({ picture }: Header, steps: readonly Step[], complain: Complain): Lesson["picture"] | undefined {
  if (!picture) return { step: steps[0], panel: (steps[0].experiment.view.panels ?? FIRST_PANELS)[0] };
  const [, name, number] = /^([\w-]+) of step (\d+)$/.exec(picture.value) ?? [];
  const [step, panel] = [steps[Number(number) - 1], PANEL_IDS.find((id) => id === name)];
  if (step && panel) return { step, panel };
  return complain(
    picture.line,
    `Name a panel and a step, as in “spectrum of step 1”. The panels are ${PANEL_IDS.join(", ")}.`,
  );
}
