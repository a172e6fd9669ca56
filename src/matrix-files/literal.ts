import { plural } from "../numerics/format.ts";
import type { Task } from "../numerics/task.ts";
import { isComment, NumberReader } from "./cells.ts";
import { Entries, type MatrixFile } from "./entries.ts";
import { NUMBERS_PER_PAUSE, type Lines } from "./lines.ts";
import { isNumeric, whyNoNumber } from "./numbers.ts";
import { quote } from "./text.ts";

const OPENING = /(?:^|[=(*\s-])[[{]\s*(?:$|[[\]{%#]|\.\.\.|\(?[+-]?(?:\.?\d|nan|inf))/i;
const BEFORE = /^(?:>+ ?)?(?:[\w.]+ ?= ?)?(?:(?:\w+\.)*(?:array|asarray|matrix|tensor|sparse|cs[rc]_\w+) ?\( ?)*$/;
const AFTER = /^(?:,dtype=['"]?(?:\w+\.)?\w\w+['"]?|[,)])*(\.T|\.'|')?\)*;?$/;
const REAL = String.raw`[+-]?[\d.]{1,40}(?:[de][+-]?\d+)?`;
const TOKEN = new RegExp(
  // 1 + 2i and (1+2j) are one number each. As in MATLAB, 1 +2i is two.
  String.raw`${REAL} +[+-] +(?:${REAL})?(?:im|[ij])\b|\([^()[\]{},;]{1,99}\)|\.\.\.|[[\]{},;%#]|[^\s[\]{},;%#]+`,
  "gi",
);

export function isLiteral(preview: string[]): boolean {
  const lines = preview.filter((line) => !isComment(line));
  return lines.slice(0, 8).some((line) => OPENING.test(line)) || lines.slice(0, 1).some(hasBareRows);
}

/** 2 -1; -1 2 has rows without brackets, while 1,5; 2,5 is a row of a table. */
function hasBareRows(line: string): boolean {
  const parts = line.split(";").map((part) => part.trim());
  const isRow = (part: string): boolean => !isNumeric(part) && part.split(/[\s,]+/).every(isNumeric);
  return parts.length > 1 && parts.some(isRow);
}

/** MATLAB's [2 -1; -1 2], with or without the brackets, and NumPy's nested lists as typed or printed. */
export function* readLiteral(lines: Lines, wantsVector: boolean): Task<MatrixFile> {
  const notes: string[] = [];
  const { first, isBare } = yield* readOpening(lines, notes);
  const numbers = new NumberReader(lines);
  const entries = new Entries(lines);
  let [rows, cols, length, depth] = [0, 0, 0, isBare ? 1 : 0];
  let [isNested, isFlat, hasTightComma, hasSpace] = [false, false, false, false];
  let isPrinted = false;
  let previous = "[";
  let after: string | undefined;

  const endRow = (): void => {
    if (length === 0) return;
    if (hasTightComma && hasSpace) {
      throw lines.error(
        "Commas and spaces both separate numbers here, which is ambiguous. Write decimals with a point.",
      );
    }
    if (rows > 0 && length !== cols) {
      throw lines.error(`Row ${rows + 1} has ${plural(length, "number")}, but row 1 has ${cols}.`);
    }
    entries.checkSize(++rows, (cols = length));
    [length, hasTightComma, hasSpace] = [0, false, false];
  };

  let line: string | undefined = first;
  for (; line !== undefined; line = yield* lines.next()) {
    const unpadded = unpad(line, isPrinted);
    isPrinted ||= unpadded !== undefined;
    line = unpadded ?? line;
    let [goesOn, count] = [false, 0];
    for (const { 0: token, index } of line.matchAll(TOKEN)) {
      if (++count % NUMBERS_PER_PAUSE === 0) yield;
      if (token === "%" || token === "#") {
        // 5% and #N/A are faulty numbers, not comments.
        const around = line.slice(Math.max(0, index - 1), index + 9);
        const faulty = /^[\d.]%|#\w+[/!?][\w!]*/.exec(around);
        if (faulty) throw lines.error(whyNoNumber(faulty[0]));
        break;
      }
      if (token === "...") {
        goesOn = true;
        if (!isNested && /^\s*(?:%|$)/.test(line.slice(index + 3))) break;
        throw lines.error("“...” stands for entries that were left out in printing. Save the whole matrix to a file.");
      }
      if (token === "[" || token === "{") {
        if (++depth > 2) throw lines.error("The brackets are nested more than two deep.");
        isNested ||= depth === 2;
      } else if (token === "]" || token === "}") {
        if (isBare && depth === 1) throw lines.error(`${quote(token)} closes no bracket.`);
        if (depth === 2 && length === 0) throw lines.error(`Row ${rows + 1} is empty.`);
        endRow();
        if (--depth === 0) after = codeIn(line.slice(index + 1));
        if (depth === 0) break;
      } else if (token === ";") {
        if (depth === 2) throw lines.error("Blocks within a matrix are not read. Write it out row by row.");
        endRow();
      } else if (token === ",") {
        if (",;[{".includes(previous)) throw lines.error("A number is missing before a comma.");
        hasTightComma ||= /^\d,\d/.test(line.slice(index - 1, index + 2));
      } else {
        const re = numbers.read(token);
        if (re !== 0 || numbers.im !== 0) entries.add(rows, length, re, numbers.im);
        hasSpace ||= length > 0 && previous !== ",";
        isFlat ||= depth === 1;
        if (++length % NUMBERS_PER_PAUSE === 0) entries.checkSize(rows + 1, length);
      }
      if (isFlat && isNested) throw lines.error("Some numbers stand outside the brackets of the rows.");
      previous = token;
    }
    // A line's end closes a row in MATLAB, but NumPy wraps a long vector.
    const isWrapped = wantsVector && (previous === "," || (length > 1 && line.length > 50));
    if (depth === 1 && !goesOn && !isWrapped) endRow();
    if (after !== undefined) break;
  }
  if (after === undefined && (!isBare || depth > 1)) throw lines.error("A closing bracket is missing.");
  endRow();
  if (rows === 0) throw lines.error("There are no numbers between the brackets.");

  const turn = yield* readClosing(lines, after ?? "");
  if (turn) {
    [rows, cols] = [cols, rows];
    yield* entries.edit((block) => {
      [block.i, block.j] = [block.j, block.i];
      if (turn === "'") block.im = block.im?.map((part) => 0 - part);
    });
  }
  return { matrix: yield* entries.toCsr(rows, cols, notes), format: isNested ? "NumPy" : "MATLAB", notes };
}

/** NumPy prints [1. +2.j 1.5+2.j] with padding inside a number. That shows in all entries being complex then. */
function unpad(line: string, isPrinted: boolean): string | undefined {
  if (line.length > 1e5 || !line.includes("j") || line.includes(";")) return undefined;
  const joined = line.replace(/(?<=\.\d{0,20}) +(?=[+-]\d+\.[\de+-]*j)/g, "");
  const cells = joined.split("]", 1)[0].match(/[^\s,[]+/g) ?? [];
  const isSure = isPrinted || cells.length > 1 || line.startsWith("[[");
  return isSure && cells.every((cell) => cell.endsWith("j") && /[\d.][+-]/.test(cell)) ? joined : undefined;
}

/** Passes over a title, imports and `A = np.array(`, and returns the rest of the line with the first bracket. */
function* readOpening(lines: Lines, notes: string[]): Task<{ first: string; isBare: boolean }> {
  let before = "";
  for (let line; (line = yield* lines.next()) !== undefined;) {
    if (isComment(line) || /^\s*(?:import|from) /.test(line)) continue;
    const start = line.slice(0, 1000);
    if (!before && !/[[{]/.test(start) && hasBareRows(start)) return { first: line, isBare: true };
    const at = OPENING.test(start) ? start.search(/[[{]/) : -1;
    if (at < 0 && !before && /^\s*\p{L}[^=*]*$/u.test(start) && !/\(\s*$/.test(start)) {
      notes.push(`Line ${lines.number} was skipped as a heading: ${quote(start.trim())}.`);
      continue;
    }
    before = `${before}${at < 0 ? start : start.slice(0, at)}`.replace(/\s+/g, " ").trimStart();
    if (!BEFORE.test(before)) throw lines.error(`${quote(before.trim())} stands before the bracket. ${NO_FORMULAS}`);
    if (at >= 0) return { first: line.slice(at), isBare: false };
  }
  throw lines.error("An opening bracket is missing.");
}

/** Checks what follows the last bracket, and returns its transpose sign if it has one. */
function* readClosing(lines: Lines, rest: string): Task<string | undefined> {
  for (let after = rest; ;) {
    const match = after.length < 200 && AFTER.exec(after);
    if (!match) throw lines.error(`${quote(after)} follows the closing bracket. ${NO_FORMULAS}`);
    const line = yield* lines.next();
    if (line === undefined) return match[1];
    after += codeIn(line);
  }
}

const NO_FORMULAS = "One matrix of plain numbers is read, and no formula.";

function codeIn(text: string): string {
  return text.split(/[%#]/, 1)[0].replace(/\s+/g, "");
}
