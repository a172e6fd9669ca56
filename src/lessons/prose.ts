import { suggest } from "../experiment/schema/fields.ts";
import { quote } from "../matrix-files/text.ts";
import { formatCount } from "../numerics/format.ts";
import { COURSE } from "./chapters.ts";
import { faultOfFormula } from "./formulas.ts";
import type { Prediction, Prose } from "./lesson.ts";
import { FIGURE_NAME, isSafeLink, parseMarkdown, textOf, type Piece } from "./markdown.ts";
import type { Passage, Report } from "./outline.ts";

/** The values of a lesson's figures, by name. */
export type Quotable = ReadonlyMap<string, string>;

const QUOTE = String.raw`\{\{\s*(${FIGURE_NAME})\s*\}\}`;
const QUOTE_OR_DOLLARS = new RegExp(String.raw`${QUOTE}|(?<!\\)\$\$?`, "g");
const LONGEST_PASSAGE = 10_000;
const MOST_CHOICES = 100;

function typeset(value: string): string {
  return (/^-?\d+$/.test(value) ? formatCount(Number(value)) : value).replaceAll("-", "−");
}

/** Nothing, if it grows too long. */
export function withFigures(source: string, figures: Quotable): string | undefined {
  let [isInFormula, filled] = [false, 0];
  const text = source.replace(QUOTE_OR_DOLLARS, (whole, name: string | undefined) => {
    if (name === undefined) isInFormula = !isInFormula;
    if (name === undefined || !figures.has(name) || filled > LONGEST_PASSAGE) return whole;
    // TeX would set a space after the comma between thousands.
    const value = typeset(figures.get(name)!).replaceAll(",", isInFormula ? "{,}" : ",");
    filled += value.length;
    return value;
  });
  return text.trim().length > LONGEST_PASSAGE ? undefined : text;
}

const asTyped = (text: string): Prose => [{ type: "text", line: 0, text, children: [] }];

export function readProse({ line, lines }: Passage, figures: Quotable, { complain, doubt }: Report): Prose {
  const first = Math.max(
    0,
    lines.findIndex((each) => each.trim()),
  );
  const text = withFigures(lines.slice(first).join("\n").trimEnd(), figures);
  if (text === undefined)
    return complain(line, `This text has over ${formatCount(LONGEST_PASSAGE)} characters. Split it into steps.`) ?? [];
  function checked(piece: Piece): Piece {
    const isTex = piece.type === "formula" || piece.type === "display";
    const broken = isTex && faultOfFormula(piece.text, piece.type === "display");
    const fault = broken ? `This formula cannot be typeset. ${broken}` : faultOf(piece, figures);
    if (fault) doubt(line + 1 + first + piece.line, fault);
    return { ...piece, type: broken ? "code_inline" : piece.type, children: piece.children.map(checked) };
  }
  return (
    parseMarkdown(text)?.map(checked) ??
    doubt(line, "This text is nested too deep, or its table is too large. It is shown as it is typed.") ??
    asTyped(text)
  );
}

const OPEN_FORMULA = "A formula needs a $ at each end, with no space just inside. For a dollar sign, write \\$.";

function faultOf({ type, text, href, children }: Piece, figures: Quotable): string | undefined {
  if (type === "image") return "A lesson cannot load pictures. Link to it instead.";
  if (href !== undefined) return href === `mailto:${textOf(children)}` ? undefined : faultOfLink(href);
  // A backslash before a letter escapes nothing, and is TeX.
  if (type === "text_special") return /^\\[a-z]/.test(text) ? OPEN_FORMULA : undefined;
  if (type === "text") return faultOfWords(text, figures);
  if (type !== "formula" && type !== "display") return undefined;
  // After a command, a sign of a power or another argument, double braces are TeX's own.
  const name = new RegExp(String.raw`(?<![\w^}])${QUOTE}`).exec(text)?.[1];
  return name && noSuchFigure(name, figures);
}

function faultOfLink(href: string): string | undefined {
  if (!isSafeLink(href)) return `The link ${quote(href)} must begin with https://, http:// or #.`;
  const id = /^#lesson=([^&]*)/.exec(href)?.[1];
  if (id === undefined || COURSE.includes(id)) return undefined;
  return `The course has no lesson ${quote(id)}. ${suggest(id, COURSE).split(" The choices")[0]}`;
}

