import type { ReactNode } from "react";
import { FIRST_PANELS, type PanelId } from "../../experiment/schema/view.ts";
import { currentExperiment, edit, useLab } from "../state/store.ts";
import { Panel } from "./Panel.tsx";

export function addPanel(id: PanelId): void {
  const { enlarged: _, ...view } = currentExperiment().view;
  edit("view", { ...view, panels: [...new Set([...(view.panels ?? FIRST_PANELS), id])] });
}

export function Panels(): ReactNode {
  const shown = useLab(
    ({ experiment: { view } }) => view.enlarged ?? [...new Set(view.panels ?? FIRST_PANELS)].join(),
  ).split(",") as PanelId[];
  // Many runs need tall plots more than the table needs to be in view.
  const isCrowded = useLab(({ experiment }) => experiment.runs.length > 5);
  return (
    <div className={`panels ${isCrowded ? "crowded" : ""}`} data-count={shown.length}>
      {shown.map((id) => (
        <Panel key={id} id={id} />
      ))}
    </div>
  );
}
