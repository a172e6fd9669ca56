import { defineSolver } from "../../core/solver.ts";
import { transformedSystem } from "../transformed-system.ts";
import { expectPositive } from "./definiteness.ts";

/** Saad's Algorithm 2: CG on B = p(A)A, with every inner product of a step in one reduction. */
export const cgOneReduction = defineSolver({
  id: "cg-one-reduction",
  name: "One-reduction CG",
  family: "Symmetric",
  summary: "Saad's Algorithm 2: one global reduction a step instead of two.",
  needs: { matrix: "definite", preconditioner: "commuting" },
  parameters: {
    stabilised: {
      kind: "flag",
      label: "Stabilised",
      help: "Also form (r, r) in each reduction. As printed, it is only predicted, and its error grows.",
      default: true,
    },
  },
  about: {
    idea: "Successive residuals of CG are orthogonal, so the norm of the next follows from (t, t) before it is formed. Both inner products of a step can then share one reduction. As printed, the predicted norm feeds the next prediction and its error builds up. Computing (r, r) in the same reduction cures that.",
    formulas: [
      String.raw`t = Bv, \qquad \alpha = \frac{\rho}{(t,v)}, \qquad \beta = \alpha^2\,\frac{(t,t)}{\rho} - 1, \qquad \rho \leftarrow \beta\rho`,
    ],
    fails:
      "Unstabilised, it needs far more steps to reach a tight tolerance, or diverges, even though it recomputes ρ whenever β turns negative.",
    cost: "d + 1 products with A and two inner products (three if stabilised), in one reduction.",
    sources: ["Y. Saad, Practical use of polynomial preconditionings for the conjugate gradient method"],
  },
  theory: () => ({ rule: "adapts", side: "left" }),
  label: ({ stabilised }) => (stabilised ? "One-reduction CG" : "One-reduction CG, as printed"),
  caveat: ({ stabilised }) =>
    stabilised ? undefined : "Without “Stabilised”, the error in the predicted ‖r‖² builds up.",

  *iterate(context, { stabilised }) {
    const { space, x, showBasis } = context;
    const { residual: r, applyB, signOfB, culprit } = yield* transformedSystem(context);
    const [v, t] = space.vectors(2);
    const unit = space.norm(r);
    space.scale(1 / unit, r);
    space.copy(r, v);
    // r is kept divided by its first norm, and t by its own, so that the squares stay in range.
    let rho = 1;
    let gain = 0;
    while (true) {
      yield* applyB(v, t);
      gain ||= 1 / space.norm(t);
      space.scale(gain, t);
      const [tv, tt, rr] = space.realDots([[t, v], [t, t], ...(stabilised ? [[r, r] as const] : [])]);
      yield* expectPositive(signOfB * tv, culprit);
      showBasis?.({ v: r, alternates: true });
      if (stabilised) rho = rr;
      const alpha = rho / tv;
      let beta = (alpha ** 2 * tt) / rho - 1;
      space.axpy(alpha * gain * unit, v, x);
      space.axpy(-alpha, t, r);
      // The remedy of the paper, also for a β that is positive only by rounding.
      if (beta <= 100 * Number.EPSILON) beta = space.realDot(r, r) / rho;
      rho *= beta;
      yield { residualNorm: unit * Math.sqrt(rho) };
      space.xpby(r, beta, v); // v = r + βv
    }
  },
});
