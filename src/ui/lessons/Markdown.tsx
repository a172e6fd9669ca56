import { createElement, Fragment, memo, type ReactNode } from "react";
import type { Prose } from "../../lessons/lesson.ts";
import { isSafeLink, type Piece } from "../../lessons/markdown.ts";
import { Formula } from "../widgets/Formula.tsx";

/** Builds elements from pieces. No text of a lesson is ever read as HTML. */
export const Markdown = memo(function Markdown({ prose, isInline }: { prose: Prose; isInline?: boolean }): ReactNode {
  return render(isInline ? prose.flatMap((piece) => (piece.type === "paragraph" ? piece.children : [piece])) : prose);
});

function render(pieces: readonly Piece[]): ReactNode {
  return pieces.map((piece, i) => <Fragment key={i}>{renderPiece(piece)}</Fragment>);
}

const TAGS: Readonly<Record<string, string>> = {
  paragraph: "p",
  heading: "h3",
  strong: "strong",
  em: "em",
  s: "del",
  blockquote: "blockquote",
  bullet_list: "ul",
  list_item: "li",
  table: "table",
  thead: "thead",
  tbody: "tbody",
  tr: "tr",
  td: "td",
};

function renderPiece({ type, text, children, href = "", start }: Piece): ReactNode {
  switch (type) {
    case "formula":
    case "display":
      return <Formula tex={text} display={type === "display"} />;
    case "code_inline":
      return <code>{text}</code>;
    case "code_block":
    case "fence":
      return <pre>{text}</pre>;
    case "softbreak":
      return "\n";
    case "hardbreak":
      return <br />;
    case "hr":
      return <hr />;
    case "ordered_list":
      return <ol start={start}>{render(children)}</ol>;
    case "th":
      return children.length > 0 ? <th>{render(children)}</th> : <td />;
    case "link":
      if (!isSafeLink(href)) return render(children);
      return (
        <a href={href} {...(!href.startsWith("#") && { target: "_blank", rel: "noreferrer" })}>
          {render(children)}
        </a>
      );
    default:
      return type in TAGS ? createElement(TAGS[type], null, render(children)) : text;
  }
}
