// Notay, Flexible conjugate gradients.
import { describe, expect, test } from "vitest";
import { bounds } from "../../src/experiment/registries/bounds.ts";
import { lanczosEstimate } from "../../src/numerics/core/spectra/estimates.ts";
import { submatrix } from "../../src/numerics/linalg/sparse/submatrix.ts";
import { finish } from "../../src/numerics/task.ts";
import {
  range,
  eigenvaluesOf,
  expectNear,
  fromMatrix,
  solveOne,
  stepsOf,
  systemOf,
  withPreconditioner,
} from "../support/numerics.ts";
import { byComponents, CASES, cube, EPSILONS, fcg, jump, schwarz } from "./notay.ts";

const onOnes = CASES.map((setting) => ({ ...setting, rhs: { id: "ones" } }));
const SOLVERS = [fcg(1), fcg(1), fcg(Infinity)];
const ONE = { absolute: 1 };
const boundOf = (id, eigenvalues, inexactness) =>
  bounds.find(id).curve({ eigenvalues, figures: { inexactness }, tolerance: 1e-6 });

test.each([
  [0, "flexible-estimate", [17, 18, 19, 21, 23, 29]],
  [1, "flexible-estimate", [52, 57, 60, 67, 73, 89]],
  [2, "flexible-outlier", [35, 38, 39, 45, 48, 59]],
])("the estimates for case %i", (i, id, steps) => {
  const eigenvalues = eigenvaluesOf(CASES[i]);
  expect(EPSILONS.map((epsilon) => boundOf(id, eigenvalues, epsilon).steps)).toEqual(steps);
});

test("the bound on one step, for κ = 9", () => {
  const factors = [0, 0.1, 0.5].map((epsilon) => boundOf("flexible-step", { re: Float64Array.of(1, 9) }, epsilon)(1));
  expectNear(factors, [0.8, 0.837781, 0.963789], { absolute: 1e-6 });
});

test("with an exact preconditioner, and with the inner diagonal alone", () => {
  expectNear(
    onOnes.map((setting) => stepsOf(setting, fcg(1))),
    [15, 49, 31],
    ONE,
  );
  expectNear(
    onOnes.map((setting) => stepsOf(setting, fcg(1), { id: "rough-identity", tolerance: 1 })),
    [49, 155, 99],
    ONE,
  );
});

test.each([
  [0, [15, 16, 17, 19, 22, 28], 1],
  [1, [50, 55, 59, 70, 82, 117], 2],
  [2, [31, 32, 33, 36, 40, 49], 1],
])("noise in case %i", (i, steps, absolute) => {
  expectNear(
    EPSILONS.map((size) => stepsOf(CASES[i], SOLVERS[i], { id: "noise", size })),
    steps,
    { absolute },
  );
});

test.each([
  [0, [15, 16, 17, 19, 20, 24], [117, 64, 66, 56, 51, 47]],
  [1, [50, 54, 56, 64, 75, 71], [396, 216, 222, 191, 153, 141]],
  [2, [31, 33, 33, 40, 40, 42], [246, 132, 130, 119, 87, 83]],
])("an inner CG in case %i", (i, outer, inner) => {
  const runs = EPSILONS.map((tolerance) => solveOne(onOnes[i], SOLVERS[i], { id: "rough-identity", tolerance }));
  expectNear(
    runs.map((run) => run.iterations),
    outer,
    ONE,
  );
  expectNear(
    runs.map((run) => run.inner[0].iterations),
    inner,
    { absolute: 3 },
  );
});

test("textbook CG does not bear noise of a half", () => {
  expect(solveOne(CASES[1], "cg", { id: "noise", size: 0.5 }).status).not.toBe("converged");
});

test("with exact subdomains every form is CG, but for a pure restart", () => {
  const steps = ["cg", fcg(1), fcg(10), fcg(Infinity), fcg(10, "restarted")].map((solver) =>
    stepsOf(jump(32), solver, schwarz()),
  );
  expectNear(steps, [27, 27, 27, 27, 57], { absolute: 2 });
});

test.each([
  ["CG", { id: "cg" }, [45, 65, 207]],
  ["FCG(1)", fcg(1), [54, 73]],
  ["FCG(5)", fcg(5), [45, 78, 112]],
  ["FCG(10)", fcg(10), [32, 47, 53]],
  ["FCG(20)", fcg(20), [30, 33, 37]],
  ["FCG(∞)", fcg(Infinity), [29, 31, 34]],
  ["truncated FCG(10)", fcg(10, "truncated"), [41, 44, 50]],
])("%s with inexact subdomains", (_, solver, steps) => {
  [0.01, 0.1, 0.5]
    .slice(0, steps.length)
    .forEach((tolerance, i) =>
      expectNear(
        stepsOf(jump(32), solver, schwarz(tolerance)),
        steps[i],
        steps[i] < 100 ? { absolute: 2 } : { relative: 0.15 },
      ),
    );
});

// Here the last digits of the contrast move a single count by a third, so it is the median that has a value.
test("FCG(1) with subdomains solved to 0.5", () => {
  const { problem, ...rest } = jump(32);
  const counts = range(41, (k) =>
    stepsOf({ ...rest, problem: { ...problem, contrast: 100 * (1 + k * 1e-14) } }, fcg(1), schwarz(0.5)),
  );
  expectNear(counts.toSorted((p, q) => p - q)[20], 337, { relative: 0.15 });
});

describe("the elastic cube, preconditioned by components", () => {
  const stepsWith = (solver) => EPSILONS.map((tolerance) => stepsOf(cube(), solver, byComponents(tolerance)));

  test("textbook CG suffers from rough inner solves", () => {
    const steps = stepsWith("cg");
    expectNear(steps.slice(0, 5), [16, 18, 19, 24, 34], { absolute: 2 });
    expect(steps[5]).toBeGreaterThan(60);
  });

  test.each([
    [1, [16, 17, 17, 19, 22, 27]],
    [15, [16, 16, 16, 18, 20, 22]],
  ])("FCG(%d) does not", (directions, steps) => expectNear(stepsWith(fcg(directions)), steps, { absolute: 2 }));

  test("with exact blocks the spectrum is about [0.378, 2.07]", () => {
    const { values } = withPreconditioner(cube(), { id: "components" }, (M) => lanczosEstimate(M, 100));
    expectNear([values[0], values.at(-1)], [0.378, 2.07], { relative: 0.005 });
  });

  test("the components are found again after a reordering, and node by node", () => {
    const { A } = systemOf(cube(5));
    const byNodes = finish(submatrix(A, Int32Array.from(range(192, (i) => 64 * (i % 3) + Math.floor(i / 3)))));
    const shuffled = { problem: { id: "elasticity", cells: 5, ordering: "shuffled" } };
    const { re } = eigenvaluesOf(cube(5), { id: "components" });
    expectNear(eigenvaluesOf(shuffled, { id: "components" }).re, re, { absolute: 1e-12 });
    expectNear(eigenvaluesOf(fromMatrix(byNodes), { id: "components", numbering: "nodes" }).re, re, {
      absolute: 1e-12,
    });
  });
});
