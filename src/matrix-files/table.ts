import { formatCount, plural } from "../numerics/format.ts";
import { LIMITS } from "../numerics/limits.ts";
import { extent } from "../numerics/linalg/values.ts";
import type { Task } from "../numerics/task.ts";
import { isComment, NumberReader, splitCells } from "./cells.ts";
import { Entries, type MatrixFile } from "./entries.ts";
import { isCounting, readLayout, type Layout, type Row } from "./layout.ts";
import { NUMBERS_PER_PAUSE, type Lines } from "./lines.ts";
import { readNumber } from "./numbers.ts";
import { quote } from "./text.ts";

const REMEDY = "For triplets, put the heading “i j value” above them. For a dense matrix, put it in [ ].";

/** Rows of numbers: a dense matrix, or `i j value` triplets. docs/matrix-files.md says how the two are told apart. */
export function* readTable(lines: Lines, wantsVector: boolean): Task<MatrixFile> {
  const layout = yield* readLayout(lines, wantsVector);
  const table = new Table(lines, layout);
  const sample = table.width <= 4 ? layout.sample.map((row) => table.valuesOf(row)) : [];
  const named = namedColumns(table);
  const hasIndices = table.width === 3 && sample.every((cells) => isIndex(cells[0]) && isIndex(cells[1]));
  const isSquare = sample.length === 3;
  if (named || (hasIndices && !isSquare && sample.length > 1)) return yield* readTriplets(table, named, wantsVector);
  if (hasIndices && isSquare && spansSmallSquare(sample)) {
    layout.notes.push("The three rows were read as a dense matrix. For triplets, put “i j value” above them.");
  }
  if (wantsVector && layout.separator === "," && table.width === 2 && sample.length > 1) {
    const cause = "A vector is one row or one column, but the commas make two columns.";
    throw lines.error(`${cause} If they are decimal marks, write points instead.`, layout.sample[0].line);
  }
  return yield* readDense(table);
}

/** The rows of a table, each checked against the first. */
class Table {
  readonly numbers: NumberReader;
  readonly entries: Entries;
  /** How many numbers a row has. */
  readonly width: number;
  private readonly first: Row;
  private readonly start: number;
  private served = 0;

  constructor(
    readonly lines: Lines,
    readonly layout: Layout,
  ) {
    this.numbers = new NumberReader(lines);
    this.entries = new Entries(lines);
    this.first = layout.sample[0];
    this.start = layout.hasLabels ? 1 : 0;
    if (this.first.cells.length > LIMITS.unknowns + this.start) {
      throw lines.error(`The row is past the limit of ${formatCount(LIMITS.unknowns)} unknowns.`, this.first.line);
    }
    this.width = this.valuesOf(this.first).length;
    if (this.width === 0) throw lines.error("A number is missing.", this.first.line);
    const empty = this.first.cells.indexOf("", this.start);
    if (empty >= 0) layout.notes.push(`Empty columns were skipped, the first being column ${empty + 1}.`);
  }

  *next(): Task<Row | undefined> {
    let row = this.layout.sample.at(this.served++);
    while (!row?.cells.length) {
      const text = yield* this.lines.next();
      if (text === undefined) return undefined;
      if (!isComment(text)) row = { cells: splitCells(text, this.layout.separator), line: this.lines.number };
    }
    return { cells: this.valuesOf(row), line: row.line };
  }

  /** The cells with numbers. A column may be empty only from top to bottom. */
  valuesOf({ cells, line }: Row): string[] {
    const model = this.first.cells;
    let hasGaps = false;
    for (let k = this.start; k < Math.min(cells.length, model.length); k++) {
      if (cells[k] !== "" && model[k] !== "") continue;
      hasGaps = true;
      if (cells[k] === model[k] && this.layout.sample.length > 1) continue;
      throw this.lines.error(`Column ${k + 1} is empty. Write 0 for a zero.`, cells[k] ? this.first.line : line);
    }
    if (cells.length !== model.length) {
      // A stray word is the likelier cause, and the more useful to name.
      for (const row of [this.first, { cells, line }]) {
        for (const cell of row.cells.slice(this.start, 99)) if (cell) this.numbers.read(cell, row.line);
      }
      const counts = `${plural(cells.length, "column")}, but line ${this.first.line} has ${formatCount(model.length)}`;
      throw this.lines.error(`This row has ${counts}.`, line);
    }
    return hasGaps || this.start > 0 ? cells.slice(this.start).filter(Boolean) : cells;
  }

  *finish(rows: number, cols: number, format: string): Task<MatrixFile> {
    const { notes, title, separator } = this.layout;
    this.numbers.finish(separator === ";");
    return { matrix: yield* this.entries.toCsr(rows, cols, notes), format, title, notes };
  }
}

function* readDense(table: Table): Task<MatrixFile> {
  const { numbers, entries, width, layout } = table;
  let rows = 0;
  for (let row; (row = yield* table.next());) {
    if (++rows > LIMITS.unknowns) entries.checkSize(rows, width);
    for (let j = 0; j < width; j++) {
      if ((j + 1) % NUMBERS_PER_PAUSE === 0) yield;
      const re = numbers.read(row.cells[j], row.line);
      if (re !== 0 || numbers.im !== 0) entries.add(rows - 1, j, re, numbers.im);
    }
  }
  const file = yield* table.finish(rows, width, "Dense table");
  const [top] = layout.sample;
  const countsColumns = width > 1 && layout.separator !== " " && top.cells[0] === "0" && isCounting(top.cells);
  if (rows !== width + 1 || !countsColumns) return file;
  // pandas without its index: 0, 1, 2, … above a square matrix.
  const { rowStart, column, re, im } = file.matrix;
  const cut = rowStart[1];
  const rest = { column: column.subarray(cut), re: re.subarray(cut), im: im?.subarray(cut) };
  file.notes.push(`Line ${top.line} was skipped as the columns' numbers.`);
  return { ...file, matrix: { rows: width, cols: width, rowStart: rowStart.slice(1).map((at) => at - cut), ...rest } };
}

