// Imberti, Methods for Increasing Domains of Convergence in Iterative Linear System Solvers.
import { describe, expect, test } from "vitest";
import { randomArray, stream } from "../../src/numerics/linalg/random.ts";
import { GAINS } from "../../src/numerics/theory/bounds/field-of-values.ts";
import { geometricMean } from "../../src/numerics/theory/bounds/geometric-mean.ts";
import {
  diagonal,
  eigenvaluesOf,
  evenly,
  expectNear,
  range,
  solveOne,
  stepsOf,
  systemOf,
  typed,
} from "../support/numerics.ts";
import { denseOf } from "../support/oracle.ts";
import { runExperiment } from "../support/run.ts";

const rhs = { id: "random", seed: 12345 };
const stop = { tolerance: 1e-8, maxIterations: 2000 };
const T = (d) => ({ problem: { id: "toeplitz", size: 100, alpha: 1, diagonal: d }, rhs, stop });
const gmres = (restart) => ({ id: "gmres", restart });
const band = (width, shift) => ({ id: "banded", width, shift });
const rowsOf = (problem) => denseOf(systemOf({ problem }).A).map((row) => row.map(([x]) => x));
const orderingOf = (problem) => runExperiment({ problem, runs: [] }).problem.ordering;

describe("the minimum residual iteration", () => {
  test("on a definite matrix it converges, and every step keeps Elman's bound", () => {
    const { iterations, residuals, fieldOfValues } = solveOne(T(2.1), "minimum-residual", undefined, {
      fieldOfValues: true,
    });
    expectNear(iterations, 322, { absolute: 1 });
    expect(Math.max(...residuals.slice(1).map((r, k) => r / residuals[k]))).toBeCloseTo(0.94991, 5);
    expect(Math.sqrt(1 - GAINS.elman(fieldOfValues.exact))).toBeCloseTo(0.999697, 6);
  });

  test("on an indefinite one it stalls", () => {
    const { status, trueResidual } = solveOne(T(1.1), "minimum-residual");
    expect(status).toBe("limit");
    expectNear(trueResidual, 0.2186, { relative: 0.01 });
  });

  test("it is GMRES(1)", () => {
    const setting = {
      problem: { id: "helmholtz", grid: [6, 5], wavenumber: 3, walls: "absorbing" },
      stop: { maxIterations: 12 },
    };
    const [own, other] = ["minimum-residual", gmres(1)].map((solver) => solveOne(setting, solver, { id: "ssor" }));
    expectNear(own.residuals, other.residuals, { relative: 1e-9 });
  });

  test("a definite M⁻¹A is not enough on the right: the erratum to Theorem 13", () => {
    // AM⁻¹, for A = [1 45; 0 36] and M = [1 5; 0 4].
    const setting = {
      problem: {
        id: "matrix",
        rows: [
          [1, 10],
          [0, 9],
        ],
      },
      rhs: typed([1, -1]),
    };
    for (const solver of ["minimum-residual", { id: "fgmres", restart: 1 }]) {
      const { status, trueResidual } = solveOne(setting, solver);
      expect([status, trueResidual]).toEqual(["stagnated", 1]);
    }
  });
});

describe("GMRES", () => {
  test.each([5, 10, 20, 100])("restart %i takes 15 steps on T(4)", (m) => expect(stepsOf(T(4), gmres(m))).toBe(15));

  test.each([
    [5, 3.07e-2],
    [10, 1.05e-2],
    [20, 2.34e-3],
  ])("restart %i stalls on T(1.9)", (m, expected) => {
    expect(Math.abs(Math.log2(solveOne(T(1.9), gmres(m)).trueResidual / expected))).toBeLessThan(1);
  });

  test("without restarts it takes all 100 steps there", () => expect(stepsOf(T(1.9), gmres(100))).toBe(100));

  test.each([
    [0, 15],
    [1, 16],
    [2, 17],
    [4, 19],
  ])("%i outliers delay it by as many steps", (p, steps) => {
    const problem = diagonal([...range(p, (i) => -2 * (i + 1)), ...evenly(0.5, 1.5, 100 - p)]);
    expect(stepsOf({ problem, rhs: { id: "ones" }, stop }, "gmres")).toBe(steps);
  });
});

