// Zítko, "Combining the preconditioned conjugate gradient method and a matrix iterative method". With b = 0, x is the error.
import { describe, test } from "vitest";
import { extent } from "../../src/numerics/linalg/values.ts";
import { errorLaw } from "../../src/numerics/theory/bounds/error-law.ts";
import { diagonal, eigenvaluesOf, expectNear, range, solveOne, stepsOf, systemOf, typed } from "../support/numerics.ts";
import { denseOf } from "../support/oracle.ts";

const SWEEPS = [0, 5, 10, 20, 50, 100];
const lines = { id: "line-jacobi" };
const reduced = (N) => ({ problem: { id: "reduced", grid: [N, N], velocity: [1, 2] }, rhs: { id: "zero" } });
const unknowns = (N) => Math.ceil(N ** 2 / 2);

/** ‖x‖₂ after m sweeps and k steps of CG, from a start of ones. */
function errorAfter(setting, M, m, k) {
  const stop = { tolerance: 0, maxIterations: m + k };
  const { solution } = solveOne({ ...setting, x0: { id: "ones" }, stop }, { id: "cg", sweeps: m }, M, {
    solution: true,
  });
  return Math.hypot(...solution);
}

describe("the cyclically reduced problem, with line Jacobi", () => {
  test.each([
    [31, 1e-8, "ones", () => 1, [44, 39, 34, 28, 17, 9], 1],
    [31, 1e-2, "ones", () => 1, [23, 18, 14, 9, 3, 1], 1],
    [63, 1e-8, "ones", () => 1, [88, 83, 78, 70, 56, 40], 1],
    [63, 1e-8, "sin i²", (i) => Math.sin((i + 1) ** 2), [120, 115, 110, 102, 85, 67], 2],
  ])("N = %s, to the error %s from %s: the steps of CG after the sweeps", (N, error, _, entry, expected, absolute) => {
    const start = range(unknowns(N), entry);
    const setting = {
      ...reduced(N),
      x0: typed(start),
      stop: { criterion: "error", tolerance: error / Math.hypot(...start) },
    };
    expectNear(
      SWEEPS.map((sweeps) => stepsOf(setting, { id: "cg", sweeps }, lines) - sweeps),
      expected,
      { absolute },
    );
  });

  test("the iteration matrix has its spectral radius at a ± pair", () => {
    const ends = extent(eigenvaluesOf(reduced(31), lines).re).map((mu) => 1 - mu);
    expectNear(ends, [0.97969234, -0.97969234], { absolute: 1e-7 });
  });

  test("the error after ten steps of CG falls with the sweeps", () => {
    const errors = [0, 5, 10, 20].map((m) => errorAfter(reduced(31), lines, m, 10));
    expectNear(errors, [4.521, 0.2109, 3.101e-2, 7.536e-3], { relative: 5e-3 });
  });

  test("the entries between lines are not all −1", () => {
    const middle = denseOf(systemOf(reduced(31)).A)[240];
    expectNear(
      [241, 271, 256].map((j) => middle[j][0]),
      [-0.99976, -0.99902, -1.99878],
      { absolute: 5e-6 },
    );
  });

  test.each([[[9]], [[4, 5]], [[5, 5]], [[3, 4, 3]]])(
    "on the grid %j the formula gives the matrix's eigenvalues",
    (grid) => {
      const problem = { id: "reduced", grid, velocity: grid.map((_, axis) => 3 + axis) };
      const typedIn = { id: "matrix", rows: denseOf(systemOf({ problem }).A) };
      const [formula, dense] = [problem, typedIn].map((each) => eigenvaluesOf({ problem: each }).re.toSorted());
      expectNear(formula, dense, { relative: 1e-11 });
    },
  );
});

describe("the error law, for an iteration matrix with the eigenvalues 0.9, 0.7, 0.5, 0.3 and 0.1", () => {
  const mu = [0.1, 0.3, 0.5, 0.7, 0.9];
  const known = { eigenvalues: { re: Float64Array.from(mu) }, components: new Float64Array(5).fill(1), isWhole: true };
  const law = (sweeps) => errorLaw.curve({ ...known, sweeps })(2);

  test("δ is 8/3 for two steps", () => {
    expectNear(law(0), 8 / 3, { absolute: 1e-12 });
  });

  test("the error tends to δ · 0.5ᵐ", () => {
    const counts = [0, 10, 20];
    const errors = counts.map((m) => errorAfter({ problem: diagonal(mu), rhs: { id: "zero" } }, undefined, m, 2));
    expectNear(errors, [0.724736, 2.59841e-3, 2.54312e-6], { relative: 1e-4 });
    expectNear(
      errors.map((error, i) => error / law(counts[i])),
      [0.2718, 0.99779, 0.999996],
      { absolute: 1e-4 },
    );
  });
});

test("the nine regions, with line Jacobi, to the error 1e-8: the steps of CG after the sweeps", () => {
  const stop = { criterion: "error", tolerance: 1e-8 / 90 };
  const setting = { problem: { id: "nine-regions" }, rhs: { id: "zero" }, x0: { id: "ones" }, stop };
  const steps = SWEEPS.map((sweeps) => stepsOf(setting, { id: "cg", sweeps }, lines) - sweeps);
  expectNear(steps, [333, 328, 323, 318, 306, 294], { absolute: 3 });
});
