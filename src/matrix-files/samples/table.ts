import { formatCount, plural } from "../../numerics/format.ts";
import { LIMITS } from "../../numerics/limits.ts";
import type { Samples } from "../../numerics/core/samples.ts";
import type { Task } from "../../numerics/task.ts";
import { isComment, splitCells } from "../cells.ts";
import type { Lines } from "../lines.ts";
import { isNumeric } from "../numbers.ts";
import { readLayout, type Row } from "../tables/layout.ts";
import { quote } from "../text.ts";
import { Collector, isText, Words } from "./collector.ts";
import { columnCalled, headOf, likelyLabel, titleOf, type Column } from "./columns.ts";

const WORDS_ALONE =
  "No sample with numbers was found. Under the heading, each sample needs a row with its label, and its features as numbers.";

/** A row for each sample. `label` names the column that is to be predicted. */
export function* readSampleTable(lines: Lines, label: string | number | undefined): Task<Samples> {
  const layout = yield* readLayout(lines, false, WORDS_ALONE);
  const [{ columns, rows, width }, collector] = [headOf(layout), new Collector(lines)];
  if (rows.length === 0) throw lines.error("There are no samples under the heading.", 0);
  if (columns.filter(({ isKey }) => !isKey).length > LIMITS.features + 1)
    throw collector.past(LIMITS.features, "features", rows[0].line);
  const named = label === undefined ? undefined : columnCalled(label, columns, lines);
  const used = columns.filter((column) => !column.isKey || column === named);
  const words = new Map(used.filter(({ hasWords }) => hasWords).map((column) => [column, new Words()]));
  const empty = [...Array(width).keys()].filter((k) => !columns.some(({ index }) => index === k));

  function valueIn(column: Column, cell: string, line: number): number {
    if (column.hasWords && isText(cell)) return words.get(column)!.numberOf(cell);
    if (cell === "" || cell === "?" || (/^[#n]/i.test(cell) && isNumeric(cell))) {
      const found = cell ? ` (${quote(cell)})` : "";
      throw lines.error(`A value is missing in ${titleOf(column)}${found}. Fill it in, or remove the row.`, line);
    }
    if (column.hasWords) throw lines.error(`${quote(cell)} is a number, but ${titleOf(column)} holds words.`, line);
    return collector.read(cell, line);
  }
  function take({ cells, line }: Row): void {
    if (cells.length === 0) return;
    // A row that ends in one empty cell has lost a value.
    if (cells.length > width || cells.length < width - 1)
      throw lines.error(`This row has ${plural(cells.length, "column")}, but others have ${formatCount(width)}.`, line);
    const stray = empty.find((k) => cells[k]);
    if (stray !== undefined)
      throw lines.error(`Column ${stray + 1} has a value here, but none in the first rows.`, line);
    for (const column of used) collector.add(column.index, valueIn(column, cells[column.index] ?? "", line), line);
    collector.endSample(line);
  }
  for (const row of rows) take(row);
  for (let text; (text = yield* lines.next()) !== undefined;)
    if (!isComment(text)) take({ cells: splitCells(text, layout.separator), line: lines.number });
  collector.numbers.finish(layout.separator === ";");

  const chosen = named ?? likelyLabel(columns, ({ index }) => collector.hasTwoValues(index), lines);
  const kept = used.filter((column) => column !== chosen);
  const worded = kept.find(({ hasWords }) => hasWords);
  if (worded) {
    throw lines.error(
      `Only the label may be words, and that is ${titleOf(chosen)}. But ${titleOf(worded)} holds words such as ${quote(words.get(worded)!.all[0])}. Write numbers for them, or remove the column.`,
      rows[0].line,
    );
  }
  const { features, notes } = yield* collector.features(
    kept.map(({ index }) => index),
    "Table",
    (k) => titleOf(columns.find(({ index }) => index === k)!),
  );
  const skipped = columns.filter((column) => !used.includes(column)).map(titleOf);
  if (rows[0].line > (chosen.name ? 2 : 1)) notes.push(`The first sample is in line ${formatCount(rows[0].line)}.`);
  if (skipped.length > 0) notes.push(`Skipped as the rows' names: ${skipped.join(", ")}.`);
  notes.push(`The label is ${titleOf(chosen)}.`);
  const labels = collector.column(chosen.index);
  return { features, notes, ...(words.get(chosen)?.sorted(labels) ?? { labels }) };
}
