import type { Task } from "../../numerics/task.ts";
import { isComment, splitCells, type Separator } from "../cells.ts";
import type { Lines } from "../lines.ts";
import { isNumeric, whyNoNumber } from "../numbers.ts";
import { quote } from "../text.ts";

export interface Row {
  readonly cells: string[];
  readonly line: number;
}

/** What the first lines of a table show. */
export interface Layout {
  separator: Separator;
  /** The first rows of numbers, which have been read. */
  sample: Row[];
  /** Whether they are all of its rows. */
  isWhole: boolean;
  /** The cells of each heading. */
  headings: string[][];
  /** Those of the last, if they surely stand above the columns. Words between spaces may be a title. */
  columnNames: string[];
  /** The words of the comment above the numbers. */
  comment: string[];
  /** Whether each row begins with a label. */
  hasLabels: boolean;
  title?: string;
  notes: string[];
}

export const ROW_NAME = /^(?:i|rows?)(?:[ _]?i(?:nd(?:ex)?|dx?))?$/i;
export const COLUMN_NAME = /^(?:j|col(?:umn)?s?)(?:[ _]?i(?:nd(?:ex)?|dx?))?$/i;

const SAMPLE_LINES = 40;
const SAMPLE_CHARACTERS = 2 ** 16;

/** `wordsAlone` is the error for a file that starts with no numbers, if it is not meant to hold a matrix. */
export function* readLayout(lines: Lines, wantsVector: boolean, wordsAlone?: string): Task<Layout> {
  const texts: { text: string; line: number }[] = [];
  let [comment, size, isWhole] = ["", 0, false];
  for (let text; texts.length < SAMPLE_LINES && (size < SAMPLE_CHARACTERS || texts.length < 4);) {
    text = yield* lines.next();
    isWhole = text === undefined;
    if (text === undefined) break;
    if (!isComment(text)) {
      if (!/^(?:[\s,;"]*|"?sep=.?"?\s*)$/i.test(text)) texts.push({ text, line: lines.number });
      size += text.length;
    } else if (texts.length === 0) comment = text.slice(0, 200);
  }
  if (texts.length === 0) throw lines.error("There are no numbers to read.", 0);

  const starts = texts.map(({ text }) => text.slice(0, 1000));
  const separator = chooseSeparator(starts, wantsVector);
  const isOneRowOrColumn = texts.length === 1 || starts.every((text) => !/;\s*\S/.test(text));
  if (!wantsVector && isOneRowOrColumn && /^-?\d+,\d+(?:;-?\d+,\d+)+;?$/.test(starts.join("").replace(/\s/g, ""))) {
    const cause = "It is ambiguous whether the commas separate columns or decimals.";
    throw lines.error(`${cause} Put the matrix in brackets, and write decimals with a point.`, texts[0].line);
  }
  const rows: Row[] = [];
  for (const { text, line } of texts) {
    rows.push({ cells: splitCells(text, separator), line });
    yield;
  }
  const width = rows.findLast(({ cells }) => cells.slice(0, 9).some(isNumeric))?.cells.length;
  if (width === undefined) {
    const cause = whyNoNumber(rows[0].cells.find(Boolean) ?? "");
    throw lines.error(
      wordsAlone ??
        `${cause} The lab reads tables, [1 2; 3 4], Matrix Market and the files of MATLAB, Octave, NumPy, PETSc and FreeFEM.`,
      rows[0].line,
    );
  }
  let first = Math.max(
    0,
    rows.findIndex(({ cells }) => !isHeading(cells, width)),
  );
  const labelsFrom = (row: number): string[] => rows.slice(row).map(({ cells }) => cells[0] ?? "");
  if (numbersColumns(rows[first].cells, labelsFrom(first + 1), width) || isQuotedHeading(starts.slice(first))) first++;
  const headings = rows.slice(0, first).map(({ cells }) => cells);
  const [labels, names] = [labelsFrom(first), headings.at(-1) ?? []];
  const isShort = names.length === width - 1;
  // The heading is the wider if the last columns are empty.
  const hasCorner =
    headings.some((cells) => cells.length >= width && cells[0] === "" && cells[1] !== "") ||
    (isShort && areNamesOfR(names));
  const areQuoted = starts.slice(first).every((text) => QUOTED_LABEL.test(text)) && areDistinct(labels);
  const hasLabels =
    width > 1 &&
    (areQuoted || (areWords(labels) ? labels.length > 1 || hasCorner : hasCorner && areRowNumbers(labels)));
  // R writes no heading above the rows' names.
  if (hasLabels && isShort) names.unshift("");
  const columnNames = separator !== " " || /\S\t/.test(starts[first - 1] ?? "") ? names : [];

  const notes = texts.slice(0, first).map(({ text, line }) => `Line ${line} was skipped as a heading: ${quote(text)}.`);
  if (hasLabels) notes.push("The first column was skipped as the rows' labels.");
  const title = first > 0 && headings[0].length !== width ? headings[0].join(" ").trim().slice(0, 200) : undefined;
  const words = comment.match(/[^\s,;#%/]+/g) ?? [];
  const sample = rows.slice(first);
  return { separator, sample, isWhole, headings, columnNames, comment: words, hasLabels, title, notes };
}

/** Whether a row counts the columns above labelled rows: after an empty corner in pandas, and without one in R. */
function numbersColumns(cells: string[], labels: string[], width: number): boolean {
  const hasCorner = cells[0] === "";
  if (!isCounting(cells.slice(hasCorner ? 1 : 0, 100)) || !(hasCorner || cells.length === width - 1)) return false;
  return isCounting(labels) || areWords(labels);
}

/** R quotes names and never numbers. Others quote all cells, or those with a decimal comma. */
const QUOTED_LABEL = /^\s*"(?![-+]?\d*[.,]\d)[^"]+"[\s,;]+[^\s,;"]/;

function isQuotedHeading([line, below]: string[]): boolean {
  const isAllQuoted = /^(?:\s*"\d*"[,;]?)+\s*(?:"\d*)?$/.test(line);
  return isAllQuoted && below !== undefined && /\d/.test(below.replace(/"[^"]*("|$)/g, ""));
}

/** The names that R gives to columns and to a vector, or those of triplets. */
function areNamesOfR(names: string[]): boolean {
  const areOfTriplets = names.length > 2 && ROW_NAME.test(names[0]) && COLUMN_NAME.test(names[1]);
  return areOfTriplets || isCounting(names) || names.every((name) => /^(?:[VX]\d+|x)$/.test(name));
}

const areDistinct = (cells: string[]): boolean => new Set(cells).size === cells.length;

/** The rows of a data frame keep their numbers when it is filtered or sorted. */
export function areRowNumbers(cells: string[]): boolean {
  return cells.length > 0 && cells.every((cell) => /^\d+(?:[.,]0+)?$/.test(cell)) && areDistinct(cells);
}

/** The separator that makes the most numbers and the least else. */
function chooseSeparator(starts: string[], wantsVector: boolean): Separator {
  // 1,5 above 2 or 0,05 cannot be two columns of whole numbers.
  const data = starts.map((text) => text.trim()).filter((text) => !isWord(text));
  const isColumn = data.length > 1 && data.every(isNumeric) && data.some((text) => /^[^,]*$|,0\d|^-0,/.test(text));
  if (wantsVector && isColumn) return " ";
  const score = (separator: Separator): number =>
    starts.reduce((sum, text) => {
      const cells = splitCells(text, separator).filter(Boolean).slice(0, 50);
      return sum + cells.filter(isNumeric).length ** 2 / (cells.length || 1);
    }, 0);
  const separators = [" ", ";", ","] as const;
  const scores = separators.map(score);
  return separators[scores.indexOf(Math.max(...scores))];
}

/** A mistyped row of numbers must not pass for a heading, or it would be dropped. */
function isHeading(cells: string[], width: number): boolean {
  const filled = cells.slice(0, 100).filter(Boolean);
  if (filled.length > 0 && !isWord(filled[0])) return false;
  const numbers = filled.filter(isNumeric).length;
  if (width === 1) return !filled.some((cell) => isNumeric(cell) && /[.,]/.test(cell));
  return 2 * numbers < filled.length || (cells.length !== width && numbers < width - 1);
}

/** Text, such as "Load", "2D" or the "-" in a row of units, as against a mistyped number. */
function isWord(cell: string): boolean {
  if (cell === "" || isNumeric(cell)) return false;
  return !/^[.,+-]*\d/.test(cell) || /\p{L}{3}|^\dD$/u.test(cell.slice(0, 99));
}

function areWords(cells: string[]): boolean {
  return cells.length > 0 && cells.every((cell) => isWord(cell) && /^\p{L}/u.test(cell));
}

/** 0, 1, 2, … or 1, 2, 3, … */
export function isCounting(cells: string[]): boolean {
  return cells.length > 0 && [0, 1].some((base) => cells.every((cell, k) => cell === String(base + k)));
}
