import type { ReactNode } from "react";
import { encodeLink } from "../../experiment/link.ts";
import { exhibitsOf, paperIn, type Paper } from "../../lessons/papers.ts";
import { Markdown } from "../lessons/Markdown.tsx";
import { ENTRIES } from "./catalogue.ts";

/** A paper's tables and figures, each with the experiment that shows it. */
export function PaperPage({ paper }: { paper: Paper }): ReactNode {
  const { titles, stepAt } = exhibitsOf(paper);
  const citing = ENTRIES.filter(({ method }) => method.about.sources.some((source) => paperIn(source) === paper));
  return (
    <article className="method paper" aria-label={paper.title}>
      <p className="heading">Papers</p>
      <h2>{paper.title}</h2>
      <p className="lead">{paper.authors}</p>
      {titles.map((title, index) => {
        const { experiment, opening } = stepAt(index).step!;
        return (
          <section key={title} aria-label={title}>
            <div className="title-row">
              <h3>{title}</h3>
              <a className="button primary" href={`#x=${encodeLink(experiment)}`} aria-label={`Open ${title}`}>
                Open
              </a>
            </div>
            <Markdown prose={opening} />
          </section>
        );
      })}
      {citing.length > 0 && (
        <>
          <h3>Its methods and problems</h3>
          <ul className="in-line">
            {citing.map(({ kind, method: { id, name } }) => (
              <li key={`${kind} ${id}`}>
                <a href={`#methods=${id}`}>{name}</a>
              </li>
            ))}
          </ul>
        </>
      )}
    </article>
  );
}
