import { clamp } from "../../figure/scale.ts";
import { useShownScene } from "../../live/loop.ts";
import { useRoute } from "../../state/address.ts";
import { currentExperiment, edit } from "../../state/store.ts";
import { FIRST_STEP } from "../../state/view.ts";
import { stopPresenting } from "./presenting.ts";

const STEPS = new Map(Object.entries({ PageDown: 1, ArrowRight: 1, PageUp: -1, ArrowLeft: -1 }));

function hasOverlay(): boolean {
  return document.querySelector(".overlay, .popover") !== null;
}

/** A clicker sends the page keys, wherever the focus is. The arrows stay with a control that uses them. */
function onKey(event: KeyboardEvent): void {
  const { key, target, altKey, ctrlKey, metaKey } = event;
  if (altKey || ctrlKey || metaKey || hasOverlay()) return;
  if (key === "Escape") return stopPresenting();
  const isInControl = target instanceof Element && target.matches("input, select, textarea, [role=slider]");
  const by = STEPS.get(key);
  // A lesson has its own steps.
  if (!by || !useRoute.getState().isLab || (key.startsWith("Arrow") && isInControl)) return;
  event.preventDefault();
  event.stopPropagation();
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
