// What follows from the kind of solver or preconditioner, whatever the eigenvalues are.
import { adapts } from "../../../numerics/core/theory.ts";
import { formatCount, formatNumber, formatRate, plural } from "../../../numerics/format.ts";
import { extent } from "../../../numerics/linalg/values.ts";
import { containsZero } from "../intervals.ts";
import { iterationMatrix } from "../stationary.ts";
import { sweepWarning } from "../sweeps.ts";
import { defineFinding, type Facts, type Finding } from "./finding.ts";
import { pace, rateOf } from "./measured.ts";

function innerShare({ steps, outcome: { work, inner } }: Facts): string {
  if (!inner[0]) return "";
  const { iterations, matvecs } = inner[0];
  const products =
    matvecs > 0 ? `, which made ${formatCount(matvecs)} of the ${plural(work.matvecs, "product")} with A` : "";
  return `${plural(steps, "outer step")} took ${plural(iterations, "inner one")}${products}. `;
}

function iterationOf({ run, design, image }: Facts): ReturnType<typeof iterationMatrix> {
  const [low, high] = extent(image.re);
  return iterationMatrix(run, design, image, low + high < 0 ? -1 : 1);
}

const finalRate = (facts: Facts): number => rateOf(facts, facts.steps - Math.ceil(facts.steps / 4));

const intervalOf = ({ design: { regions } }: Facts): readonly [number, number] =>
  (regions.preconditioner ?? regions.solver)?.interval ?? [0, 0];

/** The solve looks only at a spectrum that is quick to find. The page may have that of a larger matrix. */
export const radiusAboveOne = defineFinding({
  id: "radius-above-one",
  holds(facts) {
    const { theory, isExact, design, outcome } = facts;
    const isUntold = outcome.status === "diverged" && outcome.causes.every(({ id }) => id !== "radius-not-below-one");
    if (!isUntold || theory.rule !== "stationary" || !isExact || design.polynomial) return false;
    const { name, radius } = iterationOf(facts);
    return radius > 1 && radius < Infinity && { name, radius };
  },
  says: (_, { name, radius }) =>
    `Each step multiplies the error by ${name}, whose spectral radius is ${formatRate(radius)}.`,
});