function noSuchFigure(name: string, figures: Quotable): string {
  const names: string[] = [];
  for (const each of figures.keys()) if (names.push(each.slice(0, 60)) === 200) break;
  const advice = names.length > 0 ? suggest(name, names).split(" The choices")[0] : "Name it in a figures block.";
  return `There is no figure ${quote(name)}. ${advice}`;
}

/** Marks that are left in the words were meant to become something else. */
function faultOfWords(text: string, figures: Quotable): string | undefined {
  const unknown = new RegExp(QUOTE).exec(text)?.[1];
  if (unknown) return noSuchFigure(unknown, figures);
  const braced = [...text.matchAll(/\{\s*([\w-]+)\s*\}/g)];
  if (/\{\s?\{|\}\s?\}/.test(text) || braced.some(([, name]) => figures.has(name)))
    return "A figure is quoted by its name alone, with two braces on each side: {{name}}.";
  if (/(?<![\d\s])\$|\$(?!\d)/.test(text.replace(/\d\s?\$|[A-Z(]\$\d/g, ""))) return OPEN_FORMULA;
  if (/(?<!\w)\*\*\w|\w\*\*(?!\w)/.test(text)) return "Bold text needs ** at each end, with no space just inside.";
  return undefined;
}

const CHOICE = /^\s*[-*+]\s+\[([ xX])\]\s*(.*)/;
const NEARLY_A_CHOICE = /^\s*(?:(?:[-*+–]|\d+[.)])\s*)?\[\s{0,3}[xXvV✓*]?\s{0,3}\](?!\()|^\s*[-*+]\s+\([ xX]\)/;

/** Choices are known only in a prediction, and only in one spelling. */
export function doubtChoices({ line, lines }: Passage, isPrediction: boolean, { doubt }: Report): void {
  const at = lines.findIndex((text) => NEARLY_A_CHOICE.test(text) && !(isPrediction && CHOICE.test(text)));
  if (at < 0) return;
  doubt(
    line + 1 + at,
    isPrediction ? "A choice begins with “- [ ] ” or “- [x] ”." : "A choice belongs under “### Predict”.",
  );
}

/** A question, and then a list of choices with the right ones ticked. */
export function readPrediction(
  { line, lines }: Passage,
  figures: Quotable,
  report: Report,
  isWithoutAnswers: boolean,
): Prediction {
  const { complain, doubt } = report;
  const question: Passage = { line, lines: [] };
  const choices: (Passage & { isRight: boolean })[] = [];
  lines.forEach((text, i) => {
    const [, tick, start] = CHOICE.exec(text) ?? [];
    if (tick) return void choices.push({ line: line + i, lines: [start], isRight: tick !== " " });
    if (choices.length > 0 && /^\S/.test(text) && !lines[i - 1].trim())
      doubt(line + 1 + i, "This text would become a part of the choice above it. Put it before the choices.");
    (choices.at(-1) ?? question).lines.push(choices.length > 0 ? text.trim() : text);
  });
  const right = choices.find(({ isRight }) => isRight);
  if (choices.length < 2 || (!right && !isWithoutAnswers))
    complain(
      line,
      "A prediction needs two or more choices, as “- [ ] wrong” and “- [x] right”, and one that is right.",
    );
  else if (choices.every(({ isRight }) => isRight)) doubt(line, "Every choice is ticked as right.");
  if (choices.length > MOST_CHOICES) doubt(line, `A prediction shows at most ${MOST_CHOICES} choices.`);
  const seen = new Set<string>();
  let room = 2 * LONGEST_PASSAGE;
  return {
    question: readProse(question, figures, report),
    choices: choices
      .filter((choice, i) => i < MOST_CHOICES || choice === right)
      .map((choice) => {
        const source = choice.lines.join(" ").trim().replace(/\s+/g, " ");
        if (!source) complain(choice.line + 1, "This choice is empty.");
        else if (seen.has(source)) doubt(choice.line + 1, "This choice is given twice.");
        seen.add(source);
        const fits = (room -= source.length) >= 0;
        if (!fits) doubt(choice.line + 1, "The choices are too long together, so this one is shown as it is typed.");
        const filled = (fits && withFigures(source, figures)) || source;
        return {
          source,
          filled,
          text: fits ? readProse(choice, figures, report) : asTyped(source),
          isRight: choice.isRight,
        };
      }),
  };
}
