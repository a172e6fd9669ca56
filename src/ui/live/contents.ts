// Turns what a panel describes into what it shows: the figure, its ghost while that is computed, or why there is none.
import type { PanelId } from "../../experiment/schema/view.ts";
import { messageOf } from "../../numerics/errors.ts";
import type { JobKind } from "../../workers/jobs.ts";
import type { Figure } from "../figure/figure.ts";
import { ghostOf, idle } from "../figure/ghost.ts";
import { keptInside } from "../figure/labels.ts";
import type { Size } from "../figure/layout.ts";
import { isSameList } from "../memo.ts";
import { isBuilt, type PanelContent, type PanelContext } from "../panels/panel.ts";
import { PANELS } from "../panels/registry.ts";
import { zoomOf, type Ranges } from "../panels/zoom.ts";
import type { ScreenState } from "../state/screen.ts";
import type { Ask, Asker } from "./asker.ts";
import { isRefused } from "./run-scene.ts";
import { stepOfSelected, type Scene } from "./scene.ts";

export interface ShownContent extends Omit<PanelContent, "frames" | "description"> {
  readonly figure?: Figure;
  /** The figure is for another input. */
  readonly isGhost?: boolean;
  readonly isZoomed?: boolean;
  /** If it had all its results: what else it depends on. It stands until one of these is another. */
  readonly inputs?: readonly unknown[];
}

export interface Progress {
  readonly isBusy: boolean;
  readonly hasStopped: boolean;
}

export interface Prepared {
  /** It has all the results that it shows. */
  readonly isReady: boolean;
  draw(progress: Progress, before: ShownContent | undefined): ShownContent;
}

interface Setting extends Pick<ScreenState, "sizes" | "zooms"> {
  readonly held: Held;
  readonly isFrozen: boolean;
  /** The jobs that the scene is waiting for. */
  readonly pending: readonly JobKind[];
}

/** What each panel's axes were in the last pass, by name. A drag keeps them so. */
export type Held = Map<string, unknown>;

function prepare(id: PanelId, scene: Scene, context: Omit<PanelContext, "scene">): () => ShownContent {
  if (!isBuilt(scene)) return () => ({});
  const draw = PANELS[id].prepare({ ...context, scene });
  return () => {
    const { frames, description = "", ...content } = draw();
    for (const { labels } of frames ?? []) labels.forEach((label, i) => (labels[i] = keptInside(label, context.size)));
    return frames ? { ...content, figure: { size: context.size, frames, description } } : content;
  };
}

/** A panel by itself, as for an export: nothing is held, and it has no ghost. */
export function prepareStill(
  id: PanelId,
  scene: Scene,
  { ask, lanes }: Asker,
  size: Size,
  zoom?: Ranges,
): () => ShownContent {
  const axis: PanelContext["axis"] = (name, auto) => ({ name, range: zoom?.[name] ?? auto });
  return prepare(id, scene, { size, ask, hold: (_, value) => value, axis, lanes });
}

/** Nothing for a panel that is not on the page yet. One that throws shows its error, and the others go on. */
export function preparePanel(
  id: PanelId,
  scene: Scene,
  asker: Asker,
  { sizes, zooms, held, isFrozen, pending }: Setting,
): Prepared | undefined {
  const size = sizes[id];
  if (!size) return undefined;
  const zoom = zoomOf(id, scene.experiment, zooms);
  const isWithoutSolves = isBuilt(scene) && PANELS[id].isWithoutSolves?.(scene) === true;
  let [isOutdated, isZoomed] = [false, false];
  let isReady = pending.every((kind) => isWithoutSolves && (kind === "solve" || kind === "retimed"));
  function hold<T>(name: string, value: T): T {
    if (!isFrozen || !held.has(`${id} ${name}`)) held.set(`${id} ${name}`, value);
    return held.get(`${id} ${name}`) as T;
  }
  const axis: PanelContext["axis"] = (name, auto) => {
    isZoomed ||= zoom?.[name] !== undefined;
    return { name, range: zoom?.[name] ?? hold(name, auto) };
  };
  const ask: Ask = (name, ...question) => {
    const { earlier, ...answer } = asker.ask(`${id} ${name}`, ...question);
    isReady &&= answer.isSettled;
    if (!earlier || earlier.error !== undefined) return answer;
    isOutdated = true;
    return { ...earlier, ...answer };
  };
  const draw = attempt(() => prepare(id, scene, { size, ask, hold, axis, lanes: asker.lanes }));

  const inputs =
    isReady && isWithoutSolves
      ? [scene.experiment, scene.source, stepOfSelected(scene), size, zoom, isFrozen]
      : undefined;

  function drawOver(progress: Progress, before: ShownContent | undefined): ShownContent {
    if (inputs && !progress.hasStopped && isSameList(inputs, before?.inputs)) return before!;
    const content: ShownContent = typeof draw === "function" ? attempt(draw) : draw;
    if (content.figure && isOutdated) return withGhost(content, ghostOf(content.figure));
    if (content.figure || (content.message && !isOutdated))
      return { ...content, isZoomed, inputs: progress.hasStopped ? undefined : inputs };
    if (scene.error !== undefined) return {};
    // The handles of the last figure would write an older experiment's values.
    if (progress.isBusy) return withGhost({ ...before, ...content }, before?.figure && ghostOf(before.figure, idle));
    return { ...content, message: whyEmpty(scene, progress) };
  }
  return { isReady, draw: drawOver };
}

function attempt<T>(action: () => T): T | ShownContent {
  try {
    return action();
  } catch (error) {
    return { message: `This panel failed: ${messageOf(error)}` };
  }
}

function withGhost({ tabs, menus, options, amount }: ShownContent, figure: Figure | undefined): ShownContent {
  return { tabs, menus, options, amount, figure, isGhost: true };
}

function whyEmpty({ selected: run }: Scene, { hasStopped }: Progress): string {
  if (run && isRefused(run))
    return `Run ${run.index + 1} was refused, so there is nothing to show. ${run.solved!.message}`;
  if (hasStopped) return "You stopped it before this was computed.";
  return run?.error ?? "This could not be computed for the selected run.";
}
