// What the curve itself shows. These assume nothing, and claim no cause.
import { pow } from "../../../numerics/elementary/powers.ts";
import { formatCount, formatNumber, formatRate, plural } from "../../../numerics/format.ts";
import { extent } from "../../../numerics/linalg/values.ts";
import { defineFinding, type Facts, type Finding } from "./finding.ts";

/** The mean factor of a step, from one step to the last. */
export function rateOf({ residuals, steps }: Facts, from = 0): number {
  return pow(residuals[steps] / residuals[from], 1 / (steps - from));
}

/** A sentence that is true of any run. */
export function pace(facts: Facts): string {
  const { name, steps, residuals } = facts;
  if (steps === 1) return `${name} took one step, which multiplied the residual by ${formatNumber(rateOf(facts), 2)}.`;
  const took = `${name} took ${plural(steps, "step")}`;
  // A step that lands on the solution leaves only rounding, which would decide an average.
  if (rateOf(facts, steps - 1) < 1e-8) return `${took}, and the last one all but solved the system.`;
  const rate = rateOf(facts);
  return rate > 0 && residuals[0] > 0 ? `${took}, with a factor of ${formatRate(rate)} a step on average.` : `${took}.`;
}

export const MEASURED: readonly Finding[] = [
  defineFinding({
    id: "rises",
    holds({ residuals, steps }) {
      const rises = residuals.filter((value, k) => k > 0 && value > 1.01 * residuals[k - 1]).length;
      return rises >= Math.max(2, steps / 10) && { rises, peak: extent(residuals)[1] / residuals[0] };
    },
    says: ({ name, steps }, { rises, peak }) =>
      `${name} does not keep the residual from rising. It rose in ${formatCount(rises)} of ${plural(steps, "step")}${peak >= 2 && peak < Infinity ? `, and reached ${formatNumber(peak, 2)} times its first size` : ""}.`,
  }),
  defineFinding({
    id: "plateau",
    holds({ residuals, steps }) {
      const flat = residuals.findIndex((value) => value < 0.1 * residuals[0]) - 1;
      const drop = residuals[flat] / residuals[steps];
      return flat >= Math.max(4, 0.4 * steps) && drop > 1000 && drop < Infinity && { flat, drop };
    },
    says: ({ steps }, { flat, drop }) =>
      `For ${plural(flat, "step")} the residual stays above a tenth of its first size. The last ${plural(steps - flat, "step")} then ${steps - flat === 1 ? "shrinks" : "shrink"} it ${drop < 1e15 ? `by a factor of ${formatNumber(drop, 1)}` : "to the level of rounding"}.`,
  }),
  defineFinding({ id: "pace", holds: () => true, says: pace }),
];
