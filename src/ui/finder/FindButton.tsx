import { lazy, Suspense, type ReactNode } from "react";
import { useKind, useShownScene } from "../live/shown.ts";
import { useOffered } from "../state/view.ts";
import { TextButton } from "../widgets/buttons.tsx";
import { findSolver, offersSearch, useFinder } from "./state.ts";

export function FindButton(): ReactNode {
  const [kind, offered] = [useKind(), useOffered()];
  const isSquare = useShownScene(({ scene: { problem, error } }) => !error && problem?.rows === problem?.cols);
  if (kind !== "system" || !isSquare || !offersSearch(offered)) return null;
  return (
    <TextButton className="link find" onClick={() => findSolver("button")}>
      Find a solver
    </TextButton>
  );
}

const FinderLine = lazy(async () => ({ default: (await import("./FinderLine.tsx")).FinderLine }));

/** Where a search is told of. It takes no room without one. */
export function FinderSlot(): ReactNode {
  const isThere = useFinder(({ finder }) => finder !== undefined && finder.phase !== "waiting");
  return (
    offersSearch(useOffered()) &&
    isThere && (
      <Suspense>
        <FinderLine />
      </Suspense>
    )
  );
}
