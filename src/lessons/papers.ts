// The papers' tables and figures. Each paper is a file in the format of a lesson, whose steps only show an experiment.
import type { Lesson } from "./lesson.ts";
import { headerOf, readOwnLesson } from "./read.ts";

const TEXTS = import.meta.glob<string>("./papers/*.md", { query: "?raw", import: "default", eager: true });

export interface Paper {
  /** The name of its file. Links rely on it. */
  readonly id: string;
  readonly title: string;
  /** The `summary` of the file. */
  readonly authors: string;
  readonly text: string;
}

export const PAPERS: readonly Paper[] = Object.entries(TEXTS).map(([path, text]) => {
  const { title, summary } = headerOf(text);
  return { id: /([\w-]+)\.md$/.exec(path)![1], title: title!, authors: summary!, text };
});

/** Its steps are the tables and figures. */
export function exhibitsOf({ id, text }: Paper): Lesson {
  return readOwnLesson(id, text);
}

/** The paper that an entry of a method's literature names. */
export function paperIn(source: string): Paper | undefined {
  return PAPERS.find(({ title }) => source.toLowerCase().includes(title.toLowerCase()));
}
