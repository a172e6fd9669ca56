import { defineProblem } from "../core/problem-descriptor.ts";
import { formatNumber } from "../format.ts";
import { complex, div } from "../linalg/complex.ts";
import { spacingOf } from "../toolkit/grids/grid.ts";
import { separableProblem } from "../toolkit/grids/separable.ts";
import { gridParameter } from "../toolkit/parameters.ts";

export const helmholtz = defineProblem({
  id: "helmholtz",
  name: "Helmholtz",
  family: "Model problems",
  summary: "Waves: eigenvalues on both sides of zero.",
  equation: "−Δu − k²u = f",
  parameters: {
    grid: gridParameter([32, 32]),
    wavenumber: {
      kind: "number",
      label: "Wavenumber k",
      min: 0,
      max: 1e6,
      slider: [0, 60],
      initial: 15,
      inverseLength: "k",
    },
    walls: {
      kind: "choice",
      label: "Walls",
      help: "Reflecting walls hold u = 0. Absorbing walls let waves leave, and make the matrix complex.",
      options: { dirichlet: "Reflecting", absorbing: "Absorbing" },
      default: "dirichlet",
    },
  },
  opening: {
    suits: "indefinite",
    runs: [
      { solver: { id: "minres" } },
      { solver: { id: "minres" }, preconditioner: { id: "chebyshev", degree: 9, interval: [0.2, 8] } },
      { solver: { id: "gmres" }, preconditioner: { id: "gmres-polynomial", degree: 9 } },
    ],
  },
  about: {
    idea: "The Poisson matrix, shifted left by (kh)². The smoothest modes get negative eigenvalues, and others land very near zero. An absorbing wall replaces the missing neighbour by an outgoing wave, which moves the eigenvalues below the real axis.",
    formulas: [
      String.raw`A = A_{\text{Poisson}} - (kh)^2 I`,
      String.raw`\text{absorbing: subtract } \frac{1}{1 - ikh} \text{ from the diagonal for each wall a node touches}`,
    ],
    fails:
      "CG has no energy to minimise, and restarted GMRES often stalls. Below about ten points per wavelength the grid no longer resolves the wave.",
    cost: "3, 5 or 7 entries a row. Complex arithmetic with absorbing walls.",
    sources: [],
  },

  *create({ grid, wavenumber, walls }) {
    const kh = wavenumber * spacingOf(grid);
    const problem = yield* separableProblem({
      grid,
      centre: 2 * grid.length - kh ** 2,
      neighbours: grid.map(() => [-1, -1]),
      wall: walls === "absorbing" ? div(-1, complex(1, -kh)) : undefined,
    });
    const regime = kh > 0 ? `${formatNumber((2 * Math.PI) / kh)} points per wavelength` : undefined;
    // An outgoing wave changes by its own size within 1/(kh) steps.
    const wallGap = walls === "absorbing" ? 1 + 1 / Math.max(kh, 1e-6) : 1;
    return { ...problem, waveTerm: kh ** 2, uniformMedium: { wallGap }, display: { regime } };
  },
});
