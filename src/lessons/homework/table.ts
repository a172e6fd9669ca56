import type { Table } from "../../experiment/csv.ts";
import type { Lesson } from "../lesson.ts";
import type { Row, StepMark } from "./marking.ts";

/** Empty for a step that asks for nothing. */
export function markInWords({ prediction, challenge }: StepMark): string {
  return [prediction, challenge].filter(Boolean).join(" + ");
}

export function totalsOf(steps: readonly StepMark[]): { solved: number; right: number } {
  return {
    solved: steps.filter(({ challenge }) => challenge === "solved").length,
    right: steps.filter(({ prediction }) => prediction === "right").length,
  };
}

export function reasonsOf(steps: readonly StepMark[] = []): string[] {
  return steps.flatMap(({ reasons }, i) => (reasons.length > 0 ? `Step ${i + 1}: ${reasons.join(" ")}` : []));
}

/** A row for each file, and a column for each step. */
export function tableOf({ titles }: Lesson, rows: readonly Row[]): Table {
  return [
    ["file", "name", ...titles.map((title, i) => `${i + 1}. ${title}`), "solved", "right", "message", "reasons"],
    ...rows.map(({ file, name, steps, messages }) => {
      const totals = steps && totalsOf(steps);
      const marks = titles.map((_, i) => steps && markInWords(steps[i]));
      return [file, name, ...marks, totals?.solved, totals?.right, messages.join(" "), reasonsOf(steps).join(" ")];
    }),
  ];
}
