import type { Catalogue } from "../../experiment/catalogue.ts";
import { pathsOf } from "../../experiment/experiment.ts";
import { FIRST_PANELS, type PanelId } from "../../experiment/schema/view.ts";
import { messageOf } from "../../numerics/errors.ts";
import type { Library } from "../files/library.ts";
import type { ScreenState } from "../state/screen.ts";
import type { LabState } from "../state/store.ts";
import type { Asker } from "./asker.ts";
import { preparePanel, type Held, type Progress, type ShownContent } from "./contents.ts";
import { buildScene, emptyScene, type Scene } from "./scene.ts";
import { sourceOf } from "./source.ts";

export interface Inputs {
  readonly catalogue?: Catalogue;
  readonly lab: LabState;
  readonly screen: Pick<ScreenState, "sizes" | "zooms">;
  readonly library: Pick<Library, "files" | "isLoaded">;
}

export interface Drawn extends Progress {
  readonly scene: Scene;
  readonly contents: Partial<Record<PanelId, ShownContent>>;
  /** The panels that have all the results that they show. */
  readonly current: readonly PanelId[];
}

export interface Pass {
  /** For a job that is not in the background, the library or the size of a panel. */
  readonly isWaiting: boolean;
  /** Builds the figures. A panel that lacks an answer shows a ghost of what it had `before`. */
  draw(before: Drawn["contents"]): Drawn;
  /** While it waits: renews only the panels that are ready, and only if the system is still the same. */
  drawReady(before: Drawn): Drawn;
}

/** Derives the screen from its inputs and the answers so far, and asks for those that are missing. It touches no store. */
export function pass({ lab, screen, library, catalogue }: Inputs, asker: Asker, held: Held): Pass {
  const { experiment, gesture } = lab;
  const canStart = library.isLoaded || pathsOf(experiment).length === 0;
  asker.begin(gesture !== undefined);
  const scene = canStart ? guardedScene(lab, library.files, asker, catalogue) : emptyScene(experiment, catalogue);
  const panels = experiment.view.enlarged ? [experiment.view.enlarged] : (experiment.view.panels ?? FIRST_PANELS);
  const setting = { ...screen, held, isFrozen: gesture?.freezesAxes === true, pending: asker.pending };
  const prepared = new Map(panels.map((id) => [id, preparePanel(id, scene, asker, setting)]));
  const isOnPage = Object.values(screen.sizes).some(Boolean);
  const isWorking = asker.dispatch();
  const isWaiting = asker.isWaiting || !canStart || (isOnPage && panels.some((id) => !prepared.get(id)));
  const progress = { isBusy: isWorking || isWaiting || !isOnPage, hasStopped: asker.hasStopped };
  const current = panels.filter((id) => canStart && prepared.get(id)?.isReady);
  return {
    isWaiting,
    draw(before) {
      const contents = Object.fromEntries(panels.map((id) => [id, prepared.get(id)?.draw(progress, before[id])]));
      return { scene, contents, current, ...progress };
    },
    drawReady(before) {
      const ready = scene.source && scene.source === before.scene.source ? current : [];
      const drawn = ready.map((id) => [id, prepared.get(id)!.draw(progress, before.contents[id])] as const);
      const isSame = before.isBusy && ready.join() === before.current.join();
      if (isSame && drawn.every(([id, content]) => content === before.contents[id])) return before;
      return {
        ...before,
        isBusy: true,
        current: ready,
        contents: { ...before.contents, ...Object.fromEntries(drawn) },
      };
    },
  };
}

function guardedScene(lab: LabState, files: Library["files"], asker: Asker, catalogue?: Catalogue): Scene {
  try {
    return buildScene(lab, sourceOf(lab.experiment, files), asker, catalogue);
  } catch (error) {
    return { ...emptyScene(lab.experiment, catalogue), error: messageOf(error) };
  }
}
