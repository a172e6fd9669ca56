import * as z from "zod/mini";
import type { Lesson } from "../../lessons/lesson.ts";
import { stored } from "./storage.ts";

const stepProgress = z.object({
  /** The choice that was predicted, counted from 0, or null if the question was skipped. */
  answer: z.optional(z.nullable(z.number())),
  isExplained: z.optional(z.boolean()),
  isDone: z.optional(z.boolean()),
});
export type StepProgress = z.infer<typeof stepProgress>;

const { use, update } = stored("krylov-lab.progress", z.record(z.string(), stepProgress));

/** Steps are known by their titles, so that progress survives a step being added. */
function keyOf({ steps }: Lesson, index: number): string {
  const namesakes = steps.slice(0, index).filter(({ title }) => title === steps[index].title).length;
  return `${namesakes + 1} ${steps[index].title}`;
}

/** One entry for each step. */
export function useProgress(id: string, lesson: Lesson): StepProgress[] {
  const steps = use(({ lessons }) => lessons[id]);
  return lesson.steps.map((_, i) => steps?.[keyOf(lesson, i)] ?? {});
}

export function recordProgress(id: string, lesson: Lesson, index: number, news: StepProgress): void {
  const key = keyOf(lesson, index);
  update(id, (steps) => ({ ...steps, [key]: { ...steps?.[key], ...news } }));
}

export function forgetProgress(id: string): void {
  update(id, () => undefined);
}

/** A teacher's lesson is known by its title, so that progress survives a corrected copy. */
export function progressIdOf({ title }: Lesson): string {
  return `file ${title}`;
}
