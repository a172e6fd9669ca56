import { InputError } from "../numerics/errors.ts";
import type { Complex } from "../numerics/linalg/complex.ts";
import { quote } from "./text.ts";

/** A number, with what its spelling says about the decimal mark. A `doubtful` comma, as in 1,250, is read as one. */
export interface Reading extends Complex {
  readonly mark?: "point" | "comma" | "doubtful";
}

/** A real number typed into a field. */
export function parseNumber(text: string): number {
  const { re, im } = parseComplex(text);
  if (im !== 0) throw new InputError(`${quote(text.trim())} is complex, but a real number is needed here.`);
  return re;
}

/** A real or complex number typed into a field. */
export function parseComplex(text: string): Complex {
  const typed = text.trim();
  // Alone in a field, a space between groups of digits cannot separate two numbers.
  const reading = readNumber(typed.replace(/(?<=\d) (?=\d{3}(?!\d))/g, "'"));
  if (!reading) throw new InputError(whyNoNumber(typed));
  if (reading.mark === "doubtful") throw new InputError(whyDoubtful(typed));
  return { re: reading.re, im: reading.im };
}

/** A finite number in any of the spellings that docs/matrix-files.md lists, or undefined. */
export function readNumber(text: string): Reading | undefined {
  const reading = readUnchecked(text);
  return reading && Number.isFinite(reading.re) && Number.isFinite(reading.im) ? reading : undefined;
}

/** NaN, ∞, and what spreadsheets and R write for a value that they lack. */
const NOT_FINITE = /^[+-]?(?:nan(?:\(\w*\))?|inf(?:inity)?|∞|n\/?a|null|none|#n\/a|#nv|#[\w/]+[!?]|1\.#\w+)$/i;

/** Whether the text stands where a number would, be it finite or not. */
export function isNumeric(text: string): boolean {
  return readUnchecked(text) !== undefined || NOT_FINITE.test(plainCharacters(text));
}

export function whyNoNumber(text: string): string {
  if (text === "") return "A number is missing.";
  if (NOT_FINITE.test(plainCharacters(text))) return `${quote(text)} is not a finite number.`;
  if (readUnchecked(text)) return `${quote(text)} is not a finite number in double precision, which ends at 1.8e308.`;
  return `${quote(text)} is not a number.`;
}

export function whyDoubtful(text: string): string {
  const [grouped, decimal] = ["", "."].map((mark) => quote(text.replaceAll(",", mark)));
  return `${quote(text)} is ambiguous: its comma may separate thousands or decimals. Write ${grouped} or ${decimal}.`;
}

/** Replaces typographic minus signs and full-width characters, and drops invisible ones. */
export function plainCharacters(text: string): string {
  if (!/[^\t -~]/.test(text)) return text;
  return text
    .replace(/[\u2010-\u2014\u2212\ufe63]/g, "-")
    .replace(/[\u200b-\u200f\u202a-\u202e\u2060\ufeff]/g, "")
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
}

/** Keeps the patterns below from backtracking at length. A double written out in full is shorter. */
const LONGEST_NUMBER = 1100;

function readUnchecked(text: string): Reading | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  const plain = plainCharacters(text).trim();
  // Only a complex number may stand in parentheses: a spreadsheet's (5) means −5.
  const body = /^\((.*)\)$/.exec(plain)?.[1].trim() ?? plain;
  const unit = /\s?\*?(?:[ij]|im)$/i.exec(body);
  if (!unit) return readFraction(plain);
  const terms = body.slice(0, unit.index).replace(/([+-])\s+/g, "$1");
  const split = /(?<![de^])[+-](?:[^+-]|(?<=[de^])[+-])*$/i.exec(terms)?.index ?? 0;
  const real = split === 0 ? { re: 0, im: 0 } : readReal(terms.slice(0, split).trim().replace(/\+$/, ""));
  const coefficient = terms.slice(split);
  // A lone i or j is the heading of a column.
  if (terms === "") return undefined;
  const imaginary = readReal(/^[+-]$/.test(coefficient) ? `${coefficient}1` : coefficient);
  return real && imaginary && combine(real, imaginary, real.re, imaginary.re);
}

function readFraction(text: string): Reading | undefined {
  const [top, bottom, ...rest] = text.split("/").map((part) => readReal(part.trim()));
  if (!text.includes("/")) return top;
  return top && bottom && rest.length === 0 ? combine(top, bottom, top.re / bottom.re, 0) : undefined;
}

function combine(first: Reading, second: Reading, re: number, im: number): Reading | undefined {
  const marks = [first.mark, second.mark];
  if (!marks.includes("point")) return { re, im, mark: marks.includes("comma") ? "comma" : (marks[0] ?? marks[1]) };
  return marks.every((mark) => mark === "point" || !mark) ? { re, im, mark: "point" } : undefined;
}

const GROUP_SPACE = "['’_\u00a0\u2009\u202f]";
const DIGITS = new RegExp(`^([+-]?)((?:[\\d.,]|${GROUP_SPACE})+)(?:[de]([+-]?\\d+))?$`, "i");
const GROUPED = new RegExp(`^[1-9]\\d{0,2}([.,]|${GROUP_SPACE})\\d{3}(?:\\1\\d{3})*(?:(?!\\1)([.,])\\d*)?$`);

function readReal(text: string): Reading | undefined {
  const match = DIGITS.exec(withExponentLetter(text));
  if (!match) return undefined;
  const [, sign, digits, exponent] = match;
  const value = (plain: string): number => Number(`${sign}${plain.replace(",", ".")}e${exponent ?? 0}`);
  if (/^(?:\d+(?:[.,]\d*)?|[.]\d+)$/.test(digits)) {
    const isDoubtful = exponent === undefined && /^[1-9]\d{0,2},\d{3}$/.test(digits);
    if (digits.endsWith(",")) return undefined;
    return { re: value(digits), im: 0, mark: isDoubtful ? "doubtful" : markIn(digits) };
  }
  const grouped = GROUPED.exec(digits);
  if (!grouped) return undefined;
  const impliedMark = grouped[1] === "," ? "." : grouped[1] === "." ? "," : "";
  return { re: value(digits.replaceAll(grouped[1], "")), im: 0, mark: markIn(grouped[2] ?? impliedMark) };
}

function markIn(digits: string): Reading["mark"] {
  return digits.includes(".") ? "point" : digits.includes(",") ? "comma" : undefined;
}

/** 2×10^3 and 2·10³ become 2e3, and 10⁻⁶ becomes 1e-6. */
function withExponentLetter(text: string): string {
  if (!/[\^⁰¹²³⁴-⁹]/.test(text)) return text;
  return text
    .replace(/[⁺⁻]?[⁰¹²³⁴-⁹]+$/, (power) => `^${plainCharacters(power.normalize("NFKC"))}`)
    .replace(/^([+-]?)10\^/, "$11e")
    .replace(/ ?[×x*·] ?10\^/, "e");
}
