// The copy of a lesson that a teacher hands out.
import { isSame } from "../../experiment/experiment.ts";
import { getAt } from "../../experiment/paths.ts";
import { fingerprintOf } from "../../experiment/running/files.ts";
import type { Lesson } from "../lesson.ts";
import type { Passage } from "../outline.ts";
import { withFigures } from "../prose.ts";
import { anatomyOf } from "../read.ts";

/**
 * Without ticks, explanations, the solutions of challenges, and blocks of figures, which name those solutions. A figure
 * that the remaining text quotes is written into it.
 */
export function withoutAnswers(lesson: Lesson): string {
  if (lesson.isWithoutAnswers) return lesson.text;
  const { lines, end, outlines, figures } = anatomyOf(lesson);
  const copy: (string | undefined)[] = [...lines];
  const remove = ({ line, lines: inner }: Passage, closing: number): unknown =>
    copy.fill(undefined, line - 1, line + inner.length + closing);
  for (const { opening, parts, blocks, scripts } of outlines) {
    const { Explain, ...others } = parts;
    for (const passage of [opening, ...Object.values(others)]) {
      const text = passage.lines.join("\n");
      // A passage has blank lines in the place of its blocks.
      (withFigures(text, figures) ?? text).split("\n").forEach((filled, i) => {
        if (filled)
          copy[passage.line + i] = passage === parts.Predict ? filled.replace(/^(\s*[-*+]\s+)\[x\]/i, "$1[ ]") : filled;
      });
    }
    if (Explain) remove(Explain, 0);
    // A block may stand in any part.
    for (const block of [...Object.values(blocks), ...scripts]) {
      const isAnswer =
        block === blocks.figures || (block === blocks.move && parts.Challenge) || getAt(block, "role") === "solution";
      if (isAnswer) remove(block, 1);
      else for (let i = block.line - 1; i <= block.line + block.lines.length; i++) copy[i] = lines[i];
    }
  }
  copy[end - 1] = `answers: withheld\n${lines[end - 1]}`;
  // What has gone leaves no gap.
  const kept = copy.filter(
    (line, i) => line !== undefined && (line.trim() || copy[i - 1] !== undefined || lines[i - 1] === undefined),
  );
  return `${kept.join("\n").trimEnd()}\n`;
}

const HEADER = /---[^]*?^\s*---\s*$/m;

/** Of the steps as a student sees them. So it is the same for a lesson and its copy without answers, however either was saved. */
export function editionOf(lesson: Lesson): string {
  return fingerprintOf(withoutAnswers(lesson).replace(HEADER, "").normalize().replace(/\s+/g, "")).slice(0, 16);
}

/** Where that copy still gives a solution away, since another step begins with it. */
export function leaksIn({ titles, stepAt }: Lesson): string[] {
  const steps = titles.slice(0, MOST_COMPARED).map((_, i) => stepAt(i).step);
  return steps.flatMap((step, i) => {
    const paths =
      step?.goals && step.move ? Object.keys(step.move.changes).filter((path) => !path.startsWith("view")) : [];
    const hasSolution = (other: typeof step): boolean =>
      paths.every((path) => isSame(getAt(other?.experiment, path), getAt(step!.move!.experiment, path)));
    const at = paths.length > 0 ? steps.findIndex((other) => other && hasSolution(other)) : -1;
    return at < 0 ? [] : `Step ${at + 1} begins with the settings that solve step ${i + 1}.`;
  });
}

const MOST_COMPARED = 100;
