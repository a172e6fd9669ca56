import type { Work } from "../numerics/linalg/work.ts";

/** The ways to count what a run has spent. */
export const COSTS = {
  iterations: { name: "Iterations", axis: "iterations" },
  matvecs: { name: "Products with A", axis: "products with A" },
  innerProducts: { name: "Inner products", axis: "inner products" },
  cost: { name: "Modelled cost", axis: "modelled cost" },
} as const;

export type Cost = keyof typeof COSTS;

export const SWEEP_MEASURES = { ...COSTS, kappa: { name: "κ", axis: "κ" } } as const;

export type SweepMeasure = keyof typeof SWEEP_MEASURES;

export const DEFAULT_PRICE = 10;

/** On a cluster every processor waits for a global reduction, so it is priced as `price` products with A. */
export function costOf(cost: Cost, iterations: number, work: Work, price: number): number {
  if (cost === "cost") return work.matvecs + price * work.reductions;
  return cost === "iterations" ? iterations : work[cost];
}
