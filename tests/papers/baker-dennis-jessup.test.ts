// A. H. Baker, J. M. Dennis and E. R. Jessup, An Efficient Block Variant of GMRES.
import { describe, expect, test } from "vitest";
import { costOf } from "../../src/experiment/costs.ts";
import { solvers } from "../../src/experiment/registries/solvers.ts";
import { solveRun } from "../../src/experiment/running/solve-run.ts";
import { readRun } from "../../src/experiment/schema/read.ts";
import { replay } from "../../src/numerics/core/driver/replay.ts";
import { finish } from "../../src/numerics/task.ts";
import { backends } from "../support/backends.ts";
import {
  diagonal,
  expectNear,
  fromMatrix,
  mapEntries,
  range,
  solveOne,
  stepsOf,
  systemOf,
  withSetting,
} from "../support/numerics.ts";
import { apply, dot, norm, pair, subtract } from "../support/oracle.ts";
import { augmented, block, convection, COUNTS, gmres, lgmres } from "./baker-dennis-jessup.ts";

test.each([
  [40, 1, 30, 272],
  [40, 41, 30, 236],
  [40, 1681, 30, 488],
  [64, 1, 15, 1173],
  [64, 1, undefined, 197],
])("N = %i, D = %i, restart %s: %i steps", (N, D, restart, steps) => {
  expectNear(stepsOf(convection(N, D), gmres(restart)), steps, COUNTS);
});

test("ILU(0) on the left and on the right", () => {
  const ilu = { id: "ilu" };
  expectNear(stepsOf(convection(100, 1, "preconditioned-residual"), gmres(30, "left"), ilu), 160, COUNTS);
  expectNear(stepsOf(convection(100, 1), gmres(30, "right"), ilu), 168, COUNTS);
});

test.each([
  [1, [196, 206, 193, 189]],
  [41, [319, 220, 279, 249]],
  [1681, [502, 419, 429, 378]],
])("the augmented methods for N = 40, D = %i", (D, steps) => {
  expectNear(
    augmented().map((solver) => stepsOf(convection(40, D), solver)),
    steps,
    COUNTS,
  );
});

test.each([
  [gmres(30), 688, 1, [0.3779633, 0.1483103, 0.05969741], 3.5],
  [lgmres(29, 1), 425, 1, [0.3964974, 0.06516066, 0.009715705], 86.6],
  [block(15, 1), 358, 2, [0.6634382, 0.3783987, 0.08374222], 81],
])("N = 64, D = 1, %j: the first cycles, the angles and the work", (solver, steps, width, cycles, angle) => {
  const { iterations, residuals, traces, work } = solveOne(convection(64, 1), solver);
  expectNear(iterations, steps, COUNTS);
  expectNear(
    [1, 2, 3].map((i) => residuals[i * solver.restart]),
    cycles,
    { relative: 1e-5 },
  );
  const angles = traces["restart-angle"].values.toSorted((p, q) => p - q);
  expectNear((angles[angles.length >> 1] + angles[(angles.length - 1) >> 1]) / 2, angle, { absolute: 3 });
  const restarts = Math.ceil(iterations / solver.restart) - 1;
  expect([work.passes, work.matvecs]).toEqual([iterations + restarts, width * iterations + restarts]);
  const cost = costOf("cost", iterations, work, { price: 0, blockPrice: 0.25 });
  expect(cost).toBe((width === 2 ? 1.25 : 1) * iterations + restarts);
  // The paper's table, and one more since r is kept beside the basis.
  expect(work.vectors).toBe((solver.id === "gmres" ? 33 : 35) + 1);
});

describe("a dense complex matrix", () => {
  const rows = range(24, (i) =>
    range(24, (j) => [Math.sin(i * i + 3 * j * j + i * j) + (i === j ? 5 : 0), Math.cos(i + 2 * j * j)]),
  );
  const setting = (maxIterations) => ({
    problem: { id: "matrix", rows },
    rhs: { id: "ones" },
    stop: { maxIterations },
  });

  // NumPy's lstsq over the search space of each cycle, written out as powers of A.
  test.each([
    [lgmres(3, 2), [0.521279108, 0.47981185, 0.472172484, 0.46201958]],
    [block(3, 2), [0.45179389, 0.420480619, 0.417946717, 0.37088377]],
    [{ ...block(3, 2), fillers: false }, [0.521279108, 0.476957922, 0.294082771, 0.146675592]],
  ])("%j finds the smallest residual in each cycle", (solver, cycles) => {
    const { residuals, trueResidual } = solveOne(setting(12), solver);
    expectNear([...[3, 6, 9, 12].map((k) => residuals[k]), trueResidual], [...cycles, cycles[3]], { relative: 1e-8 });
  });

  test.each([lgmres(3, 1), block(3, 1)])("Theorem 1 for %j: Az is orthogonal to the one before", (solver) => {
    const [x1, x2] = [3, 6].map((k) => solveOne(setting(k), solver, undefined, { solution: true }).solution.map(pair));
    const [first, second] = [x1, subtract(x2, x1)].map((z) => apply(rows, z));
    expect(norm([dot(first, second)]) / (norm(first) * norm(second))).toBeLessThan(1e-10);
  });

  test("a block that outgrows the space narrows, and ends with the solution", () => {
    expect(stepsOf(setting(100), block(15, 4))).toBe(Math.ceil(24 / 5));
  });
});

