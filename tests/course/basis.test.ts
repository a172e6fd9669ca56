// Arnoldi and Lanczos, and CG in floating point.
import { describe, expect, test } from "vitest";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { finish } from "../../src/numerics/task.ts";
import { testHandlers } from "../support/handlers.ts";
import { cg, expectSteps, expectValues, gmres, minres, solved } from "./support.ts";

const handlers = testHandlers();

function job(kind, problem, solver, { rhs = "supplied", tolerance = 1e-8 } = {}) {
  const experiment = readExperiment({ version: 1, problem, rhs: { id: rhs }, stop: { tolerance }, runs: [{ solver }] });
  const source = { problem: experiment.problem, rhs: experiment.rhs, x0: experiment.x0, files: {} };
  return finish(handlers[kind]({ source, stop: experiment.stop, run: experiment.runs[0], curves: [] }, () => {}));
}

describe("a point source on a plate", () => {
  const [plate, point] = [{ id: "poisson", grid: [15, 15] }, { rhs: "point" }];

  test("the powers turn ever less, and are a poor basis", () => {
    const { angles, conditions } = job("powers", plate, gmres, point);
    expectValues(
      [0, 1, 4, 9].map((k) => angles[k]),
      [26.5651, 15.5858, 6.61485, 3.03694],
    );
    for (const [k, expected] of [
      [5, 440],
      [10, 2.2e6],
      [15, 2.0e10],
    ])
      expect(Math.abs(conditions[k] / expected - 1)).toBeLessThan(0.03);
  });

  test("Arnoldi's H is tridiagonal", () => {
    const [{ H }] = job("basis", plate, gmres, point).cycles;
    expectValues(
      H.slice(0, 3).flatMap(({ entries }) => [...entries.re]),
      [4, 2, 2, 4, 2.23607, 0, 2.23607, 4, 1.94936],
    );
  });

  test.each([cg, minres])("and Lanczos finds the same in $id", (solver) => {
    const [{ H }] = job("basis", plate, solver, point).cycles;
    expect(H.slice(0, 3).map(({ top }) => top)).toEqual([0, 0, 1]);
    expectValues(
      H.slice(0, 3).flatMap(({ entries }) => [...entries.re]),
      [4, 2, 2, 4, 2.23607, 2.23607, 4, 1.94936],
    );
  });

  // The source excites 33 distinct eigenvalues, so no Krylov subspace of it has more dimensions than that.
  test("GMRES picks the best x", () => {
    const result = solved(plate, gmres, undefined, point);
    expectValues(result.residuals.slice(1), [0.447214, 0.286299, 0.210745]);
    expectSteps(result, 29);
  });
});

describe("Gram–Schmidt on a disc of eigenvalues", () => {
  const lossesOf = (orthogonalisation) =>
    job("basis", { id: "gallery", name: "tb-35.1" }, { id: "gmres", orthogonalisation }, { tolerance: 1e-14 }).cycles[0]
      .losses;

  test.each([
    [5, 2e-13],
    [10, 2e-10],
    [20, 4e-4],
  ])("modified: at step %i the loss is near %d", (step, expected) => {
    expect(Math.abs(Math.log10(lossesOf("modified")[step - 1] / expected))).toBeLessThan(1);
  });

  test("twice: it stays at rounding", () => {
    const losses = lossesOf("twice");
    expect(losses.length).toBeGreaterThan(20);
    expect(losses.at(-1)).toBeLessThan(1e-14);
  });
});

describe("CG on Strakoš's matrix", () => {
  const strakos = { id: "gallery", name: "strakos" };
  const careful = { id: "cg", reorthogonalise: true };
  function copiesOfTop(solver) {
    const { recording } = job("solve", strakos, solver);
    return finish(handlers.ritz({ recording })).map(({ re }) => re.filter((x) => Math.abs(x - 100) < 1e-3).length);
  }
  const expectNear = (step, expected) => expect(Math.abs(step - expected), `step ${step}`).toBeLessThanOrEqual(2);

  test("it finds 100, loses orthogonality, and finds 100 twice more", () => {
    const [copies, [{ losses }]] = [copiesOfTop(cg), job("basis", strakos, cg).cycles];
    expect(copies.indexOf(1)).toBe(8);
    expectNear(1 + losses.findIndex((loss) => loss > 1e-8), 15);
    expectNear(1 + losses.findIndex((loss) => loss > 0.1), 19);
    expectNear(copies.indexOf(2), 22);
    expectNear(copies.indexOf(3), 34);
    expectSteps(solved(strakos, cg), 65, true);
  });

  test("reorthogonalised, it has no ghost", () => {
    expect(Math.max(...copiesOfTop(careful))).toBe(1);
    expect(job("basis", strakos, careful).cycles[0].losses.at(-1)).toBeLessThan(1e-14);
    expectSteps(solved(strakos, careful), 35);
  });
});
