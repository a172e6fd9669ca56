import { defineProblem } from "../core/problem-descriptor.ts";
import { separableProblem } from "../toolkit/grids/separable.ts";
import { gridParameter } from "../toolkit/parameters.ts";

export const anisotropic = defineProblem({
  id: "anisotropic",
  name: "Anisotropic diffusion",
  family: "Other equations",
  summary: "Poisson with a stronger coupling along x, which defeats a smoother that works point by point.",
  equation: "−r ∂²u/∂x² − ∂²u/∂y² = f",
  parameters: {
    grid: gridParameter([31, 31]),
    ratio: {
      kind: "number",
      label: "Ratio r",
      help: "How much more strongly a node is coupled to its neighbours along x than to the others.",
      above: 0,
      max: 1e100,
      slider: [0.001, 1000],
      logarithmic: true,
      default: 100,
    },
  },
  about: {
    idea: "Poisson's matrix with the second difference along x multiplied by r. The eigenvectors are the same sines, and the condition number of a square grid is the same too. But for a large r the eigenvalue hardly feels how a mode oscillates along y, so a small eigenvalue no longer means a smooth mode.",
    formulas: [String.raw`\lambda_{pq} = 4r\sin^2\frac{p\pi}{2(m_1+1)} + 4\sin^2\frac{q\pi}{2(m_2+1)}`],
    fails:
      "Geometric multigrid with a point smoother: modes that are smooth along x and rough along y are neither smoothed nor seen by the coarse grid. Smooth along lines in x, or coarsen algebraically.",
    cost: "3, 5 or 7 entries a row.",
    sources: [],
  },

  *create({ grid, ratio }) {
    const neighbours = grid.map((_, axis) => (axis === 0 ? ([-ratio, -ratio] as const) : ([-1, -1] as const)));
    const problem = yield* separableProblem({ grid, centre: 2 * (ratio + grid.length - 1), neighbours });
    return { ...problem, uniformMedium: { wallGap: 1 } };
  },
});
