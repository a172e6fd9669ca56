import { defineSolver } from "../../core/solver.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import { EVALUATIONS } from "../../toolkit/counters.ts";
import { GEURTS, sweepsInPseudoTime } from "../../toolkit/trials.ts";
import { evaluate, NO_POLYNOMIAL, precondition, troubleWith } from "./stepping.ts";

/** Linearised steps of backward Euler that grow, with the preconditioner in place of the linear solve. */
export const pseudoTime = defineSolver({
  id: "pseudo-time",
  name: "Backward Euler",
  family: "In time",
  summary: "Implicit steps that grow, towards a steady flow. The preconditioner takes the place of each solve.",
  kinds: ["steady-flow"],
  commonFor: ["nonsymmetric"],
  needs: {},
  counters: [EVALUATIONS],
  parameters: {
    cfl: {
      kind: "number",
      label: "Largest CFL",
      help: "The longest step, as a multiple of the explicit method's. The first step has 1.",
      min: 1,
      max: 1e12,
      slider: [1, 10_000],
      logarithmic: true,
      default: 100,
      safer: (cfl) => [Math.max(1, cfl / 10), 2],
    },
    growth: {
      kind: "number",
      label: "Growth",
      help: "Each step is so many times as long as the one before, up to the largest.",
      min: 1,
      max: 1e6,
      slider: [1, 4],
      default: 1.3,
      rare: true,
    },
  },
  about: {
    idea: "If only the steady state matters, time need not be true. Each cell takes a step of its own, and the steps grow as the flow settles, so that the method turns into Newton's. Each is linearised once, and one application of the preconditioner stands in for its solve. A further term of a polynomial costs less than a further step, which needs a new Jacobian.",
    formulas: [
      String.raw`u \leftarrow u - M^{-1}f(u), \qquad M \approx \frac{W}{\Delta t} + f'(u), \qquad \Delta t = \mathrm{CFL}\cdot\Delta t_{\text{explicit}}`,
    ],
    fails:
      "Nothing corrects a poor preconditioner, or a step that is too long while the flow still changes fast. The state may then cease to be physical.",
    cost: "For each step: one f, one Jacobian, the set-up of M and one application of it.",
    sources: [GEURTS],
    trial: {
      problem: { id: "airfoil", rings: 8 },
      runs: [sweepsInPseudoTime(1)],
      view: { panels: ["convergence", "solution"], step: 1000 },
    },
  },
  theory: () => ({ rule: "adapts", isFlexible: true, polynomialIn: NO_POLYNOMIAL }),
  caveat: () => "Nothing shortens a step that goes too far, or corrects what the preconditioner makes of it.",

  *iterate(context, { cfl: largest, growth }) {
    const { space, x, r, flow } = context;
    const next = space.vector();
    evaluate(context, x);
    let jacobian: Csr | undefined;
    for (let cfl = 1; ; cfl = Math.min(largest, growth * cfl)) {
      jacobian = yield* flow.jacobian(space.view(x).re, cfl, jacobian);
      const setUp = yield* precondition(context, jacobian, next);
      space.work.flops += flow.flops.jacobian + setUp;
      space.xpby(x, -1, next); // u − M⁻¹f(u)
      yield troubleWith(flow, space.view(next).re);
      space.copy(next, x);
      evaluate(context, x);
      yield { residualNorm: space.reduced(flow.sizeOf(space.view(r).re), r) };
    }
  },
});
