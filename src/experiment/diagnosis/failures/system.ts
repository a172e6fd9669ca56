// Failures that the matrix, or its pairing with a solver and a preconditioner, accounts for.
import { commutes } from "../../../numerics/core/plan.ts";
import { roughDefiniteness } from "../../../numerics/core/spectra/definiteness.ts";
import { lanczosEstimate } from "../../../numerics/core/spectra/estimates.ts";
import { closedFormOf } from "../../../numerics/core/spectra/exact.ts";
import { randomGain } from "../../../numerics/core/spectra/gain.ts";
import { LANCZOS_STEPS, realBounds } from "../../../numerics/core/spectra/real-bounds.ts";
import type { Preconditioned } from "../../../numerics/core/system.ts";
import { adapts } from "../../../numerics/core/theory.ts";
import type { Remedy } from "../../../numerics/errors.ts";
import { formatAtLeast, formatInterval, formatNumber } from "../../../numerics/format.ts";
import { diagonalOf } from "../../../numerics/linalg/sparse/csr.ts";
import { extent, type Interval } from "../../../numerics/linalg/values.ts";
import type { Task } from "../../../numerics/task.ts";
import { lackOfSymmetry } from "../../../numerics/toolkit/symmetry.ts";
import { toSolver, WITH_JACOBI, WITHOUT_PRECONDITIONER } from "../../remedies/changes.ts";
import { containsZero, farEnd, misfit } from "../intervals.ts";
import { flexibilityWarning } from "../needs.ts";
import { defineCause, retune, toGmres, type Cause, type Failure } from "./failure.ts";
import { conditionByResidual, quickRatio, singularity, SINGULAR_RATIO } from "./singularity.ts";
import { smootherAmplifies } from "./smoother.ts";
import { structurallySingular } from "./structure.ts";

/** A preconditioner that multiplies a residual by this much has cost most of the digits. */
const WILD_GAIN = 1e6;

const switchTo = ({ run, catalogue }: Failure, id: string): Remedy => toSolver(run, { id }, catalogue);
const refit = (run: Failure): Remedy[] => retune(run, /\.(intervals?|ellipse)$/);
/** A problem that is singular by design supplies a b in its range. */
const toOwnRhs = ({ system: { problem } }: Failure): Remedy[] =>
  problem.rhs ? [{ words: "Take the problem's own b", changes: { rhs: { id: "supplied" } } }] : [];

/** Ends that a real spectrum is sure to reach. */
function* innerBounds(preconditioned: Preconditioned): Task<Interval | undefined> {
  const known = preconditioned.isHermitian ? (yield* closedFormOf(preconditioned))?.values.re : undefined;
  const values = known ?? (yield* lanczosEstimate(preconditioned, LANCZOS_STEPS))?.values;
  return values && extent(values);
}

interface Misfit {
  readonly interval: Interval;
  /** Of the spectrum. */
  readonly end: number;
}

/** The intervals that the lab did not choose, each with the preconditioner whose spectrum it is for. */
function givenIntervals({ run, design: { regions } }: Failure): [Interval, Failure["run"]["base"]][] {
  const owners = [
    [run.spec.preconditioner, regions.preconditioner, run.base],
    [run.spec.solver, regions.solver, run.preconditioner],
  ] as const;
  return owners.flatMap(([owner, region, under]) =>
    region?.interval && owner?.interval !== "auto" ? [[region.interval, under]] : [],
  );
}

function* misfitOf(run: Failure, how: "short" | "long"): Task<Misfit | undefined> {
  for (const [interval, under] of givenIntervals(run)) {
    const bounds = yield* run.system.with(under, how === "short" ? innerBounds : realBounds);
    if (bounds && misfit(interval, bounds) === how) return { interval, end: farEnd(bounds) };
  }
  return undefined;
}

/** A solver whose needs are not met. */
export const UNSUITED: readonly Cause[] = [
  defineCause({
    id: "matrix-not-symmetric",
    holds: ({ solver, system }) => solver.needs.matrix !== undefined && !system.facts.isHermitian,
    // A polynomial that is fixed on an interval needs only a real spectrum.
    says: ({ solver, system, theory }) =>
      `${solver.name} ${adapts(theory) ? "needs" : "is made for"} ${lackOfSymmetry(system.facts)}.`,
    remedies: (run) => [toGmres(run)],
  }),
  defineCause({
    id: "solver-not-flexible",
    holds: ({ theory, plan }) => plan.form === "changing" && !theory.isFlexible,
    says: ({ values, catalogue }) => flexibilityWarning(values, false, catalogue)!.warning,
    remedies: ({ run, values, catalogue }) => [
      toSolver(run, flexibilityWarning(values, false, catalogue)!.cure, catalogue),
    ],
  }),
  defineCause({
    id: "preconditioner-not-symmetric",
    holds: ({ solver, plan }) =>
      solver.needs.preconditioner !== undefined && plan.form !== "changing" && !plan.isHermitian,
    says: ({ solver, system, plan }) =>
      `${solver.name} needs a ${system.facts.isComplex || plan.isComplex ? "Hermitian" : "symmetric"} preconditioner, and this is not one of that kind.`,
    remedies: (run) => [toGmres(run), WITHOUT_PRECONDITIONER],
  }),
  defineCause({
    id: "preconditioner-not-polynomial",
    // A multiple of I, such as a constant diagonal, commutes too.
    holds: ({ solver, design }) => solver.needs.preconditioner === "commuting" && !design.commutes,
    says: ({ solver }) => `${solver.name} needs a preconditioner that is a polynomial in A alone.`,
    remedies: (run) => [switchTo(run, "cg")],
  }),
];

