// The words of a script, in MATLAB's spelling or Octave's.

export interface Token {
  /** A `break` ends a statement. A `gap` is white space or a comment. */
  readonly kind: "name" | "field" | "keyword" | "number" | "text" | "symbol" | "break" | "gap";
  /** As it was typed, but with plain signs for those of a typeset page. */
  readonly text: string;
  readonly line: number;
  /** The innermost bracket that it stands in. */
  readonly within?: Token;
}

/** `words` end a sentence that has named the line. */
export type Complain = (line: number, words: string) => never;

const KEYWORD =
  /^(if|elseif|else|for|parfor|while|switch|case|otherwise|try|catch|function|classdef|break|continue|return|global|persistent|end(if|for|parfor|while|switch|function|_try_catch)?)$/;
/** Elsewhere these may be variables. */
const CONTEXTUAL = /do\b(?![ \t]*[=(])|until\b(?![ \t]*=)|arguments[ \t]*$/my;

const TYPESET: readonly (readonly [RegExp, string])[] = [
  [/[\u200b-\u200d\u2060\ufeff\u00ad]/g, ""],
  [/[^\S\t\n]/g, " "],
  [/[−–‐‑]/g, "-"],
  [/[×·⋅∗]/g, "*"],
  [/ˆ/g, "^"],
  [/[∼˜]/g, "~"],
  [/≤/g, "<="],
  [/≥/g, ">="],
  [/≠/g, "~="],
  [/[ﬀ-ﬄ]/g, "ligature"],
];
const PATTERNS = {
  gap: /(?:[^\S\n]|[\u200b-\u200d\u2060\u00ad])+/y,
  comment: /[%#].*|(?:\.\.\.|…).*\n?/y,
  number: /0[xb][\da-f]+|(?:\d+(?:\.(?![*/\\^']|\.\.)\d*)?|\.\d+)(?:[ed][-+−–]?\d+)?(?:[ij]\b)?/iy,
  name: /[a-z_ﬀ-ﬄ][\wﬀ-ﬄ]*/iy,
  transpose: /\.?['’′´]/y,
  text: /'(?:[^'\n]|'')*'|[‘’`][^'’\n]*['’]|"(?:[^"\\\n]|\\.|"")*"|[“”„][^"“”\n]*["“”]/y,
  symbol: /[=~!<>]=|&&|\|\||(?:\.?(?:\*\*|[*/\\^ˆ∗])|[-+−–|&])(?:=(?!=))?|[^]/uy,
};
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

const plain = (text: string): string =>
  TYPESET.reduce(
    (mended, [signs, meant]) =>
      mended.replace(signs, (sign) => (meant === "ligature" ? sign.normalize("NFKC") : meant)),
    text,
  );

export function endsValue({ kind, text }: Token): boolean {
  return kind === "symbol" ? /^([)\]}]|\.?')$/.test(text) : ["name", "field", "number", "text"].includes(kind);
}

/** In square brackets and braces, a space parts two entries. */
export const isList = (bracket: Token | undefined): boolean => bracket !== undefined && bracket.text !== "(";

/** Where the comment ends that a line with only `%{` begins. Such comments nest. */
function endOfBlockComment(code: string, from: number): number | undefined {
  const marks = /^[^\S\n]*[%#]([{}])[^\S\n]*$/gm;
  marks.lastIndex = code.lastIndexOf("\n", from) + 1;
  let mark = marks.exec(code);
  if (mark?.[1] !== "{" || mark.index > from) return from;
  for (let depth = 1; depth > 0 && (mark = marks.exec(code));) depth += mark[1] === "{" ? 1 : -1;
  return mark ? marks.lastIndex : undefined;
}

/** Their texts add up to the code. Its brackets and quotes are known to match. */
export function tokensOf(typed: string, complain: Complain): Token[] {
  const code = typed.replace(/\r\n?|[\u2028\u2029]/g, "\n");
  const tokens: Token[] = [];
  let [at, line, isFirst] = [0, 1, true];
  let [within, last]: (Token | undefined)[] = [];
  const match = (pattern: RegExp): string | undefined => ((pattern.lastIndex = at), pattern.exec(code)?.[0]);
  const unclosed = ({ line: opened, text }: Token): never =>
    complain(opened, `a “${text}” is opened here, and its “${CLOSERS[text]}” is missing.`);

  function next(): readonly [kind: Token["kind"], typed: string, mended?: string] {
    let found: string | undefined;
    if ((found = match(PATTERNS.gap))) return ["gap", found, plain(found)];
    if (match(/[%#]\{/y)) {
      const end =
        endOfBlockComment(code, at) ?? complain(line, "a comment begins here, and no line with only “%}” ends it.");
      if (end > at) return ["gap", code.slice(at, end)];
    }
    if ((found = match(PATTERNS.comment))) return ["gap", found, found.replace(/^…/, "...")];
    if ((found = match(/[\n;,]/y)))
      return [!within ? "break" : found === "\n" && !isList(within) ? "gap" : "symbol", found];
    if ((found = match(PATTERNS.number))) return ["number", found, plain(found)];
    if ((found = match(PATTERNS.name))) {
      const isKeyword = KEYWORD.test(found) ? !(within && found === "end") : !within && match(CONTEXTUAL);
      return [last?.text === "." ? "field" : isKeyword ? "keyword" : "name", found, plain(found)];
    }
    const isApart = tokens.at(-1)?.kind === "gap" && (isList(within) || isFirst);
    if (last && endsValue(last) && !isApart && (found = match(PATTERNS.transpose)))
      return ["symbol", found, `${found.slice(0, -1)}'`];
    if ((found = match(PATTERNS.text))) {
      const quote = /^["“”„]/.test(found) ? '"' : "'";
      return ["text", found, quote + found.slice(1, -1) + quote];
    }
    found = match(PATTERNS.symbol)!;
    if (/['"‘’“”]/.test(found))
      complain(line, `a text begins with ${found}, and the line ends before its closing quote.`);
    return ["symbol", found, plain(found)];
  }

  while (at < code.length) {
    const [kind, found, text = found] = next();
    if (within && (kind === "keyword" || (text === ";" && !isList(within)))) {
      if (
        kind === "keyword" &&
        within.line === line &&
        /^[ \t]*[-+*/,)\]}]/.test(code.slice(at + found.length, at + 40))
      )
        complain(line, `“${text}” is a word of the language, and cannot be a variable.`);
      unclosed(within);
    }
    if (kind === "symbol" && /^[)\]}]$/.test(text)) {
      if (!within) complain(line, `a “${text}” closes nothing.`);
      if (CLOSERS[within.text] !== text) unclosed(within);
      within = within.within;
    }
    const token: Token = { kind, text, line, within };
    tokens.push(token);
    if (kind === "symbol" && text in CLOSERS) within = token;
    if (kind !== "gap") [isFirst, last] = [kind === "name" && (!last || last.kind === "break"), token];
    at += found.length;
    line += found.split("\n").length - 1;
  }
  return within ? unclosed(within) : tokens;
}
