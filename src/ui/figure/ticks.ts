import { ticks } from "d3-array";
import { formatNumber, superscript } from "../../numerics/format.ts";
import type { Scale } from "./scale.ts";

export interface Tick {
  readonly value: number;
  readonly label: string;
}

export function powerLabel(power: number): string {
  return power === 0 ? "1" : power === 1 ? "10" : `10${superscript(power)}`;
}

export const plainTick = (value: number): Tick => ({ value, label: formatNumber(value, 8) });

/** Round values, about `spacing` pixels apart. */
export function ticksOf(scale: Scale, spacing: number, isWhole = false): Tick[] {
  const { range, ends, kind } = scale;
  const count = Math.max(2, Math.abs(ends[1] - ends[0]) / spacing);
  const linear = (): Tick[] => {
    const all = ticks(range[0], range[1], count)
      .filter((value) => !isWhole || Number.isInteger(value))
      .map(plainTick);
    const isCrowded = all.length > count && all.some(({ label }) => label.length > 5);
    const zero = all.findIndex(({ value }) => value === 0);
    return isCrowded ? all.filter((_, i) => i % 2 === Math.max(0, zero) % 2) : all;
  };
  if (kind === "linear") return linear();
  const top = Math.floor(Math.log10(Math.max(-range[0], range[1])));
  if (kind === "log") {
    const bottom = Math.ceil(Math.log10(range[0]));
    const stride = Math.ceil((top - bottom + 1) / (1.5 * count));
    const powers = Array.from({ length: Math.max(0, top - bottom + 1) }, (_, i) => bottom + i).filter(
      (power) => power % stride === 0,
    );
    if (powers.length >= 3 || stride > 1)
      return powers.map((power) => ({ value: 10 ** power, label: powerLabel(power) }));
    const steps = [-1, 0, 1, 2]
      .flatMap((i) => [1, 2, 5].map((digit) => Number(`${digit}e${bottom + i}`)))
      .filter((x) => scale.contains(x));
    return steps.length >= 3 ? steps.map(plainTick) : linear();
  }
  // Zero first, then the powers of ten from the outside in, as long as there is room.
  const kept: Tick[] = [];
  const powers = Array.from({ length: 14 }, (_, i) => top - i).flatMap((power) =>
    [1, -1].map((sign) => ({
      value: sign * 10 ** power,
      label: `${sign < 0 ? "−" : ""}${Math.abs(power) <= 2 ? 10 ** power : powerLabel(power)}`,
    })),
  );
  // The outermost power may lie far from the end.
  const outer = [5, -5, 2, -2].map((digit) => plainTick(Number(`${digit}e${top}`)));
  for (const tick of [plainTick(0), ...powers, ...outer]) {
    const hasRoom = kept.every(
      ({ value }) => Math.abs(scale.positionOf(value) - scale.positionOf(tick.value)) >= 0.6 * spacing,
    );
    if (scale.contains(tick.value) && hasRoom) kept.push(tick);
  }
  return kept.length >= 2 ? kept : linear();
}
