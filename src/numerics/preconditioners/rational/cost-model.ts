// The cost model of Guillaume, Saad and Sosonkina, in which CG also makes the shifted solves. The spectrum is taken to be
// evenly spread, and its top is 1.
import { log, log1p } from "../../elementary/logarithms.ts";
import { exp, pow } from "../../elementary/powers.ts";

export interface Model {
  readonly unknowns: number;
  readonly lowest: number;
  /** The paper's d. */
  readonly solves: number;
  readonly tolerance: number;
  /** That of a shifted solve. */
  readonly innerTolerance: number;
}

/** The logarithm of what a step of CG gains on [t, 1]. */
const gainOn = (t: number): number => log1p(Math.sqrt(t)) - log1p(-Math.sqrt(t));

/** The classical estimate, with a term for rounding that grows without bound as t nears 10⁻¹⁶. */
function stepsOfCg(tolerance: number, t: number): number {
  return (log(2 / tolerance) / gainOn(t)) * (1 + 100 / (gainOn(t) / gainOn(1e-16) - 1));
}

/** δ², for the eigenvalues from α upwards. */
function gainAboveShift(solves: number): number {
  return (Math.sqrt(pow(2, solves)) + Math.sqrt(pow(2, solves) - 1)) ** 2;
}

/** ω: the products with A that this shift takes, over those of plain CG. */
export function workRatio(shift: number, { unknowns, lowest, solves, tolerance, innerTolerance }: Model): number {
  const below = ((unknowns - 1) * (shift - lowest)) / (1 - lowest);
  const K = (1 - pow((lowest + shift) / (1 + shift), solves)) / (exp(solves * log1p(lowest / shift)) - 1);
  const outer = (below * log(K * gainAboveShift(solves)) + log(2 / tolerance)) / log(gainAboveShift(solves));
  return (solves * outer * stepsOfCg(innerTolerance, lowest + shift)) / stepsOfCg(tolerance, lowest);
}

/** α*, which is near the minimum of ω, and roughly 1/n. Its formula needs an ill-conditioned matrix, so others get 1/n. */
export function recommendedShift({ unknowns, lowest, solves, tolerance }: Omit<Model, "innerTolerance">): number {
  const digits = log(2 / tolerance);
  const divisor = 2 + log((gainAboveShift(solves) * digits) / (unknowns * solves * lowest));
  return (divisor > 1 && divisor < Infinity ? digits / divisor : 1) / unknowns;
}
