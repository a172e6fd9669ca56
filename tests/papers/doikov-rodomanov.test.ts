// Doikov and Rodomanov, Polynomial preconditioning for gradient methods.
import { describe, expect, test } from "vitest";
import { monomialsOf } from "../../src/experiment/diagnosis/formula.ts";
import { bounds } from "../../src/experiment/registries/bounds.ts";
import { solvers } from "../../src/experiment/registries/solvers.ts";
import { lookUp } from "../../src/experiment/run-spec.ts";
import { chosenPolynomial } from "../../src/experiment/running/chosen-polynomial.ts";
import { solveRun } from "../../src/experiment/running/solve-run.ts";
import { readRun } from "../../src/experiment/schema/read.ts";
import { replay } from "../../src/numerics/core/driver/replay.ts";
import { eigenvalueRatio } from "../../src/numerics/core/spectra/spectrum.ts";
import { valuesFromJson } from "../../src/numerics/linalg/values.ts";
import { finish } from "../../src/numerics/task.ts";
import { backends } from "../support/backends.ts";
import {
  designOf,
  diagonal,
  eigenvaluesOf,
  expectNear,
  range,
  residualAt,
  solveOne,
  stepsOf,
  withSetting,
} from "../support/numerics.ts";
import { adaptive, FGM, GM, on, problemOf, stepsWith } from "./doikov-rodomanov.ts";

const [quadratic, huber, logistic] = ["quadratic", "huber", "logistic"].map((id) => on(id));
const poisson = { problem: { id: "poisson", grid: [32, 32] } };
const DEGREES = [0, 1, 2];
const COUNTS = { relative: 0.02, absolute: 1 };
const symmetric = (degree) => ({ id: "symmetric", degree });
const kappaOf = (setting, preconditioner) => eigenvalueRatio(eigenvaluesOf(setting, preconditioner));
const kappas = (setting, family) => DEGREES.map((degree) => kappaOf(setting, { ...family, degree }));

describe("the polynomials", () => {
  const rows = range(6, (i) => range(6, (j) => (i === j ? i + 2 : -Number(Math.abs(i - j) === 1))));
  const small = { problem: { id: "matrix", rows } };

  test("the entries give e₁ to e₆, and degree n − 1 is the inverse", () => {
    const c = monomialsOf(designOf(symmetric(5), small).polynomial).map(({ re }) => re);
    // p = (e₅ − e₄λ + … − λ⁵)/e₆.
    const e = [...range(5, (j) => Math.abs(c[4 - j] / c[5])), -1 / c[5]];
    expectNear(e, [27, 290, 1575, 4515, 6372, 3359], { absolute: 1e-9 });
    expectNear(eigenvaluesOf(small, symmetric(5)).re, Array(6).fill(1), { absolute: 1e-9 });
    expect(solveOne(small, "cg", symmetric(9))).toMatchObject({ iterations: 1, degree: 5 });
  });

  test("so it is for a complex matrix that is not normal, and on a base", () => {
    const problem = {
      id: "matrix",
      rows: range(4, (i) => range(4, (j) => [Math.sin(i + j * j) + 2 * (i === j), i * j - j])),
    };
    for (const base of [undefined, { id: "jacobi" }])
      expect(stepsOf({ problem, stop: { tolerance: 1e-10 } }, "gmres", { ...symmetric(3), base })).toBe(1);
  });

  test("p(B) is the mean inverse of a principal submatrix, drawn by its volume", () => {
    const lambda = [7, 4, 2, 1];
    // For a diagonal B, λᵢp(λᵢ) is then the chance that a pair holds i.
    const pairs = lambda.flatMap((x, i) => lambda.slice(0, i).map((y) => [x, y]));
    const volume = (list) => list.reduce((sum, [x, y]) => sum + x * y, 0);
    const chances = lambda.map((x) => volume(pairs.filter((pair) => pair.includes(x))) / volume(pairs));
    expectNear(eigenvaluesOf({ problem: diagonal(lambda) }, symmetric(1)).re, chances, { relative: 1e-14 });
  });

  test("β/α on a gapped spectrum, on Poisson's and on the logistic one", () => {
    const chebyshev = { id: "chebyshev", interval: "exact" };
    expectNear(kappas(quadratic, symmetric()), [1000, 105.64011, 16.43441], { relative: 1e-6 });
    expectNear(kappas(quadratic, { id: "cutting" }), [1000, 90.5669, 1], { relative: 1e-5 });
    // At degree 1, λp(λ) is a multiple of λ(1001 − λ). Only an eigenvalue in the middle attains its bound.
    expectNear(kappas(quadratic, chebyshev), [1000, (100 * 901) / 1000, 111.704], { relative: 1e-5 });
    expectNear(kappas(on("quadratic", { second: 500.5 }), chebyshev), [1000, 250.5, 111.704], { relative: 1e-5 });
    expectNear(kappas(poisson, symmetric()), [440.689, 439.832, 438.976], { relative: 1e-5 });
    expectNear([kappas(poisson, chebyshev)[2], kappas(poisson, { id: "cutting" })[2]], [49.6, 114.4], {
      absolute: 0.05,
    });
    expectNear(kappas(logistic, symmetric()), [201.9685, 99.89206, 64.33747], { relative: 1e-6 });
  });

  test("the gain ξ is the factor on κ, and one outlier at infinity leaves the sum of the rest", () => {
    const gains = DEGREES.map((degree) => solveOne(quadratic, adaptive(FGM), symmetric(degree)).figures.xi);
    expectNear(gains, [1, 0.10564011, 0.01643441], { relative: 1e-6 });
    expectNear(kappaOf(on("quadratic", { first: 1e8 }), symmetric(1)), 118, { relative: 1e-5 });
  });

  test("cancellation is announced, and then refused", () => {
    const at = (degree) => solveOne({ problem: { id: "quadratic", first: 1e6 } }, adaptive(GM), symmetric(degree));
    expect(at(2).notes).toBeUndefined();
    expect(at(3).notes).toEqual([expect.stringMatching(/^Rounding can change/)]);
    expect(at(5)).toMatchObject({ status: "refused", message: expect.stringMatching(/traces cancel/) });
  });

  test("with CG on a linear system, cutting both outliers leaves one step", () => {
    const setting = { problem: diagonal([1000, 100, 1, 1, 1]) };
    expect([undefined, { id: "cutting", degree: 2 }].map((M) => stepsOf(setting, "cg", M))).toEqual([3, 1]);
  });
});

