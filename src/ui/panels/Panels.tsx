import { useEffect, useRef, type ReactNode } from "react";
import { FIRST_PANELS, type PanelId } from "../../experiment/schema/view.ts";
import { currentExperiment, edit, useLab } from "../state/store.ts";
import { Panel } from "./Panel.tsx";

export function addPanel(id: PanelId): void {
  const { enlarged: _, ...view } = currentExperiment().view;
  edit("view", { ...view, panels: [...new Set([...(view.panels ?? FIRST_PANELS), id])] });
}

export function Panels(): ReactNode {
  const list = useLab(({ experiment: { view } }) => view.enlarged ?? [...new Set(view.panels ?? FIRST_PANELS)].join());
  const shown = list.split(",") as PanelId[];
  const strip = useRef<HTMLDivElement>(null);
  const seen = useRef(list);
  useEffect(() => {
    const before = seen.current.split(",");
    const added = list.split(",").findIndex((id) => !before.includes(id));
    seen.current = list;
    strip.current!.children[added]?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [list]);
  // Many runs need tall plots more than the table needs to be in view.
  const isCrowded = useLab(({ experiment }) => experiment.runs.length > 5);
  return (
    <div className={`panels ${isCrowded ? "crowded" : ""}`} data-count={shown.length} ref={strip}>
      {shown.map((id) => (
        <Panel key={id} id={id} />
      ))}
    </div>
  );
}
