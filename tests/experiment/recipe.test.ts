import { describe, expect, test } from "vitest";
import { isOpening, openingRuns } from "../../src/experiment/openings.ts";
import { inMemory } from "../../src/experiment/recipe/in-memory.ts";
import { recipeFor } from "../../src/experiment/recipe/runs.ts";
import { solve as solveWith } from "../../src/experiment/recipe/solve.ts";
import { readMatrix } from "../../src/matrix-files/read.ts";
import { InputError } from "../../src/numerics/errors.ts";
import { finish } from "../../src/numerics/task.ts";
import { backends } from "../support/backends.ts";
import { market, SHUFFLED_WAVE } from "../support/market.ts";
import { range, systemOf } from "../support/numerics.ts";
import { apply, denseOf, norm, pairsOf, subtract } from "../support/oracle.ts";
import { runExperiment } from "../support/run.ts";

function solve(system, { rhs, ...options } = {}) {
  const given = inMemory(system, rhs);
  const { result, x, experiment } = solveWith(given, { backend: backends.wasm, ...options });
  return { ...result, x, experiment: { ...experiment, files: given.files() } };
}

const matrixOf = (problem) => systemOf({ problem }).A;
const statusesOf = ({ runs }) => runs.map(({ status }) => status);

test("the recipe has its runs for each class", () => {
  const reorder = "minimum-degree";
  const [cg, gmres] = [{ id: "cg" }, { id: "gmres", restart: 50 }];
  const K = (dropTolerance) => ({
    solver: cg,
    preconditioner: { id: "ict", dropTolerance, reorder, relativeShift: "auto" },
  });
  const T = (dropTolerance) => ({
    solver: gmres,
    preconditioner: { id: "ilut", dropTolerance, pivot: 0.1, balance: "matching", reorder },
  });
  expect(["definite", "indefinite", "nonsymmetric"].map(recipeFor)).toMatchObject([
    [{ solver: cg, preconditioner: { id: "ic", level: 0, relativeShift: "auto" } }, K(1e-3), K(1e-6), T(1e-6)],
    [{ solver: { id: "minres" }, preconditioner: { id: "jacobi", absolute: true } }, T(1e-3), T(1e-6)],
    [{ solver: gmres, preconditioner: { id: "ilu", level: 0, balance: "matching" } }, T(1e-3), T(1e-6)],
  ]);
});

describe.each([
  ["a definite matrix", matrixOf({ id: "poisson", grid: [12, 12] }), "cg", 1, /positive diagonal/],
  ["a negative one", "[-2 1; 1 -2]", "cg", 1, /negative diagonal/],
  ["a saddle point", "[2 1; 1 0]", "minres", 1, /not definite/],
  ["a zero diagonal", "[0 2 0; 0 0 3; 1 1 0]", "gmres", 1, /not symmetric/],
  ["a complex matrix", "[2 1i; 1i 3]", "gmres", 1, /not Hermitian/],
  ["a wave in no order", SHUFFLED_WAVE, "gmres", 2, /not symmetric/],
  [
    "a wave with a positive diagonal",
    matrixOf({ id: "helmholtz", grid: [12, 12], wavenumber: 12 }),
    "cg",
    4,
    /treats it as definite/,
  ],
])("%s", (_, system, first, count, grounds) => {
  const { matrix } = inMemory(system).A;
  const b = range(matrix.rows, (i) => Math.cos(i * i));

  test("is solved by the last run that is tried, and by none before", () => {
    const result = solve(system, { rhs: b, tolerance: 1e-9 });
    expect(statusesOf(result).map((status) => status === "converged")).toEqual(range(count, (i) => i === count - 1));
    expect(result).toMatchObject({ converged: true, best: count - 1 });
    expect(result.experiment.runs[0].solver.id).toBe(first);
    expect(result.runs[0].reason).toMatch(grounds);
    const pairs = pairsOf({ re: b });
    expect(norm(subtract(pairs, apply(denseOf(matrix), pairsOf(result.x))))).toBeLessThan(1.01e-9 * norm(pairs));
  });

  test("has an experiment that repeats the runs", () => {
    const { runs, experiment } = solve(system, { rhs: b, tolerance: 1e-9 });
    const curves = (list) => list.map(({ status, residuals }) => ({ status, residuals }));
    expect(curves(runExperiment(experiment).runs)).toEqual(curves(runs));
  });
});

test("the last run for a positive diagonal says that CG has found A indefinite only if it has", () => {
  expect(solve("[1 2; 2 1]", { rhs: [1, -1] }).runs[3].reason).toMatch(/^CG has found/);
  expect(solve(matrixOf({ id: "poisson", grid: [9, 9] }), { tolerance: 1e-20 }).runs[3].reason).toMatch(/^A may not/);
});

