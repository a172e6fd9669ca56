import type { Experiment } from "../experiment/experiment.ts";
import { formatJson, withoutDefaults } from "../experiment/schema/write.ts";
import { LESSON_VERSION } from "./lesson.ts";

const oneLine = (text: string): string => text.trim().replace(/\s+/g, " ");

export function newLessonText(title: string): string {
  return `---\nlesson: ${LESSON_VERSION}\ntitle: ${oneLine(title)}\n---\n`;
}

/** Appends a step with a whole experiment, so that steps can be moved about afterwards. */
export function withStep(text: string, step: { title: string; prose: string; experiment: Experiment }): string {
  const block = ["```experiment", formatJson(withoutDefaults(step.experiment)), "```"].join("\n");
  return `${[text.trimEnd(), `## ${oneLine(step.title)}`, block, step.prose.trim()].filter(Boolean).join("\n\n")}\n`;
}
