// What the eigenvalues of a normal matrix tell of a solver.
import { eigenvalueRatio } from "../../../numerics/core/spectra/spectrum.ts";
import { log } from "../../../numerics/elementary/logarithms.ts";
import { formatAtLeast, formatCount, formatNumber, formatRate, plural } from "../../../numerics/format.ts";
import { extent, moduliOf } from "../../../numerics/linalg/values.ts";
import { chebyshevFactor, chebyshevRipple } from "../../../numerics/theory/bounds/bound.ts";
import { endsWithTheSpace, isOptimal } from "../../../numerics/theory/bounds/premises.ts";
import { countExcited, howMany, nounOf, onExcited } from "../excited.ts";
import { criterionAlong } from "../measures.ts";
import { defineFinding, type Facts, type Finding } from "./finding.ts";
import { pace } from "./measured.ts";

/** So few steps are the news of a run, whatever else its eigenvalues show. */
const FEW = 4;

/** The eigenvalues of the preconditioned matrix that count, if it is normal and they are real. */
function realOnes({ spectrum, image, run }: Facts): Float64Array | undefined {
  if (!spectrum.isNormal || image.im || run.isPicturedIndirectly) return undefined;
  return onExcited(spectrum, image.re);
}

/** Their ratio, if they have one sign. Ritz values that have missed the other sign do not count. */
export function definiteKappa(facts: Facts): number | undefined {
  const { source, definiteness } = facts.spectrum;
  const re = source === "ritz" && definiteness === "indefinite" ? undefined : realOnes(facts);
  const [[low, high], kappa] = re ? [extent(re), eigenvalueRatio({ re })] : [[0, 0], Infinity];
  return Math.sign(low) === Math.sign(high) && kappa < Infinity ? kappa : undefined;
}

/** The steps that the Chebyshev bound allows, if it speaks of the run and the run has kept within them. */
export function chebyshevPromise(facts: Facts): { kappa: number; bound: number } | undefined {
  const { traits, isExact, stop, steps, outcome } = facts;
  const startsAtOne = Math.abs(criterionAlong(outcome.history, stop.criterion)[0] - 1) < 1e-9;
  const kappa = isExact && isOptimal(traits) && traits.sweeps === 0 && startsAtOne ? definiteKappa(facts) : undefined;
  const bound = kappa ? Math.ceil((Math.sqrt(kappa) / 2) * log(2 / stop.tolerance)) : NaN;
  return steps <= bound && bound < Infinity ? { kappa: kappa!, bound } : undefined;
}

export function minimisedName({ theory, traits }: Facts): string {
  const norm = theory.rule === "minimises" && theory.norm;
  if (norm === "energy-error") return "the energy error";
  if (norm === "residual" || traits.M.form === "identity") return "the residual";
  return norm === "weighted-residual" ? "the residual in the norm of M⁻¹" : "the preconditioned residual";
}

const whose = ({ image }: Facts, kappa: number): string =>
  kappa < 0.999 * eigenvalueRatio(image) ? "On the excited eigenvalues, " : "";

/** Eigenvalues that agree to 13 digits count once, and a share of 1e-28 of ‖r₀‖² is none. */
function distinctCount({ spectrum: { values, shares, isNormal, isWhole }, isExact }: Facts): number | undefined {
  if (!isExact || !isWhole) return undefined;
  if (!isNormal || values.im) return values.re.length;
  const excited = values.re.filter((_, i) => !shares || shares[i] > 1e-28);
  return excited.filter((x, i) => i === 0 || x - excited[i - 1] > 1e-13 * Math.abs(x)).length;
}