export const IN_SYSTEM: readonly Cause[] = [
  ...UNSUITED,
  defineCause({
    id: "wild-preconditioner",
    holds: ({ isCutShort, status, plan }) =>
      !isCutShort && status !== "indefinite-preconditioner" && plan.form !== "identity",
    *finds(run) {
      const { gain } = yield* randomGain(run.system, run.plan);
      return gain < WILD_GAIN ? undefined : { gain, short: yield* misfitOf(run, "short") };
    },
    says({ plan }, { gain, short }) {
      const effect = gain < Infinity ? `multiplies a random residual by ${formatNumber(gain, 1)}` : "overflows";
      return `${short ? `${missing(short)} ` : ""}One application of the ${plan.design ? "polynomial" : "preconditioner"} ${effect}, where it should shrink it.`;
    },
    remedies: (run) => [...refit(run), ...retune(run, /\.(degree|shift)$/), WITHOUT_PRECONDITIONER],
  }),
  defineCause({
    id: "matrix-indefinite",
    holds: ({ isCutShort, solver }) => !isCutShort && solver.needs.matrix === "definite",
    *finds({ system }) {
      return (yield* roughDefiniteness(system)) === "indefinite" || undefined;
    },
    says: ({ solver }) => `A has eigenvalues on both sides of zero, and ${solver.name} needs them on one.`,
    remedies: (run) => [switchTo(run, "minres"), toGmres(run)],
    // CG on M⁻¹A cannot tell which of the two has the wrong sign.
    status: ({ status, solver }) =>
      status === "indefinite-preconditioner" && solver.needs.preconditioner === "commuting"
        ? "indefinite-matrix"
        : status,
  }),
  smootherAmplifies,
  defineCause({
    id: "interval-contains-zero",
    holds: (run) => givenIntervals(run).some(([interval]) => containsZero(interval)),
    says: (run) => givenIntervals(run).flatMap(([interval]) => containsZero(interval) ?? [])[0],
    remedies: refit,
  }),
  defineCause({
    id: "interval-too-short",
    holds: () => true,
    finds: (run) => misfitOf(run, "short"),
    says: (_, short) => missing(short),
    remedies: refit,
  }),
  structurallySingular,
  defineCause({
    id: "singular",
    holds: () => true,
    finds: singularity,
    says: (_, { rows }) =>
      `${rows ? `${rows}, so the` : "The"} matrix is singular${rows ? "" : " or nearly so"}, and then there is a solution only if b is in its range.`,
    remedies: toOwnRhs,
  }),
  defineCause({
    id: "interval-reaches-zero",
    holds: ({ theory, region, hasGrown }) =>
      theory.rule === "fixed-polynomial" && !hasGrown && region.interval?.includes(0) === true,
    says: () =>
      "The interval reaches zero, where R must be 1, so Chebyshev's polynomial swings between ±1 on all of it.",
    remedies: refit,
  }),
  defineCause({
    id: "interval-too-long",
    holds: () => true,
    finds: (run) => misfitOf(run, "long"),
    says: (_, { interval, end }) =>
      `The interval ${formatInterval(interval)} goes far beyond the spectrum, which ends near ${formatNumber(end, 2)}.`,
    remedies: refit,
  }),
  defineCause({
    id: "diagonal-has-both-signs",
    holds: ({ status, plan }) => status === "indefinite-preconditioner" && !plan.design,
    *finds({ system }) {
      const [low, high] = extent((yield* diagonalOf(system.problem.matrix)).re);
      return (low < 0 && high > 0) || undefined;
    },
    says: () => "The diagonal of A has both signs.",
    remedies: (run) => [WITHOUT_PRECONDITIONER, toGmres(run)],
  }),
  defineCause({
    id: "preconditioner-singular",
    holds: ({ isCutShort, plan }) => !isCutShort && plan.form !== "identity",
    *finds({ system, preconditioned }) {
      const isRegular = (yield* system.with(undefined, quickRatio)) < 1e-4 * SINGULAR_RATIO;
      return (isRegular && (yield* quickRatio(preconditioned)) > SINGULAR_RATIO) || undefined;
    },
    says: () =>
      "The preconditioner is to blame: unlike A, M⁻¹A has an eigenvalue that is all but zero beside its largest.",
    remedies: (run) => [...refit(run), WITHOUT_PRECONDITIONER],
  }),
  defineCause({
    id: "least-squares-floor",
    holds: ({ isCutShort, hasGrown }) => !isCutShort && !hasGrown,
    finds: conditionByResidual,
    says: (_, kappa) =>
      `The residual is all but orthogonal to every column, as at the best fit to a system that has no solution: A is singular, or has κ ≥ ${formatAtLeast(kappa, 1)}.`,
    remedies: toOwnRhs,
  }),
];

/** It need not be the cause, so it is said beside what the course of the run shows. */
export const badlyScaled = defineCause({
  id: "badly-scaled",
  holds: ({ system, plan, hasGrown, status }) =>
    system.facts.rowSpread > (hasGrown ? 1e8 : 1000) && commutes(plan) && status !== "indefinite-preconditioner",
  says: ({ system: { facts } }) =>
    `The matrix is badly scaled: its rows differ in size by a factor ${facts.rowSpread < Infinity ? `of ${formatNumber(facts.rowSpread, 2)}` : "beyond double precision"}.`,
  remedies: ({ plan }) => [
    plan.form === "identity"
      ? WITH_JACOBI
      : { words: "Put the polynomial on top of Jacobi", changes: { "preconditioner.base": { id: "jacobi" } } },
  ],
});

function missing({ interval, end }: Misfit): string {
  return `The interval ${formatInterval(interval)} misses part of the spectrum, which reaches ${formatNumber(end, 4)}.`;
}
