// O. Axelsson, Conjugate Gradient Type Methods for Unsymmetric and Inconsistent Systems of Linear Equations.
import { describe, expect, test } from "vitest";
import { COUNTEREXAMPLES } from "../../src/numerics/problems/examples/counterexamples.ts";
import { diagonal, expectNear, range, solveOne, stepsOf, typed } from "../support/numerics.ts";

const BETAS = [0, 1, 10, 100, 1000];
const upwind = (cells, beta) => ({
  problem: { id: "convection-diffusion", grid: [cells - 1, cells - 1], velocity: [beta, 0], scheme: "upwind" },
  rhs: { id: "ones" },
  stop: { tolerance: 1e-5, criterion: "own-residual" },
});
const gcg = (directions, side = "left") => ({ id: "gcg", directions, side });
const MILU = { id: "ilu", omega: 1 };
const ONE_STEP = { absolute: 1 };

test.each([
  ["GCG(1), left MILU", 8, gcg(1), MILU, [7, 7, 7, 4, 3], ONE_STEP],
  ["GCG(1), left MILU", 16, gcg(1), MILU, [12, 12, 10, 7, 4], ONE_STEP],
  ["GCG(1), left MILU", 32, gcg(1), MILU, [20, 19, 14, 10, 5], ONE_STEP],
  ["GCG(1), left MILU", 64, gcg(1), MILU, [25, 26, 20, 18, 9], ONE_STEP],
  ["GCG(1), split MILU", 16, gcg(1, "split"), MILU, [10, 11, 10, 7, 4], ONE_STEP],
  ["GCG(1), split MILU", 32, gcg(1, "split"), MILU, [15, 16, 14, 10, 5], ONE_STEP],
  ["GCG(3), left MILU", 32, gcg(3), MILU, [17, 17, 14, 10, 5], ONE_STEP],
  ["GCG(1), left ILU", 32, gcg(1), { id: "ilu" }, [22, 32, 36, 17, 6], ONE_STEP],
  ["CGNR, left MILU", 8, "cgnr", MILU, [10, 12, 12, 7, 4], ONE_STEP],
  ["CGNR, left MILU", 16, "cgnr", MILU, [20, 23, 21, 12, 6], ONE_STEP],
  ["CGNR, left MILU", 32, "cgnr", MILU, [44, 49, 44, 24, 9], { absolute: 2 }],
  ["CGNR, left MILU", 64, "cgnr", MILU, [106, 111, 97, 47, 17], { relative: 0.05 }],
])("%s, 1/h = %i", (_, cells, solver, M, steps, allowed) => {
  expectNear(
    BETAS.map((beta) => stepsOf(upwind(cells, beta), solver, M)),
    steps,
    allowed,
  );
});

test("δ = 5h², which is a shift by δ times the diagonal 4 + βh", () => {
  const shifted = (beta) => ({ ...MILU, shift: (5 / 32 ** 2) * (4 + beta / 32) });
  expectNear(
    BETAS.map((beta) => stepsOf(upwind(32, beta), gcg(1), shifted(beta))),
    [13, 14, 12, 10, 5],
    ONE_STEP,
  );
});

test.each([
  [0, [45, 45, 45, 45], 1, 161],
  [1, [100, 101, 101, 67], 2, 458],
  [1000, [38, 39, 46, 37], 2, 236],
])("no preconditioner, β = %i: s = 1, 3, 5, no truncation, and CGNR", (beta, steps, absolute, normal) => {
  expectNear(
    [gcg(1), gcg(3), gcg(5), "gmres"].map((solver) => stepsOf(upwind(32, beta), solver)),
    steps,
    { absolute },
  );
  expectNear(stepsOf(upwind(32, beta), "cgnr"), normal, { relative: 0.05 });
});

test("s = 2 is s = 1, and on a Hermitian matrix every s is CR", () => {
  const residuals = (setting, solver) => solveOne({ ...setting, stop: { maxIterations: 12 } }, solver).residuals;
  expectNear(residuals(upwind(16, 10), gcg(2)), residuals(upwind(16, 10), gcg(1)), { relative: 1e-12 });
  const complex = { ...upwind(16, 0), rhs: typed(range(225, (i) => [Math.sin(i * i), Math.cos(i)])) };
  for (const s of [1, 4]) expectNear(residuals(complex, gcg(s)), residuals(complex, "cr"), { relative: 1e-10 });
});

test("until a direction is dropped it is GMRES, in complex arithmetic too", () => {
  const setting = {
    problem: { id: "helmholtz", grid: [6, 5], wavenumber: 4, walls: "absorbing" },
    stop: { maxIterations: 6 },
  };
  expectNear(solveOne(setting, gcg(6)).residuals, solveOne(setting, "gmres").residuals, { relative: 1e-10 });
});

test("β = 1000, s = 3: slow steps, then fast ones; and the indicator of asymmetry", () => {
  const { residuals, traces } = solveOne({ ...upwind(8, 1000), stop: { tolerance: 1e-10 } }, gcg(3));
  expectNear(residuals.slice(6, 11).map(Math.log10), [-0.43, -2.05, -3.56, -4.71, -4.96], { absolute: 0.005 });
  const ratios = traces.asymmetry.values.toSorted((p, q) => p - q);
  expectNear(ratios[ratios.length >> 1], 0.14, { absolute: 0.005 });
  expect(Math.max(...solveOne(upwind(8, 0), gcg(3)).traces.asymmetry.values)).toBeLessThan(1e-10);
});

describe("a system without a solution", () => {
  const { values, rhs, x0 } = COUNTEREXAMPLES.find(({ name }) => name === "No solution");
  const setting = { problem: { id: "matrix", ...values }, rhs, x0 };
  const EXACT = { absolute: 1e-12 };
  // ‖b‖² = 5.
  const squares = ({ residuals }) => residuals.map((each) => 5 * each ** 2);

  test("CG raises the residual, and its next direction is in the null space", () => {
    const run = solveOne(setting, "cg");
    expectNear(squares(run).slice(0, 2), [5, 7.5], EXACT);
    expect([run.status, run.iterations]).toEqual(["indefinite-matrix", 1]);
  });

  test.each([1, 3])("GCG(%i) reaches the least-squares floor in one step, and says so", (s) => {
    const run = solveOne(setting, gcg(s), undefined, { solution: true });
    expectNear([...squares(run), ...run.solution], [5, 3, 1, 1, 2], EXACT);
    expect([run.status, run.message]).toEqual(["stagnated", expect.stringContaining("least-squares floor")]);
  });

  test("on a larger one the floor is the part of b in the null space", () => {
    const run = solveOne({ problem: diagonal(range(300)), rhs: { id: "ones" } }, "gcg");
    expectNear(run.trueResidual, Math.sqrt(1 / 300), EXACT);
    expect(run.message).toMatch(/least-squares floor.*singular/);
  });

  test("a stall on a regular matrix is not called a floor", () => {
    const rotation = {
      id: "matrix",
      rows: [
        [0, 1],
        [-1, 0],
      ],
    };
    const { status, message } = solveOne({ problem: rotation }, "gcg");
    expect([status, message]).toEqual(["stagnated", expect.stringContaining("definite symmetric part")]);
  });
});