test("shifted by −0.5, GMRES(30) stalls and full GMRES does not", () => {
  const { A } = systemOf(convection(40, 1));
  const shifted = { ...convection(40, 1), ...fromMatrix(mapEntries(A, (entry, i, j) => entry - (i === j ? 0.5 : 0))) };
  const { status, trueResidual } = solveOne(shifted, gmres(30));
  expect(status).toBe("limit");
  // Only the order of 8e-4 can be repeated: in NumPy, noise of 1e-15 in b gave from 6.2e-4 to 9.4e-4.
  expect(Math.round(Math.log10(trueResidual))).toBe(-3);
  expectNear(stepsOf(shifted, gmres()), 380, COUNTS);
});

test.each([lgmres(3, 2), { ...block(3, 2), fillers: false }])("%j is a polynomial across its restarts", (solver) => {
  const eigenvalues = range(40, (i) => 1 + i * i);
  const setting = { problem: diagonal(eigenvalues), rhs: { id: "ones" }, stop: { maxIterations: 11 } };
  const { x, recording } = withSetting(setting, (...system) =>
    solveRun(...system, readRun({ solver }), { isRecorded: true }),
  );
  const points = { re: Float64Array.from(eigenvalues) };
  expectNear(finish(replay(backends.wasm, solvers, recording, 11, points)).re, x.re, { absolute: 1e-10 });
});

test.each([lgmres(3, 2, "split"), block(3, 2, "split")])("%j knows its residual across its restarts", (solver) => {
  const setting = {
    problem: { id: "helmholtz", grid: [12, 12], wavenumber: 9, walls: "absorbing" },
    stop: { maxIterations: 11 },
  };
  const { residuals, curves } = solveOne(setting, solver, { id: "ilu" }, { curves: ["own-residual"] });
  expectNear(residuals, curves["own-residual"], { relative: 1e-9 });
});

// The counts come from NumPy, with PETSc's ILU(k) and a dense ILUT.
test.each([
  [{ id: "ilu", level: 1 }, [70, 61, 53, 48]],
  [{ id: "ilu", level: 2 }, [53, 48, 39, 39]],
  [{ id: "ilut", dropTolerance: 0.01, pivot: 0.1 }, [53, 48, 39, 39]],
])("with %j on the left, restarted and in a block", (M, passes) => {
  const solvers = [10, 30].flatMap((m) => [gmres(m, "left"), { ...block(m / 2, 1, "left"), fillers: false }]);
  const setting = convection(64, 1, "preconditioned-residual");
  expectNear(
    solvers.map((solver) => stepsOf(setting, solver, M)),
    passes,
    COUNTS,
  );
});

describe("block GMRES", () => {
  test("solves for ones and a random vector in 526 passes, where GMRES(30) takes 272 and 299", () => {
    const { iterations, further, warnings } = solveOne(convection(40, 1), { id: "block-gmres", restart: 15, seed: 1 });
    const alone = ["ones", "random"].map((id) => stepsOf({ ...convection(40, 1), rhs: { id } }, gmres(30)));
    expectNear([iterations, ...alone], [526, 272, 299], COUNTS);
    expect(further[0].trueResidual).toBeLessThan(1e-9);
    expect(warnings).toEqual([]);
  });

  test("ends within n/s steps, with a solution for each right-hand side, in any units and order", () => {
    const problem = { ...diagonal([1, 2, 3, 4, 5, [6, 1]]), ordering: "shuffled" };
    const columns = [
      [1e9, -2e9, 3e9, 4e9, 5e9, [6e9, 1e9]],
      [1, 4, -9, 16, 25, 0],
      [0, 0, 0, 0, 0, 0],
      [2, 8, -18, 32, 50, 0],
    ];
    const solver = { id: "block-gmres", others: columns.flat() };
    const { iterations, further } = solveOne({ problem }, solver, undefined, { solution: true });
    expect(iterations).toBe(2);
    const expected = [
      [1, -1, 1, 1, 1, 1],
      [1, 2, -3, 4, 5, 0],
      [0, 0, 0, 0, 0, 0],
      [2, 4, -6, 8, 10, 0],
    ];
    further.forEach(({ solution }, c) =>
      expectNear(
        solution.flat().map((part) => part / (c ? 1 : 1e9)),
        expected[c].flatMap((re) => [re, 0]),
        { absolute: 1e-10 },
      ),
    );
  });

  test("goes on for the others after b has converged, and says so if it is cut off", () => {
    const setting = { problem: diagonal(range(12, (i) => i + 1)), rhs: { id: "first-unit" } };
    const whole = solveOne(setting, "block-gmres");
    expect([whole.status, whole.residuals[1] < 1e-14, whole.iterations > 5]).toEqual(["converged", true, true]);
    expect(whole.traces["further-residual"].values.at(-1)).toBeLessThan(1e-6);
    const cut = solveOne({ ...setting, stop: { maxIterations: 3 } }, "block-gmres");
    expect([cut.status, cut.warnings.map(({ id }) => id)]).toEqual(["converged", ["further"]]);
    expect(solveOne(setting, { id: "block-gmres", others: [1, 2] }).message).toMatch(/have 2 entries. Each needs 12/);
  });
});
