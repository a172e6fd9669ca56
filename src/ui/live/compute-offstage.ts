import type { Experiment } from "../../experiment/experiment.ts";
import type { PanelId } from "../../experiment/schema/view.ts";
import type { Size } from "../figure/layout.ts";
import { useLibrary } from "../files/library.ts";
import { prepareStill, type ShownContent } from "./contents.ts";
import { offstage } from "./offstage.ts";
import { buildScene, type Scene } from "./scene.ts";
import { sourceOf } from "./source.ts";

/** Computes an experiment that is not on the screen, and a panel of it if one is named. */
export function computeOffstage(
  experiment: Experiment,
  signal: AbortSignal,
  panel?: { readonly id: PanelId; readonly size: Size },
): Promise<{ scene: Scene; content?: ShownContent }> {
  const source = sourceOf(experiment, useLibrary.getState().files);
  return offstage(signal, (asker) => {
    const scene = buildScene({ experiment, past: [], future: [] }, source, asker);
    const draw = panel && prepareStill(panel.id, scene, asker, panel.size);
    return () => ({ scene, content: draw?.() });
  });
}
