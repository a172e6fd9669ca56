// Burgers' equation, for Geurts, van Buuren and Lu, Application of polynomial preconditioners to conservation laws.
import { solveOne } from "../support/numerics.ts";

export const polynomial = (name, base) => ({
  id: name[0] === "N" ? "neumann" : "chebyshev",
  degree: Number(name.slice(1)),
  interval: "column-norm",
  base,
});

/** "C3" is Chebyshev's polynomial of degree 3 on Jacobi, and "N3" Neumann's. */
export function burgers(cells, viscosity, name) {
  const run = solveOne({ problem: { id: "burgers", cells, viscosity } }, "bdf2", polynomial(name, { id: "jacobi" }), {
    solution: true,
  });
  return {
    ...run,
    newton: run.inner[0].iterations,
    middle: run.solution[cells / 2 - 1 + (cells - 1) * (cells / 2 - 1)],
  };
}
