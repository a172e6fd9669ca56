import type { History } from "../../numerics/core/driver/history.ts";
import { NO_ENERGY, type Measure } from "../../numerics/core/measures.ts";
import type { Character } from "../openings.ts";

export function whyNoMeasure(measure: Measure, { matrixClass }: Character): string | undefined {
  const hasNoEnergy = measure === "energy-error" && matrixClass === "indefinite";
  return hasNoEnergy ? NO_ENERGY : undefined;
}

/** At each step. Two residual criteria differ by a constant factor, and the driver keeps no second curve for that. */
export function criterionAlong({ residuals, curves }: History, criterion: Measure): readonly number[] {
  const isOverFirst = (criterion === "first-residual" || criterion === "own-residual") && residuals[0] > 0;
  return curves[criterion] ?? (isOverFirst ? residuals.map((r) => r / residuals[0]) : residuals);
}
