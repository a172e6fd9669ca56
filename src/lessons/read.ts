import { suggest } from "../experiment/schema/fields.ts";
import { PANEL_IDS } from "../experiment/schema/view.ts";
import { quote } from "../matrix-files/text.ts";
import { InputError } from "../numerics/errors.ts";
import { formatBytes } from "../numerics/format.ts";
import { LIMITS } from "../numerics/limits.ts";
import { namedValues } from "./blocks.ts";
import { LESSON_VERSION, type Lesson, type Mistake } from "./lesson.ts";
import { outlineOf, type Complain, type Report, type StepOutline } from "./outline.ts";
import { readProse, type Quotable } from "./prose.ts";
import { reported, stepReader } from "./steps.ts";

/** A lesson, if it can be played, and what is wrong with the part of it that has been read. */
export interface Reading {
  readonly lesson?: Lesson;
  readonly mistakes: readonly Mistake[];
}

/** So much is read on opening, which is all of an ordinary lesson. */
const AT_ONCE = { steps: 30, characters: 30_000 };

const FIELDS = ["lesson", "title", "summary", "minutes", "needs", "picture", "answers"] as const;
type Header = Partial<Record<(typeof FIELDS)[number], { readonly line: number; readonly value: string }>>;

function linesOf(text: string): string[] {
  return text.replace(/^\ufeff/, "").split(/\r\n?|\n/);
}

/** Refuses a file that no link could hold, before it is read. */
export function requireLessonSize(name: string, bytes: number): void {
  if (bytes > LIMITS.linkBytes)
    throw new InputError(`${name} is too large for a lesson: the limit is ${formatBytes(LIMITS.linkBytes)}.`);
}

export function readLesson(text: string): Reading {
  const [lesson, mistakes] = reported((report) => understand(text, report));
  return { lesson, mistakes };
}

const alreadyRead = new Map<string, Lesson>();

/** One of the lab's own files, in which any mistake is a fault. */
export function readOwnLesson(name: string, text: string): Lesson {
  if (!alreadyRead.has(text)) {
    const { lesson, mistakes } = readLesson(text);
    if (!lesson || mistakes.length > 0)
      throw new Error(mistakes.map(({ line, message }) => `${name}.md, line ${line}: ${message}`).join("\n"));
    alreadyRead.set(text, lesson);
  }
  return alreadyRead.get(text)!;
}

/** Also of a lesson with mistakes. */
export function headerOf(text: string): { title?: string; summary?: string; isWithoutAnswers: boolean } {
  const { title, summary, answers } = readHeader(linesOf(text), () => undefined)?.header ?? {};
  return { title: title?.value, summary: summary?.value, isWithoutAnswers: answers !== undefined };
}

export function titleOf(text: string): string {
  return headerOf(text).title || "Untitled lesson";
}

/** The lines of a lesson that can be read, where its header ends, its steps and its figures. */
export function anatomyOf({ text }: Lesson): {
  lines: string[];
  end: number;
  outlines: StepOutline[];
  figures: Quotable;
} {
  const [lines, ignore] = [linesOf(text), (): undefined => undefined];
  const { end } = readHeader(lines, ignore)!;
  const outlines = outlineOf(lines, end, ignore);
  return { lines, end, outlines, figures: quotableIn(outlines, ignore) };
}

function understand(text: string, report: Report): Lesson | undefined {
  const [lines, { complain }] = [linesOf(text), report];
  const { header, end } = readHeader(lines, complain) ?? {};
  if (!header || !end) return undefined;
  const outlines = outlineOf(lines, end, complain);
  if (outlines.length === 0) return complain(end, "The lesson has no step. Begin one with “## ” and its title.");
  const figures = quotableIn(outlines, complain);
  const isWithoutAnswers = header.answers !== undefined;
  if (header.answers && header.answers.value !== "withheld")
    complain(header.answers.line, "“answers” must be “withheld”, or be left out.");
  const stepAt = stepReader(outlines, { figures, isWithoutAnswers });
  let length = 0;
  for (const [index, { opening }] of outlines.slice(0, AT_ONCE.steps).entries()) {
    const { step, mistakes } = stepAt(index);
    for (const { line, message } of mistakes) (step ? report.doubt : complain)(line, message);
    const own = lines.slice(opening.line, outlines[index + 1]?.opening.line);
    if ((length += own.join("").length) > AT_ONCE.characters) break;
  }
  const { title, summary, minutes, needs } = header;
  if (minutes && !/^[1-9]\d{0,3}$/.test(minutes.value)) complain(minutes.line, "“minutes” must be a whole number.");
  const needed = needs && readProse({ line: needs.line - 1, lines: [needs.value] }, figures, report);
  const picture = readPicture(header, outlines.length, complain);
  const about = {
    text,
    isWithoutAnswers,
    summary: summary?.value,
    minutes: minutes && Number(minutes.value),
    needs: needed,
  };
  return (
    picture && title && { title: title.value, ...about, picture, titles: outlines.map((each) => each.title), stepAt }
  );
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

function readPicture({ picture }: Header, steps: number, complain: Complain): Lesson["picture"] | undefined {
  if (!picture) return { index: 0 };
  const [, name, number] = /^([\w-]+) of step (\d+)$/.exec(picture.value) ?? [];
  const [index, panel] = [Number(number) - 1, PANEL_IDS.find((id) => id === name)];
  if (index >= 0 && index < steps && panel) return { index, panel };
  return complain(
    picture.line,
    `Name a panel and a step, as in “spectrum of step 1”. The panels are ${PANEL_IDS.join(", ")}.`,
  );
}
