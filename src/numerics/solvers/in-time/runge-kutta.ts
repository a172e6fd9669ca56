import { defineSolver } from "../../core/solver.ts";
import { EVALUATIONS } from "../../toolkit/counters.ts";
import { GEURTS } from "../../toolkit/trials.ts";
import { evaluate, troubleWith } from "./stepping.ts";

/** Four explicit stages, each of which starts again from the old state. */
export const rungeKutta = defineSolver({
  id: "runge-kutta",
  name: "Runge–Kutta",
  family: "In time",
  summary: "Explicit time steps in four stages. It solves nothing, and its steps must be short.",
  kinds: ["time-stepping", "steady-flow"],
  commonFor: ["definite", "nonsymmetric"],
  needs: {},
  preconditioning: { takes: "none" },
  counters: [EVALUATIONS],
  parameters: {
    step: {
      kind: "number",
      label: "Step length",
      help: "As a multiple of the step that the problem states to be stable.",
      min: 1e-3,
      max: 100,
      slider: [0.25, 3],
      default: 1,
      safer: (step) => [step / 2, step / 5].filter((shorter) => shorter >= 1e-3),
    },
  },
  about: {
    idea: "The baseline that an implicit method must beat. It needs no Jacobian and no solve, only values of f. But no signal may cross much more than one cell in a step, and with viscosity the step shrinks like h². On the way to a steady flow each cell takes a step of its own.",
    formulas: [
      String.raw`u^{(k)} = u^n - \beta_k\,\Delta t\,W^{-1}f\!\left(u^{(k-1)}\right), \qquad \beta = \tfrac14,\ \tfrac13,\ \tfrac12,\ 1`,
    ],
    fails:
      "It is unstable once Δt times an eigenvalue of W⁻¹f′ leaves a region that ends at 2.79 on the real axis. It is of fourth order only for a linear f, and otherwise of second.",
    cost: "Four values of f for each step.",
    sources: [GEURTS],
    trial: {
      problem: { id: "burgers", cells: 16 },
      runs: [{ solver: { id: "runge-kutta" } }],
      view: { panels: ["convergence", "solution"], step: 1000 },
    },
  },
  theory: () => ({
    rule: "adapts",
    polynomialIn: { none: "Explicit time steps solve no system, so they have no residual polynomial." },
  }),
  caveat: () => "An explicit method is stable only while its steps are short enough.",

  *iterate(context, { step }) {
    const { space, x, r, flow } = context;
    const [stage, lengths] = space.vectors(2);
    evaluate(context, x);
    while (true) {
      flow.explicitSteps(space.view(x).re, space.view(lengths).re);
      space.work.flops += flow.flops.explicitSteps;
      for (const beta of [1 / 4, 1 / 3, 1 / 2, 1]) {
        advance(space.view(x).re, beta * step, space.view(lengths).re, space.view(r).re, space.view(stage).re);
        space.countFlops(3, x);
        yield troubleWith(flow, space.view(stage).re);
        evaluate(context, stage);
      }
      space.copy(stage, x);
      yield { residualNorm: space.reduced(flow.sizeOf(space.view(r).re), r) };
    }
  },
});

/** out = u − β Δt W⁻¹f. */
function advance(u: Float64Array, beta: number, lengths: Float64Array, f: Float64Array, out: Float64Array): void {
  for (let i = 0; i < u.length; i++) out[i] = u[i] - beta * lengths[i] * f[i];
}
