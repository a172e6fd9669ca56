import { useRef, type CSSProperties, type PointerEvent, type ReactNode } from "react";
import { currentExperiment } from "../state/store.ts";
import { drag, useNudges } from "../widgets/gestures.ts";
import type { Frame, Handle } from "./figure.ts";
import { clamp } from "./scale.ts";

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

export function Handles({ frame, zoom }: { frame: Frame; zoom: number }): ReactNode {
  const layer = useRef<HTMLDivElement>(null);

  /** Their targets overlap where they crowd, so a pointer takes the one whose centre is nearest. */
  function nearest({ clientX, clientY }: { clientX: number; clientY: number }): number {
    const { left, top } = layer.current!.getBoundingClientRect();
    const distances = frame.handles.map((handle) => {
      const [across, down] = placeOf(frame, handle);
      return Math.hypot(left + across * zoom - clientX, top + down * zoom - clientY);
    });
    return distances.lastIndexOf(Math.min(...distances));
  }

  function grab(event: PointerEvent): void {
    if (event.button !== 0) return;
    const index = nearest(event);
    const handle = frame.handles[index];
    const [across, down] = placeOf(frame, handle);
    (layer.current!.children[index] as HTMLElement).focus({ preventScroll: true });
    drag(event, (dx, dy, gain) => moveTo(frame, handle, [across + dx / zoom, down + dy / zoom], gain), {
      isHorizontal: handle.along === "x",
    });
  }

  if (frame.handles.length === 0) return null;
  return (
    <div
      className="handles"
      ref={layer}
      onPointerDown={grab}
      onDoubleClick={(event) => frame.handles[nearest(event)].remove?.()}
    >
      {frame.handles.map((handle) => (
        <Knob key={handle.id} frame={frame} handle={handle} zoom={zoom} />
      ))}
    </div>
  );
}

function Knob({ frame, handle, zoom }: { frame: Frame; handle: Handle; zoom: number }): ReactNode {
  const [across, down] = placeOf(frame, handle);
  // Keys may come faster than frames, so each nudge starts from where the last one went.
  const aim = useRef<{ place: Place; frame: Frame; experiment: unknown }>(undefined);
  const nudges = useNudges((right, up) => {
    const from =
      aim.current?.experiment === currentExperiment() && aim.current.frame === frame
        ? aim.current.place
        : [across, down];
    const [dx, dy] = handle.along === "both" ? [right, up] : [right + up, right + up];
    const place = [from[0] + NUDGE * dx, from[1] - NUDGE * dy] as const;
    moveTo(frame, handle, place, Math.min(1, Math.abs(right + up)));
    aim.current = { place, frame, experiment: currentExperiment() };
  });
  const axis = handle.along === "y" ? frame.y : frame.x;
  return (
    <div
      className={`handle ${handle.shape} along-${handle.along}`}
      style={
        {
          translate: `${across * zoom}px ${down * zoom}px`,
          "--colour": `var(--${handle.colour})`,
          "--zoom": zoom,
        } as CSSProperties
      }
      role="slider"
      tabIndex={0}
      aria-label={handle.name}
      aria-orientation={handle.along === "y" ? "vertical" : "horizontal"}
      aria-valuenow={handle.along === "y" ? handle.y : handle.x}
      aria-valuemin={axis.range[0]}
      aria-valuemax={axis.range[1]}
      aria-valuetext={handle.valueText}
      title={`${handle.name}. Drag it, or use the arrow keys; Shift moves it finely.${handle.remove ? " Double-click or Delete removes it." : ""}`}
      {...nudges}
      onKeyDown={(event) =>
        event.key === "Delete" || event.key === "Backspace" ? handle.remove?.() : nudges.onKeyDown(event)
      }
    />
  );
}
