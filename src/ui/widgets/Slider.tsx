import { useEffect, useRef, useState, type CSSProperties, type PointerEvent, type ReactNode } from "react";
import { formatNumber, round } from "../../numerics/format.ts";
import type { NumberRange } from "../../numerics/parameters.ts";
import { clamp, Scale, type ScaleKind } from "../figure/scale.ts";
import { beginGesture, endGesture, useLab } from "../state/store.ts";
import { drag, useNudges } from "./gestures.ts";
import { IconButton } from "./Icon.tsx";

export interface SliderProps {
  readonly label: string;
  readonly value: number;
  readonly range: NumberRange;
  readonly onChange: (value: number) => unknown;
  readonly valueText?: string;
  /** For a slider that changes the matrix, and with it every range in the plots. */
  readonly movesAxes?: boolean;
}

/** A logarithmic track that reaches zero is linear close to it. */
function scaleOf({ slider, logarithmic, integer }: NumberRange): Scale {
  const stretched: ScaleKind = { near: integer ? 3 : Math.max(-slider[0], slider[1]) / 1000 };
  return new Scale(slider, [0, 1], !logarithmic ? "linear" : slider[0] > 0 ? "log" : stretched);
}

function valueAt(range: NumberRange, share: number, resolution: number): number {
  const scale = scaleOf(range);
  if (share <= 0 || share >= 1) return round(range.slider[share <= 0 ? 0 : 1], 10);
  return clamp(range.integer ? Math.round(scale.valueAt(share)) : scale.roundedAt(share, resolution), ...range.slider);
}

/** The input is there for keys and screen readers, and knows the true value. The track is drawn, since it may be logarithmic. */
export function Slider({ label, value, range, onChange, valueText, movesAxes }: SliderProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [from, to] = range.slider;
  const share = clamp(scaleOf(range).positionOf(value), 0, 1) || 0;
  const nudges = useNudges((right, up) => {
    const steps = right + up;
    if (range.integer)
      onChange(
        clamp(value + Math.sign(steps) * Math.ceil(Math.abs(steps)), Math.min(from, value), Math.max(to, value)),
      );
    else onChange(valueAt(range, share + steps / 100, Math.min(1, Math.abs(steps)) / 100));
  }, !movesAxes);

  function grab(event: PointerEvent): void {
    if (event.button !== 0) return;
    const { left, width } = event.currentTarget.firstElementChild!.getBoundingClientRect();
    const isOnThumb = Math.abs(event.clientX - left - share * width) <= 10;
    const start = isOnThumb ? share : (event.clientX - left) / width;
    input.current!.focus({ preventScroll: true });
    drag(event, (dx, _, gain) => onChange(valueAt(range, start + dx / width, (2 * gain) / width)), {
      isHorizontal: true,
      freezesAxes: !movesAxes,
    });
    if (!isOnThumb) onChange(valueAt(range, start, 2 / width));
  }

  return (
    <div className="slider" onPointerDown={grab}>
      <div className="track" style={{ "--share": share } as CSSProperties} />
      <input
        ref={input}
        type="range"
        aria-label={label}
        aria-valuetext={valueText ?? formatNumber(value, 4)}
        min={Math.min(from, value)}
        max={Math.max(to, value)}
        step={range.integer ? 1 : "any"}
        value={value}
        onChange={(event) => onChange(event.target.valueAsNumber)}
        {...nudges}
      />
    </div>
  );
}

const SECONDS_ACROSS = 9;
/** Whole numbers are shown one by one, at most this fast, unless that would take too long. */
const SECONDS_PER_STEP = 0.35;

/** Moves a slider to its far end, from the start if it is already there. */
export function PlayButton({
  label,
  value,
  range,
  onChange,
  className,
}: SliderProps & { className?: string }): ReactNode {
  const [start, setStart] = useState<number>();
  const latest = useRef({ range, onChange });
  useEffect(() => {
    latest.current = { range, onChange };
  });
  useEffect(() => {
    if (start === undefined) return undefined;
    beginGesture(false);
    const { gesture } = useLab.getState();
    const { range: first } = latest.current;
    const seconds = first.integer
      ? Math.min(2 * SECONDS_ACROSS, SECONDS_PER_STEP * (first.slider[1] - first.slider[0]))
      : SECONDS_ACROSS;
    const began = performance.now();
    const timer = setInterval(
      () => {
        const share = start + (performance.now() - began) / (1000 * seconds);
        const isInterrupted = useLab.getState().gesture !== gesture;
        if (!isInterrupted) latest.current.onChange(valueAt(first, share, 0.002));
        if (isInterrupted || !(share < 1)) setStart(undefined);
      },
      matchMedia("(prefers-reduced-motion: reduce)").matches ? 1000 : 33,
    );
    return () => {
      clearInterval(timer);
      if (useLab.getState().gesture === gesture) endGesture();
    };
  }, [start]);
  const share = clamp(scaleOf(range).positionOf(value), 0, 1) || 0;
  return start === undefined ? (
    <IconButton
      className={className}
      icon="play"
      label={`Play ${label}`}
      onClick={() => setStart(share > 0.98 ? 0 : share)}
    />
  ) : (
    <IconButton
      className={`${className} playing`}
      icon="pause"
      label={`Pause ${label}`}
      onClick={() => setStart(undefined)}
    />
  );
}
