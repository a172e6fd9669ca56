import { formatNumber, plural } from "../format.ts";
import { gridParameter, spacingOf } from "./grid/grid.ts";
import { separableProblem } from "./grid/separable.ts";
import { defineProblem } from "./problem.ts";

export const convectionDiffusion = defineProblem({
  id: "convection-diffusion",
  name: "Convection-diffusion",
  family: "On a grid",
  summary: "Flow: nonsymmetric, with complex eigenvalues when it is fast.",
  equation: "−Δu + v·∇u = f",
  parameters: {
    grid: gridParameter([32, 32]),
    velocity: { kind: "per-axis", label: "Velocity", min: -1e9, max: 1e9, slider: [-300, 300], initial: [100, 50] },
    scheme: {
      kind: "choice",
      label: "Scheme",
      options: { central: "Central", upwind: "Upwind" },
      default: "central",
    },
  },
  opening: {
    suits: "nonsymmetric",
    runs: [
      { solver: { id: "gmres", restart: 30 } },
      { solver: { id: "gmres", restart: 30 }, preconditioner: { id: "chebyshev", degree: 9, interval: [3, 5] } },
      { solver: { id: "gmres", restart: 30 }, preconditioner: { id: "gmres-polynomial", degree: 9 } },
    ],
  },
  about: {
    idea: "Diffusion plus transport with a constant velocity. With central differences the eigenvalues leave the real axis once the cell Péclet number g passes 1, and fill a rectangle. Upwind differences add enough diffusion to keep them real.",
    formulas: [
      String.raw`g = \frac{vh}{2}, \qquad \text{central: } (-1-g,\; 2,\; -1+g), \qquad \text{upwind, } v>0\text{: } (-1-2g,\; 2+2g,\; -1)`,
      String.raw`\text{central: } \lambda_{pq} = 4 - 2\sqrt{1-g_x^2}\cos\frac{p\pi}{m_1+1} - 2\sqrt{1-g_y^2}\cos\frac{q\pi}{m_2+1}`,
    ],
    fails:
      "The matrix is far from normal, most of all near g = 1. A polynomial can then be small on every eigenvalue and still large as a matrix.",
    cost: "3, 5 or 7 entries a row.",
    sources: [],
  },

  check({ grid, velocity }) {
    const [axes, given] = [(grid as number[]).length, (velocity as number[]).length];
    if (axes === given) return undefined;
    return { field: "velocity", message: `needs one number per axis: ${plural(axes, "number")}, not ${given}` };
  },

  *create({ grid, velocity, scheme }) {
    const peclet = velocity.map((v) => (v * spacingOf(grid)) / 2);
    // Upwinding is central differencing with |g| more diffusion.
    const diffusion = peclet.map((g) => (scheme === "upwind" ? 1 + Math.abs(g) : 1));
    const problem = yield* separableProblem({
      grid,
      centre: diffusion.reduce((sum, d) => sum + 2 * d, 0),
      neighbours: peclet.map((g, axis) => [-diffusion[axis] - g, -diffusion[axis] + g]),
    });
    return { ...problem, regime: `cell Péclet number ${formatNumber(Math.max(...peclet.map(Math.abs)))}` };
  },
});