describe("preconditioners in turn", () => {
  const setting = { problem: { id: "poisson", grid: [10, 10] }, rhs, stop: { tolerance: 0, maxIterations: 20 } };
  const after20 = (first, second) =>
    [first, second, { id: "in-turn", first, second }].map((M) => solveOne(setting, "fgmres", M).trueResidual);

  test("two that are alike come near their geometric mean", () => {
    expectNear(after20(band(1), band(1, 1 / 8)), [7.127e-6, 6.609e-6, 6.265e-6], { relative: 1e-3 });
  });

  test("the conjectured mean of those two", () => {
    const members = [band(1), band(1, 1 / 8)].map((M) => solveOne(setting, "gmres", M).residuals);
    expectNear(geometricMean.curve({ members })(20), 6.863e-6, { relative: 1e-3 });
  });

  test("lines along x and y beat either alone", () => {
    const lines = ["x", "y"].map((axis) => ({ id: "line-jacobi", axis }));
    expectNear(after20(...lines), [7.127e-6, 8.2e-6, 2.093e-6], { relative: 1e-3 });
  });

  test("a third member takes every third step", () => {
    const [first, second, third] = [band(0), band(1), band(10)];
    expect(stepsOf({ ...setting, stop }, "fgmres", { id: "in-turn", first, second, third })).toBe(3);
  });
});

describe("the band", () => {
  test("its convergence test, on the 10 × 10 grid", () => {
    const setting = { problem: { id: "poisson", grid: [10, 10] } };
    const { figures } = solveOne(setting, "gmres", band(1));
    const radius = Math.max(...eigenvaluesOf(setting, band(1)).re.map((lambda) => Math.abs(1 - lambda)));
    expectNear([figures.sigmaMin, figures.normOutside, radius], [2.08101, 1.91899, 0.92214], { absolute: 1e-5 });
  });

  test("the test as printed would pass a matrix on which the iteration diverges", () => {
    const setting = {
      problem: {
        id: "matrix",
        rows: [
          [100, 0, 0],
          [0, 1, 5],
          [0, 5, 1],
        ],
      },
    };
    const { status, figures } = solveOne(setting, { id: "richardson", omega: 1 }, band(0));
    expectNear([figures.sigmaMin, figures.normOutside], [1, 5], { absolute: 1e-9 });
    expect(status).toBe("diverged");
  });

  test("a singular band of a regular matrix is refused", () => {
    const { status, message } = solveOne(
      {
        problem: {
          id: "matrix",
          rows: [
            [0, 1],
            [1, 0],
          ],
        },
      },
      "gmres",
      band(0),
    );
    expect([status, message]).toEqual(["refused", expect.stringMatching(/band cannot be factored.*singular/)]);
  });
});

