import { definePreconditioner } from "../../core/preconditioner.ts";
import { waveTermOf } from "../../core/problem.ts";
import { formatNumber } from "../../format.ts";
import { withDiagonalChanged } from "../../linalg/sparse/diagonal.ts";
import { requireGrid, spacingOf } from "../../toolkit/grids/grid.ts";
import { eliminateWithoutFill } from "../elimination.ts";
import { factoredPlan } from "../factored.ts";
import { relaxation } from "./fields.ts";

export const fivePointIlu = definePreconditioner({
  id: "five-point-ilu",
  name: "Shifted five-point ILU",
  family: "Incomplete factorisations",
  summary: "Modified ILU on a grid, shifted so that it stays definite for Helmholtz.",
  parameters: {
    omega: { ...relaxation, default: 1 },
    shift: {
      kind: "number",
      label: "Shift σ",
      help: "Adds σu to the equation that is factored, after taking out the term −k²u of a wave equation.",
      min: -1e9,
      max: 1e9,
      slider: [0, 100],
      default: 5,
    },
  },
  about: {
    idea: "Modified incomplete elimination of −Δ + σ, with one rule for every node: the last row and column of the grid also give up the fill that would point at a wall. The wave term is left out, so M is definite even where A is not. Hackbusch's ω is the negative of the one here, and his shift is k² + σ.",
    formulas: [
      String.raw`M = (D+L)\,D^{-1}(D+U), \qquad d_{ij} = 4 + \sigma h^2 - \frac{1+\omega}{d_{i-1,j}} - \frac{1+\omega}{d_{i,j-1}}`,
    ],
    fails:
      "It needs a grid. Being definite, it leaves M⁻¹A with as many negative eigenvalues as A has, so the steps grow with k.",
    cost: "Two triangular solves, about as much arithmetic as one product with A.",
    sources: ["W. Hackbusch, Iterative Solution of Large Sparse Systems of Equations"],
  },

  *setUp({ omega, shift }, system) {
    const [{ matrix }, waveTerm] = [system.problem, waveTermOf(system.problem) ?? 0];
    const grid = requireGrid(system.problem, "The five-point ILU");
    const factors = yield* eliminateWithoutFill(
      yield* withDiagonalChanged(matrix, 1, waveTerm + shift * spacingOf(grid) ** 2),
      system,
      (pivot, isZero, row) =>
        isZero || pivot.re < 0
          ? `The five-point ILU met the pivot ${formatNumber(isZero ? 0 : pivot.re)} in row ${row}, and needs a positive one.`
          : undefined,
      { omega, countsWalls: true },
    );
    return { ...(yield* factoredPlan(factors, system)), sign: 1 };
  },
});
