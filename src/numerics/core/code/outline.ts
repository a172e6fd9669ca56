// The blocks of a script: its loops, branches and functions.
import { tokensOf, type Complain, type Token } from "./tokens.ts";

export interface Block {
  readonly word: string;
  readonly line: number;
  /** The places of its first keyword and its last among the tokens. A function at the end may lack the last. */
  readonly from: number;
  to?: number;
  readonly outer: Block | undefined;
}

export interface Outline {
  readonly tokens: readonly Token[];
  readonly blocks: readonly Block[];
  /** For each token, the innermost block that it is part of. */
  readonly blockAt: readonly (Block | undefined)[];
}

const OPENERS = new Set(["if", "for", "parfor", "while", "switch", "try", "function", "arguments", "do"]);
/** The block that each of these words belongs in. */
const PARTS: Readonly<Record<string, string>> = {
  elseif: "if",
  else: "if",
  case: "switch",
  otherwise: "switch",
  catch: "try",
  until: "do",
  end_try_catch: "try",
};

/** The innermost block of one of these kinds. */
export function enclosing(block: Block | undefined, words: readonly string[]): Block | undefined {
  while (block && !words.includes(block.word)) block = block.outer;
  return block;
}

export const LOOPS = ["for", "parfor", "while", "do"];

/** The tokens after one, up to the end of its statement, without the gaps. */
export function restOf(tokens: readonly Token[], at: number): Token[] {
  return tokens.slice(at + 1, endOfStatement(tokens, at)).filter(({ kind }) => kind !== "gap");
}

/** The place after the last word of the statement. */
export function endOfStatement(tokens: readonly Token[], at: number): number {
  do at++;
  while (at < tokens.length && tokens[at].kind !== "break" && tokens[at].kind !== "keyword");
  while (tokens[at - 1]?.kind === "gap") at--;
  return at;
}

export function functionName({ tokens }: Outline, { from }: Block): string | undefined {
  const head = restOf(tokens, from);
  return head[head.findIndex(({ text, within }) => text === "=" && !within) + 1]?.text;
}

export function outlineOf(code: string, complain: Complain): Outline {
  const tokens = tokensOf(code, complain);
  const [blocks, blockAt]: [Block[], (Block | undefined)[]] = [[], []];
  const indents = new Map<number, number>();
  for (const { kind, text, line } of tokens)
    if (!indents.has(line)) indents.set(line, kind === "gap" ? text.length : 0);
  /** The first block whose `end` is indented as if it were another's. */
  let suspect: Block | undefined;
  let open = undefined as Block | undefined;

  function unclosed(block: Block): never {
    const { word, line, from } = suspect ?? block;
    const before = tokens.slice(Math.max(0, from - 2), from).find(({ text }) => text === "else");
    const advice = before?.line === line ? " “else if” opens a block of its own, and “elseif” does not." : "";
    return complain(line, `this “${word}” has no “${word === "do" ? "until" : "end"}”.${advice}`);
  }

  tokens.forEach(({ kind, text, line }, at) => {
    if (kind === "keyword" && restOf(tokens, at)[0]?.text === "=")
      complain(line, `“${text}” is a word of the language, and cannot be a variable.`);
    if (kind === "keyword" && text === "classdef")
      complain(line, "the lab has no classes. Use a struct and functions.");
    if (kind === "keyword" && OPENERS.has(text)) {
      if (text === "function" && open && open.word !== "function") unclosed(open);
      const isElseIf = text === "if" && tokens[at - 2]?.text === "else" && tokens[at - 2].line === line;
      blocks.push((open = { word: text, line, from: at, outer: open }));
      if (isElseIf) suspect ??= open;
    }
    blockAt.push(open);
    if (kind !== "keyword") return;
    if ((text === "break" || text === "continue") && !enclosing(open, LOOPS))
      complain(line, `“${text}” stands in no loop. To leave the code, use “return”.`);
    const isEnd = text.startsWith("end") || text === "until";
    const home = PARTS[text] ?? (isEnd ? text.slice(3) : "");
    if (home && open?.word !== home) {
      if (enclosing(open, [home])) unclosed(open!);
      complain(line, `“${text}” has no “${home}” that is still open.`);
    }
    if (!isEnd) return;
    if (!open) complain(line, "this “end” has nothing left to close.");
    if (open.word === "do" && text !== "until") unclosed(open);
    if (open.outer && indents.get(line)! < indents.get(open.line)!) suspect ??= open;
    [open.to, open] = [at, open.outer];
  });
  const functions = blocks.filter(({ word }) => word === "function");
  // Either all functions have an end, or none has.
  if (open && (open.word !== "function" || suspect || functions.some(({ to }) => to !== undefined))) unclosed(open);
  return { tokens, blocks, blockAt };
}
