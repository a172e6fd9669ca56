import { log10 } from "./elementary/logarithms.ts";
import { pow } from "./elementary/powers.ts";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

export function superscript(power: number): string {
  return String(power)
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)]);
}

/** Rounds to a number of significant digits. */
export function round(value: number, digits = 3): number {
  return Number(value.toPrecision(digits));
}

/** A number for a sentence or a label: a few significant digits and a true minus sign. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return value < 0 ? "−∞" : "∞";
  const size = Math.abs(value);
  if (size >= pow(10, digits) && size < 1e6) return formatCount(Math.round(value)).replace("-", "−");
  const plain = size === 0 || (size >= 1e-3 && size < 1e6);
  const text = plain ? String(round(value, digits)) : round(value, digits).toExponential().replace("e+", "e");
  return text.replaceAll("-", "−");
}

/** For the right side of a ≤: rounded up, so that the inequality stays true. */
export function formatAtMost(value: number, digits = 2): string {
  const unit = pow(10, Math.floor(log10(value)) - digits + 1);
  return formatNumber(unit > 0 && unit < Infinity ? Math.ceil(value / unit - 1e-9) * unit : value, digits);
}

/** The same for a ≥, and a positive value. */
export function formatAtLeast(value: number, digits = 2): string {
  const unit = pow(10, Math.floor(log10(value)) - digits + 1);
  return formatNumber(unit > 0 && unit < Infinity ? Math.floor(value / unit + 1e-9) * unit : value, digits);
}

/** A factor a step, with enough digits to tell it from 1 unless the two differ only by rounding. */
export function formatRate(rate: number): string {
  const gap = Math.abs(1 - rate);
  return formatNumber(rate, gap > 1e-12 && gap < 1e-3 ? 2 - Math.floor(log10(gap)) : 4);
}

let grouping: Intl.NumberFormat | undefined;

/** The same text in every locale. Adding 0 drops the sign of −0, and a size from a damaged file keeps its exponent. */
export function formatCount(count: number): string {
  if (Number.isInteger(count) && Math.abs(count) < 1000) return String(count);
  return Math.abs(count) < 1e21 ? (grouping ??= new Intl.NumberFormat("en-US")).format(count + 0) : String(count);
}

/** "1 step", "1,200 steps". */
export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : nouns}`;
}

export function formatInterval([a, b]: readonly [number, number]): string {
  return `[${formatNumber(a, 4)}, ${formatNumber(b, 4)}]`;
}

/** Two digits, since no timing is good for more. */
export function formatSeconds(seconds: number): string {
  if (seconds < 1e-5) return "< 0.01 ms";
  return round(seconds, 2) < 1 ? `${round(1000 * seconds, 2)} ms` : `${formatNumber(seconds, 2)} s`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 2 ** 20) return `${formatNumber(bytes / 2 ** 10, bytes < 2 ** 10 ? 1 : 3)} kB`;
  return bytes >= 2 ** 30 ? `${round(bytes / 2 ** 30)} GB` : `${round(bytes / 2 ** 20)} MB`;
}
