import { describe, expect, test } from "vitest";
import { Watch } from "../../src/experiment/time-left/watch.ts";
import { ordering } from "../../src/numerics/core/ordering.ts";
import { fiedlerOrder } from "../../src/numerics/orderings/fiedler.ts";
import { expectNear, range, solveOne, systemOf, typed, withSetting } from "../support/numerics.ts";
import { runExperiment } from "../support/run.ts";

const ORDERINGS = Object.keys(ordering.options).slice(1);

describe.each(ORDERINGS)("%s", (name) => {
  test.each([
    [
      "a complex system",
      {
        problem: { id: "helmholtz", grid: [7, 5], wavenumber: 4, walls: "absorbing" },
        rhs: { id: "point" },
        x0: { id: "golden" },
      },
      "gmres",
    ],
    ["a problem's own b", { problem: { id: "jump", quarter: 2 }, rhs: { id: "supplied" } }, "minres"],
    [
      "least squares",
      { problem: { id: "levelling", stations: 6, decades: 0 }, rhs: { id: "supplied" }, x0: { id: "random" } },
      "cgls",
    ],
  ])("changes neither the steps nor the solution of %s", (_, setting, solver) => {
    const stop = { maxIterations: 5 };
    const [given, moved] = ["given", name].map((each) =>
      solveOne(
        { ...setting, stop, problem: { ...setting.problem, ordering: each } },
        solver,
        { id: "jacobi" },
        { solution: true },
      ),
    );
    expectNear(moved.residuals, given.residuals, { relative: 1e-9 });
    expectNear(moved.solution.flat(), given.solution.flat(), { absolute: 1e-10, relative: 1e-8 });
  });

  test("keeps the eigenvectors that a formula gives", () => {
    const [given, moved] = ["given", name].map((each) =>
      withSetting({ problem: { id: "poisson", grid: [7, 5], ordering: each } }, function* ({ system }, { b }) {
        return [...(yield* (yield* system.closedForm()).project(b)).re];
      }),
    );
    expect(moved).toEqual(given);
  });

  test.each(["bpx", "fast-poisson"])("says that %s needs the order of the grid", (id) => {
    const { status, message } = solveOne({ problem: { id: "poisson", grid: [7, 7], ordering: name } }, "cg", { id });
    expect([status, message]).toEqual(["refused", expect.stringContaining("take the unknowns as given")]);
    expect(message).toContain("in the order of the grid");
  });
});

test("Cuthill and McKee's order runs along the diagonals of a square grid", () => {
  const { order } = systemOf({ problem: { id: "poisson", grid: [10, 10], ordering: "cuthill-mckee" } });
  const key = (node) => 10 * ((node % 10) + Math.floor(node / 10)) + Math.floor(node / 10);
  expect([...order]).toEqual(range(100).sort((p, q) => key(p) - key(q)));
});

test.each(ORDERINGS.slice(1))("%s takes each connected part alone, in any units", (name) => {
  // Two paths that are interleaved, and an unknown on its own.
  for (const unit of [1, 1e-200, 1e200]) {
    const rows = range(81, (i) =>
      range(81, (j) => unit * (i === j ? 3 : Math.abs(i - j) === 2 && Math.max(i, j) < 80 ? -1 : 0)),
    );
    const { problem } = runExperiment({ problem: { id: "matrix", rows, ordering: name }, runs: [] });
    expect(problem.ordering.bandwidth).toBe(1);
    expect(Object.values(problem.ordering).map(Number).every(Number.isFinite)).toBe(true);
  }
});

test("a random vector can be drawn after the reordering", () => {
  const problem = { id: "poisson", grid: [4, 3] };
  const moved = (rhs) => systemOf({ problem: { ...problem, ordering: "shuffled" }, rhs });
  expect(moved({ id: "random", reordered: true }).b).toEqual(systemOf({ problem }).b);
  const { b, order } = moved(typed(range(12)));
  expect([...b.re]).toEqual([...order]);
});

describe("the Fiedler ordering of a large graph", () => {
  const poisson = (grid) => ({ problem: { id: "poisson", grid, ordering: "fiedler" }, runs: [] });
  /** Of a grid whose longest side has n nodes. */
  const lambda2 = (n) => 4 * Math.sin(Math.PI / (2 * n)) ** 2;

  test("finds λ₂, with products that do not grow with the grid", () => {
    const [small, large] = [1, 2].map((k) => runExperiment(poisson([450 * k, 240 * k])).problem.ordering);
    expectNear([small.lambda2, large.lambda2], [lambda2(450), lambda2(900)], { relative: 1e-9 });
    expect([small.isConverged, large.isConverged]).toEqual([true, true]);
    expect(large.products).toBeLessThan(1.3 * small.products);
    // Column by column, in any order within each.
    expect(large.bandwidth).toBeLessThan(2 * 480);
  });

  test("keeps a path in line, though its λ₂ is below the published test", () => {
    const { bandwidth, lambda2: found } = runExperiment(poisson([200_000])).problem.ordering;
    expect(bandwidth).toBe(1);
    expectNear(found, lambda2(200_000), { relative: 1e-5 });
  });

  test("tells of each sweep, and of a share that rises", () => {
    const [watch, stages] = [new Watch(() => 0), new Map()];
    function finish(task) {
      for (let next = task.next(); ; next = task.next()) {
        if (next.done) return next.value;
        if (watch.place.stage?.share !== undefined) stages.set(watch.place.stage.name, watch.place.stage.share);
      }
    }
    const { sweeps } = runExperiment(poisson([150, 80]), { watch, finish }).problem.ordering;
    const shares = [...stages.values()];
    expect([...stages.keys()]).toEqual(range(sweeps - 1, (k) => `Fiedler vector, sweep ${k + 1}`));
    expect(shares).toEqual(shares.toSorted((p, q) => p - q));
    expectNear(shares.at(-1), 0.85, { absolute: 0.15 });
  });

  test("is refused at once if its graph would pass the memory limit", () => {
    const A = { rows: 2e6, cols: 2e6, rowStart: new Int32Array(2e6 + 1).map((_, i) => 15 * i) };
    expect(() => fiedlerOrder(A, 1).next()).toThrow(/Fiedler ordering would take .* memory limit/);
  });
});
