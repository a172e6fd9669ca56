import { useEffect, type RefObject } from "react";
import { FIRST_PANELS, type PanelId } from "../../../experiment/schema/view.ts";
import type { Step } from "../../../lessons/lesson.ts";

/** On a phone the plots are a strip that shows one of them. A step turns it to the plot that it brings, or else to its first. */
export function useStrip(inside: RefObject<HTMLElement | null>, step: Step, before?: Step): void {
  useEffect(() => {
    const known = before ? panelsOf(before.move ?? before) : panelsOf(step);
    const index = Math.max(
      0,
      panelsOf(step).findIndex((id) => !known.includes(id)),
    );
    // By the next frame the step's panels are there.
    const frame = requestAnimationFrame(() => {
      const strip = inside.current?.closest("main")?.querySelector(".panels");
      strip?.scrollTo({ left: (index * strip.scrollWidth) / strip.children.length, behavior: "instant" });
    });
    return () => cancelAnimationFrame(frame);
  }, [inside, step, before]);
}

function panelsOf({ experiment: { view } }: Pick<Step, "experiment">): PanelId[] {
  return view.enlarged ? [view.enlarged] : [...new Set(view.panels ?? FIRST_PANELS)];
}
