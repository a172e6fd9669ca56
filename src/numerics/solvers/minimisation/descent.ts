// What the gradient methods share: their view of f, the length of their step, and the numbers in their guarantees.
import type { SolverContext } from "../../core/context.ts";
import type { Trace } from "../../core/descriptor.ts";
import type { Trouble } from "../../core/iteration.ts";
import type { Parameter } from "../../core/parameters.ts";
import { ofKind } from "../../core/problem.ts";
import type { Preparation } from "../../core/solver.ts";
import { allEigenvalues } from "../../core/spectra/exact.ts";
import { eigenvalueRatio } from "../../core/spectra/spectrum.ts";
import type { Preconditioned } from "../../core/system.ts";
import { Refusal } from "../../errors.ts";
import type { Vector } from "../../linalg/space.ts";
import { dotOf, extent, sumOfSizes, type Interval } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { EVALUATIONS } from "../../toolkit/counters.ts";

export const adaptive = {
  kind: "flag",
  label: "Adaptive step",
  help: "Halve the step until f falls enough, and try twice as far next time. Otherwise it is the safe 1/(βL).",
  default: true,
} as const satisfies Parameter;

export const GRADIENTS = {
  id: "gradients",
  name: "Gradients",
  axis: "gradients",
  meaning: "each also counts as a product with B.",
};

export const STEP_LENGTH: Trace = {
  id: "step-length",
  name: "Step length",
  axis: "step, over the safe 1/(βL)",
  meaning: "Above 1, the adaptive rule has found f flatter than its bound along this direction.",
  reportedBy: "a gradient method with the adaptive step",
  range: "logarithmic",
};

/** An adaptive M starts at this share of βL. At βL itself, a test on a quadratic could be a tie. */
export const FIRST_SHARE = 0.7;

export const UPHILL: Trouble = {
  status: "indefinite-preconditioner",
  message: "The preconditioner is not definite: its direction −P∇f does not lead downhill.",
};

/** Whether a step of z/M from a point with the value f, where ⟨∇f, z⟩ = slope, gained less than a safe M promises. */
export function fallsShort(next: number, f: number, slope: number, M: number): boolean {
  return next > f - slope / (2 * M) + 1e-15 * Math.abs(f);
}

export interface Oracle {
  readonly L: number;
  readonly mu: number;
  value(this: void, x: Vector): number;
  gradient(this: void, x: Vector, g: Vector): void;
  /** f − f*, from f if that is at hand. It is for the plot, and counts as no work. */
  gap(this: void, x: Vector, f?: number): number;
}

/** f on a run's vectors. A replay has no f: it takes f = ½xᵀAx − bᵀx, whose values come from the tape. */
export function oracleOf({ space, A, b, objective: f }: SolverContext<"minimisation">): Oracle {
  if (!f) {
    const gradient = (x: Vector, g: Vector): void => A.recur({ a: 1, b: 0, c: 0, d: -1 }, x, b, g);
    return { L: 1, mu: 1, value: () => space.tape!(NaN), gradient, gap: () => NaN };
  }
  const { work } = space;
  return {
    L: f.L,
    mu: f.mu,
    value(x) {
      space.count(EVALUATIONS);
      work.reductions++;
      work.flops += 2 * f.entries;
      const value = f.value(space.view(x).re);
      return space.tape?.(value) ?? value;
    },
    gradient(x, g) {
      // It multiplies by the data and by their transpose, as a product with B would.
      space.count(GRADIENTS);
      work.matvecs++;
      work.passes++;
      work.flops += 4 * f.entries;
      f.gradient(space.view(x).re, space.view(g).re);
    },
    gap: (x, value = f.value(space.view(x).re)) => Math.abs(value + f.l1 * sumOfSizes(space.view(x).re) - f.minimum),
  };
}

/** z = Pg. Returns the slope ⟨g, z⟩. */
export function* directionOf(
  { space, M: P }: SolverContext<"minimisation">,
  g: Vector,
  z: Vector,
): Generator<Trouble | undefined, number, undefined> {
  yield* P.apply(g, z);
  const slope = space.realDot(g, z);
  if (slope < 0) yield UPHILL;
  return slope;
}

/** [α, β], the ends of the spectrum of PB. An inner solver aims at B⁻¹, so it gets [0, 1]. */
function* extremesOf(preconditioned: Preconditioned, findsStep: boolean): Task<Interval> {
  const { isComplex, form, inner } = preconditioned.plan;
  if (isComplex) throw new Refusal("f takes real vectors, and this preconditioner is complex.");
  if (form === "changing" && !inner && !findsStep) {
    throw new Refusal("A fixed step needs the largest eigenvalue of PB, and this P changes from step to step.");
  }
  if (form === "changing") return [0, 1];
  const [alpha, beta] = extent((yield* allEigenvalues(preconditioned)).re);
  if (beta <= 0) throw new Refusal(UPHILL.message);
  return [alpha, beta];
}

/** The ends of the spectrum, and for a P that is fixed and definite what the rates depend on. */
export function* prepareDescent(
  preconditioned: Preconditioned,
  findsStep: boolean,
  usesConvexity: boolean,
): Task<Preparation> {
  const { objective, truth, rhs, start } = ofKind(preconditioned.system.problem, "minimisation");
  if (objective.l1 > 0 && (preconditioned.plan.form === "changing" || !preconditioned.isHermitian))
    throw new Refusal("With an ℓ₁ term a step is measured in the norm of P⁻¹, so P must be fixed and symmetric.");
  const [alpha, beta] = yield* extremesOf(preconditioned, findsStep);
  const region = { interval: [alpha, beta] } as const;
  if (!preconditioned.isHermitian || !(alpha > 0)) return { region };
  const { L, mu, minimum } = objective;
  const figures = {
    kappa: eigenvalueRatio({ re: Float64Array.of(alpha, beta) }),
    convexity: usesConvexity ? mu / L : 0,
    // LR²/(f₀ − f*), where R² = x*ᵀBx* since the start is zero.
    distance: truth ? (L * dotOf(truth.re, rhs!.re)) / (objective.value(start.re) - minimum) : NaN,
  };
  return { region, figures: Object.fromEntries(Object.entries(figures).filter(([, value]) => Number.isFinite(value))) };
}
