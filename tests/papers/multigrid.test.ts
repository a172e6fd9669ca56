// Multigrid with polynomial smoothers. The values were computed independently, with dense and sparse matrices in SciPy.
import { describe, expect, test } from "vitest";
import { ritzValues } from "../../src/numerics/core/spectra/estimates.ts";
import { roughRadius } from "../../src/numerics/core/spectra/top.ts";
import { extent } from "../../src/numerics/linalg/values.ts";
import { eigenvaluesOf, expectNear, range, withPreconditioner } from "../support/numerics.ts";
import { CYCLES, expectSteps, multigrid, onJacobi, onLines, poisson, solved, SOR } from "./multigrid.ts";

const SMALL = poisson(40, 30);
const [AGGREGATION, CLASSICAL] = [{ coarsening: "aggregation" }, { coarsening: "classical" }];
const anisotropic = (grid, ratio = 100) => ({ id: "anisotropic", grid, ratio });
const flow = (grid, velocity, scheme = "upwind") => ({ id: "convection-diffusion", grid, velocity, scheme });
const waves = (wavenumber, ...grid) => ({ id: "helmholtz", grid, wavenumber, walls: "absorbing" });

function rateOf(problem, fields) {
  const [low, high] = extent(eigenvaluesOf({ problem }, multigrid(fields)).re);
  return Math.max(1 - low, high - 1);
}

test.each([
  [[31], onJacobi(0, [0.5, 1]), 1 / 9, 1 / 9],
  [[31, 31], { id: "jacobi" }, 0.9904, 0.9904],
  [[31, 31], onJacobi(0), 0.3577, 0.3577],
  [[31, 31], undefined, 0.0849, 0.1028],
  [[31, 31], onJacobi(2), 0.0586, 0.059],
  [[31, 31], onJacobi(1, [0, 1], "least-squares"), 0.0886, 0.106],
])("the rates of two grids and of the V-cycle on %j with %j", (grid, smoother, twoGrid, all) => {
  const rates = [2, undefined].map((levels) => rateOf(poisson(...grid), { smoother, levels }));
  expectNear(rates, [twoGrid, all], { absolute: 1e-4 });
});

const fiveSteps = { id: "inner-solver", solver: { id: "cg" }, until: "steps", steps: 5 };

test.each([
  ["defaults", SMALL, "cg", {}, 4, [3.42502e-2, 9.71806e-4]],
  ["cycles alone", SMALL, CYCLES, {}, 6, [4.08543e-2, 2.76124e-3]],
  ["a W with sweeps", SMALL, "cg", { cycle: "w", smoother: SOR }, 5, [7.54726e-2, 4.4499e-3]],
  ["CG on the coarse grid", SMALL, "fgmres", { levels: 2, coarse: fiveSteps }, 9, [4.25266e-2, 1.38101e-2]],
  ["aggregation", SMALL, "cg", AGGREGATION, 6, [8.46607e-2, 6.02128e-3]],
  ["classical", SMALL, "cg", CLASSICAL, 4, [3.55783e-2, 9.60366e-4]],
  ["three axes", poisson(12, 10, 9), "cg", {}, 5, [2.75567e-2, 1.46553e-3]],
  ["lines", anisotropic([40, 30]), "cg", { smoother: onLines("x") }, 3, [2.18319e-2, 1.27461e-4]],
  ["flow", flow([40, 30], [20, 10]), "gmres", { coarsening: "geometric", smoother: SOR }, 6, [7.69316e-2, 5.25243e-3]],
  ["waves", waves(10, 40, 30), "gmres", {}, 13, [8.11116e-2, 3.10238e-2]],
])("the first residuals: %s", (_, problem, solver, fields, steps, residuals) => {
  const result = solved(problem, solver, fields);
  expectSteps(result, steps);
  expectNear(result.residuals.slice(1, 3), residuals, { relative: 1e-5 });
});

test.each([
  [{}, [1200, 300, 70, 15]],
  [AGGREGATION, [1200, 210, 25, 5]],
  [CLASSICAL, [1200, 600, 161, 49, 16]],
])("the sizes of the levels: %j", (fields, sizes) => {
  expect(solved(SMALL, "cg", fields).levels.map(({ unknowns }) => unknowns)).toEqual(sizes);
});

test.each([
  [SMALL, { id: "jacobi" }, 1.963555],
  [anisotropic([40, 30]), { id: "line-jacobi" }, 1.755931],
])("the spectral radius after ten steps: %j, %j", (problem, base, rho) => {
  expectNear([withPreconditioner({ problem }, base, roughRadius)], [rho], { absolute: 1e-6 });
});

test("a cycle takes four products with A, also with the damped matrix of a wave equation", () => {
  for (const problem of [SMALL, waves(10, 40, 30)]) {
    const { iterations, work } = solved(problem, CYCLES, {});
    expect(work.matvecs).toBe(5 * iterations);
  }
});

