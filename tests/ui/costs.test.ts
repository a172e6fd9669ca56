// Costs on the screen: totals along an axis, and the table's times.
import { expect, test } from "vitest";
import { runsTable } from "../../src/ui/classroom/export/runs-table.ts";
import { costCellsOf } from "../../src/ui/lab/cost-cells.ts";
import { runExperiment } from "../support/run.ts";
import { columnOf, panelOf, seriesOf, stateOf, TestLab } from "./support.ts";

const cg = (preconditioner) => ({ solver: { id: "cg" }, preconditioner });
const problem = { id: "poisson", grid: [32, 32] };
const runs = [cg(), cg({ id: "ic", level: 4 })];

test("against flops with the set-up, a curve is the released one moved by that, after a flat start", () => {
  const [plain, total] = ["flops", "totalFlops"].map((x) =>
    panelOf("convergence", { problem, runs, view: { convergence: { x } } }),
  );
  const { setup, work } = runExperiment({ problem, runs }).runs[1];
  const [before, after] = [plain, total].map((content) => seriesOf(content, /IC/));
  expect(setup.flops).toBeGreaterThan(0);
  expect(before.x.at(-1)).toBe(work.flops);
  expect(after).toEqual({ x: before.x.map((x) => x + setup.flops), y: before.y });
  expect(total.figure.frames[0].marks).toContainEqual(expect.objectContaining({ x: [0, after.x[0]], y: [1, 1] }));
  expect(total.figure.description).toContain("flops, set-up included");
  expect(columnOf(total.table(), "totalFlops").at(-1)).toBe(setup.flops + work.flops);
});

test("plots of flops say what a set-up does not count", () => {
  const view = {
    convergence: { x: "totalFlops" },
    sweep: { measure: "totalFlops" },
    scaling: { measure: "flops", largest: 32 },
    run: 2,
  };
  const experiment = { problem, runs: [...runs, cg({ id: "multigrid" })], view };
  expect(panelOf("convergence", experiment).caption).toBe("Not counted: making run 3's coarse matrices.");
  expect(panelOf("sweep", experiment).caption).toContain("Not counted: making its coarse matrices.");
  expect(panelOf("scaling", experiment).figure.description).toContain("Not counted: making run 3's coarse matrices.");
  expect(panelOf("convergence", { ...experiment, runs }).caption).not.toContain("Not counted");
});

test("the time axis and the table's export agree, and steps are placed by their flops", () => {
  const view = { panels: ["convergence"], convergence: { x: "totalSeconds" }, table: { costs: true } };
  const { scene, contents } = new TestLab().settle(stateOf({ problem, runs, view }));
  const cell = (name) => columnOf(runsTable(scene), name)[1];
  const [{ x }, flops] = [seriesOf(contents.convergence, /IC/), scene.runs[1].history.work.flops];
  const before = cell("setupSeconds") + cell("prepareSeconds");
  expect(Math.min(before, cell("seconds"))).toBeGreaterThan(0);
  expect(x.at(-1) / 1000).toBeCloseTo(cell("totalSeconds"), 12);
  expect((x[4] / 1000 - before) / cell("seconds")).toBeCloseTo(flops[4] / cell("flops"), 9);
  expect(cell("fill")).toBeCloseTo(3.2, 2);
});

test("nothing is timed again unless times are shown, and a first try is not quoted", () => {
  const lab = new TestLab();
  expect(lab.settle(stateOf({ problem, runs })).scene.runs[1].times).toBeUndefined();
  const shown = stateOf({ problem, runs, view: { table: { costs: true } } });
  expect(costCellsOf(lab.look(shown).scene.runs[1]).slice(0, 3)).toEqual(["…", "…", "3.2"]);
  expect([...lab.jobs].map(({ kind }) => kind)).toEqual(["retimed", "retimed"]);
  expect(costCellsOf(lab.settle(shown).scene.runs[1])[0]).toMatch(/^[\d.]+ m?s$/);
});

test("a polynomial has the fill of its base, and alone it has none", () => {
  const base = { id: "ic", level: 1 };
  const { scene } = new TestLab().settle(
    stateOf({ problem, runs: [cg({ id: "chebyshev", base }), cg({ id: "chebyshev" })] }),
  );
  expect(scene.runs.map((run) => costCellsOf(run)[2])).toEqual(["1.39", "–"]);
});

test.each([
  ["totalFlops", 1],
  ["totalSeconds", 1000],
])("a sweep over the level plots %s", (measure, unit) => {
  const x = { path: "preconditioner.level", from: 0, to: 2 };
  const content = panelOf("sweep", { problem, runs: [runs[1]], view: { sweep: { measure, x } } });
  const column = (name) => columnOf(content.table(), name);
  expect(seriesOf(content, /set-up included/).y).toEqual(column(measure).map((each) => unit * each));
  expect(column("totalFlops")).toEqual(column("flops").map((each, i) => each + column("setupFlops")[i]));
  expect(column("fill").map((fill) => Math.round(4992 * fill))).toEqual([4992, 6914, 8774]);
});
