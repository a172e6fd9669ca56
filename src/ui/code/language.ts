// MATLAB and Octave for CodeMirror: colours and indentation.
import { HighlightStyle, indentService, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { octave } from "@codemirror/legacy-modes/mode/octave";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const OPENS = /^\s*(if|elseif|else|for|while|switch|case|otherwise|try|catch|function)\b/;
const CLOSES = /^\s*(end(if|for|while|switch|function)?|else|elseif|catch)\b/;
const ENDS_IN_LINE = /[,;]\s*end\w*\s*;?\s*([%#].*)?$/;

export const matlab = StreamLanguage.define({
  ...octave,
  token(stream, state) {
    const before = stream.string.charAt(stream.pos - 1);
    // The mode takes the quote in A.', x'' and c{1}' for the start of a string, and two keywords for functions.
    if (/[\w)\]}.']/.test(before) && stream.match(/^'+/)) return "operator";
    if (stream.match(/^(break|function)\b/)) return "keyword";
    if (stream.match("...")) return (stream.skipToEnd(), "comment");
    return octave.token(stream, state);
  },
  languageData: { ...octave.languageData, indentOnInput: /^\s*(end\w*|else\w*|catch\w*)$/ },
});

const indentation = indentService.of((context, position) => {
  const line = context.lineAt(position, 1);
  let above = line;
  do {
    if (above.from === 0 && above !== line) return 0;
    const isBroken = above === line && context.simulatedBreak === line.from;
    if (above.from === 0 && !isBroken) return 0;
    above = context.lineAt(isBroken ? above.from : above.from - 1, -1);
  } while (above.text.trim() === "");
  const levels = Number(OPENS.test(above.text) && !ENDS_IN_LINE.test(above.text)) - Number(CLOSES.test(line.text));
  return Math.max(0, context.countColumn(/^\s*/.exec(above.text)![0]) + levels * context.unit);
});

const colours = HighlightStyle.define([
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.comment, class: "comment" },
  { tag: tags.number, class: "numeral" },
  { tag: tags.string, class: "string" },
]);

export const language: Extension = [matlab, indentation, syntaxHighlighting(colours)];
