import { Marked, type Token, type TokenizerExtension } from "marked";

export const FIGURE_NAME = String.raw`[A-Za-z][\w-]*`;

function inline(name: string, opener: string, pattern: RegExp): TokenizerExtension {
  return {
    name,
    level: "inline",
    start: (source) => source.indexOf(opener),
    tokenizer(source) {
      const match = pattern.exec(source);
      return match ? { type: name, raw: match[0], text: match.slice(1).join("") } : undefined;
    },
  };
}

const DISPLAY = /^\$\$([^]+?)\$\$/;

const markdown = new Marked({
  // Raw HTML is never recognised, so it stays text.
  tokenizer: { html: () => undefined, tag: () => undefined },
  extensions: [
    // As in Pandoc, so that "$5 or $10" is no formula. A stop or comma joins it, and so never begins a line.
    inline("formula", "$", /^\$(?![\s$])((?:\\[^]|[^\\$])+?)(?<!\s)\$(?!\d)([.,]?)/),
    inline("display", "$$", DISPLAY),
    inline("figure", "{{", new RegExp(String.raw`^\{\{\s*(${FIGURE_NAME})\s*\}\}`)),
    // On its own it is a block, so that a line of it that begins with "- " starts no list.
    { ...inline("display", "$$", DISPLAY), level: "block", start: (source) => source.search(/\n\$\$[^]+?\$\$/) },
  ],
});

export function parseMarkdown(text: string): Token[] {
  return markdown.lexer(text);
}

/** Every token, with those inside it, in the order of the text. */
export function allTokens(tokens: readonly Token[]): Token[] {
  const all: Token[] = [];
  void markdown.walkTokens([...tokens], (token) => void all.push(token));
  return all;
}

/** A link leads to the web, or to a place in the lab. */
export function isSafeLink(href: string): boolean {
  return /^(https?:\/\/|#)/i.test(href);
}
