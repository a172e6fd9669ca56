import { defineProblem } from "../../core/problem-descriptor.ts";
import { assemble } from "../../toolkit/grids/grid.ts";

const SIDE = 2.1;
/** By the distance of a region from the lower left one. */
const [DIFFUSION, ABSORPTION] = [
  [1, 2, 3],
  [0.02, 0.03, 0.05],
];

const lines = { id: "line-jacobi" };

export const nineRegions = defineProblem({
  id: "nine-regions",
  name: "Nine regions (stand-in)",
  family: "Other equations",
  summary:
    "Diffusion with slight absorption between walls that let nothing out. The coefficients are ours, not the paper's.",
  equation: "−∇·(D∇u) + σu = f",
  parameters: {
    third: {
      kind: "number",
      label: "Cells a third",
      help: "The square is cut into three times this many cells along each side.",
      integer: true,
      min: 1,
      max: 470,
      slider: [1, 100],
      logarithmic: true,
      default: 30,
    },
  },
  opening: {
    suits: "definite",
    runs: [
      { solver: { id: "cg" }, preconditioner: lines },
      { solver: { id: "cg", sweeps: 15 }, preconditioner: lines },
      { solver: { id: "cg" }, preconditioner: { id: "ic" } },
    ],
  },
  about: {
    idea: "A square of side 2.1 is cut into three by three regions, and the material changes in three bands around its lower left corner. Nothing flows through the walls. Zítko takes the coefficients from a book and does not print them, so these stand in: D = 1, 2, 3 and σ = 0.02, 0.03, 0.05. The unknowns lie in the cells, and two cells are joined by the harmonic mean of their D.",
    formulas: [String.raw`-\nabla\cdot(D\nabla u) + \sigma u = f, \qquad \partial_n u = 0 \text{ on the walls}`],
    fails:
      "Only the absorption keeps A from being singular, so the constant is nearly a null vector. Sweeps hardly touch it. The paper gains 16 digits in 40 steps on its data, and this stand-in takes hundreds.",
    cost: "5 entries a row, all of them stored.",
    sources: ["J. Zítko, Combining the preconditioned conjugate gradient method and a matrix iterative method"],
  },

  *create({ third }) {
    const [N, h] = [3 * third, SIDE / (3 * third)];
    const bandOf = (i: number, j: number): number => Math.floor(Math.max(i, j) / third);
    function weight([i, j]: Int32Array, axis: number, side: number): number {
      const [x, y] = axis === 0 ? [i + side, j] : [i, j + side];
      if (Math.min(x, y) < 0 || Math.max(x, y) >= N) return 0;
      const [own, other] = [DIFFUSION[bandOf(i, j)], DIFFUSION[bandOf(x, y)]];
      return (2 * own * other) / (own + other);
    }
    const matrix = yield* assemble([N, N], {
      centre: (cell) =>
        weight(cell, 0, -1) +
        weight(cell, 0, 1) +
        weight(cell, 1, -1) +
        weight(cell, 1, 1) +
        h * h * ABSORPTION[bandOf(cell[0], cell[1])],
      neighbour: (cell, axis, side) => -weight(cell, axis, side),
    });
    return { matrix };
  },
});
