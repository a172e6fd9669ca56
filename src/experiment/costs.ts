import type { Work } from "../numerics/linalg/work.ts";
import type { History } from "../numerics/solvers/driver/history.ts";

/** The ways to count what a run has spent. */
export const COSTS = {
  iterations: { name: "Iterations", axis: "iterations" },
  matvecs: { name: "Products with A", axis: "products with A" },
  innerProducts: { name: "Inner products", axis: "inner products" },
  cost: { name: "Modelled cost", axis: "modelled cost" },
  passes: { name: "Passes over A", axis: "passes over A" },
  solves: { name: "Solves with M", axis: "solves with M" },
  flops: { name: "Flops", axis: "flops" },
  vectors: { name: "Stored vectors", axis: "stored vectors" },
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

/** The same at every step of a run. */
export function costsOf({ residuals, work }: History, cost: Cost, price: number): readonly number[] {
  if (cost === "cost") return work.matvecs.map((matvecs, k) => matvecs + price * work.reductions[k]);
  return cost === "iterations" ? residuals.map((_, k) => k) : work[cost];
}
