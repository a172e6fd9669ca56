// Octave's spelling, in the MATLAB that numbl reads. Every statement stays on its line.
import { enclosing, endOfStatement, LOOPS, restOf, type Outline } from "../numerics/core/code/outline.ts";
import type { Token } from "../numerics/core/code/tokens.ts";
import { ASSIGNS, stepIn } from "../numerics/core/code/grammar.ts";

/** Octave's text in double quotes is a row of characters, with escapes such as \n. */
function characters(quoted: string): string {
  const inner = quoted
    .slice(1, -1)
    .replace(/""|\\.|'/g, (part) => (/"$/.test(part) ? '"' : /'$/.test(part) ? "''" : part));
  return inner.includes("\\") ? `sprintf('${inner.replaceAll("%", "%%")}')` : `'${inner}'`;
}

function spelled(token: Token, before: Token | undefined, after: Token | undefined): string {
  const { kind, text } = token;
  if (kind === "keyword") return text.startsWith("end") ? "end" : text;
  if (kind === "symbol") return text.replace("!", "~").replace("**", "^");
  // Only in MATLAB does + join texts.
  if (kind === "text") return text[0] === '"' && before?.text !== "+" && after?.text !== "+" ? characters(text) : text;
  if (kind !== "gap") return text;
  if (/^[%#]/.test(text)) return text.replace(/.+/g, token.within?.text === "(" ? "" : " ");
  return text.endsWith("\n") ? " ...\n" : after && /^\.?'$/.test(after.text) ? "" : text;
}

/** Where the variable begins that ends before this place, with its indices and fields. */
function startOfTarget(tokens: readonly Token[], at: number): number {
  while (at > 0 && (tokens[at].kind !== "name" || tokens[at].within)) at--;
  return at;
}

export function asMatlab({ tokens, blocks, blockAt }: Outline): string {
  const beside = (at: number, way: number): Token | undefined =>
    tokens[at + (tokens[at + way]?.kind === "gap" ? 2 * way : way)];
  const texts = tokens.map((token, at) => spelled(token, beside(at, -1), beside(at, 1)));
  const copy = (from: number, to: number): string => texts.slice(from, to).join("").replaceAll("...\n", "");
  const leaving = (until: number): string => `if ${copy(until + 1, endOfStatement(tokens, until))}, break; end; `;

  tokens.forEach(({ kind, text }, at) => {
    if (kind === "symbol" && text !== "=" && ASSIGNS.test(text)) {
      texts[at] = `= ${copy(startOfTarget(tokens, at), at)} ${texts[at].slice(0, -1)} (`;
      texts[endOfStatement(tokens, at) - 1] += ")";
    }
    if (text === "continue" && kind === "keyword") {
      const loop = enclosing(blockAt[at], LOOPS)!;
      if (loop.word === "do") texts[at] = leaving(loop.to!) + text;
    }
    if (at > 0 && tokens[at - 1].kind !== "break" && tokens[at - 1].kind !== "keyword") return;
    const words = kind === "break" || kind === "keyword" ? [] : restOf(tokens, at - 1);
    const places = stepIn(words)?.map((sign) => tokens.indexOf(sign, at));
    if (!places) return;
    for (const place of places) texts[place] = "";
    const end = endOfStatement(tokens, at - 1);
    texts[end - 1] += ` = ${copy(startOfTarget(tokens, end - 1), end)} ${tokens[places[0]].text} 1`;
    // Octave prints nothing for it.
    if (tokens[end]?.text !== ";") texts[end - 1] += ";";
  });
  for (const { word, from, to } of blocks) {
    if (word !== "do") continue;
    [texts[from], texts[to!]] = ["while true,", "if "];
    texts[endOfStatement(tokens, to!) - 1] += ", break; end; end";
  }
  return texts.join("");
}
