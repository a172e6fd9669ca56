import fc from "fast-check";
import { expect, test } from "vitest";
import { formatResult } from "../../src/cli/output.ts";
import { initialSpec } from "../../src/experiment/openings.ts";
import { problems } from "../../src/experiment/registries/problems.ts";
import { solvers } from "../../src/experiment/registries/solvers.ts";
import { lengthOf, neighboursOf, productOf, rowsOn, settingOf } from "../support/grids.ts";
import { everySolver, isInitial, nameOf, orNone } from "../support/methods.ts";
import { diagonal, fromMatrix, mapEntries, range, solveOne, systemOf, typed } from "../support/numerics.ts";
import { runExperiment } from "../support/run.ts";

const idsOf = (run) => run.warnings.map(({ id }) => id);

/** Ways to spoil the rows of a flow on a grid. Each gives the diagonal, and a factor for the rest of the row. */
const SCALINGS = {
  penalty: (size, isWall, _, centre) => [isWall ? size : centre, 1],
  "tiny walls": (size, isWall, _, centre) => (isWall ? [1 / size, 0] : [centre, 1]),
  "any rows": (size, _, i, centre) => [centre, 1].map((entry) => entry * size ** Math.sin(i * i)),
};

function scaled({ grid, scaling, size, wind }) {
  const rows = rowsOn(grid, (i) => {
    const near = neighboursOf(grid, i);
    const [centre, factor] = SCALINGS[scaling](size, near.length < 2 * grid.length, i, 2 * grid.length);
    return [[i, centre], ...near.map(([j, way]) => [j, factor * (way * wind - 1)])];
  });
  const x = range(rows.length, (i) => 2 + Math.cos(i));
  return { rows, x, b: productOf(rows, x) };
}

test("a run that converges on uneven rows has the warning if, and only if, its x is wrong", () => {
  const drawn = fc.record({
    grid: fc.constantFrom([8], [30], [6, 5], [4, 4, 3]),
    scaling: fc.constantFrom(...Object.keys(SCALINGS)),
    size: fc.constantFrom(1e3, 1e6, 1e12, 1e30),
    wind: fc.constantFrom(0, 0.3),
    factor: fc.constantFrom([1, 0], [-1e9, 0], [0.6, 0.8]),
    tolerance: fc.constantFrom(1e-5, 1e-6, 1e-10),
    preconditioner: fc.constantFrom(undefined, { id: "jacobi" }, { id: "ilu" }),
  });
  const seen = new Set();
  const holds = ({ factor, tolerance, preconditioner, ...shape }) => {
    const { rows, x, b } = scaled(shape);
    const rhs = typed(b.map((entry) => (factor[1] ? factor.map((part) => part * entry) : factor[0] * entry)));
    const setting = { ...settingOf(rows, factor), rhs, stop: { tolerance, maxIterations: 100 } };
    for (const solver of everySolver.filter((each) => isInitial(solvers, each))) {
      const run = solveOne(setting, solver, orNone(solver, preconditioner), { solution: true });
      if (run.status !== "converged") continue;
      const errors = run.solution.map((z, i) => [z].flat().map((part, k) => part - (k === 0 ? x[i] : 0)));
      const isWrong = lengthOf(errors) > 1e-3 * lengthOf(x);
      // A block solver's other right-hand sides have a warning of their own.
      const ofThisSystem = idsOf(run).filter((id) => id !== "further");
      expect(ofThisSystem, nameOf(solver)).toEqual(isWrong ? ["scaling"] : []);
      seen.add(isWrong);
    }
  };
  fc.assert(fc.property(drawn, holds), { seed: 1, numRuns: 20, endOnFailure: true });
  expect(seen.size).toBe(2);
});

test("a grid too large for a direct solve is judged by its evened residual", () => {
  const { A } = systemOf({ problem: { id: "poisson", grid: [25, 25, 25] } });
  const penalised = fromMatrix(mapEntries(A, (entry, i, j) => (i === j && i < 625 ? 1e30 : entry)));
  const run = (rhs) => solveOne({ ...penalised, rhs }, "cg", { id: "jacobi" });
  // In the first the penalties make up all of b, and in the second they hold x at zero.
  const [wrong, right] = [run({ id: "solution-ones" }), run(typed(range(A.rows, (i) => Number(i >= 625))))];
  expect([wrong, right].map((each) => [each.status, ...idsOf(each)])).toEqual([
    ["converged", "scaling"],
    ["converged"],
  ]);
});

test("even rows in large units, a loose tolerance, a wide spectrum and a refusal carry no warning", () => {
  const runs = [
    solveOne(
      {
        ...settingOf(scaled({ grid: [9], scaling: "penalty", size: 2, wind: 0.3 }).rows, [1e12, 0]),
        rhs: typed(range(9, (i) => 10 ** i)),
      },
      "gmres",
    ),
    solveOne({ problem: { id: "poisson", grid: [30, 30] }, stop: { tolerance: 0.1 } }, "cg"),
    solveOne({ problem: diagonal(range(40, (i) => 1.3 ** i)) }, "cg"),
    solveOne({ problem: diagonal([0, 1, 1e30]) }, "cg", { id: "jacobi" }),
  ];
  expect(runs.map(({ status }) => status)).toEqual(["converged", "converged", "converged", "refused"]);
  expect(runs.flatMap(idsOf)).toEqual([]);
});

test.each(problems.all.filter(({ kind, opening }) => !kind && opening).map((each) => [each.id, each]))(
  "%s opens without a warning",
  (_, problem) => {
    const { rhs, x0, stop, runs } = problem.opening;
    expect(runExperiment({ problem: initialSpec(problem), rhs, x0, stop, runs }).runs.flatMap(idsOf)).toEqual([]);
  },
);

test("the command's table marks the run, and gives the warning under it", () => {
  const { rows, b } = scaled({ grid: [8], scaling: "penalty", size: 1e30, wind: 0 });
  const result = runExperiment({ ...settingOf(rows), rhs: typed(b), runs: [{ solver: { id: "cg" } }] });
  expect(formatResult(result)).toContain("converged, badly scaled");
  expect(formatResult(result)).toContain(`Run 1: ${result.runs[0].warnings[0].message}`);
});