export const OF_METHODS: readonly Finding[] = [
  defineFinding({
    id: "harmful-sweeps",
    holds: ({ residuals, traits }) => sweepWarning(residuals, traits.sweeps) !== undefined,
    says: ({ residuals, traits }) => sweepWarning(residuals, traits.sweeps)!,
  }),
  defineFinding({
    id: "done-in-sweeps",
    holds: ({ steps, traits }) => steps <= traits.sweeps,
    says: ({ steps, run }) => `${plural(steps, "sweep")} reached the tolerance, so ${run.solver.name} never began.`,
  }),
  defineFinding({
    id: "flexible",
    holds: ({ traits, theory }) => traits.M.form === "changing" && theory.isFlexible,
    says: (facts) =>
      `${innerShare(facts)}M changes from step to step. ${facts.name} allows for that, since it moves x along what M returned.`,
  }),
  defineFinding({
    id: "inflexible",
    holds: ({ traits }) => traits.M.form === "changing",
    says: (facts) =>
      `${innerShare(facts)}M changes from step to step, and ${facts.name} takes it to be fixed. It converged without a guarantee.`,
  }),
  defineFinding({
    id: "fixed-inner-solver",
    holds: ({ run, outcome }) => run.isPicturedIndirectly && outcome.inner.length > 0,
    says: (facts) => `${innerShare(facts)}The inner polynomial is fixed in advance, so M is one matrix throughout.`,
  }),
  defineFinding({
    id: "wrong-signs",
    holds: ({ outcome }) => outcome.history.marks.length > 0,
    says: ({ outcome }) =>
      `It went on past ${plural(outcome.history.marks.length, "wrong sign")}, so it converged without a guarantee.`,
  }),
  defineFinding({
    id: "needs-not-met",
    holds: ({ run, design }) => run.solver.needs.matrix !== undefined && !design.isHermitian,
    says: (facts) =>
      `${facts.name} is made for an A and an M that are both symmetric or Hermitian, and these are not. It converged without a guarantee.`,
  }),
  defineFinding({
    id: "zero-in-interval",
    holds: (facts) => containsZero(intervalOf(facts)) !== undefined,
    says: (facts) => containsZero(intervalOf(facts))!,
  }),
  defineFinding({
    id: "one-step",
    holds({ steps, theory, run, residuals, outcome, matrix }) {
      const { polynomialIn, rule, side } = theory;
      // A step of BiCGStab has the degree two.
      const isLinear = rule === "minimises" || !adapts(theory);
      const isSolved = outcome.trueResidual <= 1e-10 && residuals[1] <= 1e-10 * residuals[0];
      if (steps > 1 || !isLinear || !isSolved || typeof polynomialIn !== "string") return false;
      if (polynomialIn === "A") return { acts: `${run.preconditioner ? "AM⁻¹" : matrix} acts on the first residual` };
      if (run.preconditioner && side !== "right") return false;
      return { acts: polynomialIn === "AᴴA" ? "AᴴA acts on Aᴴr₀" : "AAᴴ acts on the first residual" };
    },
    says: (_, { acts }) => `One step is enough: ${acts} as a multiple of the identity.`,
  }),
  defineFinding({
    id: "deflated-radius",
    holds(facts) {
      if (facts.theory.rule !== "deflates" || !facts.isExact || !facts.spectrum.isWhole) return false;
      const { name, radius, rate, places } = iterationOf(facts);
      return radius < Infinity && { name, radius, rate, count: places.size, seen: finalRate(facts) };
    },
    says(_, { name, radius, rate, count, seen }) {
      const rest =
        count === 0 ? "nothing is deflated" : `${formatRate(rate)} without its ${plural(count, "largest eigenvalue")}`;
      return `The spectral radius of ${name} is ${formatRate(radius)}, and ${rest}. At the end the residual shrinks by ${formatRate(seen)} a step.`;
    },
  }),
  defineFinding({
    id: "spectral-radius",
    holds(facts) {
      if (facts.theory.rule !== "stationary" || !facts.isExact || facts.design.polynomial) return false;
      const { name, radius } = iterationOf(facts);
      return radius < Infinity && { name, radius };
    },
    says: (_, { name, radius }) =>
      `Each step multiplies the error by ${name}, whose spectral radius is ${formatRate(radius)}. ${radius < 1 ? "In the long run no part of the error shrinks more slowly than by that factor a step." : "That is not below 1, so from another start it need not converge."}`,
  }),
  defineFinding({
    id: "final-rate",
    holds: (facts) =>
      (facts.theory.rule === "deflates" || (facts.theory.rule === "stationary" && !facts.design.polynomial)) &&
      facts.steps >= 8 &&
      finalRate(facts) > 0 && { seen: finalRate(facts) },
    says: (_, { seen }) =>
      `At the end the residual shrinks by ${formatRate(seen)} a step. The spectral radius, which sets that rate in the long run, is not known here.`,
  }),
  defineFinding({
    id: "levels",
    holds: ({ design: { levels = [], figures }, theory: { polynomialIn } }) =>
      levels.length > 1 &&
      polynomialIn === "A" && { sizes: levels.map(({ unknowns }) => unknowns), complexity: figures.complexity },
    says: (facts, { sizes, complexity }) =>
      `${pace(facts)} A cycle visits ${sizes.length} levels, from ${formatCount(sizes[0])} unknowns down to ${formatCount(sizes.at(-1)!)}, with ${formatNumber(complexity)} times the entries of A in all. Only the finest counts as products with A.`,
  }),
  defineFinding({
    id: "fixed-polynomial",
    holds: ({ theory, design }) => theory.rule === "fixed-polynomial" && !design.polynomial,
    says: (facts) =>
      `Its polynomial is fixed in advance, and cannot adapt to where the eigenvalues lie. ${pace(facts)}`,
  }),
  defineFinding({
    id: "normal-equations",
    holds: ({ theory: { polynomialIn } }) => (polynomialIn === "AᴴA" || polynomialIn === "AAᴴ") && { polynomialIn },
    says: ({ run, name }, { polynomialIn }) =>
      `${name} is CG on ${polynomialIn}${run.preconditioner ? ", with M⁻¹A for A" : ""}, so the squared singular values decide, and not the eigenvalues.${run.preconditioner ? "" : " Each step takes two products."}`,
  }),
];
