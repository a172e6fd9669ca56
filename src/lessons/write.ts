import type { Experiment } from "../experiment/experiment.ts";
import { getAt, setAt } from "../experiment/paths.ts";
import { formatJson, withoutDefaults } from "../experiment/schema/write.ts";
import { LESSON_VERSION } from "./lesson.ts";
import { codePathsIn } from "./scripts.ts";

const oneLine = (text: string): string => text.trim().replace(/\s+/g, " ");

export function newLessonText(title: string): string {
  return `---\nlesson: ${LESSON_VERSION}\ntitle: ${oneLine(title)}\n---\n`;
}

function skeletonOf(experiment: Experiment, path: string): string {
  const code = (getAt(experiment, path) as string).trimEnd();
  const fence = (code.match(/`{3,}/g) ?? []).reduce(
    (longest, marks) => (marks.length < longest.length ? longest : `${marks}\``),
    "```",
  );
  return [`${fence}matlab skeleton ${path.replace(/\.code$/, "")}`, code, fence].join("\n");
}

/** Appends a step with a whole experiment, so that steps can be moved about afterwards. */
export function withStep(text: string, step: { title: string; prose: string; experiment: Experiment }): string {
  const paths = codePathsIn(step.experiment);
  const json = paths.reduce((each, path) => setAt(each, path, undefined), withoutDefaults(step.experiment));
  const block = [
    "```experiment",
    formatJson(json),
    "```",
    ...paths.map((path) => skeletonOf(step.experiment, path)),
  ].join("\n");
  return `${[text.trimEnd(), `## ${oneLine(step.title)}`, block, step.prose.trim()].filter(Boolean).join("\n\n")}\n`;
}
