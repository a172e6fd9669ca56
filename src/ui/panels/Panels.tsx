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
  return (
    <div className="panels" data-count={shown.length}>
      {shown.map((id) => (
        <Panel key={id} id={id} />
      ))}
    </div>
  );
}
