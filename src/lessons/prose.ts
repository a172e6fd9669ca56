import katex from "katex";
import { suggest } from "../experiment/schema/fields.ts";
import { quote } from "../matrix-files/text.ts";
import { messageOf } from "../numerics/errors.ts";
import { formatCount } from "../numerics/format.ts";
import type { Prediction, Prose } from "./lesson.ts";
import { allTokens, FIGURE_NAME, isSafeLink, parseMarkdown } from "./markdown.ts";
import type { Complain, Passage } from "./outline.ts";

/** The values of a lesson's figures, by name. */
export type Quotable = ReadonlyMap<string, string>;

const QUOTE = new RegExp(String.raw`\{\{\s*(${FIGURE_NAME})\s*\}\}`, "g");
/** Markdown parsers take long over very long or deeply nested text. */
const LONGEST_PASSAGE = 10_000;

function typeset(value: string): string {
  return (/^-?\d+$/.test(value) ? formatCount(Number(value)) : value).replaceAll("-", "−");
}

export function readProse({ line, lines }: Passage, figures: Quotable, complain: Complain): Prose {
  const text = lines
    .join("\n")
    .trimEnd()
    .replace(QUOTE, (whole, name: string, at: number, all: string) => {
      if (!figures.has(name)) return whole;
      // TeX would set a space after the comma between thousands.
      const isInFormula = all.slice(0, at).split(/(?<!\\)\$\$?/).length % 2 === 0;
      return typeset(figures.get(name)!).replaceAll(",", isInFormula ? "{,}" : ",");
    });
  if (text.trim().length > LONGEST_PASSAGE || /^[\s>*+-]{0,200}(?:(?:>|[*+-] )[ \t]*){20}/m.test(text)) {
    const limit = formatCount(LONGEST_PASSAGE);
    return complain(line, `This text is nested too deep, or has over ${limit} characters. Split it into steps.`) ?? [];
  }
  const tokens = parseMarkdown(text);
  let at = 0;
  for (const token of allTokens(tokens)) {
    if (!["figure", "formula", "display", "link", "image"].includes(token.type)) continue;
    at = Math.max(at, text.indexOf(token.raw, at));
    const fault = faultOf(token as Inline, figures);
    if (fault) complain(line + text.slice(0, at).split("\n").length, fault);
    at++;
  }
  return tokens;
}

interface Inline {
  readonly type: string;
  readonly text: string;
  readonly href: string;
}

function faultOf({ type, text, href }: Inline, figures: Quotable): string | undefined {
  if (type === "image") return "A lesson cannot load pictures. Link to it instead.";
  if (type === "link")
    return isSafeLink(href) || href === `mailto:${text}`
      ? undefined
      : `The link ${quote(href)} must begin with https://, http:// or #.`;
  if (type === "figure")
    return `There is no figure “${text}”. ${figures.size > 0 ? suggest(text, [...figures.keys()]).split(" The choices")[0] : "Name it in a figures block."}`;
  try {
    katex.renderToString(text, { displayMode: type === "display", strict: false, output: "mathml" });
    return undefined;
  } catch (error) {
    return `This formula cannot be typeset. ${messageOf(error).replace("KaTeX parse error: ", "")}`;
  }
}

/** A question, and then a list of choices with the right ones ticked. */
export function readPrediction({ line, lines }: Passage, figures: Quotable, complain: Complain): Prediction {
  const question: Passage = { line, lines: [] };
  const choices: (Passage & { isRight: boolean })[] = [];
  lines.forEach((text, i) => {
    const [, tick, start] = /^\s*[-*+]\s+\[([ xX])\]\s*(.*)/.exec(text) ?? [];
    if (tick) choices.push({ line: line + i, lines: [start], isRight: tick !== " " });
    else (choices.at(-1) ?? question).lines.push(choices.length > 0 ? text.trim() : text);
  });
  if (choices.length < 2 || !choices.some(({ isRight }) => isRight))
    complain(
      line,
      "A prediction needs two or more choices, as “- [ ] wrong” and “- [x] right”, and one that is right.",
    );
  for (const choice of choices) if (!choice.lines.join("").trim()) complain(choice.line + 1, "This choice is empty.");
  return {
    question: readProse(question, figures, complain),
    choices: choices.map((choice) => ({ text: readProse(choice, figures, complain), isRight: choice.isRight })),
  };
}
