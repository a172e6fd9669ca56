import { expect } from "vitest";
import { solveOne } from "../support/numerics.ts";

export const poisson = (...grid) => ({ id: "poisson", grid });
export const multigrid = (fields = {}) => ({ id: "multigrid", ...fields });
export const onJacobi = (degree, shares = [0.25, 1], id = "chebyshev") => ({
  id,
  degree,
  interval: { shares },
  base: { id: "jacobi" },
});
export const onLines = (axis) => ({ ...onJacobi(1), base: { id: "line-jacobi", axis } });
export const CYCLES = { id: "richardson", omega: 1 };
export const SOR = { id: "sor" };

export function solved(problem, solver, fields) {
  return solveOne({ problem, stop: { maxIterations: 2000 } }, solver, fields && multigrid(fields));
}

/** Counts hold to the larger of one step and 5 %. */
export function expectSteps({ status, message, iterations }, expected) {
  expect(status, message).toBe("converged");
  expect(Math.abs(iterations - expected), `${iterations} steps`).toBeLessThanOrEqual(Math.max(1, 0.05 * expected));
}
