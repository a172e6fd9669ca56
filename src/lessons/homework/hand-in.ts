// The file that a student hands in. docs/homework.md describes it.
import * as z from "zod/mini";
import { isSame, type Experiment } from "../../experiment/experiment.ts";
import { expecting, list, parse, text } from "../../experiment/schema/fields.ts";
import { parseJson } from "../../experiment/schema/json.ts";
import { readExperiment } from "../../experiment/schema/read.ts";
import { formatJson, withoutDefaults } from "../../experiment/schema/write.ts";
import { InputError } from "../../numerics/errors.ts";
import { formatBytes } from "../../numerics/format.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { isObject } from "../changes.ts";
import type { Lesson, Step } from "../lesson.ts";
import type { StepProgress } from "../progress.ts";
import { keptWork } from "../work.ts";
import { editionOf } from "./without-answers.ts";

const VERSION = 1;
export const LONGEST_NAME = 200;

const entry = z.object(
  {
    title: text,
    /** The choice as the lesson writes it, or null if the question was skipped. */
    answer: z.optional(z.nullable(text)),
    /** It is read with its step, so that a fault in it costs that step alone. */
    experiment: z.optional(z.unknown()),
  },
  expecting("an object"),
);

const schema = z.object({
  name: text,
  lesson: text,
  edition: z.optional(text),
  steps: list(entry, "a list of steps", 0),
});

export type HandIn = z.infer<typeof schema>;
export type Entry = z.infer<typeof entry>;

/** A file that may be a hand-in. It is read only if its size allows. */
export interface HandedFile {
  readonly name: string;
  readonly size: number;
  readonly read: () => Promise<Uint8Array>;
}

function entryOf(step: Step, { answer, work }: StepProgress): Entry {
  const experiment = step.goals && work && keptWork(step, work);
  return {
    title: step.title,
    answer: typeof answer === "number" ? step.prediction?.choices[answer]?.filled : answer,
    // The teacher has the lesson's own files.
    experiment:
      experiment &&
      withoutDefaults({ ...experiment, ...(isSame(experiment.files, step.experiment.files) && { files: undefined }) }),
  };
}

export function handInOf(lesson: Lesson, name: string, progressAt: (index: number) => StepProgress): HandIn {
  const steps = lesson.titles.map((title, index) => {
    const { step } = lesson.stepAt(index);
    return step ? entryOf(step, progressAt(index)) : { title };
  });
  return { name: name.trim(), lesson: lesson.title, edition: editionOf(lesson), steps };
}

export function formatHandIn(handIn: HandIn): string {
  return `${formatJson({ handIn: VERSION, ...handIn })}\n`;
}

/** Throws an `InputError` that says what is wrong with the file. */
export async function readHandIn({ size, read }: HandedFile): Promise<HandIn> {
  if (size > LIMITS.linkBytes)
    throw new InputError(
      `The file has ${formatBytes(size)}, and a hand-in has at most ${formatBytes(LIMITS.linkBytes)}.`,
    );
  const content = await read();
  try {
    const json = parseJson(content, "The file");
    if (!isObject(json) || json.handIn === undefined) throw new InputError("It was not saved by “Hand in”.");
    if (json.handIn !== VERSION) throw new InputError(`This lab reads version ${VERSION}, and the file has another.`);
    const handIn = parse(schema, json, []);
    return { ...handIn, name: handIn.name.normalize().trim().slice(0, LONGEST_NAME) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`This is no hand-in, or a damaged one. ${error.message}`);
  }
}

export const isSameText = (one: string, other: string): boolean => one.normalize() === other.normalize();

/** One for each step of the lesson, if the hand-in has it. As in progress, steps are known by their titles. */
export function entriesFor({ titles }: Lesson, { steps }: HandIn): (Entry | undefined)[] {
  const byTitle = new Map<string, Entry[]>();
  for (const each of steps.toReversed()) {
    const title = each.title.normalize();
    if (!byTitle.get(title)?.push(each)) byTitle.set(title, [each]);
  }
  return titles.map((title) => byTitle.get(title.normalize())?.pop());
}

export function experimentIn({ experiment }: Entry, step: Step): Experiment {
  return readExperiment(isObject(experiment) ? { files: step.experiment.files, ...experiment } : experiment);
}
