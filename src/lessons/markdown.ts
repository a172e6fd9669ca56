import MarkdownIt, { type StateBlock, type StateInline, type Token } from "markdown-it";

export const FIGURE_NAME = String.raw`[A-Za-z][\w-]*`;

/** A piece of parsed Markdown. */
export interface Piece {
  /** The parser's name for it, such as `strong` or `bullet_list`, or `formula` or `display`. */
  readonly type: string;
  /** Its line within the text, from 0. */
  readonly line: number;
  readonly text: string;
  readonly children: Piece[];
  readonly href?: string;
  /** The first number of an ordered list. */
  readonly start?: number;
}

/** As in Pandoc, so that "$5 or $10" is no formula. A stop or comma joins it, and so never begins a line. */
const FORMULA = /\$(?![\s$])((?:\\[^]|[^\\$])+?)(?<!\s)\$(?!\d)([.,]?)/y;
const DISPLAY = /\$\$([^]+?)\$\$/y;

function inline(type: string, pattern: RegExp): (state: StateInline, isSilent: boolean) => boolean {
  return (state, isSilent) => {
    pattern.lastIndex = state.pos;
    const match = pattern.exec(state.src);
    if (!match || pattern.lastIndex > state.posMax) return false;
    if (!isSilent) state.push(type, "", 0).content = match.slice(1).join("");
    state.pos = pattern.lastIndex;
    return true;
  };
}

/** A display that begins a line is a block, so that a line of it that begins with "- " starts no list. */
function displayBlock(state: StateBlock, first: number, end: number, isSilent: boolean): boolean {
  DISPLAY.lastIndex = state.bMarks[first] + state.tShift[first];
  if (!DISPLAY.test(state.src)) return false;
  let last = first;
  while (state.eMarks[last] < DISPLAY.lastIndex) last++;
  if (last >= end) return false;
  if (isSilent) return true;
  state.line = last + 1;
  const content = state.getLines(first, state.line, state.blkIndent, false).trim();
  Object.assign(state.push("inline", "", 0), { content, map: [first, state.line], children: [] });
  return true;
}

// Raw HTML and entities stay text. So does an escaped character, which is kept apart from the text around it.
const markdown = new MarkdownIt({ html: false, linkify: true }).disable(["entity", "text_join"]);
markdown.inline.ruler.push("display", inline("display", DISPLAY));
markdown.inline.ruler.push("formula", inline("formula", FORMULA));
markdown.block.ruler.before("table", "display", displayBlock, { alt: ["paragraph"] });
// A bare address is a link if it begins with a scheme or with "www.", and so "notes.md" is none.
markdown.linkify
  .set({ fuzzyEmail: false })
  .add("//", null)
  .add("www.", {
    validate: (text, at) => /^[\w-]+\.[^\s<]*[\w/]/.exec(text.slice(at, at + 2000))?.[0].length ?? 0,
    normalize: (match) => void (match.url = `http://${match.url}`),
  });
// An unsafe link is parsed, so that the author hears of it. It is never made into an element.
markdown.validateLink = () => true;

/** Far beyond any real text. A browser fails on elements nested thousands deep, and a table's short rows are filled up. */
const [DEEPEST, MOST_CELLS] = [64, 20_000];

/** Nothing, if the text is too intricate to show. */
export function parseMarkdown(text: string): Piece[] | undefined {
  const lines = text.split("\n");
  if (lines.some((line) => line.split("|").length * lines.length > MOST_CELLS)) return undefined;
  const open: Piece[] = [{ type: "", line: 0, text: "", children: [] }];
  let line = 0;
  for (const token of markdown.parse(text, {}).flatMap(withInlineParts)) {
    line = token.map?.[0] ?? line;
    if (token.hidden || token.type === "inline") continue;
    if (token.nesting < 0) {
      open.pop();
      continue;
    }
    const piece = pieceOf(token, line);
    open.at(-1)!.children.push(piece);
    if (token.nesting > 0 && open.push(piece) > DEEPEST) return undefined;
    line += token.type.endsWith("break") ? 1 : token.content.split("\n").length - 1;
  }
  return open[0].children;
}

function withInlineParts(token: Token): Token[] {
  return [token, ...(token.children ?? [])];
}

function pieceOf(token: Token, line: number): Piece {
  const [href, start] = [token.attrGet("href"), token.attrGet("start")];
  const piece = { type: token.type.replace("_open", ""), line, text: token.content, children: [] };
  return { ...piece, ...(href !== null && { href: String(href) }), ...(start !== null && { start: Number(start) }) };
}

/** Every piece, with those inside it, in the order of the text. */
export function allPieces(pieces: readonly Piece[]): Piece[] {
  return pieces.flatMap((piece) => [piece, ...allPieces(piece.children)]);
}

/** The words alone. */
export function textOf(pieces: readonly Piece[]): string {
  return allPieces(pieces)
    .map(({ type, text }) => (/break$|^paragraph$/.test(type) ? " " : text))
    .join("")
    .trim();
}

/** A link leads to the web, or to a place in the lab. */
export function isSafeLink(href: string): boolean {
  return /^(https?:\/\/|#)/i.test(href);
}
