// Finds the slips within a statement before numbl's parser does, which cannot say what is wrong, and lets some pass.
import { endOfStatement, functionName, type Outline } from "./outline.ts";
import { endsValue, isList, type Complain, type Token } from "./tokens.ts";

export const ASSIGNS = /^(\.?(\*\*|[*/\\^])|[-+|&])?=$/;
const BINARY = /^([=~!<>]=|[<>&|]|&&|\|\||\.?(\*\*|[*/\\^]))$/;
const PREFIX = /^[-+~!@]$/;
const KNOWN = /^([()[\]{},;:.\n]|\.?')$/;
/** A statement may follow these on their line, without a comma. */
const HEADS = ["if", "elseif", "while", "for", "parfor", "case", "function"];
const CONDITIONS = ["if", "elseif", "while", "until", "switch", "case"];

/** What other languages have, by the first word of a statement. */
const FOREIGN = new Map([
  ["elif", "write “elseif” for “elif”."],
  ["elsif", "write “elseif” for “elsif”."],
  ["def", "this is MATLAB, where a function begins as “function y = f(x)”."],
  ["import", "this is MATLAB, and there is nothing to import."],
  ["unwind_protect", "the lab has no unwind_protect. Use try and catch."],
]);

function strangeSign(sign: string): string {
  if (/\p{L}/u.test(sign)) return `a name takes only the letters a to z, digits and _, and not “${sign}”.`;
  if (/[²³ᵀ⁻]/.test(sign)) return `write a power with ^ and a transpose with ', and not with “${sign}”.`;
  const code = sign.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  return `the sign ${/\p{C}/u.test(sign) ? `U+${code}` : `“${sign}”`} has no meaning here.`;
}

/** Whether it is `k++` or `--k`. */
export function stepIn(words: readonly Token[]): Token[] | undefined {
  const pairs = [words.slice(-2), words.slice(0, 2)];
  return words.length > 2 ? pairs.find(([a, b]) => /^[-+]$/.test(a.text) && a.text === b.text) : undefined;
}

function checkStatement(head: string, all: readonly Token[], variables: Set<string>, complain: Complain): void {
  const words = all.filter(({ kind }) => kind !== "gap");
  const [first, second] = words;
  const assigns = words.filter(({ kind, text }) => kind === "symbol" && ASSIGNS.test(text));
  if (!head && FOREIGN.has(first.text) && second?.text !== "=") complain(first.line, FOREIGN.get(first.text)!);
  const isCommand = first.kind === "name" && !variables.has(first.text) && assigns.length === 0 && second?.text !== "(";
  if (head === "global" || head === "persistent" || (isCommand && !HEADS.includes(head))) return;
  if (head.endsWith("for") && (assigns[0]?.text !== "=" || second.text === "in"))
    complain(first.line, "a loop begins as in “for k = 1:n”.");
  if (first.text === "/" && second?.text === "/")
    complain(first.line, "a comment begins with % or #, and not with //.");
  const step = stepIn(words);
  let before: Token | undefined;
  let [isApart, hasAssigned, mayBegin] = [false, false, HEADS.includes(head)];
  // The bracket that ends the parameters of `@(x)` ends no value.
  let [parameters, isInParameters]: [Token | undefined, boolean] = [undefined, false];
  for (const token of all) {
    const { kind, text, line, within } = token;
    if (kind === "gap" || step?.includes(token)) {
      isApart = true;
      continue;
    }
    const isSymbol = kind === "symbol";
    if (isSymbol && ![ASSIGNS, BINARY, PREFIX, KNOWN].some((each) => each.test(text)))
      complain(line, strangeSign(text));
    const hasValue = before !== undefined && endsValue(before) && before !== parameters;
    if (text === "(" && before?.text === "@") isInParameters = true;
    if (text === ")" && isInParameters) [parameters, isInParameters] = [token, false];
    const begins = isSymbol ? text === "[" : kind !== "field";
    if (hasValue && begins && !(isList(within) && isApart)) {
      if (text === "[" && !isApart) complain(line, "an index goes in round brackets, as in x(1).");
      if (!mayBegin || within)
        complain(
          line,
          `an operator such as * is missing between “${before!.text}” and “${text}”, or else a “;” or “,”.`,
        );
      [mayBegin, hasAssigned] = [false, false];
    }
    if (text === "(" && before?.kind === "number" && !isApart)
      complain(line, `a * is missing between “${before.text}” and “(”.`);
    if (isSymbol && ASSIGNS.test(text)) {
      if (mayBegin ? CONDITIONS.includes(head) : head === "until")
        complain(line, "a condition compares with “==”, and “=” assigns.");
      if (within && !head.endsWith("for")) complain(line, "“=” cannot stand within brackets. To compare, write “==”.");
      if (hasAssigned) complain(line, "a statement takes only one “=”. Is a “;” missing?");
      const target = words.slice(0, words.indexOf(token)).filter((each) => !each.within);
      if (!head && (first.kind === "number" || target.some((each) => /^[-+*/\\^']|^\.[*/^']/.test(each.text))))
        complain(line, "the left of “=” must be a variable, or a part of one.");
      hasAssigned = true;
    }
    if (isSymbol && !hasValue && (BINARY.test(text) || ASSIGNS.test(text)))
      complain(line, `something is missing before “${text}”.`);
    if (isSymbol && /^[)\]},;]$/.test(text) && before && (lacksRight(before) || (before.text === "," && text === ")")))
      complain(line, `something is missing between “${before.text}” and “${text}”.`);
    if (within?.text === "(" && text === "," && /^[(,]$/.test(before!.text))
      complain(line, "something is missing before “,”.");
    [before, isApart] = [token, false];
  }
  if (before?.text === ":" && head) complain(before.line, `“${head}” takes no colon at the end of its line.`);
  if (before?.kind === "symbol" && (lacksRight(before) || /^[:.~]$/.test(before.text)))
    complain(
      before.line,
      `something is missing after “${before.text}”. To go on in the next line, end this one with “...”.`,
    );
}

