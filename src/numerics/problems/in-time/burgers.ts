import { defineProblem } from "../../core/problem-descriptor.ts";
import { formatNumber } from "../../format.ts";
import { inStretches } from "../../linalg/sparse/csr.ts";
import type { Task } from "../../task.ts";
import { assemble } from "../../toolkit/grids/grid.ts";
import { GEURTS, stepperWith } from "../../toolkit/trials.ts";
import { evolving, type Equation } from "./evolution.ts";

const [LEFT, RIGHT] = [1.5, -0.5];

export const burgers = defineProblem({
  id: "burgers",
  name: "Burgers' equation, in time",
  family: "More: not a square system",
  kind: "time-stepping",
  summary: "A nonlinear flow that steepens into a shock. Viscosity decides which polynomial pays.",
  equation: "uₜ + uuₓ + uᵧ = νΔu",
  parameters: {
    cells: {
      kind: "number",
      label: "Cells a side",
      integer: true,
      min: 2,
      max: 500,
      slider: [4, 100],
      logarithmic: true,
      default: 32,
    },
    viscosity: {
      kind: "number",
      label: "Viscosity ν",
      min: 0,
      max: 100,
      slider: [0, 0.3],
      logarithmic: true,
      default: 0.01,
    },
  },
  opening: {
    suits: "nonsymmetric",
    runs: [stepperWith("neumann", 3), stepperWith("chebyshev", 3)],
    view: { panels: ["convergence", "solution", "polynomial"], run: 1, convergence: { x: "solves" } },
  },
  about: {
    idea: "A ramp enters from below, and its fast left side overtakes its slow right side, until they meet in a shock. Viscosity smears the shock, and makes the Jacobian nearly symmetric. Without it the Jacobian is all convection, and far from normal. The time step equals the mesh width. The spectrum and the polynomial that are shown are those of the first step.",
    formulas: [
      String.raw`u_t + \left(\tfrac12u^2\right)_x + u_y = \nu\Delta u, \qquad u(0, y) = \tfrac32, \quad u(1, y) = -\tfrac12, \quad u(x, 0) = \tfrac32 - 2x`,
    ],
    fails: "The upwind fluxes are of first order, so the shock is a few cells wide even without viscosity.",
    cost: "5 entries a row, assembled again for each iteration.",
    sources: [GEURTS],
  },

  *create({ cells: N, viscosity }) {
    const m = N - 1;
    const start = Float64Array.from({ length: m * N }, (_, node) => ramp(node % m, N));
    const problem = yield* evolving(yield* evolutionOf(N, viscosity), start);
    return {
      ...problem,
      display: {
        regime: viscosity > 0 ? `cell Péclet number ${formatNumber(LEFT / (2 * N * viscosity))}` : "no viscosity",
        pictures: [
          {
            name: "Flow",
            *draw({ re }) {
              return {
                raster: { width: m, height: N, cells: re },
                axes: { x: { title: "x", range: [0, 1] }, y: { title: "y", range: [0, 1] } },
                quantity: "u",
                tone: "signed",
                range: [-LEFT, LEFT],
                caption: `Each step is Δt = 1/${N}. Play the step slider to see it move.`,
              };
            },
          },
        ],
      },
    };
  },
});

function ramp(i: number, N: number): number {
  return LEFT + ((RIGHT - LEFT) * (i + 1)) / N;
}

/** Engquist and Osher's upwind flux along x. The top row has half cells, and nothing diffuses out of it. */
function* evolutionOf(N: number, viscosity: number): Task<Equation> {
  const [m, d] = [N - 1, viscosity * N * N];
  const weights = Float64Array.from({ length: m * N }, (_, node) => (node < m * m ? 1 : 0.5));
  // All Jacobians share one pattern.
  const pattern = yield* assemble([m, N], { centre: () => 0, neighbour: () => 0 });
  function writeRows(out: Float64Array, at: number, from: number, to: number, u: Float64Array, sigma: number): void {
    const e = d / N;
    for (let node = from, i = from % m; node < to; node++, i = i + 1 < m ? i + 1 : 0) {
      const w = weights[node];
      const isTop = node >= m * m;
      if (node >= m) out[at++] = -e - 1;
      if (i > 0) out[at++] = -w * (Math.max(u[node - 1], 0) + e);
      out[at++] = w * (sigma + Math.abs(u[node]) + 2 * e) + 1 + (isTop ? e : 2 * e);
      if (i + 1 < m) out[at++] = -w * (Math.max(-u[node + 1], 0) + e);
      if (!isTop) out[at++] = -e;
    }
  }
  return {
    weights,
    timeStep: 1 / N,
    // The fastest signal goes at 3/2 along x and at 1 along y.
    explicitStep: 1 / (N * Math.SQRT2 * Math.max(LEFT + 1, 4 * viscosity * N)),
    flops: 19,
    flux(u, out) {
      for (let node = 0; node < m * N; node++) {
        const i = node % m;
        const here = u[node];
        const west = i > 0 ? u[node - 1] : LEFT;
        const east = i + 1 < m ? u[node + 1] : RIGHT;
        const alongX =
          (N / 2) * (here * Math.abs(here) + Math.min(east, 0) ** 2 - Math.max(west, 0) ** 2) +
          d * (2 * here - west - east);
        const south = node >= m ? u[node - m] : ramp(i, N);
        out[node] = weights[node] * alongX + (N + d) * (here - south) + (node < m * m ? d * (here - u[node + m]) : 0);
      }
    },
    *jacobian(u, sigma) {
      const A = { ...pattern, re: new Float64Array(pattern.re.length) };
      yield* inStretches(A, (from, to) => writeRows(A.re, pattern.rowStart[from], from, to, u, sigma));
      return A;
    },
  };
}
