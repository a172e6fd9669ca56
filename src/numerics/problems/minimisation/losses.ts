import type { Parameter } from "../../core/parameters.ts";
import { log1p } from "../../elementary/logarithms.ts";
import { exp } from "../../elementary/powers.ts";

/** What a misfit t costs: φ, φ′ and φ″, with the least and the greatest that φ″ can be. */
export interface Loss {
  phi(this: void, t: number): number;
  slope(this: void, t: number): number;
  bend(this: void, t: number): number;
  readonly curvature: readonly [least: number, greatest: number];
  /** It falls for ever, so a sum of such terms may have no minimiser. */
  readonly isMonotone?: boolean;
}

export const SQUARE: Loss = { phi: (t) => (t * t) / 2, slope: (t) => t, bend: () => 1, curvature: [1, 1] };

export const sigmoid = (t: number): number => 1 / (1 + exp(-t));

export const LOGISTIC: Loss = {
  phi: (t) => Math.max(t, 0) + log1p(exp(-Math.abs(t))),
  slope: sigmoid,
  bend: (t) => sigmoid(t) * sigmoid(-t),
  curvature: [0, 1 / 4],
  isMonotone: true,
};

export function huberLoss(delta: number): Loss {
  return {
    phi: (t) => (Math.abs(t) <= delta ? (t * t) / (2 * delta) : Math.abs(t) - delta / 2),
    slope: (t) => Math.max(-1, Math.min(1, t / delta)),
    bend: (t) => (Math.abs(t) < delta ? 1 / delta : 0),
    curvature: [0, 1 / delta],
  };
}

export const width = {
  kind: "number",
  label: "Width δ",
  help: "Huber's loss is a parabola for misfits up to δ, and a straight line beyond.",
  min: 1e-6,
  max: 1e6,
  slider: [0.01, 10],
  logarithmic: true,
  default: 0.1,
  rare: true,
} as const satisfies Parameter;

export const L1_TERM = { l1: "w‖x‖₁" };

export const l1 = {
  kind: "number",
  label: "ℓ₁ weight",
  help: "Adds w‖x‖₁ to f, which sets entries of the minimiser to exactly 0.",
  min: 0,
  max: 1e12,
  slider: [0, 0.1],
  default: 0,
  rare: true,
} as const satisfies Parameter;
