// H. Voss, Iterative Projection Methods for Sparse Linear Systems and Eigenproblems, chapter 4.
import { describe, expect, test } from "vitest";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { eigenvalueRatio } from "../../src/numerics/core/spectra/spectrum.ts";
import { csrFromRows } from "../../src/numerics/linalg/sparse/builder.ts";
import { eliminateWithoutFill } from "../../src/numerics/preconditioners/elimination.ts";
import { finish } from "../../src/numerics/task.ts";
import { descentBound, kappaOfSpectrum, sharpKappa } from "../../src/numerics/theory/bounds/kappa.ts";
import { largeOutliers, ritzBound, ritzFactor } from "../../src/numerics/theory/bounds/superlinear.ts";
import { testHandlers } from "../support/handlers.ts";
import {
  designOf,
  diagonal,
  eigenvaluesOf,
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

const even = (to) => errorRun({ id: "spectrum", size: 500, from: 1, to });
const outlying = (outliers) => errorRun({ id: "spectrum", size: 100, from: 1, to: 10, outliers, outlier: 1e3 }, 1e-10);
const withTiny = (tiny) => ({
  ...errorRun(diagonal([tiny, ...range(98, (j) => 0.1 + (j + 0.5) / 98), 1.2])),
  rhs: ones,
  x0: { id: "zero" },
});

const boundFor = (bound, setting, more) => bound.curve({ eigenvalues: eigenvaluesOf(setting), isWhole: true, ...more });
function promisedSteps(bound, setting) {
  const curve = boundFor(bound, setting);
  return range(2000).find((k) => curve(k) <= setting.stop.tolerance);
}

describe("steepest descent", () => {
  const valley = {
    problem: {
      id: "matrix",
      rows: [
        [1e-3, 0],
        [0, 1e3],
      ],
    },
    rhs: { id: "zero" },
    x0: typed([100, 1e-3]),
  };

  test.each([
    [100, [99.4912734, 9.94912734e-4]],
    [1000, [95.0276294, 9.50276294e-4]],
  ])("has hardly moved along a narrow valley after %i steps", (maxIterations, expected) => {
    const setting = { ...valley, stop: { tolerance: 1e-12, maxIterations } };
    expectNear(solveOne(setting, "steepest-descent", undefined, { solution: true }).solution, expected, {
      relative: 1e-7,
    });
  });

  test("CG crosses that valley in two", () => {
    expect(stepsOf(valley, "cg")).toBe(2);
  });

  test("the factor of its bound on Poisson, 127 × 127", () => {
    expectNear(boundFor(descentBound, poisson(127))(1), 0.99969882, { relative: 1e-8 });
  });
});

describe("the energy error of CG", () => {
  test("on Poisson, 127 × 127", () => {
    const { curves, iterations } = solveOne(errorRun(poisson(127).problem), "cg");
    const errors = [50, 100, 200].map((k) => curves["energy-error"][k]);
    expectNear(errors, [0.131086, 0.0296091, 1.54151e-6], { relative: 1e-4 });
    expectNear(iterations, 233, { absolute: 1 });
    const eigenvalues = eigenvaluesOf(poisson(127));
    expectNear(eigenvalueRatio(eigenvalues), 6639.51843, { relative: 1e-8 });
    const sharp = [50, 100, 200].map(sharpKappa.curve({ eigenvalues }));
    expectNear(sharp, [0.539795, 0.170534, 0.0147555], { relative: 1e-5 });
  });

  test("the steps that κ promises on Poisson, 127 × 127", () => {
    expectNear(promisedSteps(sharpKappa, poisson(127)), 779, { absolute: 1 });
  });

  test("on even spectra, against the κ bound", () => {
    const settings = [10, 100, 1e4].map(even);
    expectNear(
      settings.map((each) => stepsOf(each, "cg")),
      [28, 79, 142],
      { absolute: 1 },
    );
    for (const bound of [kappaOfSpectrum, sharpKappa])
      expectNear(
        settings.map((each) => promisedSteps(bound, each)),
        [30, 96, 956],
        { absolute: 1 },
      );
  });

  test("p clusters take more than p steps", () => {
    const runs = [2, 5, 10].map((clusters) =>
      solveOne(errorRun({ id: "spectrum", size: 500, shape: "clusters", from: 1, to: 1e4, clusters, width: 1 }), "cg"),
    );
    expectNear(
      runs.map(({ iterations }) => iterations),
      [19, 40, 67],
      { absolute: 2 },
    );
    const errors = [2, 5, 10].map((p, i) => runs[i].curves["energy-error"][p].toExponential(1));
    expect(errors).toEqual(["1.2e-2", "7.7e-3", "5.4e-3"]);
  });

  test("rounding breaks the bound for large outliers, and reorthogonalisation restores it", () => {
    const settings = [0, 1, 3, 5].map(outlying);
    const steps = (solver) => settings.map((each) => stepsOf(each, solver));
    expectNear(steps("cg"), [34, 39, 53, 79], { absolute: 3 });
    expectNear(steps({ id: "cg", reorthogonalise: true }), [34, 34, 33, 32], { absolute: 1 });
    expectNear(
      settings.map((each) => promisedSteps(largeOutliers, each)),
      [37, 38, 40, 42],
      { absolute: 1 },
    );
  });

  test("attains its bound on the extrema of a Chebyshev polynomial", () => {
    const eigenvalues = range(11, (j) => 50.5 - 49.5 * Math.cos((j * Math.PI) / 10));
    const x0 = typed(eigenvalues.map((lambda, j) => Math.sqrt(j % 10 === 0 ? 0.5 : 1) / lambda));
    const { curves } = solveOne({ ...errorRun(diagonal(eigenvalues)), x0 }, "cg");
    const bound = boundFor(sharpKappa, { problem: diagonal(eigenvalues) })(10);
    expectNear([curves["energy-error"][10], bound], [0.26408876037, 0.26408876037], { relative: 1e-9 });
  });

  test("falls faster once a tiny eigenvalue is found", () => {
    const errors = [5, 10, 15, 20].map((k) => solveOne(withTiny(1e-3), "cg").curves["energy-error"][k]);
    expectNear(errors, [0.8851279, 0.4433054, 2.225908e-2, 9.023295e-4], { relative: 1e-5 });
    const steps = [1e-1, 1e-2, 1e-3, 1e-4, 1e-6].map((tiny) => stepsOf(withTiny(tiny), "cg"));
    expectNear(steps, [31, 35, 37, 39, 42], { absolute: 1 });
  });
});

describe("Ritz values, with one tiny eigenvalue", () => {
  const setting = withTiny(1e-3);

  function history() {
    const { problem, rhs, x0, stop, runs } = readExperiment({
      version: 1,
      ...setting,
      runs: [{ solver: { id: "cg" } }],
    });
    const handlers = testHandlers();
    const source = { problem, rhs, x0, files: {} };
    const { recording } = finish(handlers.solve({ source, stop, run: runs[0], curves: [] }, () => {}));
    return finish(handlers.ritz({ recording }));
  }

  test("the least walks towards it, and F towards 1", () => {
    const ritz = history();
    const least = [5, 8, 10, 12].map((k) => Math.min(...ritz[k].re));
    expectNear(least, [0.07736303, 0.004917224, 0.001343046, 0.001028653], { relative: 1e-5 });
    const factors = least.map((theta) => ritzFactor(eigenvaluesOf(setting).re, theta));
    expectNear(factors, [290.337, 5.10949, 1.34749, 1.02894], { relative: 1e-4 });
  });

  test("they are the roots of the residual polynomial", () => {
    const [ritz, { residuals }] = [history(), solveOne(setting, "cg")];
    const polynomial = (k) => (lambda) => ritz[k].re.reduce((product, theta) => product * (1 - lambda / theta), 1);
    const norms = range(31, (k) => Math.hypot(...setting.problem.eigenvalues.map(polynomial(k))) / 10);
    expectNear(residuals.slice(0, 31), norms, { absolute: 1e-12 });
  });

  test("the superlinear bound holds from every step, and would not without F", () => {
    const [ritz, errors] = [history(), solveOne(setting, "cg").curves["energy-error"]];
    const from = (step) => boundFor(ritzBound, setting, { now: { step, reached: errors[step], ritz: ritz[step] } });
    for (let step = 1; step < errors.length; step++) {
      const bound = from(step);
      expect(errors.filter((error, k) => k >= step && !(error <= bound(k)))).toEqual([]);
    }
    const withoutF = from(1)(9) / ritzFactor(eigenvaluesOf(setting).re, ritz[1].re[0]);
    expectNear([withoutF / errors[1], errors[9] / errors[1]], [0.015, 0.695], { absolute: 5e-4 });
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

  test("the steps when it is modified", () => {
    const steps = [31, 127].map((m) => stepsOf(poisson(m), "cg", { id: "ic", omega: 1 }));
    expectNear(steps, [24, 54], { absolute: 1 });
  });

  test("breaks down on a definite matrix, until that is shifted by 0.47", () => {
    const lastPivot = (shift) =>
      1 /
      finish(eliminateWithoutFill(csrFromRows(kershaw(shift)), { countFlops() {} }, () => undefined)).inverseDiagonal
        .re[3];
    expectNear([0, 0.46, 0.47].map(lastPivot), [-5, -0.0164749, 0.0234542], { absolute: 1e-6 });
    const runs = [0, 0.46, 0.47].map((shift) =>
      solveOne({ problem: { id: "matrix", rows: kershaw(0) } }, "cg", { id: "ic", shift }),
    );
    expect(runs.map(({ status }) => status)).toEqual(["refused", "refused", "converged"]);
    expect(runs[0].message).toContain("pivot −5 in row 4");
  });
});
