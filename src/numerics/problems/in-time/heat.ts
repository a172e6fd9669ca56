import { defineProblem } from "../../core/problem-descriptor.ts";
import { formatNumber } from "../../format.ts";
import { assemble } from "../../toolkit/grids/grid.ts";
import { GEURTS, stepperWith } from "../../toolkit/trials.ts";
import { evolving } from "./evolution.ts";

export const heat = defineProblem({
  id: "heat",
  name: "Heat equation, in time",
  family: "More: not a square system",
  kind: "time-stepping",
  summary: "A cold rod warms up from one end. Each time step is a linear system.",
  equation: "∂u/∂t = ε ∂²u/∂x²",
  parameters: {
    points: {
      kind: "number",
      label: "Points",
      integer: true,
      min: 1,
      max: 100_000,
      slider: [4, 200],
      logarithmic: true,
      default: 31,
    },
    stiffness: {
      kind: "number",
      label: "Time step S",
      help: "S = 2εΔt/Δx². An explicit method would need S ≤ 1.",
      min: 1e-6,
      max: 1e6,
      slider: [0.5, 200],
      logarithmic: true,
      default: 9,
    },
  },
  opening: {
    suits: "definite",
    runs: [stepperWith("neumann", 3), stepperWith("chebyshev", 3)],
    view: { panels: ["convergence", "solution", "polynomial"], run: 1, convergence: { x: "solves" } },
  },
  about: {
    idea: "The left end of a cold rod is held at 1, and the right end at 0. An implicit step may be as long as we like, but must solve a system, whose Jacobi iteration slows down as the step grows. Its spectrum is real, which is the best case for Chebyshev's polynomial.",
    formulas: [
      String.raw`A = \operatorname{tridiag}\left(-\tfrac S2,\; \sigma + S,\; -\tfrac S2\right), \qquad \rho = \frac{S}{\sigma + S}`,
    ],
    fails: "With long steps ρ comes close to 1, and a fixed degree gains little in each iteration.",
    cost: "3 entries a row.",
    sources: [GEURTS],
  },

  *create({ points, stiffness: S }) {
    const problem = yield* evolving(
      {
        weights: new Float64Array(points).fill(1),
        timeStep: 1,
        explicitStep: 1 / S,
        flops: 4,
        flux(u, out) {
          for (let i = 0; i < points; i++)
            out[i] = (S / 2) * (2 * u[i] - (i > 0 ? u[i - 1] : 1) - (i + 1 < points ? u[i + 1] : 0));
        },
        jacobian: (_, sigma) => assemble([points], { centre: () => sigma + S, neighbour: () => -S / 2 }),
      },
      new Float64Array(points),
    );
    return { ...problem, display: { regime: `Jacobi's ρ = ${formatNumber(S / (1 + S))} in the first step` } };
  },
});
