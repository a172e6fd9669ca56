import { useEffect, useEffectEvent, useReducer, type ReactNode } from "react";
import type { Tried } from "../../experiment/remedies/search.ts";
import { isShown } from "../../experiment/shown.ts";
import { plural } from "../../numerics/format.ts";
import type { SolvedRun } from "../../workers/handlers.ts";
import { isFinding, useFinder } from "../finder/state.ts";
import { offstage } from "../live/offstage.ts";
import type { Scene } from "../live/scene.ts";
import { searchFor } from "../live/verdict.ts";
import { applyRemedy } from "../state/edits.ts";
import { useOffered } from "../state/view.ts";
import { TextButton } from "../widgets/buttons.tsx";

type Found = Tried | "none" | "stopped";

const searches = new WeakMap<SolvedRun, Found>();

/**
 * For a run that has failed: a change that has been tried and works. The search is no part of the live loop, so the
 * screen does not wait for it. A lesson shows few controls, and leaves it to the student to rescue a run that starts.
 */
export function RemedyOffer({ scene, isCurrent }: { scene: Scene; isCurrent: boolean }): ReactNode {
  const [{ selected, source, character }, offered] = [scene, useOffered()];
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  // One search at a time is enough to follow.
  const isFree = !useFinder(isFinding) && isCurrent;
  const isWanted = isFree && selected && source && (!offered.controls || selected.solved?.status === "refused");
  const search = isWanted ? searchFor(selected, source, character) : undefined;
  const solved = search && selected!.solved;
  const found = solved && searches.get(solved);
  const conclude = (result: Found): void => {
    searches.set(solved!, result);
    redraw();
  };
  const start = useEffectEvent((signal: AbortSignal) =>
    offstage(signal, ({ ask }) => {
      const { output } = ask("remedy", "remedy", search!, selected!.options);
      return () => conclude(output ?? "none");
    }),
  );
  useEffect(() => {
    if (!solved || found) return undefined;
    const controller = new AbortController();
    start(controller.signal).catch(() => undefined);
    return () => controller.abort();
  }, [solved, found]);

  if (!solved || found === "stopped") return null;
  if (found === "none") return <span className="remedy">No remedy was found.</span>;
  if (!found) {
    return (
      <span className="remedy searching" aria-busy>
        Looking for a remedy… <TextButton onClick={() => conclude("stopped")}>Never mind</TextButton>
      </span>
    );
  }
  if (!Object.keys(found.changes).every((path) => isShown(offered, path))) return null;
  return (
    <span className="remedy">
      {found.words}: {plural(found.steps, "step")}
      {found.hasWarning && ", with a warning"}.{" "}
      <TextButton onClick={() => applyRemedy(selected!.index, found)}>Use it</TextButton>
    </span>
  );
}
