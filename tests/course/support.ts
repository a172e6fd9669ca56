// The standard course. Its values were computed independently, with dense matrices in SciPy.
import { expect } from "vitest";
import { solveOne } from "../support/numerics.ts";

export const [cg, minres, gmres] = ["cg", "minres", "gmres"].map((id) => ({ id }));

export function solved(problem, solver, preconditioner?, { rhs = "supplied", tolerance = 1e-8, ...options } = {}) {
  const setting = { problem, rhs: { id: rhs }, stop: { tolerance, maxIterations: 2000 } };
  return solveOne(setting, solver, preconditioner, options);
}

/** To the larger of one step and 3%, or for a count that rounding decides 10%. */
export function expectSteps({ status, iterations, message }, expected, isRough = false) {
  expect(status, message).toBe("converged");
  expect(Math.abs(iterations - expected), `${iterations} steps`).toBeLessThanOrEqual(
    Math.max(1, (isRough ? 0.1 : 0.03) * expected),
  );
}

/** To 10⁻⁵, relative. A 0 stands for a value below 10⁻⁹. */
export function expectValues(actual, expected) {
  expected.forEach((value, i) =>
    expect(Math.abs(actual[i] - value), `${actual[i]} for ${value}`).toBeLessThanOrEqual(
      1e-5 * Math.abs(value) || 1e-9,
    ),
  );
}
