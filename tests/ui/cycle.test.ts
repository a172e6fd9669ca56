import { describe, expect, test } from "vitest";
import { randomArray, stream } from "../../src/numerics/linalg/random.ts";
import { cycle } from "../../src/ui/panels/cycle/cycle.ts";
import { columnOf, distance, panelOf, seriesOf, stateOf, TestLab } from "./support.ts";

const DAMPED_JACOBI = { id: "chebyshev", degree: 0, base: { id: "jacobi" } };
const runOf = (settings) => ({
  solver: { id: "richardson", omega: 1 },
  preconditioner: { id: "multigrid", ...settings },
});
const shown = (grid, settings, view, more) =>
  panelOf("cycle", { problem: { id: "poisson", grid }, runs: [runOf(settings)], view: { cycle: view }, ...more });
const marksOf = ({ figure }) => figure.frames.at(-1).marks;

describe("the stages", () => {
  test("of a V go down and up, and a W visits each level but the last twice", () => {
    const levelsOf = (shape) => columnOf(shown([15], { levels: 3, cycle: shape }).table(), "level").join("");
    expect([levelsOf("v"), levelsOf("w")]).toEqual(["1112232211", "111223222232211"]);
  });

  test("damped Jacobi leaves 0.425 of a random error, and 0.979 of the error of a random b", () => {
    const left = (start) => columnOf(shown([31, 31], { smoother: DAMPED_JACOBI }, { start }).table(), "error")[1];
    expect(left("random")).toBeCloseTo(0.425, 3);
    expect(left("own")).toBeCloseTo(0.979, 3);
  });

  test("the residual hides the coarse correction", () => {
    const table = shown(
      [31, 31],
      { smoother: DAMPED_JACOBI, levels: 2 },
      { start: "own" },
      { rhs: { id: "ones" } },
    ).table();
    expect(columnOf(table, "what")[4]).toMatch(/^interpolate/);
    expect(columnOf(table, "error")[4]).toBeCloseTo(0.006, 3);
    expect(columnOf(table, "residual")[4]).toBeCloseTo(0.75, 2);
  });

  test("in one dimension the coarse solve leaves, at each fine node, its distance from the mean of its neighbours", () => {
    const e = randomArray(15, stream(1));
    const expected = e.map((value, i) => (i % 2 === 1 ? 0 : value - ((e[i - 1] ?? 0) + (e[i + 1] ?? 0)) / 2));
    for (const stage of [2, 3])
      expect(distance(seriesOf(shown([15], { levels: 2, before: 0 }, { stage }), "error").y, expected)).toBeLessThan(
        1e-13,
      );
  });

  test.each([
    ["a long W", { id: "poisson", grid: [2000] }, { cycle: "w" }],
    ["a complex cycle on a real matrix", { id: "helmholtz", grid: [20, 15], wavenumber: 4 }, {}],
    [
      "aggregates in another order",
      { id: "poisson", grid: [9, 8, 7], ordering: "cuthill-mckee" },
      { coarsening: "aggregation" },
    ],
  ])("of %s end where the run's first step does", (_, problem, settings) => {
    const view = { panels: ["cycle"], cycle: { start: "own", stage: 1000 } };
    const { scene, contents } = new TestLab().settle(
      stateOf({ problem, stop: { maxIterations: 1 }, runs: [runOf(settings)], view }),
    );
    const residuals = columnOf(contents.cycle.table(), "residual");
    expect(residuals.length).toBeLessThanOrEqual(71);
    expect(residuals.at(-1)).toBeCloseTo(scene.runs[0].solved.trueResidual, 7);
    expect(contents.cycle.figure.frames.at(-1).labels.some(({ text }) => /real part/.test(text))).toBe(
      problem.id === "helmholtz",
    );
  });
});

describe("the levels", () => {
  test("are every second node of the one above", () => {
    const [finer, own] = marksOf(shown([7, 5], { levels: 3 }, { show: "levels", level: 3 }));
    expect([finer.x, finer.y, own.x, own.y]).toEqual([[2, 4, 6, 2, 4, 6], [2, 2, 2, 4, 4, 4], [4], [4]]);
  });

  test("in three dimensions are drawn on a plane that has some", () => {
    expect(shown([5, 5, 5], { levels: 3 }, { show: "levels", level: 3 }).figure.description).toMatch(
      /1 node\. Plane z = 4\./,
    );
  });

  test("are aggregates, of which no two neighbours share a colour", () => {
    const [{ raster, shade }] = marksOf(shown([40, 30], { coarsening: "aggregation" }, { show: "levels" }));
    const { cells } = raster;
    expect(new Set(cells).size).toBe(210);
    const clashes = (at, other) => cells[at] !== cells[other] && shade(cells[at]) === shade(cells[other]);
    expect([...cells.keys()].filter((at) => clashes(at, at + 40) || (at % 40 < 39 && clashes(at, at + 1)))).toEqual([]);
  });

  test("have their sizes without a grid", () => {
    const rows = Array.from({ length: 7 }, (_, i) =>
      Array.from({ length: 7 }, (__, j) => [2, -1][Math.abs(i - j)] ?? 0),
    );
    const content = shown([1], { levels: 2 }, { show: "levels" }, { problem: { id: "matrix", rows } });
    expect([seriesOf(content, "unknowns").y, seriesOf(content, "entries").y]).toEqual([
      [7, 3],
      [19, 7],
    ]);
  });
});

test("it is offered where a run has levels, and shows that run", () => {
  const plain = { solver: { id: "cg" }, preconditioner: { id: "chebyshev" } };
  const settled = (runs) =>
    new TestLab().settle(
      stateOf({ problem: { id: "poisson", grid: [31] }, runs, view: { panels: ["cycle"], run: 0 } }),
    );
  const [without, within] = [settled([plain]), settled([plain, runOf()])];
  expect([cycle.suits(without.scene), cycle.suits(within.scene)]).toEqual([false, true]);
  expect(without.contents.cycle.message).toMatch(/^No run has a cycle/);
  expect(within.contents.cycle.figure.description).toMatch(/^Run 2/);
});
