// H. Voss, Iterative Projection Methods for Sparse Linear Systems and Eigenproblems, chapter 4.
import { describe, expect, test } from "vitest";
import { kappaOfSpectrum } from "../../src/numerics/analysis/bounds/kappa.ts";
import { eigenvalueRatio } from "../../src/numerics/analysis/spectrum.ts";
import { csrFromRows } from "../../src/numerics/linalg/csr.ts";
import { eliminateWithoutFill } from "../../src/numerics/preconditioners/elimination.ts";
import { finish } from "../../src/numerics/task.ts";
import {
  designOf,
  diagonal,
  eigenvaluesOf,
  evenly,
  expectNear,
  range,
  solveOne,
  stepsOf,
  typed,
  valuesAt,
} from "../support/numerics.ts";

const ones = { id: "ones" };
const poisson = (m) => ({ problem: { id: "poisson", grid: [m, m] }, rhs: ones, stop: { tolerance: 1e-8 } });
const errorRun = (problem, tolerance = 1e-8) => ({
  problem,
  rhs: { id: "zero" },
  x0: ones,
  stop: { tolerance, criterion: "energy-error" },
});
/** k steps of a splitting are the Neumann series with ω = 1 on top of it. */
const kSteps = (k, base) => ({ id: "neumann", degree: k - 1, interval: [0, 2], base });

describe("the energy error of CG", () => {
  test("on Poisson, 127 × 127", () => {
    const { curves, iterations } = solveOne(errorRun(poisson(127).problem), "cg");
    const errors = [50, 100, 200].map((k) => curves["energy-error"][k]);
    expectNear(errors, [0.131086, 0.0296091, 1.54151e-6], { relative: 1e-4 });
    expectNear(iterations, 233, { absolute: 1 });
    const eigenvalues = eigenvaluesOf(poisson(127));
    expectNear(eigenvalueRatio(eigenvalues), 6639.51843, { relative: 1e-8 });
    // The sharp bound is 2ρ/(1 + ρ²), where the κ bound is 2ρ.
    const sharp = [50, 100, 200].map(kappaOfSpectrum.curve({ eigenvalues })).map((b) => b / (1 + (b / 2) ** 2));
    expectNear(sharp, [0.539795, 0.170534, 0.0147555], { relative: 1e-5 });
  });

  test("on even spectra, clusters and outliers", () => {
    const steps = (eigenvalues, tolerance) => stepsOf(errorRun(diagonal(eigenvalues), tolerance), "cg");
    const even = (top) => steps(evenly(1, top, 500));
    const clustered = (p) => steps(evenly(1, 9999, p).flatMap((start) => evenly(start, start + 1, 500 / p)));
    const outlying = (l) => steps([...evenly(1, 10, 100 - l), ...range(l, (j) => 10 ** (j + 3))], 1e-10);
    expectNear([10, 100, 1e4].map(even), [28, 79, 142], { absolute: 1 });
    expectNear([2, 5, 10].map(clustered), [19, 40, 67], { absolute: 2 });
    expectNear([0, 1, 3, 5].map(outlying), [34, 39, 53, 79], { absolute: 3 });
  });

  test("attains its bound on the extrema of a Chebyshev polynomial", () => {
    const eigenvalues = range(11, (j) => 50.5 - 49.5 * Math.cos((j * Math.PI) / 10));
    const x0 = typed(eigenvalues.map((lambda, j) => Math.sqrt(j % 10 === 0 ? 0.5 : 1) / lambda));
    const { curves } = solveOne({ ...errorRun(diagonal(eigenvalues)), x0 }, "cg");
    expectNear(curves["energy-error"][10], 0.26408876037, { relative: 1e-9 });
  });

  test("falls faster once a tiny eigenvalue is found", () => {
    const setting = (tiny) => ({
      ...errorRun(diagonal([tiny, ...range(98, (j) => 0.1 + (j + 0.5) / 98), 1.2])),
      rhs: ones,
      x0: { id: "zero" },
    });
    const errors = [5, 10, 15, 20].map((k) => solveOne(setting(1e-3), "cg").curves["energy-error"][k]);
    expectNear(errors, [0.8851279, 0.4433054, 2.225908e-2, 9.023295e-4], { relative: 1e-5 });
    const steps = [1e-1, 1e-2, 1e-3, 1e-4, 1e-6].map((tiny) => stepsOf(setting(tiny), "cg"));
    expectNear(steps, [31, 35, 37, 39, 42], { absolute: 1 });
  });
});

describe("k steps of a splitting", () => {
  test.each([
    [31, { id: "jacobi" }, [58, 30, 33, 21, 26, 17, 22, 15]],
    [127, { id: "jacobi" }, [237, 119, 137, 84, 106, 69, 89, 59]],
    [31, { id: "ssor" }, [33, 23, 18, 16]],
    [31, { id: "ssor", omega: 1.821269 }, [23, 17, 14, 12]],
    [127, { id: "ssor" }, [117, 82, 66, 57]],
    [127, { id: "ssor", omega: 1.95209 }, [49, 35, 29, 25]],
  ])("on Poisson with %i points a side: %j", (m, base, expected) => {
    const steps = expected.map((_, i) => stepsOf(poisson(m), "cg", i === 0 ? base : kSteps(i + 1, base)));
    expectNear(steps, expected, { absolute: 1 });
  });

  test("the condition numbers with Jacobi", () => {
    const kappas = [1, 2, 3, 4].map((k) => eigenvalueRatio(eigenvaluesOf(poisson(31), kSteps(k, { id: "jacobi" }))));
    expectNear(kappas, [414.345, 104.087, 138.117, 52.295], { absolute: 1e-3 });
  });

  test("an even k is indefinite where the splitting diverges", () => {
    const least = [1, 2, 3, 4].map((k) => Math.min(...valuesAt(designOf(kSteps(k)), [0.2, 2.6]).re));
    expectNear(least, [1, -0.6, 1.96, -2.136], { absolute: 1e-12 });
  });
});

describe("IC(0)", () => {
  const kershaw = (shift) => [
    [3 + shift, -2, 0, 2],
    [-2, 3 + shift, -2, 0],
    [0, -2, 3 + shift, -2],
    [2, 0, -2, 3 + shift],
  ];

  test("the steps on Poisson", () => {
    const steps = [31, 127].map((m) => stepsOf(poisson(m), "cg", { id: "ic" }));
    expectNear(steps, [29, 99], { absolute: 1 });
  });

  test("breaks down on a definite matrix, until that is shifted by 0.47", () => {
    const lastPivot = (shift) =>
      1 / finish(eliminateWithoutFill(csrFromRows(kershaw(shift)), () => undefined)).inverseDiagonal.re[3];
    expectNear([0, 0.46, 0.47].map(lastPivot), [-5, -0.0164749, 0.0234542], { absolute: 1e-6 });
    const runs = [0, 0.46, 0.47].map((shift) =>
      solveOne({ problem: { id: "matrix", rows: kershaw(shift) } }, "cg", { id: "ic" }),
    );
    expect(runs.map(({ status }) => status)).toEqual(["refused", "refused", "converged"]);
    expect(runs[0].message).toContain("pivot −5 in row 4");
  });
});
