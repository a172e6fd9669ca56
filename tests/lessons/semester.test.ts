// Each demonstration is done as its words say, and must show what they promise.
import { expect, test } from "vitest";
import { isShown } from "../../src/experiment/shown.ts";
import { withChanges } from "../../src/lessons/changes.ts";
import { CHAPTERS } from "../../src/lessons/chapters.ts";
import { courseLesson } from "../../src/lessons/course.ts";
import { allPieces } from "../../src/lessons/markdown.ts";
import { QUANTITIES } from "../../src/lessons/quantities.ts";
import { WEEKS } from "../../src/lessons/semester.ts";
import { runExperiment } from "../support/run.ts";
import { solve } from "./support.ts";

const startOf = (topic) => WEEKS.find((week) => week.topic === topic).demonstration.experiment;

/** Each run's quantity after some changes, for which the screen must have the controls. */
async function seen(topic, changes = {}, quantity = "iterations") {
  const start = startOf(topic);
  for (const path of Object.keys(changes)) expect(isShown(start.view, path), path).toBe(true);
  return (await solve(withChanges(start, changes))).map(QUANTITIES[quantity].of);
}

test("fourteen weeks cover the chapters, and no lesson comes before one that it needs", () => {
  const order = WEEKS.flatMap(({ lessons, homework }) => [...lessons, homework]);
  expect([WEEKS.length, new Set(order).size]).toEqual([14, order.length]);
  expect(new Set(order)).toEqual(new Set(CHAPTERS.flatMap(({ lessons }) => lessons)));
  order.forEach((id, i) => {
    const needed = allPieces(courseLesson(id).needs).flatMap(({ href }) => href?.replace("#lesson=", "") ?? []);
    expect(order.slice(0, i), id).toEqual(expect.arrayContaining(needed));
  });
});

test("splittings", async () => {
  const [jacobi, gaussSeidel, best] = await seen("Splittings", { "runs.2.solver.omega": 1.7 });
  expect(4 * best).toBeLessThan(Math.min(jacobi, gaussSeidel));
  expect((await seen("Splittings", { "runs.2.solver.omega": 1.95 }))[2]).toBeGreaterThan(3 * best);
});

test("Krylov subspaces", () => {
  // Within k − 1 steps of a node lie 2k² − 2k + 1 nodes.
  for (const k of [1, 2, 5]) {
    const { runs } = runExperiment({ ...startOf("Krylov subspaces"), stop: { maxIterations: k } }, { solution: true });
    expect(runs[0].solution.filter(Boolean)).toHaveLength(2 * k * k - 2 * k + 1);
  }
});

test("steepest descent and CG", async () => {
  const [coarse, fine] = [
    await seen("Steepest descent and CG"),
    await seen("Steepest descent and CG", { "problem.grid": [31, 31] }),
  ];
  expect(fine.map((steps, i) => Math.round(steps / coarse[i]))).toEqual([4, 2]);
});

test("CG in floating point", async () => {
  expect(new Set(await seen("CG in floating point")).size).toBe(1);
  const [plain, exact] = await seen("CG in floating point", { "problem.rho": 0.9 });
  expect([plain > 48, exact <= 48]).toEqual([true, true]);
});

test("GMRES", async () => {
  expect((await seen("GMRES", { "problem.name": "tb-35.2" }))[0]).toBeGreaterThan(4 * (await seen("GMRES"))[0]);
});

test("short recurrences", () => {
  const [gmres, ...others] = runExperiment(startOf("Short recurrences")).runs;
  for (const { residuals, work } of others) {
    expect(gmres.residuals.every((least, k) => least <= 1.001 * residuals[k])).toBe(true);
    expect(gmres.work.matvecs / work.matvecs).toBeCloseTo(0.5, 1);
  }
});

test("preconditioning", async () => {
  const tuned = { "runs.2.preconditioner.omega": 1.7 };
  for (const quantity of ["iterations", "kappa"]) {
    const [before, after] = [
      await seen("Preconditioning", {}, quantity),
      await seen("Preconditioning", tuned, quantity),
    ];
    expect(after[2]).toBeLessThan(0.8 * before[2]);
    expect(before[1]).toBeCloseTo(before[0], 6);
  }
});

test("incomplete factorisations", async () => {
  const topic = "Incomplete factorisations";
  expect(2 * (await seen(topic, { "runs.1.preconditioner.level": 4 }))[1]).toBeLessThan((await seen(topic))[1]);
});

test("polynomial preconditioners", async () => {
  const [topic, raised] = ["Polynomial preconditioners", { "runs.1.preconditioner.degree": 10 }];
  const ratio = async (quantity) => (await seen(topic, raised, quantity))[1] / (await seen(topic, {}, quantity))[1];
  expect(Math.max(await ratio("iterations"), await ratio("innerProducts"))).toBeLessThanOrEqual(1 / 3);
  expect(await ratio("products")).toBeGreaterThanOrEqual(1);
});

test("indefinite spectra", () => {
  const start = startOf("Indefinite and complex spectra");
  const statuses = [0, 15].map((k) =>
    runExperiment(withChanges(start, { "problem.wavenumber": k })).runs.map(({ status }) => status),
  );
  expect(statuses).toEqual([
    ["converged", "converged"],
    ["indefinite-matrix", "converged"],
  ]);
});

test("smoothing", () => {
  const { curves, residuals } = runExperiment(startOf("Smoothing, and two grids"), { curves: ["error"] }).runs[0];
  // A smooth error leaves a small residual.
  expect(residuals[10] / curves.error[10]).toBeLessThan(0.1);
  expect(curves.error[20] / curves.error[19]).toBeGreaterThan(0.95);
});

test("multigrid", () => {
  const start = startOf("Multigrid");
  const [coarse, fine] = [15, 255].map((n) =>
    runExperiment(withChanges(start, { "problem.grid": [n, n] })).runs.map(({ iterations }) => iterations),
  );
  expect(fine[0]).toBeGreaterThan(10 * coarse[0]);
  expect(fine[1]).toBeLessThanOrEqual(coarse[1] + 2);
});

test("domain decomposition", async () => {
  const [topic, overlap] = ["Domain decomposition", { "runs.1.preconditioner.overlap": 2 }];
  const both = { ...overlap, "runs.1.preconditioner.coarse": true };
  const [[, plain], [, wider], [, coarse]] = [await seen(topic), await seen(topic, overlap), await seen(topic, both)];
  expect([wider < plain, coarse < wider]).toEqual([true, true]);
  expect((await seen(topic, both, "lowest"))[1]).toBeGreaterThan(2 * (await seen(topic, overlap, "lowest"))[1]);
});

test("saddle points", async () => {
  expect((await seen("Saddle points"))[1]).toBe(3);
  const [alone, helped] = await seen("Saddle points", { "runs.1.preconditioner.schur": "identity" });
  expect(4 * helped).toBeLessThan(alone);
});