describe("the quadratic", () => {
  const tenth = (solver) =>
    DEGREES.map(
      (degree) => 10 * solveOne({ ...quadratic, stop: { maxIterations: 10 } }, solver, symmetric(degree)).residuals[10],
    );

  test("f after ten fixed steps", () => {
    expectNear(tenth(GM), [8.88248811, 7.44096673, 2.56425343], { absolute: 1e-7 });
    expectNear(tenth({ ...FGM, stronglyConvex: false }), [8.65135936, 6.13900372, 0.49937431], { absolute: 1e-7 });
  });

  test.each([
    ["GM", GM, "symmetric", [6852, 721, 110]],
    ["adaptive GM", adaptive(GM), "symmetric", [3042, 322, 50]],
    ["FGM", FGM, "symmetric", [323, 101, 36]],
    ["Krylov", GM, "krylov", [1676, 107, 1]],
  ])("%s", (_, solver, family, counts) => expectNear(stepsWith(quadratic, solver, family), counts, COUNTS));

  test("with the inverse, a fixed step of either method solves it", () => {
    expect([GM, FGM].map((solver) => stepsOf(quadratic, solver, { id: "inverse" }))).toEqual([1, 1]);
  });

  test("FGM goes on to rounding, well past the step at which Aₖ would overflow", () => {
    const run = solveOne({ ...quadratic, stop: { tolerance: 0, maxIterations: 2000 } }, FGM, symmetric(2));
    expect(run.status).toMatch(/converged|stagnated/);
    expect(run.trueResidual).toBeLessThan(1e-24);
  });

  test("a step takes d + 1 products with B, and the adaptive one about two values of f", () => {
    const work = (solver, M) => solveOne({ ...huber, stop: { maxIterations: 100 } }, solver, M).work;
    expect(work(GM, symmetric(2))).toMatchObject({ gradients: 100, matvecs: 300, innerProducts: 100, evaluations: 0 });
    expect(work(GM, { id: "krylov", degree: 1 })).toMatchObject({ gradients: 100, matvecs: 300 });
    expectNear(work(adaptive(GM), symmetric(1)).evaluations, 200, { absolute: 8 });
  });

  test.each([GM, adaptive(GM), FGM, adaptive(FGM)])("the replay of %o gives the gap", (solver) => {
    const lambda = [1000, 100, ...Array(18).fill(1)];
    for (const preconditioner of [undefined, symmetric(1), { id: "krylov", degree: 1 }]) {
      const run = readRun({ solver, preconditioner });
      const { recording, history } = withSetting({ ...quadratic, stop: { maxIterations: 6 } }, (...system) =>
        solveRun(...system, run, { isRecorded: true }),
      );
      const { re } = finish(replay(backends.wasm, solvers, recording, 6, valuesFromJson(lambda)));
      // Every eigenvector starts with the same share of f.
      const gap = lambda.reduce((sum, each, i) => sum + (1 - each * re[i]) ** 2 / 20, 0);
      expectNear(gap, history.residuals[6], { relative: 1e-7 });
    }
  });

  test("the Krylov polynomial that is drawn is the one that takes the step", () => {
    const chosen = (degree) =>
      withSetting(quadratic, (loaded, { x0 }) =>
        chosenPolynomial(loaded, readRun({ solver: GM, preconditioner: { id: "krylov", degree } }), x0),
      );
    expectNear(residualAt({ polynomial: chosen(2) }, [1000, 100, 1]), [0, 0, 0], { absolute: 1e-9 });
    const [first, second, rest] = residualAt({ polynomial: chosen(1) }, [1000, 100, 1]);
    const { residuals } = solveOne(quadratic, GM, { id: "krylov", degree: 1 });
    expectNear((first ** 2 + second ** 2 + 18 * rest ** 2) / 20, residuals[1], { relative: 1e-10 });
  });

  test("a polynomial that is negative on an eigenvalue ends the run, and says so", () => {
    const run = solveOne(quadratic, adaptive(GM), { id: "chebyshev", degree: 1, interval: [1, 200] });
    expect(run).toMatchObject({ status: "indefinite-preconditioner", message: expect.stringMatching(/downhill/) });
  });
});

