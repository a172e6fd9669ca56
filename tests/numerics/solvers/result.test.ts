// The fields of a result, as other programs rely on them.
import { expect, test } from "vitest";
import { checkResult } from "../../support/honesty.ts";
import { everySolver, named } from "../../support/methods.ts";
import { diagonal, expectNear, solveOne, typed } from "../../support/numerics.ts";
import { onGridFor } from "../../support/premises.ts";
import { runExperiment } from "../../support/run.ts";

const poisson = { problem: { id: "poisson", grid: [9, 8] } };
const solution = { solution: true };

test("the documented example, which survives JSON", () => {
  const result = runExperiment({
    problem: { id: "poisson", grid: [40, 30] },
    rhs: { id: "solution-ones" },
    stop: { tolerance: 1e-5 },
    runs: [{ solver: { id: "cg" }, preconditioner: { id: "chebyshev", degree: 4, interval: [0.2, 7.984] } }],
  });
  const [run] = result.runs;
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  expect(run).toMatchObject({ measure: "residual", work: { matvecs: 75, innerProducts: 46 }, setup: { matvecs: 0 } });
  expectNear(run.residuals.slice(0, 3), [1, 0.293, 0.113], { absolute: 5e-4 });
  expectNear(run.trueResidual, 4.7e-6, { absolute: 5e-8 });
  expect(run.seconds).toBeGreaterThan(0);
  expect(run.setupSeconds).toBeGreaterThan(0);
  expect(run).not.toHaveProperty("solution");
});

test("nonzeros are counted after mirroring and summing, with stored zeros", () => {
  const file = "%%MatrixMarket matrix coordinate real symmetric\n3 3 6\n1 1 1\n1 1 2\n2 1 0\n2 2 4\n3 2 1\n3 3 3\n";
  const { problem } = runExperiment({ problem: { id: "file", path: "a.mtx" }, files: { "a.mtx": file }, runs: [] });
  expect(problem).toEqual({ rows: 3, cols: 3, nonzeros: 7, frobeniusNorm: 6 });
});

test.each(named(everySolver))("with b = 0 and another start, %s measures against ‖A x0‖", (_, solver) => {
  const problem = onGridFor(solver, poisson.problem, [9, 7]);
  const experiment = { problem, rhs: { id: "zero" }, x0: { id: "golden" }, runs: [{ solver }] };
  const result = runExperiment(experiment, solution);
  checkResult(experiment, result);
  expect(result.runs[0].residuals[0]).toBe(1);
  if (!solver.omega) expect(result.runs[0].status).toBe("converged");
});

test("a final half step of BiCGStab is an iteration, of one product", () => {
  const run = solveOne({ problem: diagonal([3, 3]) }, "bicgstab");
  expect(run).toMatchObject({ status: "converged", iterations: 1, work: { matvecs: 1 } });
});

test("the limit counts inner steps, and may be zero", () => {
  const steps = [0, 7].map((maxIterations) =>
    solveOne({ ...poisson, stop: { maxIterations } }, { id: "gmres", restart: 3 }),
  );
  expect(steps).toMatchObject([
    { status: "limit", iterations: 0, work: { matvecs: 0 } },
    { status: "limit", iterations: 7, work: { matvecs: 9 } },
  ]);
});

test("`measure` names the residuals, and another criterion may leave the true residual above the tolerance", () => {
  const setting = { problem: { id: "variable-diffusion", grid: [9, 8], contrast: 1e4 }, stop: { tolerance: 1e-3 } };
  const [left, jacobi] = [{ id: "gmres", side: "left" }, { id: "jacobi" }];
  const strict = solveOne(setting, left, jacobi);
  const loose = solveOne({ ...setting, stop: { ...setting.stop, criterion: "preconditioned-residual" } }, left, jacobi);
  expect([strict, loose]).toMatchObject(Array(2).fill({ status: "converged", measure: "preconditioned-residual" }));
  expect(strict.trueResidual).toBeLessThanOrEqual(1e-3);
  expect(loose.trueResidual).toBeGreaterThan(1e-3);
});

test("a complex entry is [re, im], and a real run has plain numbers", () => {
  const solve = (eigenvalue, b) =>
    solveOne({ problem: diagonal([eigenvalue]), rhs: typed([b]) }, "gmres", undefined, solution).solution;
  expect(solve(2, 4)).toEqual([2]);
  expectNear(solve([0, 2], 4)[0], [0, -2], { absolute: 1e-15 });
  expectNear(solve(2, [4, 2])[0], [2, 1], { absolute: 1e-15 });
});

test.each(["auto", "exact", "lanczos", "gershgorin"])(
  "the interval from %s keeps the matrix's own sign",
  (interval) => {
    const [plus, minus] = [1, -1].map((sign) =>
      solveOne({ problem: diagonal([1, 2, 5, 9].map((x) => sign * x)) }, "cg", { id: "chebyshev", interval }),
    );
    expectNear(minus.interval, [-plus.interval[1], -plus.interval[0]], { relative: 1e-12 });
    expect([minus.status, minus.iterations]).toEqual(["converged", plus.iterations]);
  },
);

test("the error can be measured on a fine grid, where b − Ax cannot get below 1e-12", () => {
  const setting = { problem: { id: "poisson", grid: [260, 260] }, rhs: { id: "ones" } };
  const stop = { criterion: "error", tolerance: 0.5 };
  expect(solveOne({ ...setting, stop }, "cg").status).toBe("converged");
});
