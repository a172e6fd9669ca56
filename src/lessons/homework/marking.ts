// Marks a class's hand-ins against the teacher's lesson, for the page and the command alike.
import { fingerprintOf } from "../../experiment/running/files.ts";
import { quote } from "../../matrix-files/text.ts";
import { InputError } from "../../numerics/errors.ts";
import { failureInWords, firstFailure, type Solve } from "../goals.ts";
import type { Goal, Lesson, Step } from "../lesson.ts";
import type { StepProgress } from "../progress.ts";
import { workIn } from "../work.ts";
import {
  entriesFor,
  experimentIn,
  isSameText,
  readHandIn,
  type Entry,
  type HandedFile,
  type HandIn,
} from "./hand-in.ts";
import { editionOf } from "./without-answers.ts";

export interface StepMark {
  readonly prediction?: "right" | "wrong" | "not answered";
  readonly challenge?: "solved" | "not solved" | "not tried";
  /** Why the challenge is not solved, and what of the hand-in was left out. */
  readonly reasons: readonly string[];
  /** What was taken from the hand-in, from which the student's screen is shown. */
  readonly progress: StepProgress;
}

export interface Row {
  readonly file: string;
  readonly name?: string;
  /** Absent if the file could not be marked. */
  readonly steps?: readonly StepMark[];
  /** About the file as a whole. */
  readonly messages: readonly string[];
}

export interface Marker {
  /** How many hand-ins can be marked side by side. */
  readonly lanes: number;
  /** Computes what some goals need: in one of the lanes, or else beside them. */
  readonly solveFor: (goals: readonly Goal[], lane?: number) => Solve;
}

/** Throws an `InputError` if no marks can be given by this lesson. */
export function requireMarkable({ titles, stepAt, isWithoutAnswers }: Lesson): void {
  if (isWithoutAnswers) throw new InputError("This is the copy without answers. Mark against the full lesson.");
  for (let index = 0; index < titles.length; index++) {
    const { step, mistakes } = stepAt(index);
    if (!step) throw new InputError(`The lesson has a mistake on line ${mistakes[0].line}. ${mistakes[0].message}`);
  }
}

function markPrediction({ prediction }: Step, { answer }: Partial<Entry>): Partial<StepMark> {
  if (!prediction) return {};
  if (typeof answer !== "string") return { prediction: "not answered" };
  const index = prediction.choices.findIndex(({ filled }) => isSameText(filled, answer));
  if (index < 0)
    return { prediction: "not answered", reasons: [`The answer ${quote(answer)} is none of the choices.`] };
  return { prediction: prediction.choices[index].isRight ? "right" : "wrong", progress: { answer: index } };
}

async function markChallenge(step: Step, entry: Entry | undefined, solve: Solve): Promise<Partial<StepMark>> {
  if (entry?.experiment === undefined) return { challenge: "not tried" };
  try {
    const { changes: work, unoffered } = workIn(step, experimentIn(entry, step));
    const failure = await firstFailure(step, work, solve);
    const reasons = [
      ...(failure ? [failureInWords(step, failure)] : []),
      ...(unoffered.length > 0
        ? [`Left out, since the step does not offer it: ${unoffered.slice(0, 5).map(quote).join(", ")}.`]
        : []),
    ];
    return { challenge: failure ? "not solved" : "solved", reasons, progress: { work } };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { challenge: "not solved", reasons: [`The experiment is damaged. ${error.message}`] };
  }
}

/** Every challenge is run again, from the lesson's own step. */
export async function markSteps(
  lesson: Lesson,
  handIn: HandIn,
  { solveFor }: Marker,
  lane?: number,
): Promise<StepMark[]> {
  const marks: StepMark[] = [];
  for (const [index, entry] of entriesFor(lesson, handIn).entries()) {
    const { step } = lesson.stepAt(index);
    const asked = step ? markPrediction(step, entry ?? {}) : {};
    const set = step?.goals ? await markChallenge(step, entry, solveFor(step.goals, lane)) : {};
    const reasons = [...(asked.reasons ?? []), ...(set.reasons ?? [])];
    marks.push({ ...asked, ...set, reasons, progress: { ...asked.progress, ...set.progress } });
  }
  return marks;
}

/** Gives each file a row, whatever is wrong with it or with the others. `onRow` hears of each as it is finished. */
export async function markClass(
  lesson: Lesson,
  files: readonly HandedFile[],
  marker: Marker,
  onRow: (index: number, row: Row) => void = () => {},
): Promise<Row[]> {
  requireMarkable(lesson);
  const edition = editionOf(lesson);
  const [rows, contents]: [Row[], string[]] = [[], []];

  async function rowOf(index: number, lane: number): Promise<Row> {
    const file = files[index].name;
    try {
      const handIn = await readHandIn(files[index]);
      const { name } = handIn;
      if (!isSameText(handIn.lesson, lesson.title))
        return { file, name, messages: [`It is for another lesson: ${quote(handIn.lesson)}.`] };
      contents[index] = fingerprintOf(JSON.stringify(handIn));
      const messages = [
        ...(name ? [] : ["It has no name."]),
        ...(handIn.edition === edition
          ? []
          : ["It was made with another text of this lesson, and is marked against this one."]),
      ];
      return { file, name, messages, steps: await markSteps(lesson, handIn, marker, lane) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { file, messages: [error.message] };
    }
  }

  const waiting = files.keys();
  await Promise.all(
    Array.from({ length: marker.lanes }, async (_, lane) => {
      for (const index of waiting) onRow(index, (rows[index] = await rowOf(index, lane)));
    }),
  );
  return withDuplicates(rows, contents);
}

/** Which of two hand-ins counts is for the teacher to say, so both are marked, and both say so. */
function withDuplicates(rows: readonly Row[], contents: readonly string[]): Row[] {
  const keys = rows.map(({ name, steps }) => steps && name?.toLowerCase().replace(/\s+/g, " "));
  return rows.map((row, index) => {
    const first = keys[index] ? keys.indexOf(keys[index]) : index;
    const other = first === index && keys[index] ? keys.indexOf(keys[index], index + 1) : first;
    if (other < 0 || other === index) return row;
    const what = contents[other] === contents[index] ? "It is the same hand-in as" : "Its name is also on";
    return { ...row, messages: [...row.messages, `${what} “${rows[other].file}”.`] };
  });
}