describe("the mesh stops mattering", () => {
  test.each([
    [[1000], [4, 6, 6, 4]],
    [
      [63, 63],
      [4, 6, 6, 4],
    ],
    [
      [128, 128],
      [4, 6, 6, 4],
    ],
    [
      [511, 511],
      [5, 6, 7, 4],
    ],
    [
      [24, 24, 24],
      [5, 7, 6, 4],
    ],
  ])("%j", (grid, counts) => {
    const runs = [
      ["cg", {}],
      [CYCLES, {}],
      ["cg", AGGREGATION],
      ["cg", CLASSICAL],
    ];
    runs.forEach(([solver, fields], i) => expectSteps(solved(poisson(...grid), solver, fields), counts[i]));
  });

  test("nor does it matter whether a size is odd", () => {
    const sizes = range(66, (i) => 5 + i);
    for (const grid of [
      [200, 3],
      ...sizes.flatMap((n) => [
        [n, n],
        [n, 30],
      ]),
    ]) {
      expect(solved(poisson(...grid), "cg", {}).iterations, String(grid)).toBe(4);
      expect([5, 6]).toContain(solved(poisson(...grid), CYCLES, {}).iterations);
    }
  });
});

describe("the best preconditioner is a bad smoother", () => {
  test.each([
    [[0.0024, 1], 137, 0.918],
    [[0.25, 1], 5, 0.059],
    [[0.6, 1], 6, 0.098],
    [[0.25, 0.8], 13],
  ])("%j", (shares, cycles, rate) => {
    const smoother = onJacobi(2, shares);
    expectSteps(solved(poisson(31, 31), CYCLES, { smoother }), cycles);
    if (rate) expectNear([rateOf(poisson(31, 31), { smoother, levels: 2 })], [rate], { absolute: 5e-4 });
  });

  test("an interval that ends too early diverges", () => {
    const smoother = onJacobi(2, [0.25, 0.7]);
    expect(solved(poisson(31, 31), CYCLES, { smoother }).status).toBe("diverged");
    // M is indefinite, so not all eigenvalues can be had.
    const twoGrids = multigrid({ smoother, levels: 2 });
    const { re } = withPreconditioner({ problem: poisson(31, 31) }, twoGrids, (each) => ritzValues(each, 60));
    expectNear([1 - extent(re)[0]], [1.9], { absolute: 5e-3 });
  });
});

describe("where it fails", () => {
  test.each([
    [{}, [11, 33, 68]],
    [{ smoother: onLines("x") }, [4, 4, 4]],
    [CLASSICAL, [4, 4, 4]],
    [AGGREGATION, [7, 7, 7]],
    [{ smoother: onLines("y") }, [12, 33, 70]],
  ])("anisotropy: %j", (fields, counts) => {
    [10, 100, 1000].forEach((ratio, i) => expectSteps(solved(anisotropic([63, 63], ratio), "cg", fields), counts[i]));
  });

  test.each([
    [63, 5],
    [100, 13],
  ])("a jump on %i²", (n, geometric) => {
    const problem = { id: "variable-diffusion", grid: [n, n], coefficient: "inclusion", contrast: 1e4 };
    expectSteps(solved(problem, "cg", { coarsening: "geometric" }), geometric);
    expectSteps(solved(problem, "cg", {}), 5);
  });

  const downwind = { smoother: SOR, before: 2, after: 0 };
  const windy = (v, scheme) => flow([63, 63], [v, v], scheme);

  test.each([
    [{ coarsening: "geometric", levels: 2 }, 1, [6, 6, 4]],
    [{ coarsening: "geometric", levels: 2 }, -1, [8, 13, 50]],
    [CLASSICAL, 1, [7, 5, 5]],
    [CLASSICAL, -1, [10, 18, 52]],
  ])("flow: %j, direction %i", (fields, sign, counts) => {
    [20, 100, 400].forEach((v, i) =>
      expectSteps(solved(windy(sign * v), CYCLES, { ...downwind, ...fields }), counts[i]),
    );
  });

  test("coarse grids lose the upwinding", () => {
    for (const v of [100, -100])
      expect(solved(windy(v), CYCLES, { ...downwind, coarsening: "geometric" }).status).toBe("diverged");
  });

  test("a sweep each way bears either wind, but not central differences", () => {
    expectSteps(solved(windy(400), CYCLES, { smoother: SOR }), 6);
    expectSteps(solved(windy(-400), CYCLES, { smoother: SOR }), 5);
    expect(solved(windy(400, "central"), CYCLES, { smoother: SOR }).status).toBe("diverged");
  });

  test.each([
    [10, 31, 13, 15],
    [10, 127, 14, 17],
    [20, 63, 23, 46],
    [40, 127, 40, 183],
  ])("waves with k = %i on %i²", (k, n, damped, undamped) => {
    expectSteps(solved(waves(k, n, n), "gmres", {}), damped);
    expectSteps(solved(waves(k, n, n), "gmres", { beta: 0 }), undamped);
    expect(solved(waves(k, n, n), CYCLES, { beta: 0 }).status).toBe("diverged");
  });
});
