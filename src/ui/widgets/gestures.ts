import { useEffect, useLayoutEffect, useRef, type KeyboardEvent, type PointerEvent } from "react";
import { flushSync } from "react-dom";
import { beginGesture, catchUp, endGesture, type Gesture } from "../state/store.ts";

/** How far a drag has come, in pixels, and the share of the pointer's own movement that now counts. */
export type OnDrag = (dx: number, dy: number, gain: number) => void;

const FINE = 0.1;
/** Pulling this far across a one-way drag makes it fine, for fingers, which have no Shift key. */
const PULL = 70;

/** A finger that has moved this many pixels sideways is not scrolling. */
const SIDEWAYS = 6;

interface DragOptions {
  readonly by?: Gesture["by"];
  readonly isHorizontal?: boolean;
  readonly freezesAxes?: boolean;
  /** Called once it is clear that the pointer means the control. */
  readonly onGrab?: () => void;
}

/**
 * Follows a pointer until it is released, as one step for undo. With Shift the drag is ten times finer. A finger on a
 * horizontal control may only be scrolling past it, so it takes hold by moving sideways, or by a tap.
 */
export function drag(start: PointerEvent, onDrag: OnDrag, options: DragOptions = {}): void {
  const { by = "pointer", isHorizontal = false, freezesAxes = true, onGrab } = options;
  const listening = new AbortController();
  let [dx, dy, lastX, lastY, isHeld] = [0, 0, start.clientX, start.clientY, false];
  const listen = (
    type: "pointermove" | "pointerup" | "pointercancel",
    listener: (event: globalThis.PointerEvent) => void,
  ): void =>
    addEventListener(type, (event) => event.pointerId === start.pointerId && listener(event), {
      signal: listening.signal,
    });
  function grab(): void {
    isHeld = true;
    beginGesture(by, freezesAxes);
    onGrab?.();
  }
  function end(): void {
    listening.abort();
    if (isHeld) endGesture();
  }
  listen("pointermove", ({ clientX, clientY, shiftKey }) => {
    const [across, down] = [Math.abs(clientX - start.clientX), Math.abs(clientY - start.clientY)];
    if (!isHeld && across > Math.max(SIDEWAYS, down)) grab();
    if (!isHeld) return;
    const gain = shiftKey || (isHorizontal && down > PULL) ? FINE : 1;
    [dx, dy] = [dx + gain * (clientX - lastX), dy + gain * (clientY - lastY)];
    if (clientX !== lastX || (clientY !== lastY && !isHorizontal)) onDrag(dx, dy, gain);
    [lastX, lastY] = [clientX, clientY];
  });
  listen("pointerup", ({ clientY }) => {
    if (!isHeld && Math.abs(clientY - start.clientY) <= SIDEWAYS) grab();
    end();
  });
  // The browser cancels a pointer when it takes it for scrolling.
  listen("pointercancel", end);
  start.preventDefault();
  start.currentTarget.setPointerCapture(start.pointerId);
  if (start.pointerType === "mouse" || !isHorizontal) grab();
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
  const latest = useRef(onNudge);
  useLayoutEffect(() => {
    latest.current = onNudge;
  });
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
      // Keys may come faster than results, and each must start from where the last one went.
      flushSync(catchUp);
      if (!isHeld.current) beginGesture("key", freezesAxes);
      isHeld.current = true;
      const gain = event.shiftKey ? FINE : 1;
      latest.current(gain * step[0], gain * step[1]);
    },
    onKeyUp: release,
    onBlur: release,
  };
}
