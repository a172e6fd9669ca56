import * as z from "zod/mini";
import type { Lesson } from "../../lessons/lesson.ts";
import {
  fromStored,
  storedProgress,
  toStored,
  type StepProgress,
  type StoredProgress,
} from "../../lessons/progress.ts";
import { quote } from "../../matrix-files/text.ts";
import { complain } from "../state/screen.ts";
import { stored } from "../state/storage.ts";
import { offerUndo } from "./undo.ts";

const { use, update } = stored("krylov-lab.progress", z.record(z.string(), storedProgress));

/** Steps are known by their titles, so that progress survives a step being added. */
function keyOf({ titles }: Lesson, index: number): string {
  const namesakes = titles.slice(0, index).filter((title) => title === titles[index]).length;
  return `${namesakes + 1} ${titles[index]}`;
}

function progressIn(lesson: Lesson, index: number, kept?: StoredProgress): StepProgress {
  const step = kept && lesson.stepAt(index).step;
  return step ? fromStored(step, kept) : {};
}

/** By the index of a step. */
export function useProgress(id: string, lesson: Lesson): (index: number) => StepProgress {
  const steps = use(({ lessons }) => lessons[id]);
  return (index) => progressIn(lesson, index, steps?.[keyOf(lesson, index)]);
}

export function useIsBegun(id: string): boolean {
  return use(({ lessons }) => Object.hasOwn(lessons, id));
}

let hasWarned = false;

export function recordProgress(id: string, lesson: Lesson, index: number, news: StepProgress): void {
  const [key, step] = [keyOf(lesson, index), lesson.stepAt(index).step!];
  const isKept = update(id, (steps) => ({
    ...steps,
    [key]: toStored(step, { ...progressIn(lesson, index, steps?.[key]), ...news }),
  }));
  if (isKept || !news.work || hasWarned) return;
  hasWarned = true;
  complain("This browser cannot store your work. Press “Hand in” before you close or reload the page.");
}

/** Progress that does not say what it was made on is tied to the lesson as it is now, so that it too follows a correction. */
export function anchorProgress(id: string, lesson: Lesson): void {
  const loose = Object.entries(use.getState().lessons[id] ?? {}).filter(([, { goals }]) => !goals);
  for (const [key] of loose) {
    const index = lesson.titles.findIndex((title, i) => key.endsWith(` ${title}`) && keyOf(lesson, i) === key);
    if (index >= 0 && lesson.stepAt(index).step) recordProgress(id, lesson, index, {});
  }
}

export function startAfresh(id: string, { title }: Lesson): void {
  let before: Record<string, StoredProgress> | undefined;
  update(id, (steps) => void (before = steps));
  if (before)
    offerUndo(`Cleared your progress in ${quote(title)}.`, () => update(id, (since) => ({ ...since, ...before })));
}

/** A teacher's lesson is known by its title, so that progress survives a corrected copy. */
export function progressIdOf({ title }: Lesson): string {
  return `file ${title}`;
}
