// What holds for every panel, on every kind of problem.
import { describe, expect, test } from "vitest";
import { problems } from "../../src/experiment/registries/problems.ts";
import { memoised } from "../../src/ui/memo.ts";
import { PANELS } from "../../src/ui/panels/registry.ts";
import { SIZE, stateOf, TestLab } from "./support.ts";

const run = (solver, preconditioner) => ({ solver: { id: solver }, preconditioner });
const asOpened = (problem) => {
  const { runs, rhs, x0, stop } = problems.of(problem).opening;
  return { problem, runs, rhs, x0, stop: { ...stop, maxIterations: 12 } };
};

const EXPERIMENTS = {
  definite: { problem: { id: "poisson", grid: [6, 5] }, runs: [run("cg"), run("cg", { id: "chebyshev", degree: 3 })] },
  indefinite: { problem: { id: "helmholtz", grid: [6, 5], wavenumber: 9 }, runs: [run("minres")] },
  nonsymmetric: {
    problem: { id: "convection-diffusion", grid: [6, 5], velocity: [30, 10] },
    runs: [{ solver: { id: "gmres", restart: 2 }, preconditioner: { id: "ilu" } }],
  },
  complex: {
    problem: { id: "helmholtz", grid: [5, 4], wavenumber: 6, walls: "absorbing" },
    runs: [run("gmres", { id: "gmres-polynomial", degree: 3 })],
  },
  "2 × 2": {
    problem: {
      id: "matrix",
      rows: [
        [3, 2],
        [2, 6],
      ],
    },
    runs: [run("steepest-descent")],
  },
  "1 × 1": { problem: { id: "diagonal", eigenvalues: [2] }, runs: [run("cg")] },
  singular: { problem: { id: "diagonal", eigenvalues: [0, 1, 2] }, runs: [run("cg")] },
  "solved from the start": { problem: { id: "poisson", grid: [5] }, rhs: { id: "zero" }, runs: [run("cg")] },
  refused: {
    problem: {
      id: "matrix",
      rows: [
        [0, 1],
        [1, 0],
      ],
    },
    runs: [run("gmres", { id: "jacobi" })],
  },
  "cyclic reduction": {
    problem: { id: "poisson", grid: [7, 7] },
    runs: [run("cg", { id: "cyclic-reduction", form: "rational", poles: 2 })],
  },
  multigrid: { problem: { id: "poisson", grid: [9, 7] }, runs: [run("cg", { id: "multigrid" })] },
  "least-squares": asOpened({ id: "levelling", stations: 4 }),
  deblurring: asOpened({ id: "blur", size: 12 }),
  "fixed-point": asOpened({ id: "bratu", points: 7 }),
  minimisation: asOpened({ id: "quadratic", size: 6 }),
  "time-stepping": asOpened({ id: "heat", points: 7 }),
  "steady-flow": asOpened({ id: "airfoil", rings: 2 }),
};

const lab = new TestLab();
const contentsOf = memoised(
  (experiment) => lab.settle(stateOf({ ...experiment, view: { panels: Object.keys(PANELS) } })).contents,
);

function expectSound({ size, frames, description }) {
  expect([size, frames.length > 0, description.length > 0]).toEqual([SIZE, true, true]);
  for (const { box, x, y, marks, labels, handles } of frames) {
    expect(box.left >= 0 && box.left < box.right && box.right <= size.width).toBe(true);
    expect(box.top >= 0 && box.top < box.bottom && box.bottom <= size.height).toBe(true);
    for (const { range } of [x, y])
      expect(range.every(Number.isFinite) && range[0] < range[1], String(range)).toBe(true);
    for (const each of [...labels, ...handles]) expect(each.x + each.y, each.text ?? each.name).not.toBeNaN();
    for (const { text } of labels) expect(text).not.toMatch(/NaN|undefined/);
    for (const mark of marks.filter(({ kind }) => kind !== "picture")) expect(mark.x.length).toBe(mark.y.length);
  }
  const isInView = ({ x, y }, mark) =>
    mark.kind === "picture" || Array.from(mark.x).some((at, i) => x.contains(at) && y.contains(mark.y[i]));
  expect(frames.some((frame) => frame.marks.some((mark) => isInView(frame, mark)))).toBe(true);
}

describe.each(Object.entries(EXPERIMENTS))("%s", (_, experiment) => {
  test.each(Object.keys(PANELS))("%s has a figure with its data, or a reason", async (id) => {
    const { figure, message, caption, table, isGhost } = contentsOf(experiment)[id];
    expect(isGhost).toBeUndefined();
    expect([message, caption, figure?.description].join(" ")).not.toMatch(/NaN|undefined|This panel failed/);
    if (!figure) return expect(message).toMatch(/\S\.$/);
    expectSound(figure);
    const [names, ...rows] = await table(lab.fetch);
    expect(new Set(rows.map((row) => row.length))).toEqual(new Set([names.length]));
  });
});

test("those experiments have every kind of problem, and give every panel a figure", () => {
  const kindsOf = (descriptors) => new Set(descriptors.map(({ kind = "system" }) => kind));
  expect(kindsOf(Object.values(EXPERIMENTS).map(({ problem }) => problems.of(problem)))).toEqual(kindsOf(problems.all));
  const isNeverDrawn = (id) => Object.values(EXPERIMENTS).every((experiment) => !contentsOf(experiment)[id].figure);
  expect(Object.keys(PANELS).filter(isNeverDrawn)).toEqual([]);
});