export const OF_EIGENVALUES: readonly Finding[] = [
  defineFinding({
    id: "delayed-by-rounding",
    holds(facts) {
      const count = endsWithTheSpace(facts.traits) && (distinctCount(facts) ?? facts.design.unknowns);
      return count !== false && facts.steps > count && { count };
    },
    says: ({ name, steps, design }, { count }) =>
      `In exact arithmetic ${name} would end within ${plural(count, "step")}, one for each ${count === design.unknowns ? "unknown" : "distinct eigenvalue that r₀ excites"}. It took ${formatCount(steps)}, since rounding errors delay it.`,
  }),
  defineFinding({
    id: "a-root-for-each",
    holds: (facts) => endsWithTheSpace(facts.traits) && facts.spectrum.isNormal && facts.steps === distinctCount(facts),
    says: ({ steps, spectrum }) =>
      spectrum.values.im
        ? `There are only ${plural(steps, "eigenvalue")}, and a polynomial of that degree can have a root on each.`
        : `r₀ excites only ${plural(steps, "distinct eigenvalue")}, and a polynomial of that degree can have a root on each.`,
  }),
  defineFinding({
    id: "space-stops-growing",
    holds({ traits, steps, residuals, outcome, design, image }) {
      const isSudden = residuals[steps - 1] > 1e-3 * residuals[0] && outcome.trueResidual < 1e-11 * residuals[0];
      if (!endsWithTheSpace(traits) || !isSudden || steps < 2 || steps > FEW || steps >= design.unknowns) return false;
      // Rounding splits a defective eigenvalue by about the root of ε.
      const isOne = image.re.every((re, i) => Math.abs(re - 1) + Math.abs(image.im?.[i] ?? 0) < 1e-5);
      return { isOne };
    },
    says: ({ steps, matrix, spectrum }, { isOne }) =>
      `A polynomial of degree ${steps} leaves nothing of r₀ but rounding, so step ${steps} ends the solve.${isOne ? ` Every ${nounOf(spectrum)} of ${matrix} is 1 to five digits, but the matrix is not I, and one root is not enough.` : ""}`,
  }),
  defineFinding({
    id: "short-memory",
    holds(facts) {
      const { theory, steps, traits, isExact } = facts;
      if (theory.rule !== "minimises" || steps - traits.sweeps <= theory.over) return false;
      // Within one cycle it is as good as a solver that forgets nothing.
      const isCovered = isExact && isOptimal({ ...traits, theory: { ...theory, over: Infinity } });
      const kappa = isCovered ? definiteKappa(facts) : undefined;
      return { over: theory.over, kappa, factor: kappa && chebyshevRipple(chebyshevFactor(kappa), theory.over) };
    },
    says(facts, { over, kappa, factor }) {
      const span = over === 1 ? "one step" : plural(over, "step");
      const start = `${facts.name} is sure to be the best only over ${span} at a time`;
      if (!kappa || !(factor! > 0 && factor! < 1))
        return `${start}, so it can need far more steps than a solver that forgets nothing. It took ${formatCount(facts.steps)}.`;
      return `${start}, so the Chebyshev bound does not cover the whole run. With κ = ${formatNumber(kappa)}, all that is promised for ${span} is a factor of ${formatRate(factor!)} in ${minimisedName(facts)}.`;
    },
  }),
  defineFinding({
    id: "indefinite",
    holds(facts) {
      const [{ spectrum, image }, re] = [facts, realOnes(facts)];
      const [[low, high], [nearest, largest]] = re
        ? [extent(re), moduliOf({ re })]
        : [
            [0, 0],
            [0, 0],
          ];
      const noise = 1e-12 * largest;
      return low < -noise && high > noise && { count: countExcited(spectrum, image.re, -Infinity, -noise), nearest };
    },
    says: ({ spectrum, matrix, name }, { count, nearest }) =>
      `${
        spectrum.source === "ritz"
          ? `The Ritz values of ${matrix} have both signs, and so have its eigenvalues.`
          : `${howMany(spectrum, count, ["is", "are"])} negative, and the nearest to zero has the size ${formatNumber(nearest, 2)}.`
      } The polynomial of ${name} must be 1 at zero, and small on both sides of it.`,
  }),
  defineFinding({
    id: "complex",
    holds: ({ spectrum, image, isExact }) =>
      isExact &&
      spectrum.isNormal &&
      image.im !== undefined &&
      moduliOf({ re: image.im })[1] > 1e-10 * moduliOf(image)[1],
    says: ({ matrix, name }) =>
      `The eigenvalues of ${matrix} are complex, so the polynomial of ${name} must be small on points of the plane, and 1 at zero.`,
  }),
  defineFinding({
    id: "chebyshev-bound",
    holds: chebyshevPromise,
    says: (facts, { kappa, bound }) =>
      `${whose(facts, kappa)}κ = ${formatNumber(kappa)}, for which the Chebyshev bound ½√κ · ln(2/tolerance) allows ${plural(bound, "step")} for ${minimisedName(facts)}. ${facts.name} took ${formatCount(facts.steps)}${facts.steps < 0.9 * bound ? ": the bound knows only the ends of the spectrum" : ""}.`,
  }),
  defineFinding({
    id: "kappa",
    holds(facts) {
      const kappa = definiteKappa(facts);
      return kappa !== undefined && { kappa };
    },
    says: (facts, { kappa }) =>
      facts.spectrum.source === "ritz"
        ? `Ritz values show only that κ ≥ ${formatAtLeast(kappa)}${facts.spectrum.definiteness ? "" : " if A is definite"}, and it may be far larger. ${pace(facts)}`
        : `${whose(facts, kappa)}κ = ${formatNumber(kappa)}. ${pace(facts)}`,
  }),
];
