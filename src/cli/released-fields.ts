// `list --json` gives each method some flags that programs may rely on. They follow from what its descriptor states.
import type { PreconditionerDescriptor } from "../numerics/core/preconditioner.ts";
import type { SolverDescriptor } from "../numerics/core/solver.ts";
import type { Properties, Rule } from "../numerics/core/theory.ts";
import type { BoundDescriptor } from "../numerics/theory/bounds/bound.ts";
import type { Premise, RunTraits } from "../numerics/theory/bounds/premises.ts";

export function solverFlags(solver: SolverDescriptor): object {
  const theory = solver.theory({ id: solver.id });
  const { isFlexible, attainable, side, polynomialIn } = theory;
  // A solver that keeps directions does more than its theory promises for one step.
  const stepwise =
    theory.rule === "minimises" && theory.over === 1 && !solver.parameters.directions ? theory.norm : undefined;
  return {
    isSteepest: stepwise === "energy-error" || undefined,
    isGreedy: stepwise === "residual" || undefined,
    isFlexible: isFlexible || undefined,
    flexibleTwin: solver.flexibleTwin === "fgmres" ? undefined : solver.flexibleTwin,
    attainable: attainable || undefined,
    side: side === "right" ? undefined : side,
    // One name stands for both kinds of normal equations.
    variable: polynomialIn === "AᴴA" || polynomialIn === "AAᴴ" ? "AᴴA" : undefined,
    descent: theory.rule === "descends" ? (theory.hasMomentum ? "fast-gradient" : "gradient") : undefined,
    fallback: solver.preconditioning.takes === "any" ? solver.preconditioning.fallback : undefined,
  };
}

export function preconditionerFlags({ shape, commonFor }: PreconditionerDescriptor): object {
  const onlyForWaves = commonFor?.includes("waves") || undefined;
  return {
    isPolynomial: shape && true,
    isRational: shape === "rational" || undefined,
    onlyForWaves,
    commonFor: onlyForWaves ? undefined : commonFor,
  };
}

const PLAIN: RunTraits = {
  theory: {
    rule: "adapts",
    polynomialIn: "A",
    side: "right",
    isFlexible: false,
    isGalerkin: false,
    attainable: 0,
    basis: undefined,
  },
  isHermitian: true,
  needs: {},
  sweeps: 0,
  M: {
    form: "identity",
    sign: 1,
    commutes: true,
    isPolynomial: false,
    isRational: false,
    hasInterval: false,
    takesTurns: false,
  },
  figures: {},
};

function runBy(rule: Rule & Partial<Properties>, more?: Partial<RunTraits>): RunTraits {
  return { ...PLAIN, theory: { ...PLAIN.theory, ...rule }, ...more };
}

const DEFINITE = { needs: { matrix: "definite" } } as const;

/** A sample run for each name. A bound gets the first name whose sample meets its premise. */
const HOLDS_FOR = {
  "minimal-residual": runBy({ rule: "minimises", norm: "residual", over: 1 }),
  optimal: runBy({ rule: "minimises", norm: "residual", over: Infinity }),
  cg: runBy({ rule: "minimises", norm: "energy-error", over: Infinity }, DEFINITE),
  steepest: runBy({ rule: "minimises", norm: "energy-error", over: 1 }, DEFINITE),
  "plain-iteration": runBy({ rule: "stationary", omega: 1 }, { M: { ...PLAIN.M, isPolynomial: true } }),
  flexible: runBy({ rule: "adapts", isFlexible: true }, { ...DEFINITE, figures: { inexactness: 0 } }),
  deflation: runBy({ rule: "deflates", count: 1, isExact: true }),
  descent: runBy({ rule: "descends", hasMomentum: false, findsStep: false }),
  "in-turn": { ...PLAIN, M: { ...PLAIN.M, takesTurns: true } },
};

const OFFERED_FOR: Record<string, RunTraits> = {
  any: PLAIN,
  indefinite: { ...PLAIN, matrixClass: "indefinite" },
  nonsymmetric: { ...PLAIN, matrixClass: "nonsymmetric" },
  interval: { ...PLAIN, M: { ...PLAIN.M, hasInterval: true } },
  sweeps: { ...PLAIN, sweeps: 1 },
  "strongly-convex": { ...PLAIN, figures: { convexity: 1 } },
};

function firstMeeting(premise: Premise | undefined, samples: Record<string, RunTraits>): string | undefined {
  return Object.keys(samples).find((name) => premise?.(samples[name]));
}

export function boundFlags({ applies, suits, measures }: BoundDescriptor): object {
  const offeredFor = firstMeeting(suits, OFFERED_FOR);
  // The energy error goes without saying. An indefinite matrix has none, and MINRES minimises this in its place.
  const stated = measures?.join() === "energy-error" ? undefined : measures;
  return {
    holdsFor: firstMeeting(applies, HOLDS_FOR),
    offeredFor,
    measures: offeredFor === "indefinite" ? ["weighted-residual"] : stated,
  };
}
