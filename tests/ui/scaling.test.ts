import { describe, expect, test } from "vitest";
import { gridsAround, slopeOf } from "../../src/experiment/sweeps/scaling.ts";
import { columnOf, panelOf, seriesOf, stateOf, TestLab } from "./support.ts";

const cg = (preconditioner) => ({ solver: { id: "cg" }, preconditioner });
const poisson = (grid, runs, scaling, more) => ({
  problem: { id: "poisson", grid },
  runs,
  view: { panels: ["scaling"], scaling },
  ...more,
});
const slopesOf = ({ figure }) => [...figure.description.matchAll(/slope (\d\.\d+)/g)].map(([, slope]) => Number(slope));

test("the grids halve and double the experiment's own, in its shape", () => {
  expect(gridsAround([31, 31]).map(([first]) => first)).toEqual([7, 15, 31, 63, 127, 255]);
  expect(gridsAround([40, 30], 200).join(" ")).toBe("10,8 20,15 40,30 80,60 160,120");
  expect(gridsAround([10, 10, 10], 1e6).at(-1)).toEqual([80, 80, 80]);
  expect(gridsAround([1], 1)).toEqual([[1], [3]]);
});

test("a slope is the power of the last four points that have a height", () => {
  const x = [1, 2, 4, 8, 16, 32];
  expect(slopeOf(x, [1000, 3 * 2 ** 1.5, 24, NaN, 192, 3 * 32 ** 1.5], 4)).toBeCloseTo(1.5, 12);
  expect(slopeOf(x, [1, NaN], 4)).toBeUndefined();
});

describe("CG on Poisson", () => {
  test("takes N steps in one dimension, where it meets every eigenvalue", () => {
    const content = panelOf("scaling", poisson([100], [cg()], { largest: 200 }));
    expect(seriesOf(content, /CG/)).toEqual({ x: [12, 25, 50, 100, 200], y: [12, 25, 50, 100, 200] });
    expect(slopesOf(content)).toEqual([1]);
    expect(content.caption).toContain("Slope against N");
  });

  test("takes flops like n², n^(3/2) and n^(4/3) in one, two and three", () => {
    for (const [grid, largest] of [
      [[100], 400],
      [[31, 31], 127],
      [[10, 10, 10], 40],
    ]) {
      const [slope] = slopesOf(panelOf("scaling", poisson(grid, [cg()], { measure: "flops", largest })));
      expect(Math.abs(slope - 1 - 1 / grid.length)).toBeLessThan(0.05);
    }
  });

  test("needs twice the steps on each grid with a polynomial, and four with it as a smoother", () => {
    const smoother = { id: "chebyshev", degree: 2, base: { id: "jacobi" } };
    const runs = [cg({ id: "chebyshev", degree: 2, interval: "exact" }), cg({ id: "multigrid", smoother })];
    const content = panelOf("scaling", poisson([31, 31], runs));
    expect(seriesOf(content, /^CG · Chebyshev/).y.slice(2)).toEqual([47, 93, 182, 354]);
    expect(seriesOf(content, /Multigrid/).y.slice(2)).toEqual([4, 4, 4, 4]);
    expect(slopesOf(content)).toEqual([0.96, 0]); // log(354/47) / log(255/31)
  });
});

test("flops and seconds include the set-up", () => {
  const runs = [cg({ id: "chebyshev", interval: "lanczos" })];
  for (const [measure, ...setup] of [
    ["flops", "setupFlops"],
    ["seconds", "setupSeconds", "prepareSeconds"],
  ]) {
    const content = panelOf("scaling", poisson([15, 15], runs, { measure, largest: 31 }));
    const [solve, ...parts] = [measure, ...setup].map((name) => columnOf(content.table(), name));
    const before = solve.map((_, i) => parts.reduce((sum, part) => sum + part[i], 0));
    expect(Math.min(...before)).toBeGreaterThan(0);
    expect(seriesOf(content, /CG/)).toEqual({ x: [49, 225, 961], y: solve.map((each, i) => each + before[i]) });
  }
});

