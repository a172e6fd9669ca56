import type { Backend } from "../../linalg/kernels/kernels.ts";
import type { Operator } from "../../linalg/operator.ts";
import type { Space } from "../../linalg/space.ts";
import type { Sign } from "../../linalg/sparse/facts.ts";
import { playBack } from "../../linalg/tape.ts";
import { difference, modulusAt, type Values } from "../../linalg/values.ts";
import type { Region } from "../../polynomials/design.ts";
import { conjugated, onSamplePoints, polynomialMap, type Polynomial } from "../../polynomials/polynomial.ts";
import type { Task } from "../../task.ts";
import type { Tall } from "../context.ts";
import { identityMap } from "../identity.ts";
import { follow, type Step } from "../iteration.ts";
import type { ProblemKind } from "../kinds.ts";
import type { Spec } from "../parameters.ts";
import type { InnerSolve, Plan, Preconditioner, Traits } from "../plan.ts";
import type { Solvers } from "../preconditioner.ts";
import { onKind } from "../solver.ts";
import { innerMap } from "./inner.ts";

/** What a replay repeats of a preconditioner: inner solvers, and a polynomial in the innermost. Any base is the identity. */
export interface StandIn extends Traits {
  readonly polynomial?: Polynomial;
  readonly inner?: InnerSolve & { readonly under: StandIn };
}

/** None if the preconditioner changes in a way that is no polynomial. */
export function standInFor({ form, sign, inner, base, design }: Plan): StandIn | undefined {
  const under = inner?.hasPolynomial && standInFor(base!);
  if (under) return { form, sign, inner: { ...inner, under } };
  return form === "changing" ? undefined : { form, sign, polynomial: design?.polynomial };
}

function bindStandIn(
  { polynomial, inner, form, sign }: StandIn,
  solvers: Solvers,
  space: Space,
  A: Operator,
): Preconditioner {
  const M: Preconditioner = {
    form,
    sign,
    isIdentity: form === "identity",
    restart() {},
    apply: inner
      ? innerMap(inner, solvers.of(inner.solver), { space, A, M: bindStandIn(inner.under, solvers, space, A) })
      : polynomial
        ? polynomialMap(polynomial, space, A)
        : identityMap(space),
    *adjoint() {
      return polynomial ? polynomialMap(conjugated(polynomial), space, yield* A.adjoint()) : identityMap(space);
    },
    *halves() {
      return { left: M, right: M };
    },
  };
  return M;
}

/** All that a run's solver saw, so that the same code can run again on other vectors. */
export interface Recording {
  readonly solver: Spec;
  readonly kind: ProblemKind;
  readonly region: Region;
  readonly sign: Sign;
  readonly isComplex: boolean;
  readonly standIn: StandIn;
  readonly scalars: Float64Array;
  /** The steps that the scalars cover, and whether the last of them is a half step. */
  readonly steps: number;
  readonly endsHalfway: boolean;
  /** The steps after which the driver made the solver restart. */
  readonly restarts: readonly number[];
}

/** x_k(λ), where the whole solve leaves r_k = R_k(AM⁻¹) r₀ with R_k(λ) = 1 − λ x_k(λ). */
export function replay(
  backend: Backend,
  solvers: Solvers,
  recording: Recording,
  steps: number,
  points: Values,
  onStep?: (step: Step) => void,
): Task<Values> {
  const { standIn, sign, region } = recording;
  const solver = onKind(solvers.of(recording.solver), recording.kind);
  const stopsHalfway = recording.endsHalfway && steps === recording.steps;
  return onSamplePoints(backend, points, recording.isComplex, function* (space, A, b) {
    const [x, r] = space.vectors(2);
    if (steps === 0) return x;
    space.copy(b, r);
    const M = bindStandIn(standIn, solvers, space, A);
    space.tape = playBack(recording.scalars);
    // A stands for AᴴA in least squares, and any two factors of that will do.
    const tall: Tall = { b, apply: (p, w) => A.apply(p, w), applyAdjoint: (v, s) => space.copy(v, s) };
    const context = { space, A, M, b, x, r, sign, region, tall };
    let taken = 0;
    let last: Step | undefined;
    yield* follow(solver.iterate(context, recording.solver), function* (step) {
      last = step;
      if (!step.isHalfway) onStep?.(step);
      if (step.isHalfway ? stopsHalfway && taken === steps - 1 : ++taken === steps) return true;
      if (recording.restarts.includes(taken)) step.restart?.();
      return false;
    });
    if (!last?.solution) return x;
    const formed = space.vector();
    yield* last.solution(formed);
    return formed;
  });
}

/** A change of λ by this share of ‖A‖ is rounding. */
const NUDGE = 1e-14;

/**
 * Marks the points at which R = 1 − λ·f(λ) cannot be evaluated. At an eigenvalue that a solver has found, R is so steep
 * that the last digit of λ decides its value.
 */
export function* findUnknown(
  evaluate: (at: Values) => Task<Values>,
  points: Values,
  values: Values,
  size: number,
): Task<Uint8Array> {
  const nudged = yield* evaluate({ ...points, re: points.re.map((x) => x + NUDGE * size) });
  const change = difference(values, nudged);
  return Uint8Array.from(points.re, (_, i) => {
    const [lambda, value] = [modulusAt(points, i), modulusAt(values, i)];
    // Far outside the spectrum R is huge, and known to many digits all the same.
    return Number(!(lambda * modulusAt(change, i) <= 1e-3 + 1e-8 * lambda * value));
  });
}
