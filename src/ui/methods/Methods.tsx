import { useEffect, useLayoutEffect, useRef, type ReactNode } from "react";
import { PAPERS } from "../../lessons/papers.ts";
import { quote } from "../../matrix-files/text.ts";
import { useRoute } from "../state/address.ts";
import { ENTRIES, methodsOf, KIND_NAMES } from "./catalogue.ts";
import { MethodEntry } from "./MethodEntry.tsx";
import { Overview } from "./Overview.tsx";
import { PaperPage } from "./PaperPage.tsx";
import "./methods.css";

/** How far down the overview was left, and the entry that was read last. */
const places: Partial<Record<"overview" | "entry", { id?: string; top: number }>> = {};

/** `#methods` is the overview, and `#methods=ID` the entry of whatever has that id. `#paper=ID` is a paper's page. */
export function Methods(): ReactNode {
  const field = useRoute(({ fields }) => (fields.has("paper") ? "paper" : "methods"));
  const wanted = useRoute(({ fields }) => fields.get(field)) || undefined;
  const id = wanted && `#${field}=${wanted}`;
  const entries = ENTRIES.filter(({ method }) => id === `#methods=${method.id}`);
  const paper = PAPERS.find((each) => id === `#paper=${each.id}`);
  const isFound = entries.length > 0 || paper !== undefined;
  const name = entries.at(0)?.method.name ?? paper?.title ?? "Methods";
  const page = useRef<HTMLDivElement>(null);
  useEffect(() => {
    // The keys then scroll the text, and a screen reader starts on it.
    page.current!.focus({ preventScroll: true });
  }, [id]);
  const which = id ? "entry" : "overview";
  useLayoutEffect(() => {
    const place = places[which];
    if (place && place.id === id) page.current!.scrollTop = place.top;
    else delete places[which];
  }, [id, which]);
  return (
    <main className="methods">
      <title>{`${name} · Krylov Lab`}</title>
      {isFound && <Index current={id} />}
      <div
        className="methods-page"
        key={id}
        ref={page}
        tabIndex={-1}
        onScroll={({ currentTarget }) => (places[which] = { id, top: currentTarget.scrollTop })}
      >
        {isFound && (
          <a className="all-methods" href="#methods">
            All methods
          </a>
        )}
        {entries.map((entry) => (
          <MethodEntry key={entry.kind} entry={entry} />
        ))}
        {paper && <PaperPage paper={paper} />}
        {!isFound && (
          <Overview lack={wanted && `There is no ${field === "paper" ? "paper" : "method"} ${quote(wanted)}.`} />
        )}
      </div>
    </main>
  );
}

function Index({ current }: { current?: string }): ReactNode {
  const list = useRef<HTMLElement>(null);
  useEffect(() => {
    list.current!.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }, [current]);
  const link = (href: string, name: string): ReactNode => (
    <a key={href} href={href} aria-current={href === current ? "page" : undefined}>
      {name}
    </a>
  );
  return (
    <nav className="methods-index" aria-label="Methods" ref={list}>
      {KIND_NAMES.map((kind) => (
        <div key={kind} role="group" aria-label={kind}>
          <p className="heading">{kind}</p>
          {methodsOf(kind).map(({ id, name }) => link(`#methods=${id}`, name))}
        </div>
      ))}
      <div role="group" aria-label="Papers">
        <p className="heading">Papers</p>
        {PAPERS.map(({ id, title }) => link(`#paper=${id}`, title))}
      </div>
    </nav>
  );
}