function* readTriplets(table: Table, named: number[] | undefined, wantsVector: boolean): Task<MatrixFile> {
  const { lines, numbers, entries, layout } = table;
  const [iAt, jAt, reAt, imAt] = named ?? [0, 1, 2];
  const greatest = [0, 0];
  const zeroLine = [0, 0];
  const readIndex = ({ cells, line }: Row, at: number, axis: number): number => {
    const index = numbers.whole(cells[at], axis === 0 ? "row index" : "column index", 0, Infinity, line);
    if (index > LIMITS.unknowns) {
      const cause = `The index ${formatCount(index)} is past the limit of ${formatCount(LIMITS.unknowns)} unknowns.`;
      throw lines.error(named ? cause : `${cause} ${REMEDY}`, line);
    }
    if (index > greatest[axis]) greatest[axis] = index;
    if (index === 0) zeroLine[axis] ||= line;
    return index;
  };
  for (let row; (row = yield* table.next());) {
    const [i, j] = [readIndex(row, iAt, 0), readIndex(row, jAt, 1)];
    if (imAt === undefined) entries.add(i, j, numbers.read(row.cells[reAt], row.line), numbers.im);
    else entries.add(i, j, numbers.real(row.cells[reAt], row.line), numbers.real(row.cells[imAt], row.line));
  }

  const base = zeroLine.some(Boolean) ? 0 : 1;
  const [rows, cols] = greatest.map((index) => index + 1 - base);
  const [top] = layout.sample;
  const isVector = rows === 1 || cols === 1;
  if (!named) {
    const [m, n, count] = table.valuesOf(top).map((cell) => readNumber(cell)?.re);
    if (m === greatest[0] && n === greatest[1] && count === entries.count - 1) {
      const remedy = "If it is the size, put a %%MatrixMarket header above it; if an entry, the heading “i j value”.";
      throw lines.error(`This line is ambiguous: it may be the matrix's size or an entry. ${remedy}`, top.line);
    }
    const mayBeHeading = entries.count === 4 && m === 0 && n === 1 && count === 2;
    if (wantsVector ? !isVector : rows !== cols || entries.count < rows || mayBeHeading) {
      const choices = `a dense ${formatCount(entries.count)} × 3 matrix, or triplets of a ${rows} × ${cols} one`;
      throw lines.error(`The three columns are ambiguous: they may be ${choices}. ${REMEDY}`, top.line);
    }
  }
  if (base === 0 && zeroLine.includes(0) && !isVector) {
    const cause = "Only one index column has a 0, so it is ambiguous whether indices count from 0 or from 1.";
    throw lines.error(`${cause} If from 0, add the entry “0 0 0”.`, Math.max(...zeroLine));
  }
  if (base === 1) {
    yield* entries.edit((block) => {
      for (const indices of [block.i, block.j]) for (let at = 0; at < indices.length; at++) indices[at]--;
    });
  }
  layout.notes.push(`The rows were read as triplets, with indices from ${base}. The largest indices give the size.`);
  if (entries.isTriangular && !isVector) layout.notes.push("All entries lie in one triangle. They were not mirrored.");
  return yield* table.finish(rows, cols, "Triplets");
}

/** Whether three rows would also make sense as triplets. */
function spansSmallSquare(sample: string[][]): boolean {
  const [i, j] = [0, 1].map((k) => extent(sample.map((cells) => readNumber(cells[k])?.re ?? 0)));
  return i[0] === j[0] && i[1] === j[1] && i[0] <= 1 && i[1] > i[0] && i[1] <= i[0] + 2;
}

function isIndex(cell: string): boolean {
  const reading = readNumber(cell);
  return reading?.im === 0 && Number.isInteger(reading.re) && reading.re >= 0;
}

const ROW_NAME = /^(?:i|rows?)(?:[ _]?i(?:nd(?:ex)?|dx?))?$/i;
const COLUMN_NAME = /^(?:j|col(?:umn)?s?)(?:[ _]?i(?:nd(?:ex)?|dx?))?$/i;
const VALUE_NAME = /^(?:val(?:ue)?s?|data|entry|re(?:al)?)$/i;

/** Where a heading puts the row, the column, the value and perhaps its imaginary part. */
function namedColumns({ lines, layout, width }: Table): number[] | undefined {
  for (const heading of layout.headings) {
    const names = heading.slice(layout.hasLabels ? 1 : 0).filter(Boolean);
    const find = (pattern: RegExp): number => names.findIndex((name) => pattern.test(name));
    const [i, j, im] = [find(ROW_NAME), find(COLUMN_NAME), find(/^im(?:ag(?:inary)?)?$/i)];
    if (i < 0 || j < 0) continue;
    // The last of the headings is a comment, which may speak of rows and columns in any sense.
    if (width === 2 && names.length <= 3 && heading !== layout.headings.at(-1))
      throw lines.error("The heading is that of triplets, but their values are missing.", layout.sample[0].line);
    if (names.length !== width || find(/^k$/i) >= 0) continue;
    const parts = im >= 0 && width > 3 ? [im] : [];
    const others = [...names.keys()].filter((at) => ![i, j, ...parts].includes(at));
    const re = others.length === 1 ? others[0] : find(VALUE_NAME);
    if (re < 0) continue;
    const skipped = others.filter((at) => at !== re);
    if (skipped.length > 0)
      layout.notes.push(`Other columns were skipped, the first being ${quote(names[skipped[0]])}.`);
    return [i, j, re, ...parts];
  }
  return undefined;
}
