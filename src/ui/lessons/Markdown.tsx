import type { MarkedToken, Token } from "marked";
import { Fragment, memo, type ReactNode } from "react";
import type { Prose } from "../../lessons/lesson.ts";
import { isSafeLink } from "../../lessons/markdown.ts";
import { Formula } from "../widgets/Formula.tsx";

/** Builds elements from tokens. No text of a lesson is ever read as HTML. */
export const Markdown = memo(function Markdown({ prose, isInline }: { prose: Prose; isInline?: boolean }): ReactNode {
  return render(isInline ? prose.flatMap((token) => (token.type === "paragraph" ? token.tokens! : [token])) : prose);
});

function render(tokens: readonly Token[]): ReactNode {
  return tokens.map((token, i) => <Fragment key={i}>{renderToken(token)}</Fragment>);
}

function renderToken(any: Token): ReactNode {
  if (any.type === "formula" || any.type === "display")
    return <Formula tex={any.text as string} display={any.type === "display"} />;
  const token = any as MarkedToken;
  switch (token.type) {
    case "space":
    case "def":
      return null;
    case "paragraph":
      return <p>{render(token.tokens)}</p>;
    case "heading":
      return <h3>{render(token.tokens)}</h3>;
    case "text":
      return token.tokens ? render(token.tokens) : token.text;
    case "escape":
    case "image":
      return token.text;
    case "strong":
      return <strong>{render(token.tokens)}</strong>;
    case "em":
      return <em>{render(token.tokens)}</em>;
    case "del":
      return <del>{render(token.tokens)}</del>;
    case "codespan":
      return <code>{token.text}</code>;
    case "code":
      return <pre>{token.text}</pre>;
    case "blockquote":
      return <blockquote>{render(token.tokens)}</blockquote>;
    case "br":
      return <br />;
    case "hr":
      return <hr />;
    case "link":
      if (!isSafeLink(token.href)) return render(token.tokens);
      return (
        <a href={token.href} {...(!token.href.startsWith("#") && { target: "_blank", rel: "noreferrer" })}>
          {render(token.tokens)}
        </a>
      );
    case "list": {
      const items = token.items.map((item, i) => <li key={i}>{render(item.tokens)}</li>);
      return token.ordered ? <ol start={token.start || 1}>{items}</ol> : <ul>{items}</ul>;
    }
    case "table":
      return (
        <table>
          <thead>
            <tr>
              {token.header.map((cell, i) => (cell.text ? <th key={i}>{render(cell.tokens)}</th> : <td key={i} />))}
            </tr>
          </thead>
          <tbody>
            {token.rows.map((row, i) => (
              <tr key={i}>
                {row.map((cell, j) => (
                  <td key={j}>{render(cell.tokens)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      );
    default:
      return token.raw;
  }
}
