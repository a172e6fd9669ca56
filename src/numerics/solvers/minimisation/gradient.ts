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

/** The gradient method: x ← x − P∇f(x)/M. */
export const gradient = defineSolver({
  id: "gradient",
  name: "Gradient method",
  family: "Minimisation",
  summary: "GM steps downhill, along the preconditioned gradient.",
  kinds: ["minimisation"],
  commonFor: ["definite"],
  needs: { preconditioner: "definite" },
  parameters: { adaptive },
  about: {
    idea: "If the Hessian never exceeds LB, and β is the largest eigenvalue of PB, then a step of 1/(βL) along −P∇f is sure to lower f. Progress is then slowest along the smallest eigenvalue α, so the steps needed grow with κ = β/α. The adaptive step finds its own M from values of f, and is usually longer. If f has a term w‖x‖₁, the step goes to the lowest point of the same bowl with that term added.",
    formulas: [
      String.raw`x_{k+1} = x_k - \frac{1}{M}\,P\,\nabla f(x_k), \qquad M = \beta L`,
      String.raw`f(x_k) - f^* \le \frac{\kappa L R^2}{k}, \qquad R = \|x_0 - x^*\|_B`,
      String.raw`\text{with } \ell_1\text{: } x_{k+1} = \operatorname*{arg\,min}_y\; \langle \nabla f(x_k), y\rangle + \tfrac{M}{2}\|y - x_k\|_{P^{-1}}^2 + w\|y\|_1`,
    ],
    fails: "It remembers nothing, so one large eigenvalue of PB slows every step. P must be positive definite.",
    cost: "One gradient, one application of P and one inner product. The adaptive step adds two values of f on average. With an ℓ₁ term each try is an inner iteration, which applies P many times.",
    sources: [DOIKOV],
    trial: {
      ...ROOMY,
      problem: { id: "logistic" },
      runs: [{ solver: { id: "gradient", adaptive: false } }, descentWith()],
    },
  },
  theory: (values) => ({ rule: "descends", hasMomentum: false, findsStep: values.adaptive, isFlexible: true }),
  counters: [GRADIENTS, EVALUATIONS],
  traces: [STEP_LENGTH],
  label: (values) => (values.adaptive ? "Adaptive GM" : "GM"),
  prepare: (values, preconditioned) => prepareDescent(preconditioned, values.adaptive, true),

  *iterate(context, values) {
    const { space, x, r: g, region, trace } = context;
    const { L, value, gradient: grad, gap } = oracleOf(context);
    const [z, next] = space.vectors(2);
    const composite = compositeStepOf(context);
    const safe = region.interval![1] * L; // βL
    let [M, f] = values.adaptive ? [FIRST_SHARE * safe, value(x)] : [safe, undefined];
    while (true) {
      grad(x, g);
      let slope = composite ? NaN : yield* directionOf(context, g, z);
      for (const before = f; ; M *= 2) {
        space.copy(x, next);
        if (composite) slope = yield* composite(next, g, M, z);
        if (slope === 0) return;
        if (!composite) space.axpy(-1 / M, z, next); // x − z/M
        if (before === undefined || !fallsShort((f = value(next)), before, slope, M)) break;
      }
      space.copy(next, x);
      if (values.adaptive) trace?.(STEP_LENGTH, safe / M);
      yield { residualNorm: gap(x, f) };
      if (values.adaptive) M /= 2;
    }
  },
});
