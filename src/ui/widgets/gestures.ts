import { useEffect, useRef, type KeyboardEvent, type PointerEvent } from "react";
import { beginGesture, endGesture } from "../state/store.ts";

/** How far a drag has come, in pixels, and the share of the pointer's own movement that now counts. */
export type OnDrag = (dx: number, dy: number, gain: number) => void;

const FINE = 0.1;
/** Pulling this far across a one-way drag makes it fine, for fingers, which have no Shift key. */
const PULL = 70;

/** Follows a pointer until it is released, as one step for undo. With Shift the drag is ten times finer. */
export function drag(start: PointerEvent, onDrag: OnDrag, { isHorizontal = false, freezesAxes = true } = {}): void {
  const listening = new AbortController();
  let [dx, dy, lastX, lastY] = [0, 0, start.clientX, start.clientY];
  const listen = (
    type: "pointermove" | "pointerup" | "pointercancel",
    listener: (event: globalThis.PointerEvent) => void,
  ): void =>
    addEventListener(type, (event) => event.pointerId === start.pointerId && listener(event), {
      signal: listening.signal,
    });
  const end = (): void => {
    listening.abort();
    endGesture();
  };
  listen("pointermove", ({ clientX, clientY, shiftKey }) => {
    const gain = shiftKey || (isHorizontal && Math.abs(clientY - start.clientY) > PULL) ? FINE : 1;
    [dx, dy] = [dx + gain * (clientX - lastX), dy + gain * (clientY - lastY)];
    if (clientX !== lastX || (clientY !== lastY && !isHorizontal)) onDrag(dx, dy, gain);
    [lastX, lastY] = [clientX, clientY];
  });
  listen("pointerup", end);
  listen("pointercancel", end);
  start.preventDefault();
  start.currentTarget.setPointerCapture(start.pointerId);
  beginGesture(freezesAxes);
}

const KEYS: Record<string, readonly [right: number, up: number]> = {
  ArrowRight: [1, 0],
  ArrowLeft: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
  PageUp: [10, 0],
  PageDown: [-10, 0],
};

interface KeyHandlers {
  onKeyDown(event: KeyboardEvent): void;
  onKeyUp(): void;
  onBlur(): void;
}

/** Arrow keys as nudges. A key that is held down is one gesture, and Shift makes it finer. */
export function useNudges(onNudge: (right: number, up: number) => void, freezesAxes = true): KeyHandlers {
  const isHeld = useRef(false);
  function release(): void {
    if (isHeld.current) endGesture();
    isHeld.current = false;
  }
  useEffect(() => release, []);
  return {
    onKeyDown(event) {
      const step = KEYS[event.key];
      if (!step || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      if (!isHeld.current) beginGesture(freezesAxes, true);
      isHeld.current = true;
      const gain = event.shiftKey ? FINE : 1;
      onNudge(gain * step[0], gain * step[1]);
    },
    onKeyUp: release,
    onBlur: release,
  };
}
