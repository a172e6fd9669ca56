import type { ReactNode } from "react";
import { create } from "zustand";
import { PAPERS } from "../../lessons/papers.ts";
import type { MethodDescriptor } from "../../numerics/core/descriptor.ts";
import { matches } from "../search.ts";
import { methodsOf, KIND_NAMES } from "./catalogue.ts";
import { findMethods } from "./find.ts";

/** It outlives the page, for whoever comes back from an entry. */
const useQuery = create(() => "");

export function Overview({ lack }: { lack?: string }): ReactNode {
  const query = useQuery();
  const { named, mentioning } = findMethods(query);
  const papers = PAPERS.filter(({ title, authors }) => matches(`${title} ${authors} paper`, query));
  return (
    <div className="methods-overview">
      <div className="title-row">
        <h2>Methods</h2>
        <input
          className="field"
          type="search"
          aria-label="Search the methods"
          placeholder="Name, author or topic"
          value={query}
          onChange={({ target }) => useQuery.setState(target.value)}
        />
      </div>
      <p className="lead">
        Everything that the lab can run: its idea, when it fails, what it costs, and its code. Under them are the
        papers, whose tables and figures open as experiments.
      </p>
      <p className="fault" role="status">
        {named.length + papers.length + mentioning.length === 0 ? "Nothing matches." : lack}
      </p>
      {KIND_NAMES.map((kind) => (
        <Cards
          key={kind}
          title={kind}
          cards={methodsOf(kind)
            .filter((method) => named.includes(method))
            .map(cardOf)}
        />
      ))}
      <Cards
        title="Papers"
        cards={papers.map(({ id, title, authors }) => ({ href: `#paper=${id}`, name: title, summary: authors }))}
      />
      <Cards title="Mentioned in" cards={mentioning.map(cardOf)} />
      <p className="note colophon">
        <a href="licences.txt">Licences</a> of the lab and of what it is built with.
      </p>
    </div>
  );
}

interface Card {
  readonly href: string;
  readonly name: string;
  readonly summary: string;
  readonly family?: string;
}

function cardOf({ id, name, summary, family }: MethodDescriptor): Card {
  return { href: `#methods=${id}`, name, summary, family };
}

function Cards({ title, cards }: { title: string; cards: readonly Card[] }): ReactNode {
  return (
    cards.length > 0 && (
      <section aria-label={title}>
        <h3>{title}</h3>
        <ul>
          {cards.map(({ href, name, family, summary }) => (
            <li key={`${href} ${family}`}>
              <a className="card" href={href}>
                <strong>{name}</strong>
                <span className="grow">{summary}</span>
                {family && <span className="note">{family}</span>}
              </a>
            </li>
          ))}
        </ul>
      </section>
    )
  );
}