function lacksRight({ kind, text }: Token): boolean {
  return kind === "symbol" && (BINARY.test(text) || ASSIGNS.test(text) || /^[-+!@]$/.test(text));
}

export function checkGrammar(outline: Outline, complain: Complain): void {
  const { tokens, blocks, blockAt } = outline;
  const words = tokens.filter(({ kind }) => kind !== "gap");
  const variables = new Set([
    "A",
    "b",
    "x",
    ...words.filter((_, i) => words[i + 1]?.text === "=").map(({ text }) => text),
  ]);
  let hasStatement = false;
  for (let at = 0; at < tokens.length; at++) {
    const { kind, text, line } = tokens[at];
    if (kind === "gap" || kind === "break") continue;
    const [head, end] = [kind === "keyword" ? text : "", endOfStatement(tokens, at)];
    const statement = tokens.slice(head ? at + 1 : at, end);
    const isEmpty = statement.every((each) => each.kind === "gap");
    if (isEmpty && [...HEADS, ...CONDITIONS].includes(head)) complain(line, `something is missing after “${head}”.`);
    if (head === "else" && statement.find((each) => each.kind !== "gap")?.text === ":")
      complain(line, "“else” takes no colon.");
    if (!isEmpty && blockAt[at]?.word !== "arguments") checkStatement(head, statement, variables, complain);
    hasStatement ||= kind !== "number" && blockAt[at]?.word !== "function" && !blockAt[at]?.outer;
    at = end - 1;
  }
  if (hasStatement || blocks[0]?.word !== "function") return;
  complain(
    blocks[0].line,
    `it only defines the function ${functionName(outline, blocks[0])}, and nothing calls that. The lab runs a script: add a line above that calls it, or take away the line with “function” and its “end”.`,
  );
}
