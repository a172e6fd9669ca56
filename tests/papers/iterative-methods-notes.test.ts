// The lecture notes "Iterative Methods for Linear Systems". Their matrices are ours divided by h².
import { describe, expect, test } from "vitest";
import { multiply } from "../../src/numerics/linalg/csr.ts";
import { extent } from "../../src/numerics/linalg/values.ts";
import { assemble } from "../../src/numerics/problems/grid/grid.ts";
import { finish } from "../../src/numerics/task.ts";
import {
  designOf,
  diagonal,
  eigenvaluesOf,
  evenly,
  expectNear,
  fromMatrix,
  range,
  residualAt,
  solveOne,
  stepsOf,
  systemOf,
  typed,
} from "../support/numerics.ts";

/** Adds the right-hand side for which the solution is 10xy(1 − x)(1 − y) exp(x^4.5). */
function manufactured(setting, n, A = systemOf(setting).A) {
  const u = range(n * n, (i) => {
    const [x, y] = [(i % n) + 1, Math.floor(i / n) + 1].map((index) => index / (n + 1));
    return 10 * x * y * (1 - x) * (1 - y) * Math.exp(x ** 4.5);
  });
  const b = finish(multiply(A, { re: Float64Array.from(u) }));
  return { ...setting, rhs: typed(Array.from(b.re)), stop: { tolerance: 1 / 1024 } };
}

describe("diffusion with the coefficient cos x", () => {
  const diffusion = (n, faces = "mean") =>
    manufactured({ problem: { id: "variable-diffusion", grid: [n, n], coefficient: "cosine", faces } }, n);

  test("CG takes 51 steps, not the 52 of the notes, and its residual first rises", () => {
    const { residuals, iterations } = solveOne(diffusion(31), "cg");
    expect([iterations, stepsOf(diffusion(31, "midpoint"), "cg")]).toEqual([51, 51]);
    expectNear([residuals[1], residuals[3], residuals[10]], [2.06027, 2.259753, 1.528415], { relative: 1e-6 });
    expectNear(residuals.slice(50), [1.15579e-3, 8.9822e-4], { relative: 1e-5 });
  });

  test("the steps double with the mesh", () => {
    const steps = [15, 63, 127].map((n) => stepsOf(diffusion(n), "cg"));
    expectNear(steps, [25, 110, 226], { absolute: 2 });
  });

  test("the spectrum", () => {
    const ends = extent(eigenvaluesOf(diffusion(31)).re).map((lambda) => lambda * 32 ** 2);
    expectNear(ends, [16.19629, 7991.701], { relative: 1e-5 });
  });
});

describe("−Δu + u_x + 20y u_y + u", () => {
  function convection(n) {
    const h = 1 / (n + 1);
    const neighbour = (node, axis, side) => -1 + (side * h * (axis === 0 ? 1 : 20 * (node[1] + 1) * h)) / 2;
    const A = finish(assemble([n, n], { centre: () => 4 + h * h, neighbour }));
    return manufactured(fromMatrix(A), n, A);
  }

  test("GMRES, its residuals and its error", () => {
    const { iterations, residuals, trueResidual, curves } = solveOne(convection(31), "gmres", undefined, {
      curves: ["error"],
    });
    expectNear(iterations, 48, { absolute: 1 });
    expectNear(residuals[5], 0.494213, { relative: 1e-5 });
    expectNear(trueResidual, 9.66986e-4, { relative: 1e-4 });
    expectNear(curves.error.at(-1), 3.148e-4, { relative: 1e-3 });
  });

  test("GMRES(3), and GMRES on other meshes", () => {
    expectNear(stepsOf(convection(31), { id: "gmres", restart: 3 }), 211, { absolute: 2 });
    const steps = [15, 63, 127].map((n) => stepsOf(convection(n), "gmres"));
    expectNear(steps, [24, 97, 196], { absolute: 1 });
  });
});

describe("polynomials picked by hand", () => {
  const setting = (eigenvalues, criterion) => ({
    problem: diagonal(eigenvalues),
    rhs: { id: "ones" },
    stop: { tolerance: 1e-3, criterion },
  });

  test("on [9, 11] CG takes three steps", () => {
    expect(["energy-error", "residual"].map((by) => stepsOf(setting(evenly(9, 11, 100), by), "cg"))).toEqual([3, 3]);
  });

  test("on two clusters a cubic promises 15 steps, and CG takes 8, in a staircase", () => {
    const eigenvalues = [...evenly(1, 1.5, 50), ...evenly(399, 400, 50)];
    const cubic = residualAt(designOf({ id: "roots", roots: [1.25, 400, 400] }), eigenvalues);
    expectNear(Math.max(...cubic.map(Math.abs)), 0.199001, { absolute: 1e-6 });
    const { iterations, curves } = solveOne(setting(eigenvalues, "energy-error"), "cg");
    expectNear(iterations, 8, { absolute: 1 });
    expectNear(curves["energy-error"].slice(1, 6), [0.994, 0.119, 0.118, 0.0128, 0.0125], { relative: 5e-3 });
  });
});
