import { defineSolver } from "../../core/solver.ts";
import { EVALUATIONS } from "../../toolkit/counters.ts";
import { descentWith, DOIKOV, ROOMY } from "../../toolkit/trials.ts";
import { compositeStepOf } from "./composite.ts";
import {
  adaptive,
  directionOf,
  fallsShort,
  FIRST_SHARE,
  GRADIENTS,
  oracleOf,
  prepareDescent,
  STEP_LENGTH,
} from "./descent.ts";

/** Nesterov's fast gradient method. It tracks c = ρ + 1/Aₖ, since the usual Aₖ overflows when ρ > 0. */
export const fastGradient = defineSolver({
  id: "fast-gradient",
  name: "Fast gradient",
  family: "Minimisation",
  summary: "FGM adds momentum to the gradient method, and needs about the square root of its steps.",
  kinds: ["minimisation"],
  commonFor: ["definite"],
  needs: { preconditioner: "definite" },
  flexibleTwin: "gradient",
  parameters: {
    adaptive,
    stronglyConvex: {
      kind: "flag",
      label: "Use strong convexity",
      help: "Tune the momentum to the least curvature, ρ = αμ. Only the quadratic has μ > 0.",
      default: true,
      rare: true,
    },
  },
  about: {
    idea: "Beside x it keeps a point v that runs ahead, and takes each gradient at a point y between the two. That momentum does for the gradient method what Chebyshev's iteration does for Richardson's: the steps needed grow with √κ, and not with κ. So a preconditioner gains only the square root of what it gains there. An ℓ₁ term acts on the step of v, so x, which is an average, only tends to its zeros.",
    formulas: [
      String.raw`y = x + \theta\,(\hat v - x), \qquad x_+ = y - \frac{P\,\nabla f(y)}{M}, \qquad v_+ = \hat v - \frac{P\,\nabla f(y)}{M\theta}`,
      String.raw`f(x_k) - f^* \le \frac{2\kappa L R^2}{k^2}, \qquad R = \|x_0 - x^*\|_B`,
    ],
    fails:
      "f does not fall at every step: the momentum overshoots, and the curve ripples. The proof needs one fixed P, so it does not cover the Krylov preconditioner.",
    cost: "One gradient, one application of P and one inner product. The adaptive step makes two tries on average, each with all of that and two values of f.",
    sources: [DOIKOV],
    trial: {
      ...ROOMY,
      problem: { id: "logistic" },
      runs: [descentWith(), descentWith(undefined, undefined, "fast-gradient")],
    },
  },
  theory: (values) => ({ rule: "descends", hasMomentum: true, findsStep: values.adaptive }),
  counters: [GRADIENTS, EVALUATIONS],
  traces: [STEP_LENGTH],
  label: (values) => `${values.adaptive ? "Adaptive " : ""}FGM${values.stronglyConvex ? "" : ", ρ = 0"}`,
  caveat: () => "Momentum lets f rise, and builds on every error in P.",
  prepare: (values, preconditioned) => prepareDescent(preconditioned, values.adaptive, values.stronglyConvex),

  *iterate(context, values) {
    const { space, x, r: g, region, trace } = context;
    const { L, mu, value, gradient, gap } = oracleOf(context);
    const [v, y, z, next] = space.vectors(4);
    const composite = compositeStepOf(context);
    const [alpha, beta] = region.interval!;
    const rho = values.stronglyConvex ? Math.max(0, alpha * mu) : 0;
    space.copy(x, v);
    let M = (values.adaptive ? FIRST_SHARE : 1) * beta * L;
    let c = Infinity;
    while (true) {
      const isFirst = c === Infinity;
      while (!isFirst && M <= rho) M *= 2;
      const theta = isFirst ? 1 : (2 * c) / (c - rho + Math.sqrt((c - rho) ** 2 + 4 * M * c));
      const gamma = isFirst ? 0 : (rho * (1 - theta)) / (theta * (M - rho));
      space.copy(x, y);
      space.axpby(theta * (1 - gamma), v, 1 - theta * (1 - gamma), y); // y = x + θ(v̂ − x), with v̂ = v + γ(x − v)
      gradient(y, g);
      if (composite) {
        space.copy(v, next);
        space.axpby(gamma, x, 1 - gamma, next); // v̂
      }
      const slope = yield* composite ? composite(next, g, M * theta, z) : directionOf(context, g, z);
      space.copy(y, next);
      space.axpy(-1 / M, z, next); // y − z/M
      const f = values.adaptive ? value(next) : undefined;
      if (f !== undefined && fallsShort(f, value(y), slope, M)) {
        M *= 2;
        continue;
      }
      space.axpby(gamma, x, 1 - gamma, v);
      space.axpy(-1 / (M * theta), z, v); // v = v̂ − z/(Mθ)
      space.copy(next, x);
      c = M * theta ** 2;
      if (values.adaptive) trace?.(STEP_LENGTH, (beta * L) / M);
      yield { residualNorm: gap(x, f) };
      // An ℓ₁ term can hold v still while x is on its way there.
      if (slope === 0 && !composite) return;
      if (values.adaptive && slope !== 0) M /= 2;
    }
  },
});
