import { useLayoutEffect, useRef, type CSSProperties, type PointerEvent, type ReactNode } from "react";
import { useStore } from "zustand";
import { currentExperiment } from "../state/store.ts";
import { drag, useNudges } from "../widgets/gestures.ts";
import type { Frame, Handle } from "./figure.ts";
import { clamp } from "./scale.ts";
import { setAttributes, type Showing, type Shown } from "./showing.ts";

/** Pixels for one press of an arrow key. */
const NUDGE = 5;
/** How far a handle can be pulled past its frame. The axes follow on release. */
const OVERSHOOT = 8;

type Place = readonly [across: number, down: number];

function placeOf({ x, y, box }: Frame, handle: Handle): Place {
  return [
    clamp(x.positionOf(handle.x), box.left - OVERSHOOT, box.right + OVERSHOOT),
    clamp(y.positionOf(handle.y), box.top - OVERSHOOT, box.bottom + OVERSHOOT),
  ];
}

function moveTo({ x, y, box }: Frame, handle: Handle, [across, down]: Place, resolution: number): void {
  handle.move(
    handle.along === "y"
      ? handle.x
      : x.roundedAt(clamp(across, box.left - OVERSHOOT, box.right + OVERSHOOT), resolution),
    handle.along === "x" ? handle.y : y.roundedAt(clamp(down, box.top - OVERSHOOT, box.bottom + OVERSHOOT), resolution),
  );
}

/** A handle, with the frame that it is in. */
interface Held {
  readonly frame: Frame;
  readonly handle: Handle;
}

function handlesOf({ figure }: Shown): Held[] {
  return figure?.frames.flatMap((frame) => frame.handles.map((handle) => ({ frame, handle }))) ?? [];
}

/** All of a handle but its place and its value. */
function lookOf({ handle }: Held): string {
  return [handle.id, handle.name, handle.shape, handle.along, handle.colour, !handle.remove].join();
}

/** React renders them when they come or go, and `Knob` moves each by itself. */
export function Handles({ showing }: { showing: Showing }): ReactNode {
  const layer = useRef<HTMLDivElement>(null);
  useStore(showing, (shown) => [shown.figure?.size.zoom, ...handlesOf(shown).map(lookOf)].join());
  const now = (): { held: Held[]; zoom: number } => ({
    held: handlesOf(showing.getState()),
    zoom: showing.getState().figure?.size.zoom ?? 1,
  });

  /** Their targets overlap where they crowd, so a pointer takes the one whose centre is nearest. */
  function nearest({ clientX, clientY }: { clientX: number; clientY: number }): number {
    const [{ left, top }, { held, zoom }] = [layer.current!.getBoundingClientRect(), now()];
    const distances = held.map(({ frame, handle }) => {
      const [across, down] = placeOf(frame, handle);
      return Math.hypot(left + across * zoom - clientX, top + down * zoom - clientY);
    });
    return distances.lastIndexOf(Math.min(...distances));
  }

  function grab(event: PointerEvent): void {
    if (event.button !== 0) return;
    const [index, { held, zoom }] = [nearest(event), now()];
    const { frame, handle } = held[index];
    const [across, down] = placeOf(frame, handle);
    (layer.current!.children[index] as HTMLElement).focus({ preventScroll: true });
    drag(event, (dx, dy, gain) => moveTo(frame, handle, [across + dx / zoom, down + dy / zoom], gain), {
      by: "handle",
      isHorizontal: handle.along === "x",
    });
  }

  const { held, zoom } = now();
  if (held.length === 0) return null;
  return (
    <div
      className="handles"
      style={{ "--zoom": zoom } as CSSProperties}
      ref={layer}
      onPointerDown={grab}
      onDoubleClick={(event) => now().held[nearest(event)].handle.remove?.()}
    >
      {held.map(({ handle }) => (
        <Knob key={handle.id} showing={showing} look={handle} />
      ))}
    </div>
  );
}

function put(element: HTMLElement, { frame, handle }: Held, zoom: number): void {
  const [across, down] = placeOf(frame, handle);
  element.style.translate = `${across * zoom}px ${down * zoom}px`;
  const side = handle.along === "y" ? "y" : "x";
  const [min, max] = frame[side].range;
  setAttributes(element, {
    "aria-valuenow": handle[side],
    "aria-valuemin": min,
    "aria-valuemax": max,
    "aria-valuetext": handle.valueText,
  });
}

function find(shown: Shown, id: string): Held | undefined {
  return handlesOf(shown).find(({ handle }) => handle.id === id);
}

function Knob({ showing, look }: { showing: Showing; look: Handle }): ReactNode {
  const { id, name, shape, along, colour } = look;
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    function follow(shown: Shown, before?: Shown): void {
      const held = shown.figure !== before?.figure && find(shown, id);
      if (held) put(element.current!, held, shown.figure!.size.zoom);
    }
    follow(showing.getState());
    return showing.subscribe(follow);
  }, [showing, id]);
  // Keys may come faster than frames, so each nudge starts from where the last one went.
  const aim = useRef<{ place: Place; frame: Frame; experiment: unknown }>(undefined);
  const nudges = useNudges((right, up) => {
    const { frame, handle } = find(showing.getState(), id)!;
    const from =
      aim.current?.experiment === currentExperiment() && aim.current.frame === frame
        ? aim.current.place
        : placeOf(frame, handle);
    const [dx, dy] = along === "both" ? [right, up] : [right + up, right + up];
    const place = [from[0] + NUDGE * dx, from[1] - NUDGE * dy] as const;
    moveTo(frame, handle, place, Math.min(1, Math.abs(right + up)));
    aim.current = { place, frame, experiment: currentExperiment() };
  });
  return (
    <div
      ref={element}
      className={`handle ${shape} along-${along}`}
      style={{ "--colour": `var(--${colour})` } as CSSProperties}
      role="slider"
      tabIndex={0}
      aria-label={name}
      aria-orientation={along === "y" ? "vertical" : "horizontal"}
      title={`${name}. Drag it, or use the arrow keys; Shift moves it finely.${look.remove ? " Double-click or Delete removes it." : ""}`}
      {...nudges}
      onKeyDown={(event) =>
        event.key === "Delete" || event.key === "Backspace"
          ? find(showing.getState(), id)?.handle.remove?.()
          : nudges.onKeyDown(event)
      }
    />
  );
}
