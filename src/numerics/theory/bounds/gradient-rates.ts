// Theorems 3.1 and 3.2 of Doikov and Rodomanov, as shares of the first gap f₀ − f*.
import { pow } from "../../elementary/powers.ts";
import { formatNumber } from "../../format.ts";
import type { Bound, BoundDescriptor, BoundInput } from "./bound.ts";
import type { Premise } from "./premises.ts";

interface Rates {
  readonly kappa: number;
  /** μ/L. */
  readonly convexity: number;
  /** LR²/(f₀ − f*). */
  readonly distance: number;
}

type Formulas = Record<"plain" | "withMomentum", (rates: Rates, k: number) => number>;

const descends: Premise = ({ theory }) => theory.rule === "descends";

function rateOf({ figures, theory }: BoundInput, formulas: Formulas): Bound | string {
  const { kappa, convexity, distance } = figures;
  if (theory.rule !== "descends" || !kappa)
    return "The rates need a preconditioner that is fixed, symmetric and definite.";
  if (!distance)
    return "The rates need the distance to the minimiser, and this f has none, or many, or is least at the start.";
  // An adaptive M can come close to 2βL.
  const rates = { kappa: theory.findsStep ? 2 * kappa : kappa, convexity, distance };
  return (step) => (step === 0 ? NaN : formulas[theory.hasMomentum ? "withMomentum" : "plain"](rates, step));
}

const CONVEX: Formulas = {
  plain: ({ kappa, distance }, k) => (kappa * distance) / k,
  withMomentum: ({ kappa, distance }, k) => (2 * kappa * distance) / k ** 2,
};

const LINEAR: Formulas = {
  plain: ({ kappa, convexity }, k) => pow(1 - convexity / (4 * kappa), k),
  withMomentum: ({ kappa, convexity, distance }, k) =>
    (pow(1 - Math.sqrt(convexity / kappa), k - 1) * kappa * distance) / 2,
};

export const gradientRates: readonly BoundDescriptor[] = [
  {
    id: "convex-rate",
    name: "Convex rate",
    summary: "κLR²/k for GM, and 2κLR²/k² for FGM. The adaptive step doubles κ.",
    applies: descends,
    measures: ["residual"],
    curve: (input) => rateOf(input, CONVEX),
    readOut(input) {
      const { theory } = input;
      const first = (rateOf(input, CONVEX) as (step: number) => number)(1);
      return `The convex rate is ${formatNumber(first)}/k${theory.rule === "descends" && theory.hasMomentum ? "²" : ""}.`;
    },
  },
  {
    id: "linear-rate",
    name: "Linear rate",
    summary:
      "For a strongly convex f: (1 − μ/(4κL))ᵏ for GM, and (1 − √(μ/(κL)))ᵏ⁻¹ κLR²/2 for FGM. The adaptive step doubles κ.",
    applies: descends,
    measures: ["residual"],
    suits: ({ figures }) => figures.convexity > 0,
    curve: (input) =>
      input.figures.convexity === 0
        ? "A linear rate needs a least curvature μ > 0, and this run has none to rely on."
        : rateOf(input, LINEAR),
  },
];