describe("Fiedler's ordering", () => {
  test("makes a shuffled tridiagonal matrix tridiagonal again", () => {
    const rows = rowsOf({ ...T(2.1).problem, ordering: "shuffled" });
    const { bandwidth, lambda2 } = orderingOf({ id: "matrix", rows, ordering: "fiedler" });
    expect(orderingOf({ ...T(2.1).problem, ordering: "shuffled" }).bandwidth).toBeGreaterThan(90);
    expect(bandwidth).toBe(1);
    expectNear(lambda2, 9.868793e-4, { absolute: 1e-9 });
  });

  test.each([
    ["fiedler", 0.00976072],
    ["fiedler-squared", 0.00770246],
  ])("%s, from the shuffled weighted grid", (ordering, expected) => {
    const { lambda2, sweeps } = orderingOf({
      id: "matrix",
      rows: rowsOf({ id: "weighted-grid", grid: [30, 20], ordering: "shuffled" }),
      ordering,
    });
    expectNear(lambda2, expected, { absolute: 1e-8 });
    expect(sweeps).toBe(9);
  });

  test.each([
    ["shuffled", [0.5557, 0.5526, 0.5412], [376, 374, 333]],
    ["given", [0.4052, 0.4052, 0.4052], [236, 236, 236]],
    ["fiedler", [0.3157, 0.1636, 0.0587], [204, 124, 45]],
    ["fiedler-squared", [0.1755, 0.0995, 0.0599], [152, 94, 53]],
  ])("the weighted grid, %s: what the band leaves out, and the steps", (ordering, outside, steps) => {
    const { runs } = runExperiment({
      problem: { id: "weighted-grid", grid: [30, 20], ordering },
      rhs: { id: "supplied" },
      stop,
      runs: [5, 10, 20].map((w) => ({ solver: gmres(40), preconditioner: band(w) })),
    });
    expectNear(
      runs.map(({ figures }) => figures.outside),
      outside,
      { absolute: 1e-3 },
    );
    expectNear(
      runs.map(({ iterations }) => iterations),
      steps,
      { relative: 0.05 },
    );
  });

  test.each([1, 2, 3])("on a dense random matrix, seed %i, squaring the weights gains nothing", (seed) => {
    const next = stream(seed);
    const rows = range(100, () => [...randomArray(100, next)]);
    const [plain, squared] = ["fiedler", "fiedler-squared"].map((ordering) => {
      const { outside } = solveOne(
        { problem: { id: "matrix", rows, ordering }, stop: { maxIterations: 0 } },
        "gmres",
        band(10),
      ).figures;
      return 1 / outside ** 2 - 1;
    });
    expectNear(squared / plain, 1, { absolute: 0.1 });
  });
});

describe("the stabilised iteration of Algorithm 1, on Bratu's equation", () => {
  const bratu = (values, deflate, maxIterations = 200) =>
    solveOne(
      { problem: { id: "bratu", ...values }, stop: { tolerance: 1e-10, maxIterations } },
      { id: "fixed-point", deflate },
      undefined,
      { solution: true },
    );
  const peakOf = ({ solution }) => Math.max(...solution);

  test("one direction holds it at the hot solution, for one value of F a step", () => {
    const run = bratu({}, 1);
    expect([run.status, run.measure]).toEqual(["converged", "defect"]);
    expectNear(run.iterations, 15, { absolute: 1 });
    expectNear(peakOf(run), 2.894475, { absolute: 1e-6 });
    expect(run.work.matvecs).toBe(1 + 20 + 1 + run.iterations);
  });

  test("past the critical heating the lab says that there is no solution", () => {
    const notes = [3.5, 3.6].map(
      (heating) => runExperiment({ problem: { id: "bratu", heating }, runs: [] }).problem.notes,
    );
    expect(notes).toEqual([undefined, [expect.stringMatching(/no steady state/)]]);
  });

  test("the plain iteration explodes from there within four steps", () => {
    const { status, iterations, message } = bratu({}, 0);
    expect([status, iterations <= 4]).toEqual(["diverged", true]);
    expect(message).toMatch(/Directions r/);
  });

  // u(½) = 2 ln cosh(θ/4), for the two roots of θ = 2 cosh(θ/4).
  test.each([
    [0, 0, 2.357551054],
    [3, 3, 8.507199571],
  ])("from the height %d with %i directions, a fine grid meets the closed form", (height, deflate, theta) => {
    const run = bratu({ points: 499, height }, deflate);
    expect(run.status).toBe("converged");
    expectNear(peakOf(run), 2 * Math.log(Math.cosh(theta / 4)), { absolute: 1e-5 });
  });

  test("with more directions than unknowns it is the chord method", () => {
    // One point: F(u) = eᵘ/4.
    const chord = (u) => u + (Math.exp(u) / 4 - u) / (1 - Math.exp(3) / 4);
    expectNear(peakOf(bratu({ points: 1 }, 5, 2)), chord(chord(3)), { relative: 1e-6 });
  });

  test("past the fold nothing converges, and without heating one step does", () => {
    expect([0, 1, 4].map((r) => bratu({ heating: 4, height: 1 }, r).status)).not.toContain("converged");
    expect(bratu({ heating: 0 }, 1)).toMatchObject({ status: "converged", iterations: 1 });
  });
});
