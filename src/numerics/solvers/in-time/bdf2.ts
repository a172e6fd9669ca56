import { defineSolver } from "../../core/solver.ts";
import { formatCount } from "../../format.ts";
import { GEURTS, stepperWith } from "../../toolkit/trials.ts";
import { NO_POLYNOMIAL, precondition } from "./stepping.ts";

const MOST_ITERATIONS = 10_000;

/** Implicit time steps, each solved by Newton's iteration with the preconditioner in place of the linear solve. */
export const bdf2 = defineSolver({
  id: "bdf2",
  name: "BDF2",
  family: "In time",
  summary: "Implicit time steps. The preconditioner takes the place of each Newton solve.",
  kinds: ["time-stepping"],
  commonFor: ["definite", "nonsymmetric"],
  needs: {},
  parameters: {},
  about: {
    idea: "Each time step is a nonlinear system for the new state. Newton's method would solve with its Jacobian; here one application of the preconditioner stands in for that solve, and is repeated until the step is accurate enough. There is no Krylov solver, and no inner product beyond the test. The preconditioner is set up again for every Jacobian. The first step is backward Euler.",
    formulas: [
      String.raw`W\left(\tfrac32u^{n+1} - 2u^n + \tfrac12u^{n-1}\right) + \Delta t\,f(u^{n+1}) = 0`,
      String.raw`v \leftarrow v + M^{-1}\left(W(g - \sigma v) - \Delta t\,f(v)\right), \qquad M \approx \sigma W + \Delta t\,f'(v)`,
    ],
    fails:
      "Nothing corrects a poor preconditioner. If |1 − λp(λ)| exceeds 1 anywhere that matters, the iteration diverges.",
    cost: "For each inner iteration: one f, one Jacobian, the set-up of M and one application of it.",
    sources: [GEURTS],
    trial: {
      problem: { id: "burgers", cells: 16 },
      runs: [stepperWith("chebyshev", 3)],
      view: { panels: ["convergence", "solution", "polynomial"] },
    },
  },
  theory: () => ({ rule: "adapts", isFlexible: true, polynomialIn: NO_POLYNOMIAL }),
  caveat: () => "Within a time step, the preconditioner alone must be a convergent iteration.",

  *iterate(context) {
    const { space, x, r, flow } = context;
    const { weights: W, timeStep } = flow;
    const z = space.vector();
    const [f, g, older] = [0, 1, 2].map(() => new Float64Array(space.length));
    /** r = W(g − σv) − Δt f(v), for the v in x. Returns ‖r‖₁. */
    function residual(sigma: number): number {
      const [v, out] = [space.view(x).re, space.view(r).re];
      flow.flux(v, f);
      let sum = 0;
      for (let i = 0; i < v.length; i++) sum += Math.abs((out[i] = W[i] * (g[i] - sigma * v[i]) - timeStep * f[i]));
      return space.reduced(sum, r);
    }
    function rateOfChange(): number {
      flow.flux(space.view(x).re, f);
      return flow.sizeOf(f);
    }
    let sigma = 1; // The first step is backward Euler.
    let rate = rateOfChange();
    while (true) {
      const [u, now] = [space.view(x).re, space.read(x)];
      for (let i = 0; i < u.length; i++) {
        g[i] = sigma === 1 ? u[i] : 2 * u[i] - older[i] / 2;
        if (sigma > 1) u[i] = 2 * u[i] - older[i]; // The first guess goes on in a straight line.
      }
      older.set(now.re);
      const enough = Math.min(1e-4, (timeStep * rate) / 20);
      let size = residual(sigma);
      let least = Infinity;
      for (let count = 1; !(size < enough); count++) {
        least = Math.min(least, size);
        if (!(size < 1e12 * least) || count > MOST_ITERATIONS) {
          space.write(now, x);
          yield count > MOST_ITERATIONS
            ? {
                status: "stagnated",
                message: `A time step was not solved in ${formatCount(MOST_ITERATIONS)} iterations.`,
              }
            : { status: "diverged", message: "The iteration within a time step grew without bound." };
        }
        yield* precondition(context, yield* flow.jacobian(space.read(x).re, sigma), z);
        space.axpy(1, z, x); // v += M⁻¹r
        size = residual(sigma);
      }
      rate = space.reduced(rateOfChange(), x);
      yield { residualNorm: rate };
      sigma = 1.5;
    }
  },
});
