import { FIRST_STEP } from "../../../experiment/shown.ts";
import { clamp } from "../../figure/scale.ts";
import { useShownScene } from "../../live/shown.ts";
import { useRoute } from "../../state/address.ts";
import { currentExperiment, edit } from "../../state/store.ts";
import { stopPresenting } from "./presenting.ts";

const STEPS = new Map(Object.entries({ PageDown: 1, ArrowRight: 1, PageUp: -1, ArrowLeft: -1 }));

function hasOverlay(): boolean {
  return document.querySelector(".overlay, .popover") !== null;
}

/** A clicker sends the page keys, wherever the focus is. The arrows stay with a control that uses them. */
export function takeClick(event: KeyboardEvent): number | undefined {
  const { key, target } = event;
  const isInControl =
    target instanceof Element && target.matches("input, select, textarea, [contenteditable], [role=slider]");
  if (!STEPS.has(key) || isForOthers(event) || (key.startsWith("Arrow") && isInControl)) return undefined;
  event.preventDefault();
  event.stopPropagation();
  return STEPS.get(key);
}

function isForOthers({ altKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
  return altKey || ctrlKey || metaKey || hasOverlay();
}

function onKey(event: KeyboardEvent): void {
  if (event.key === "Escape" && !isForOthers(event)) return stopPresenting();
  // A lesson has its own steps.
  const by = useRoute.getState().isLab && takeClick(event);
  if (!by) return;
  const { lastStep } = useShownScene.getState().scene;
  edit("view.step", clamp(Math.min(currentExperiment().view.step ?? FIRST_STEP, lastStep) + by, 0, lastStep));
}

/** In full screen the browser keeps Escape to itself. If that was meant to close a dialog, the presentation goes on. */
function onFullScreenChange(): void {
  if (!document.fullscreenElement && !hasOverlay()) stopPresenting();
}

export function listenToKeys(): () => void {
  const listening = new AbortController();
  addEventListener("keydown", onKey, { capture: true, signal: listening.signal });
  document.addEventListener("fullscreenchange", onFullScreenChange, listening);
  return () => listening.abort();
}
