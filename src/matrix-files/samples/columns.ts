// What the columns of a table of samples are, as its first lines show, and which is the label.
import { plural } from "../../numerics/format.ts";
import type { Lines } from "../lines.ts";
import { Ambiguity } from "../readings.ts";
import { areRowNumbers, isCounting, type Layout, type Row } from "../tables/layout.ts";
import { quote } from "../text.ts";
import { isText } from "./collector.ts";

export interface Column {
  /** From 0, as it stands in the file. */
  readonly index: number;
  readonly name: string;
  readonly hasWords: boolean;
  /** It names or numbers the rows, and is no feature. */
  readonly isKey: boolean;
}

export interface Head {
  readonly columns: readonly Column[];
  /** The first rows of data, which have been read. */
  readonly rows: readonly Row[];
  readonly width: number;
}

export const LABEL_NAME = /^(?:y|labels?|class|target|outcome|response)$/i;
const KEY_NAME = /^(?:id|index|row ?names?|unnamed: 0|.+[ _]id)$/i;

export function titleOf({ index, name }: Column): string {
  return name ? quote(name) : `column ${index + 1}`;
}

/** Without the columns that are empty in these lines. */
export function headOf({ sample, headings, columnNames, comment, hasLabels }: Layout): Head {
  // pandas numbers the columns that have no name.
  const numbered = sample[0].cells.filter((cell) => cell !== "" && !isText(cell));
  const isNumbered =
    headings.every(({ length }) => length !== sample[0].cells.length) &&
    numbered[0] === "0" &&
    isCounting(numbered) &&
    (numbered.length > 3 || sample.slice(1).some(({ cells }) => /\d[.,]\d/.test(cells[1] ?? "")));
  const rows = isNumbered ? sample.slice(1) : sample;
  const widths = rows.map(({ cells }) => cells.length).sort((a, b) => a - b);
  const usual = widths[widths.length >> 1] ?? 0;
  // The last column may have a name and no values.
  const width = columnNames.length === usual + 1 && columnNames.every(Boolean) ? usual + 1 : usual;
  const fitting = [...(isNumbered ? [sample[0].cells] : []), ...headings, comment].filter(
    ({ length }) => length === width,
  );
  const names = fitting.find((cells) => new Set(cells).size === width) ?? fitting[0] ?? [];
  const columns = Array.from({ length: width }, (_, index) => {
    const [cells, name] = [rows.map((row) => row.cells[index] ?? ""), names.at(index) ?? ""];
    if (cells.every((cell) => cell === "") && !name) return [];
    const hasWords = 2 * cells.filter(isText).length > cells.length;
    const isDistinct = new Set(cells).size === cells.length && cells.length > 2;
    const isUnnamed = index === 0 && names.length > 0 && !name && (hasLabels || areRowNumbers(cells));
    const isKey = isDistinct && (isUnnamed || KEY_NAME.test(name) || (hasWords && index === 0));
    return { index, name, hasWords, isKey };
  });
  return { columns: columns.flat(), rows, width };
}

/** The column that the user names. */
export function columnCalled(wanted: string | number, columns: readonly Column[], lines: Lines): Column {
  const text = String(wanted).trim();
  const data = columns.filter(({ isKey }) => !isKey);
  const numbered = columns.filter(({ index }) => String(index + 1) === text);
  const found = [
    numbered,
    columns.filter(({ name }) => name === text),
    columns.filter(({ name }) => name.toLowerCase() === text.toLowerCase()),
    /^first$/i.test(text) ? data.slice(0, 1) : /^last$/i.test(text) ? data.slice(-1) : [],
  ].find(({ length }) => length > 0);
  if (found?.length === 1) return found[0];
  if (found)
    throw lines.error(`${plural(found.length, "column")} are called ${quote(text)}. Give the label's number.`, 0);
  const names = columns.filter(({ name }) => name).map(titleOf);
  const known =
    names.length > 0 ? `, or a name: ${names.slice(0, 12).join(", ")}${names.length > 12 ? ", …" : ""}` : "";
  throw lines.error(
    `There is no column ${quote(text)} for the label. Give “first”, “last”, a number from 1 to ${columns.at(-1)!.index + 1}${known}.`,
    0,
  );
}

const MOST_CHOICES = 8;

/** The one column with a name for a label, or with words; or else the one at either end that has two values. */
export function likelyLabel(
  columns: readonly Column[],
  isTwoValued: (column: Column) => boolean,
  lines: Lines,
): Column {
  const data = columns.filter(({ isKey }) => !isKey);
  if (data.length < 2) throw lines.error("A regression needs a column of labels, and at least one of features.", 0);
  const [first, last] = [data[0], data.at(-1)!];
  const named = data.filter(({ name }) => LABEL_NAME.test(name));
  // Beside x and z, y is a coordinate. Beside any other name for a label, it is a feature.
  const plain = named.filter(({ name }) => name.length > 1);
  const isCoordinate = data.some(({ name }) => /^z$/i.test(name));
  const worded = data.filter(({ hasWords }) => hasWords);
  const ends = [first, last].filter(isTwoValued);
  // Under a heading, a first column with two values is as often a feature, such as a patient's sex.
  const sure = [plain, isCoordinate ? [] : named, worded, ends[0] === first && first.name && !ends[1] ? [] : ends].find(
    ({ length }) => length > 0,
  );
  if (sure?.length === 1) return sure[0];
  const offered = [...new Set([...(sure ?? []), last, first, ...data])];
  const cause = sure
    ? `${titleOf(sure[0])} and ${titleOf(sure[1])} could both be it`
    : "no column is called “label”, “class”, “target” or “y”, and the last does not have just two values";
  throw new Ambiguity(
    lines.error(`It is not clear which column is the label: ${cause}.`, 0).message,
    'Say which with "label" in the problem, or on the page under “Label column”: a name, a number, "first" or "last".',
    offered.slice(0, MOST_CHOICES).map((column) => ({
      reading: String(column.index + 1),
      gives: `samples with their label in ${column.name ? `column ${column.index + 1}, ` : ""}${titleOf(column)}`,
    })),
  );
}
