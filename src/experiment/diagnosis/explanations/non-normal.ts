// Whether the eigenvalues decide a run on a matrix that is not normal. Its twin tells: a normal matrix with the same ones.
import { formatAtMost, formatCount, plural } from "../../../numerics/format.ts";
import type { Values } from "../../../numerics/linalg/values.ts";
import type { TwinRequest } from "../../running/normal-twin.ts";
import { largestResidual, nounOf } from "../excited.ts";
import { defineFinding, type Finding, type Observed } from "./finding.ts";
import { pace } from "./measured.ts";

/** Unknowns times the square of the steps: about a tenth of a second. */
const AFFORDABLE = 1e8;
/** Rounding splits the eigenvalue of a Jordan block of two by some 1e-8, and by no more than this share. */
const SPLIT = 1e-6;

/** The twin that is worth solving for a run, if any: it must minimise its residual, and its eigenvalues must be sure. */
export function twinOf({ run, stop, outcome, spectrum, image }: Observed): TwinRequest | undefined {
  const { status, kind, design, history } = outcome;
  if (status !== "converged" || kind !== "system" || !design || design.polynomial || run.isPicturedIndirectly)
    return undefined;
  const [theory, steps] = [run.theory(design.traits), history.residuals.length - 1];
  const isGmres =
    theory.rule === "minimises" && theory.polynomialIn === "A" && theory.over >= steps && !run.solver.needs.matrix;
  const isSure = spectrum.source !== "ritz" && spectrum.isWhole && !spectrum.isSensitive;
  if (!isGmres || !isSure || spectrum.isNormal || run.spec.solver.sweeps || steps < 2) return undefined;
  const [first, last] = [history.residuals[0], history.residuals[steps]];
  const reduction = stop.criterion === history.measure ? stop.tolerance / first : last / first;
  if (image.re.length * steps ** 2 > AFFORDABLE) return undefined;
  const isBlurred = spectrum.source === "dense" && hasSplitPair(image, Math.max(1e-12, reduction / 10));
  return isBlurred ? undefined : { eigenvalues: image, reduction, steps };
}

/** Whether two may be one that rounding has split, by a share above `least`. The twin would spend a step on each. */
function hasSplitPair({ re, im }: Values, least: number): boolean {
  for (let i = 1; i < re.length; i++) {
    const size = re[i] ** 2 + (im?.[i] ?? 0) ** 2;
    for (let j = 0; j < i; j++) {
      const gap = ((re[i] - re[j]) ** 2 + (im ? im[i] - im[j] : 0) ** 2) / size;
      if (gap > least ** 2 && gap < SPLIT ** 2) return true;
    }
  }
  return false;
}

export const OF_NON_NORMAL: readonly Finding[] = [
  defineFinding({
    id: "eigenvectors-decide",
    holds: ({ twin, steps }) => twin?.atMost !== undefined && twin.atMost < 0.8 * steps && { atMost: twin.atMost },
    says: ({ name, steps, matrix }, { atMost }) =>
      `On a normal matrix with the same eigenvalues, ${name} would need at most ${plural(atMost, "step")}, whatever b is. Here it took ${formatCount(steps)}: the eigenvectors of ${matrix} are far from orthogonal, and that decides.`,
  }),
  defineFinding({
    id: "like-a-normal-matrix",
    holds({ twin, steps, image }) {
      if (twin?.typical === undefined) return false;
      // GMRES ends within n steps on any matrix, so two runs that go so far agree whatever their curves are.
      const isInformative = Math.max(twin.typical, steps) < image.re.length || twin.typical < 0.8 * steps;
      return isInformative && { typical: twin.typical, isAlike: Math.abs(twin.typical - steps) <= 0.2 * steps };
    },
    says: ({ name, steps, matrix }, { typical, isAlike }) =>
      `${name} took ${plural(steps, "step")}, against ${formatCount(typical)} on a normal matrix with the same eigenvalues and a b that excites them equally.${isAlike ? ` So here the eigenvalues of ${matrix} are a good guide, though they give no bound.` : " The difference is due to the eigenvectors, which are not orthogonal, or to b."}`,
  }),
  defineFinding({
    id: "near-the-identity",
    holds({ run, spectrum, image }) {
      const radius = largestResidual(spectrum, image);
      const isOwn = run.preconditioner !== undefined && !run.isPicturedIndirectly && !spectrum.isSensitive;
      // A disc that all but reaches zero is no gain, and its radius would be rounded up to 1.
      return isOwn && !spectrum.isNormal && spectrum.isWhole && radius < 0.99 && { radius };
    },
    says: (facts, { radius }) =>
      `The preconditioner brings every ${nounOf(facts.spectrum)} within ${formatAtMost(radius)} of 1. ${pace(facts)}`,
  }),
];