test("a grid on which a run is cut off is marked, and is in no fit", () => {
  const content = panelOf("scaling", poisson([100], [cg()], { largest: 200 }, { stop: { maxIterations: 60 } }));
  expect(seriesOf(content, /CG/).y).toEqual([12, 25, 50, NaN, NaN]);
  expect(seriesOf(content, "did not converge").x).toEqual([100, 200]);
  expect(slopesOf(content)).toEqual([1]);
  expect(content.caption).toContain("Most steps (60) cuts off run 1.");
});

test("Helmholtz keeps k, or kh", () => {
  const tableWith = (hold) =>
    panelOf("scaling", {
      problem: { id: "helmholtz", grid: [15, 15], wavenumber: 8, walls: "absorbing" },
      runs: [{ solver: { id: "gmres" }, preconditioner: { id: "shifted-laplacian" } }],
      view: { scaling: { largest: 31, hold } },
    }).table();
  const [same, held] = [tableWith("equation"), tableWith("resolution")];
  expect(columnOf(held, "problem.wavenumber")).toEqual([4, 8, 16]);
  const signs = columnOf(held, "iterations").map((steps, i) => Math.sign(steps - columnOf(same, "iterations")[i]));
  expect(signs).toEqual([-1, 0, 1]);
});

test("Stokes flow is refined by its cells", () => {
  const contentBy = (measure) =>
    panelOf("scaling", {
      problem: { id: "stokes", pinned: false },
      rhs: { id: "supplied" },
      stop: { tolerance: 1e-8 },
      runs: [{ solver: { id: "minres" }, preconditioner: { id: "block", schur: "identity" } }],
      view: { scaling: { largest: 32, measure } },
    });
  const content = contentBy("iterations");
  expect(seriesOf(content, /Block/)).toEqual({ x: [8, 16, 32], y: [17, 21, 23] });
  expect(columnOf(content.table(), "problem.cells")).toEqual([8, 16, 32]);
  expect(seriesOf(contentBy("flops"), /Block/).x).toEqual([8, 16, 32].map((N) => 3 * N * N - 2 * N));
});

test("it says what does not follow the grid", () => {
  const manual = panelOf(
    "scaling",
    poisson([20], [cg(), cg({ id: "chebyshev", interval: [0.2, 4] })], { largest: 40 }),
  );
  expect(manual.caption).toContain("The manual interval of run 2 is not refitted.");
  const typed = poisson([2], [cg()], {}, { rhs: { id: "values", values: [1, 2] } });
  expect(panelOf("scaling", typed).message).toMatch(/^The right side b is given entry by entry/);
  const gridless = { problem: { id: "diagonal", eigenvalues: [1, 2] }, runs: [cg()] };
  expect(panelOf("scaling", gridless).message).toMatch(/no Grid setting/);
});

test("points come smallest first, the page does not wait for them, and a change redoes one run", () => {
  const lab = new TestLab();
  const stateWith = (degree) => stateOf(poisson([50], [cg(), cg({ id: "chebyshev", degree })], { largest: 50 }));
  lab.settle(stateWith(2));
  const state = stateWith(3);
  const asked = () => [...lab.jobs].map(({ input }) => [input.run.preconditioner.degree, ...input.source.problem.grid]);
  while (lab.derive(state).isWaiting) lab.work("design", "solve", "image");
  for (const size of [12, 25, 50]) {
    const { isBusy, contents } = lab.look(state);
    expect([isBusy, asked()]).toEqual([true, [[3, size]]]);
    expect(contents.scaling.caption).toContain(`Solving on ${size},`);
    expect(seriesOf(contents.scaling, /No preconditioner/).y).toEqual([12, 25, 50]);
    lab.work();
  }
  expect(lab.look(state).isBusy).toBe(false);
});

test("a sweep of a block preconditioner opens on the cells, since the order of its first block is no choice", () => {
  const { table } = panelOf("sweep", {
    problem: { id: "stokes", cells: 4 },
    stop: { maxIterations: 1 },
    runs: [{ solver: { id: "minres" }, preconditioner: { id: "block", schur: "identity" } }],
  });
  expect(columnOf(table(), "problem.cells")).toContain(2);
});
