import { least } from "d3-array";
import { useState, type ReactNode } from "react";
import type { BriefSearch } from "../../experiment/recipe/report.ts";
import { conclusionOf } from "../../experiment/recipe/conclusion.ts";
import { indexOfRun } from "../state/edits.ts";
import { useLab } from "../state/store.ts";
import { IconButton, TextButton } from "../widgets/buttons.tsx";
import { RunOffer } from "./RunOffer.tsx";
import { TriedDialog } from "./TriedDialog.tsx";
import "./finder.css";
import { dismissFinder, stopFinder, useFinder, type Finder } from "./state.ts";
import { labelOf, priceInWords, progressOf } from "./words.ts";

/** Under the table: where a search for a solver stands, or what came of it. */
export function FinderLine(): ReactNode {
  const finder = useFinder((state) => state.finder);
  if (!finder) return null;
  const { phase, search, error } = finder;
  return (
    <section className="finder" aria-label="Search for a solver" aria-busy={phase !== "ended"}>
      <p aria-live={search || error ? "polite" : "off"} className={search || error ? undefined : "underway"}>
        {search ? (
          <Outcome finder={finder} search={search} />
        ) : error ? (
          `The search has failed. ${error}`
        ) : (
          progressOf(finder)
        )}
      </p>
      {phase === "ended" ? (
        <IconButton className="small" icon="close" label="Dismiss the search" onClick={dismissFinder} />
      ) : (
        <TextButton aria-label="Stop searching" onClick={stopFinder}>
          Stop
        </TextButton>
      )}
    </section>
  );
}

function Outcome({ finder, search }: { finder: Finder; search: BriefSearch }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const { run } = search.attempts[search.best];
  const index = useLab(({ experiment }) => indexOfRun(experiment, run));
  // Of a run that has failed, the sentence above this one says it already.
  const told = search.isSolved ? search : { ...search, singularity: undefined };
  const offers = finder.rivals?.filter(({ isOffered }) => isOffered) ?? [];
  const cheapest = least(offers, ({ price }) => price!.share);
  return (
    <>
      <strong>Search: </strong>
      {conclusionOf(told, index < 0 ? labelOf(run) : `run ${index + 1}`)} {index < 0 && <RunOffer run={run} />}{" "}
      <TextButton onClick={() => setOpen(true)}>What was tried</TextButton>{" "}
      {finder.phase !== "ended" && <span className="note">Looking for a cheaper run…</span>}
      {cheapest && (
        <span className="cheaper">
          Cheaper: {labelOf(cheapest.run)} takes {priceInWords(cheapest.price!)}. <RunOffer run={cheapest.run} />
        </span>
      )}
      {isOpen && <TriedDialog search={search} rivals={finder.rivals} onClose={() => setOpen(false)} />}
    </>
  );
}
