import type { Lesson } from "./lesson.ts";
import { readOwnLesson } from "./read.ts";

const TEXTS = import.meta.glob<string>("./course/*.md", { query: "?raw", import: "default", eager: true });

export function courseText(id: string): string {
  return TEXTS[`./course/${id}.md`];
}

export function courseLesson(id: string): Lesson {
  return readOwnLesson(id, courseText(id));
}
