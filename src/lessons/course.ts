import type { Lesson } from "./lesson.ts";
import { readLesson } from "./read.ts";

const TEXTS = import.meta.glob<string>("./course/*.md", { query: "?raw", import: "default", eager: true });
const alreadyRead = new Map<string, Lesson>();

export function courseText(id: string): string {
  return TEXTS[`./course/${id}.md`];
}

export function courseLesson(id: string): Lesson {
  if (!alreadyRead.has(id)) {
    const { lesson, mistakes } = readLesson(courseText(id));
    if (!lesson || mistakes.length > 0)
      throw new Error(mistakes.map(({ line, message }) => `${id}.md, line ${line}: ${message}`).join("\n"));
    alreadyRead.set(id, lesson);
  }
  return alreadyRead.get(id)!;
}
