// For each kind of problem but the square system: what a run that has not failed did.
import type { ProblemKind } from "../../../numerics/core/kinds.ts";
import { eigenvalueRatio } from "../../../numerics/core/spectra/spectrum.ts";
import { filterOf } from "../../../numerics/core/theory.ts";
import { formatNumber, plural } from "../../../numerics/format.ts";
import { extent } from "../../../numerics/linalg/values.ts";
import { defineFinding, type Facts, type Finding } from "./finding.ts";

const bestFit = defineFinding({
  id: "best-fit",
  holds({ run, outcome: { misfit }, image }) {
    const [low, high] = extent(image.re);
    return misfit !== undefined && !run.isPicturedIndirectly && !image.im && { low, high, misfit };
  },
  says: ({ run, spectrum, steps, name }, { low, high, misfit }) =>
    `The ${spectrum.source === "ritz" ? "Ritz values" : "eigenvalues"} of ${run.preconditioner ? "M⁻¹AᴴA" : "AᴴA"} run from ${formatNumber(low)} to ${formatNumber(high)}, and ${name} is CG on that matrix: ${plural(steps, "step")}. Its fit leaves ‖b − Ax‖ = ${formatNumber(misfit, 4)}.`,
});

const atRest = defineFinding({
  id: "at-rest",
  holds: ({ steps, outcome: { inner } }) => inner.length > 0 && { each: inner[0].iterations / steps },
  says: ({ steps, outcome: { work } }, { each }) =>
    `It came to rest after ${plural(steps, "time step")}, with ${formatNumber(each, 2)} inner iterations each on average, and ${plural(work.solves, "solve")} with M in all. The polynomial and the spectrum are those of the first step.`,
});

const settled = defineFinding({
  id: "settled",
  holds: ({ outcome: { inner } }) => inner.length > 0,
  says: ({ steps, outcome: { work } }) =>
    `The flow settled in ${plural(steps, "step")}, each with a new Jacobian, and ${plural(work.solves, "solve")} with M in all. The polynomial and the spectrum are those of the first step.`,
});

const explicit = defineFinding({
  id: "explicit",
  holds: ({ outcome: { inner, work } }) => inner.length === 0 && work.evaluations > 0,
  says: ({ steps, outcome: { work } }) =>
    `It came to rest after ${plural(steps, "explicit step")}, which took ${plural(work.evaluations, "value")} of f and no solve.`,
});

const atFixedPoint = defineFinding({
  id: "at-fixed-point",
  holds({ steps, residuals }) {
    const factor = residuals[steps] / residuals[steps - 1];
    return factor < 1 && { factor };
  },
  says: ({ steps, outcome: { work } }, { factor }) =>
    `It settled in ${plural(steps, "step")}, with ${plural(work.matvecs, "value")} of F, and the last multiplied the defect by ${formatNumber(factor, 2)}. The eigenvalues are those of the start, where I − A is the Jacobian F′.`,
});

function restoration({ steps, outcome }: Facts): string {
  return `After ${plural(steps, "step")} the error is ${formatNumber(outcome.error!)}, and the residual ${formatNumber(outcome.trueResidual, 2)}.`;
}

/** The most by which a solve to the end multiplies a component of b, and the share of them that it halves. */
function filtering({ theory, spectrum, run, isExact }: Facts): { gain: number; damped: number } | undefined {
  if (run.base || !isExact) return undefined;
  let [gain, damped, count] = [0, 0, 0];
  spectrum.values.re.forEach((lambda, i) => {
    const share = filterOf(theory)?.at(lambda) ?? 1;
    gain = Math.max(gain, share && share / Math.abs(lambda));
    damped += share < 0.5 ? spectrum.counts[i] : 0;
    count += spectrum.counts[i];
  });
  return gain < Infinity ? { gain, damped: damped / count } : undefined;
}

const OF_DEBLURRING = [
  defineFinding({
    id: "filter-with-a-note",
    holds: ({ theory, design }) => theory.rule === "filters" && design.notes.length > 0,
    says: (facts) => `${restoration(facts)} ${facts.design.notes.join(" ")}`,
  }),
  defineFinding({
    id: "damped",
    holds(facts) {
      const found = filtering(facts);
      return found?.damped ? found : undefined;
    },
    says: (facts, { gain, damped }) =>
      `${restoration(facts)} The filter damps ${formatNumber(100 * damped, 2)}% of the eigenvectors by more than half, and multiplies the noise by up to ${formatNumber(gain, 2)}.${facts.design.figures.stoppingDegree === facts.steps ? " Its stopping degree was known in advance." : ""}`,
  }),
  defineFinding({
    id: "undamped",
    holds: filtering,
    says: (facts, { gain }) =>
      `${restoration(facts)} Nothing holds the small eigenvalues back, so solving to the end multiplies the noise by up to ${formatNumber(gain, 2)}.`,
  }),
  defineFinding({ id: "restoration", holds: () => true, says: restoration }),
];

function spent({ steps, outcome: { work } }: Facts): string {
  const values = work.evaluations > 0 ? `, ${plural(work.evaluations, "value")} of f` : "";
  return `${plural(steps, "step")} took ${plural(work.gradients, "gradient")}${values} and ${plural(work.matvecs - work.gradients, "further product")} with B.`;
}

const hasMomentum = ({ theory }: Facts): boolean => theory.rule === "descends" && theory.hasMomentum;

const OF_MINIMISATION = [
  defineFinding({
    id: "changing-metric",
    holds: ({ traits }) => traits.M.form === "changing",
    says: (facts) =>
      `P changes from step to step, so no one κ sets the pace${hasMomentum(facts) ? ", and FGM has no guarantee" : ""}. ${spent(facts)}`,
  }),
  defineFinding({
    id: "descent-kappa",
    holds({ design: { figures }, run, spectrum, isExact }) {
      // Without a base, the spectrum is that of B.
      const before = run.preconditioner && !run.base && isExact ? eigenvalueRatio(spectrum.values) : Infinity;
      return figures.kappa > 0 && { kappa: figures.kappa, before };
    },
    says(facts, { kappa, before }) {
      const change =
        before < Infinity
          ? `P takes κ from ${formatNumber(before)} to ${formatNumber(kappa)}, a factor ξ = ${formatNumber(kappa / before)}`
          : `${facts.run.preconditioner ? "PB" : "B"} has κ = ${formatNumber(kappa)}`;
      return `${change}, and the bound on the steps of ${hasMomentum(facts) ? "FGM grows with √κ" : "GM grows with κ"}. ${spent(facts)}`;
    },
  }),
  defineFinding({
    id: "descent-work",
    holds: () => true,
    says: (facts) => `No finite κ is known for PB, so no rate is promised. ${spent(facts)}`,
  }),
];

export const OF_KINDS: Readonly<Record<Exclude<ProblemKind, "system">, readonly Finding[]>> = {
  deblurring: OF_DEBLURRING,
  "least-squares": [bestFit],
  "fixed-point": [atFixedPoint],
  minimisation: OF_MINIMISATION,
  "time-stepping": [atRest, explicit],
  "steady-flow": [settled, explicit],
};
