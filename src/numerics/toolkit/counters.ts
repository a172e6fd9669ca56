import type { Counter } from "../core/descriptor.ts";

export const EVALUATIONS: Counter = {
  id: "evaluations",
  name: "Values of f",
  axis: "values of f",
  meaning: "those that a step takes, or that choose its length.",
};
