import { withChanges } from "../../../src/lessons/changes.ts";
import { formatHandIn, handInOf } from "../../../src/lessons/homework/hand-in.ts";
import { markClass } from "../../../src/lessons/homework/marking.ts";
import { carriedSource, markersOn } from "../../../src/lessons/homework/solving.ts";
import { readLesson } from "../../../src/lessons/read.ts";
import { InputError, Refusal } from "../../../src/numerics/errors.ts";
import { finish } from "../../../src/numerics/task.ts";
import { testHandlers } from "../../support/handlers.ts";
import "../../support/scripts.ts";

const handlers = testHandlers();

/** A marker on this thread. `jobs` gets the input of each of its jobs. */
export function newMarker(jobs = [], signal = new AbortController().signal) {
  async function run(kind, input) {
    jobs.push(input);
    try {
      return finish(handlers[kind](input, () => {}));
    } catch (error) {
      throw error instanceof Refusal ? new InputError(error.message) : error;
    }
  }
  return markersOn({ lanes: 2, run, sourceOf: carriedSource })(signal);
}

export function lessonOf(text) {
  const { lesson, mistakes } = readLesson(text);
  if (mistakes.length > 0) throw new Error(JSON.stringify(mistakes));
  return lesson;
}

/** The file that "Hand in" saves, given the progress in each step. */
export const handIn = (lesson, name, ...progress) => formatHandIn(handInOf(lesson, name, (i) => progress[i] ?? {}));

/** The same after someone has changed a step's experiment in a text editor. */
export function forged(lesson, index, changes) {
  const json = JSON.parse(handIn(lesson, "Forger"));
  json.steps[index].experiment = withChanges(lesson.stepAt(index).step.experiment, changes);
  return JSON.stringify(json);
}

export function fileOf(content, i = 0) {
  const bytes = Buffer.from(content);
  return { name: `${i}.json`, size: bytes.length, read: async () => bytes };
}

export const mark = (lesson, texts, marker = newMarker()) => markClass(lesson, texts.map(fileOf), marker);
