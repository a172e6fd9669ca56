import { useEffect, useRef, useState, type ReactNode } from "react";
import { quote } from "../../matrix-files/text.ts";
import { useRoute } from "../state/address.ts";
import { ENTRIES, familiesOf, KINDS, type Entry } from "./catalogue.ts";
import { MethodEntry } from "./MethodEntry.tsx";
import "./methods.css";

const KIND_NAMES = Object.keys(KINDS) as Entry["kind"][];

/** `#methods` is the overview, and `#methods=ID` the entry of whatever has that id. */
export function Methods(): ReactNode {
  const id = useRoute(({ fields }) => fields.get("methods")) || undefined;
  const entries = ENTRIES.filter(({ method }) => method.id === id);
  const name = entries.at(0)?.method.name ?? "Methods";
  const page = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const { title } = document;
    document.title = `${name} · Krylov Lab`;
    // The keys then scroll the text, and a screen reader starts on it.
    page.current!.focus();
    return () => void (document.title = title);
  }, [id, name]);
  return (
    <main className="methods">
      {entries.length > 0 && <Index current={id} />}
      <div className="methods-page" key={id} ref={page} tabIndex={-1}>
        {entries.length > 0 && (
          <a className="all-methods" href="#methods">
            All methods
          </a>
        )}
        {entries.map((entry) => (
          <MethodEntry key={entry.kind} entry={entry} />
        ))}
        {entries.length === 0 && <Overview unknown={id} />}
      </div>
    </main>
  );
}

function Index({ current }: { current?: string }): ReactNode {
  const list = useRef<HTMLElement>(null);
  useEffect(() => {
    list.current!.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }, [current]);
  return (
    <nav className="methods-index" aria-label="Methods" ref={list}>
      {KIND_NAMES.map((kind) => (
        <div key={kind} role="group" aria-label={kind}>
          <p className="heading">{kind}</p>
          {familiesOf(kind)
            .flatMap(([, methods]) => methods)
            .map(({ id, name }) => (
              <a key={id} href={`#methods=${id}`} aria-current={id === current ? "page" : undefined}>
                {name}
              </a>
            ))}
        </div>
      ))}
    </nav>
  );
}

function Overview({ unknown }: { unknown?: string }): ReactNode {
  const [query, setQuery] = useState("");
  const words = query.toLowerCase().split(/\s+/);
  const found = ENTRIES.map(({ method }) => method).filter(({ id, name, summary, family, about }) => {
    const text = [id, name, summary, family, ...about.sources].join(" ").toLowerCase();
    return words.every((word) => text.includes(word));
  });
  return (
    <div className="methods-overview">
      <div className="title-row">
        <h2>Methods</h2>
        <input
          className="field"
          type="search"
          aria-label="Search the methods"
          placeholder="Search by name or author"
          value={query}
          onChange={({ target }) => setQuery(target.value)}
        />
      </div>
      <p className="lead">Everything that the lab can run: its idea, when it fails, what it costs, and its code.</p>
      <p className="fault" role="status">
        {found.length === 0 ? "Nothing matches." : unknown && `There is no method ${quote(unknown)}.`}
      </p>
      {KIND_NAMES.map((kind) => {
        const methods = familiesOf(kind).flatMap(([, some]) => some.filter((method) => found.includes(method)));
        return (
          methods.length > 0 && (
            <section key={kind} aria-label={kind}>
              <h3>{kind}</h3>
              <ul>
                {methods.map(({ id, name, family, summary }) => (
                  <li key={id}>
                    <a className="card" href={`#methods=${id}`}>
                      <strong>{name}</strong>
                      <span className="grow">{summary}</span>
                      <span className="note">{family}</span>
                    </a>
                  </li>
                ))}
              </ul>
            </section>
          )
        );
      })}
    </div>
  );
}