describe("where nothing converges", () => {
  test("the run with the least residual is named, and there is no x", () => {
    const { converged, best, runs, message, x } = solve("[1 2 0; 2 4 0; 0 1 1]", { rhs: [1, 0, 1] });
    expect([converged, x]).toEqual([false, undefined]);
    expect(runs[best].trueResidual).toBe(Math.min(...runs.map(({ trueResidual }) => trueResidual)));
    expect(message).toMatch(new RegExp(`^No try has converged. The best of 3 is run ${best + 1},`));
  });

  test("a structurally singular matrix is named, with the rows that show it, and gets a run that needs no factor", () => {
    const result = solve("[1 0 0 0; 2 0 0 0; 1 2 3 4; 4 3 2 2]", { rhs: [1, 1, 1, 1] });
    expect(statusesOf(result).map((status) => status === "refused")).toEqual([true, false]);
    expect(result.message).toContain("structurally singular: rows 1 and 2 have nonzeros only in column 1");
    // The least residual that any x has: (1, 1) is 1/√5 from the line through (1, 2).
    expect(result.runs[result.best].trueResidual).toBeCloseTo(1 / Math.sqrt(5) / 2, 6);
  });
});

test("a singular system that has solutions is solved, and named all the same", () => {
  const { converged, message } = solve(market(2, [[0, 0, 2]]), { rhs: [4, 0] });
  expect(converged).toBe(true);
  expect(message).toMatch(/structurally singular: row 2 is empty.*not the only solution/);
});

test("the Laplacian of a graph with a lone node is solved by the first run", () => {
  const { runs, x } = solve("[1 -1 0 0; -1 3 -2 0; 0 -2 2 0; 0 0 0 0]", { rhs: [1, 0, -1, 0] });
  expect(runs.map(({ status }) => status)).toEqual(["converged"]);
  // Resistances of 1 and 1/2 in series.
  expect(x.re[0] - x.re[2]).toBeCloseTo(1.5, 10);
});

test("a right-hand side that came with the matrix is taken, unless another is given", () => {
  const system = { ...finish(readMatrix("[2 0; 0 4]", "A")), rhs: { re: Float64Array.of(2, 4) } };
  expect([...solve(system).x.re]).toEqual([1, 1].map((x) => expect.closeTo(x, 12)));
  expect([...solve(system, { rhs: "4\n4\n" }).x.re]).toEqual([2, 1].map((x) => expect.closeTo(x, 12)));
});

const CSR = { rows: 2, cols: 2, rowStart: [0, 2, 3], column: [0, 1, 1], re: [1, 2, 3] };

test.each([
  [undefined, {}, /^matrix: must be what readMatrix returns/],
  [[[1, 0]], {}, /^matrix: must be what readMatrix returns/],
  ["[1 2; 3 4; 5 6]", {}, /3 × 2, and solve needs a square matrix/],
  [{ ...CSR, rows: 3e9 }, {}, /^matrix.rows: must be a whole number/],
  [{ ...CSR, rowStart: [1, 2, 3] }, {}, /^matrix.rowStart.0: must be 0/],
  [{ ...CSR, rowStart: [0, 4, 3] }, {}, /^matrix.rowStart.1:/],
  [{ ...CSR, column: [0, 2, 1] }, {}, /^matrix.column.1: must be a whole number from 0 to 1/],
  [{ ...CSR, column: [1, 0, 1] }, {}, /must ascend/],
  [{ ...CSR, re: [1, NaN, 3] }, {}, /^matrix.re.1: must be a finite number/],
  [{ ...CSR, im: [1] }, {}, /^matrix.im: must have 3 entries/],
  [CSR, { rhs: [1, 2, 3] }, /^rhs: It has 3 entries, but the matrix has 2 rows/],
  [CSR, { rhs: [1, "2"] }, /^rhs.1: must be a finite number/],
  [CSR, { tolerance: -1 }, /tolerance/],
])("bad input names its cause (%#)", (system, options, message) => {
  expect(() => solve(system, options)).toThrow(InputError);
  expect(() => solve(system, options)).toThrow(message);
});

test("a run that the search has added to the opening runs is not the user's own work", () => {
  const runs = openingRuns({ id: "file" }, { kind: "system", matrixClass: "indefinite", isSmall: true });
  const [found] = recipeFor("indefinite");
  expect([[...runs, found], [found], [...runs, runs[0]]].map(isOpening)).toEqual([true, false, false]);
});
