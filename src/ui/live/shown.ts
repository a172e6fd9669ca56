// What is on the screen. Figures go straight to their canvases, and words through React.
import { create, useStore } from "zustand";
import { createStore } from "zustand/vanilla";
import { problems } from "../../experiment/registries/problems.ts";
import { PANEL_IDS, type PanelId } from "../../experiment/schema/view.ts";
import type { ProblemKind } from "../../numerics/core/kinds.ts";
import type { Showing, Shown } from "../figure/showing.ts";
import { currentExperiment, useLab } from "../state/store.ts";
import type { Drawn } from "./pass.ts";
import { emptyScene } from "./scene.ts";

/** For all that is said in words. In a drag it changes only as fast as one can read, and so is behind the figures. */
export const useShownScene = create<Drawn>(() => ({
  scene: emptyScene(currentExperiment()),
  contents: {},
  current: [],
  isBusy: true,
  hasStopped: false,
}));

/** The figure of each panel, in every frame. */
export const FIGURES = Object.fromEntries(
  PANEL_IDS.map((id) => [id, createStore<Shown>(() => ({ isCurrent: false, isMoving: true }))]),
) as Record<PanelId, Showing>;

/** True until every row and plot shows the current experiment. */
export function useIsBusy(): boolean {
  const shown = useShownScene(({ scene, isBusy }) => (isBusy ? undefined : scene.experiment));
  return useStore(useLab, ({ experiment }) => experiment !== shown);
}

export function useKind(): ProblemKind {
  return useShownScene(({ scene }) => (scene.problem ?? problems.of(scene.experiment.problem)).kind ?? "system");
}
