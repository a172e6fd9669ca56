import { useLayoutEffect, useMemo, useRef, type ReactNode } from "react";
import type { Scene } from "../live/scene.ts";
import { verdictOn } from "../live/verdict.ts";
import { useLab } from "../state/store.ts";
import { RemedyOffer } from "./RemedyOffer.tsx";

/** Why the selected run behaves as it does. It keeps its height during a drag, or the plots would change size under the hand. */
export function Explanation({ scene, isBusy }: { scene: Scene; isBusy: boolean }): ReactNode {
  const element = useRef<HTMLParagraphElement>(null);
  const isDragging = useLab(({ gesture }) => gesture !== undefined);
  useLayoutEffect(() => {
    element.current!.style.height = isDragging ? `${element.current!.getBoundingClientRect().height}px` : "";
  }, [isDragging]);
  const { selected, runs } = scene;
  const words = useMemo(() => selected && verdictOn(selected, runs).words, [selected, runs]);
  return (
    <p className="explanation" ref={element} aria-live="polite" aria-busy={isBusy}>
      {selected && <strong>Run {selected.index + 1}: </strong>}
      {words} <RemedyOffer scene={scene} isCurrent={!isBusy && !isDragging} />
    </p>
  );
}