describe("the bounds", () => {
  const RATES = ["convex-rate", "linear-rate"];
  const boundOf = (id, { figures }, solver) =>
    bounds.of({ id }).curve({ figures, theory: lookUp({ solver }).theory() });

  test("have the theorems' values, where κ = 1000 and LR² = 20 = 2f₀", () => {
    const run = solveOne(quadratic, FGM);
    expectNear(
      [GM, FGM].flatMap((solver) => RATES.map((id) => boundOf(id, run, solver)(50))),
      [40, (1 - 1 / 4000) ** 50, 1.6, 1000 * (1 - 1000 ** -0.5) ** 49],
      { relative: 1e-9 },
    );
  });

  test.each([GM, adaptive(GM), FGM, adaptive(FGM)])("hold for %o", (solver) => {
    for (const { problem } of [quadratic, huber, logistic]) {
      for (const degree of DEGREES) {
        const run = solveOne({ problem, stop: { maxIterations: 200 } }, solver, symmetric(degree));
        const [general, linear] = RATES.map((id) => boundOf(id, run, solver));
        expect(typeof linear).toBe(problem.id === "quadratic" ? "function" : "string");
        for (const bound of problem.id === "quadratic" ? [general, linear] : [general])
          expect(run.residuals.filter((gap, k) => k > 0 && !(gap <= bound(k)))).toEqual([]);
      }
    }
  });
});

describe("Huber regression", () => {
  test("f at the start", () => {
    expectNear(problemOf(huber).objective.value(new Float64Array(20)), 0.1515406461, { absolute: 1e-10 });
  });

  test.each([
    ["adaptive GM", adaptive(GM), [5970, 745, 123]],
    ["FGM", FGM, [3077, 603, 144]],
    ["adaptive FGM", adaptive(FGM), [2209, 408, 98]],
  ])("%s", (_, solver, counts) => expectNear(stepsWith(huber, solver), counts, { relative: 0.02 }));

  test("Krylov", () => expectNear(stepsWith(huber, GM, "krylov", [2]), [16], { absolute: 1 }));
});

describe("logistic regression", () => {
  test("the data and the minimum", () => {
    const lambda = eigenvaluesOf(logistic).re.toSorted();
    const trace = lambda.reduce((sum, each) => sum + each);
    expectNear([trace, lambda[29], lambda[28], lambda[0]], [2931, 1484.98658, 114.67953, 7.352565], { relative: 1e-7 });
    expectNear(problemOf(logistic).objective.minimum, 0.4989023593124493, { absolute: 1e-14 });
  });

  test.each([
    ["adaptive GM", adaptive(GM), [510, 244, 162], 0.02],
    ["adaptive FGM", adaptive(FGM), [207, 142, 111], 0.02],
    ["GM", GM, [2416, 1195, 770], 0.05],
    ["FGM", FGM, [375, 215, 171], 0.05],
  ])("%s", (_, solver, counts, relative) => expectNear(stepsWith(logistic, solver), counts, { relative }));

  test("Krylov comes close to the inverse", () => {
    const steps = [...stepsWith(logistic, GM, "krylov", [1, 2, 3, 5]), stepsOf(logistic, GM, { id: "inverse" })];
    expectNear(steps, [35, 21, 17, 17, 16], { absolute: 2 });
  });

  test("data that can be separated have no minimum, and the problem says so", () => {
    const { objective, truth, display } = problemOf(on("logistic", { samples: 3, features: 20, seed: 42 }));
    expect([truth, display.notes.length]).toEqual([undefined, 1]);
    expectNear(objective.minimum, 0, { absolute: 1e-13 });
  });
});
