// G. Starke, Field-of-values analysis of preconditioned iterative methods for nonsymmetric elliptic problems.
import { describe, expect, test } from "vitest";
import { estimatedEdges } from "../../src/experiment/running/edges.ts";
import { solveRun } from "../../src/experiment/running/solve-run.ts";
import { readRun } from "../../src/experiment/schema/read.ts";
import { GAINS } from "../../src/numerics/theory/bounds/field-of-values.ts";
import { backends } from "../support/backends.ts";
import {
  diagonal,
  expectNear,
  range,
  solveOne,
  stepsOf,
  systemOf,
  withPreconditioner,
  withSetting,
} from "../support/numerics.ts";
import { denseOf } from "../support/oracle.ts";
import { exact, flow, HB, ML, stepsByWind, weighted, WINDS } from "./starke.ts";

const applied = (problem, M, values) =>
  withPreconditioner({ problem }, M, ({ system, plan }) =>
    system.lend(false, function* (space, A) {
      const z = space.vector();
      yield* plan.bind(space, A)(space.vectorOf({ re: Float64Array.from(values) }), z);
      return space.read(z).re;
    }),
  );

test("the stencil and the load", () => {
  const { A, b } = systemOf(flow(8, 24));
  const row = denseOf(A)[24].map(([re]) => re);
  const convection = [-2, -4, 0, -4, 0, 4, 0, 4, 2];
  const expected = convection.map((entry, k) => (k === 4 ? 8 : -1) / 3 + (24 / 8 / 12) * entry);
  expectNear(
    [16, 17, 18, 23, 24, 25, 30, 31, 32].map((j) => row[j]),
    expected,
    { absolute: 1e-15 },
  );
  const g = [1 / 8, 1 / 16, 0, 0, 0, 0, 0];
  expectNear(
    b.re,
    range(49, (k) => g[k % 7] * g[Math.floor(k / 7)]),
    { absolute: 1e-17 },
  );
});

test.each([
  [ML, 21, 449],
  [HB, 16, 424],
])("%o applied to ones", (M, centre, sum) => {
  const z = applied(
    flow(8, 0).problem,
    M,
    range(49, () => 1),
  );
  expectNear([z[24], z.reduce((p, q) => p + q)], [centre, sum], { absolute: 1e-12 });
});

test("in one dimension the hierarchical basis diagonalises the Laplacian", () => {
  expect(stepsOf({ problem: { id: "poisson", grid: [127] } }, "cg", HB)).toBe(1);
});

test("on a grid that does not halve evenly, the coarse functions are still hats", () => {
  // Five nodes, then those at 2 and 4, then that at 4 alone. The walls are at 0 and 6.
  const hat = [1 / 4, 1 / 2, 3 / 4, 1, 1 / 2];
  const z = applied({ id: "poisson", grid: [5] }, HB, [0, 0, 0, 1, 0]);
  expectNear(
    z,
    hat.map((value) => 4 * value),
    { absolute: 1e-15 },
  );
  const narrow = applied({ id: "poisson", grid: [6] }, HB, [0, 0, 0, 1, 0, 0]);
  expectNear(narrow, [1, 2, 3, 4, 8 / 3, 4 / 3], { absolute: 1e-15 });
});

test.each([
  [ML, 32, 10, 2.1307, 8.3205e-2, 1e-3, 14, 0],
  [ML, 32, 50, 2.2772, 4.2317e-3, 1e-3, 39, 1],
  [ML, 32, 100, 2.3422, 1.0648e-3, 1e-3, 82, 1],
  [ML, 64, 10, 2.1, 8.1525e-2, 1e-3, 15, 0],
  [ML, 64, 50, 2.2454, 4.2363e-3, 1e-3, 42, 1],
  [ML, 64, 100, 2.2508, 1.0645e-3, 1e-3, 81, 1],
  [HB, 32, 10, 0.4133, 9.475e-2, 1e-3, 19, 1],
  [HB, 32, 50, 0.5816, 5.251e-3, 1e-2, 59, 1],
  [HB, 32, 100, 0.7421, 1.332e-3, 1e-2, 129, 2],
])("estimates for %o, 1/h = %i, s = %i", (preconditioner, cells, wind, tau, tauInverse, relative, steps, absolute) => {
  const [history, edges] = withSetting(flow(cells, wind), function* (...system) {
    const run = readRun({ solver: weighted("gmres"), preconditioner });
    const solved = yield* solveRun(...system, run, { isRecorded: true });
    return [solved.history, yield* estimatedEdges(backends.wasm, system[0].catalogue.solvers, solved.recording)];
  });
  expectNear(history.residuals.length - 1, steps, { absolute });
  expectNear([edges.tau, edges.tauInverse], [tau, tauInverse], { relative });
});

test.each([
  [ML, 128, [16, 46, 89], 1],
  [HB, 64, [23, 68, 155], 2],
])("steps for %o, 1/h = %i", (M, cells, steps, absolute) => {
  expectNear(stepsByWind(cells, M), steps, { absolute });
});

test.each([
  [ML, [14, 42, 112]],
  [HB, [20, 69, 190]],
])("FOM(20) with %o", (M, steps) => {
  expectNear(stepsByWind(32, M, weighted("fom")), steps, { absolute: 1, relative: 0.03 });
});

test("BPX takes as many steps just past a power of two as at it", () => {
  const steps = [33, 65].map((cells) => stepsOf(flow(cells, 10), weighted("gmres"), ML));
  expectNear(steps, [14, 15], { absolute: 1 });
});

test("GMRES(1) takes 37 steps", () => {
  expect(stepsOf(flow(32, 10), weighted("gmres", 1), ML)).toBe(37);
});

test.each(["weighted", "right", "left", "split"])(
  "on the side %s, every step of GMRES(1) keeps Starke's promise",
  (side) => {
    const setting = { ...flow(8, 10), stop: { tolerance: 1e-6, criterion: "own-residual" } };
    const M = side === "weighted" ? ML : { id: "ssor" };
    const { residuals, fieldOfValues } = solveOne(setting, { id: "gmres", restart: 1, side }, M, {
      fieldOfValues: true,
    });
    const { exact, estimated } = fieldOfValues;
    const slowest = Math.max(...residuals.slice(1).map((size, k) => size / residuals[k]));
    expect(slowest).toBeLessThanOrEqual(Math.sqrt(1 - GAINS.starke(exact)));
    expect(GAINS.elman(exact)).toBeLessThanOrEqual(GAINS.starke(exact));
    expect(estimated.tau).toBeGreaterThanOrEqual(exact.tau);
    expect(estimated.tauInverse).toBeGreaterThanOrEqual(exact.tauInverse);
  },
);

test("no bound comes from a matrix too large to be held whole", () => {
  const { exact, estimated, notes } = solveOne(flow(64, 10), weighted("gmres"), ML, {
    fieldOfValues: true,
  }).fieldOfValues;
  expect(exact).toBeUndefined();
  expect(notes).toEqual([expect.stringContaining("1,024 unknowns")]);
  expectNear(estimated.tau, 2.1, { relative: 1e-3 });
});

// The values for 1/h = 16 come from dense matrices in NumPy.
describe("FOM with BPX, 1/h = 16 and s = 10", () => {
  const solved = (maxIterations) =>
    solveOne({ ...flow(16, 10), stop: { maxIterations, tolerance: 0 } }, weighted("fom"), ML, {
      fieldOfValues: true,
      curves: ["energy-error"],
    });

  test("its τ, τ̃ and γ̃/γ₁, and the estimates after four and eight steps", () => {
    const [early, late] = [4, 8].map((steps) => solved(steps).fieldOfValues);
    expectNear(Object.values(late.exact.galerkin), [1.52125, 0.0450269, 1.571044], { relative: 1e-4 });
    const estimates = [early, late].flatMap(({ estimated: { galerkin } }) => [galerkin.tau, galerkin.tauInverse]);
    expectNear(estimates, [2.846583, 0.0979744, 2.450266, 0.0790712], { relative: 1e-4 });
  });

  test("(3.7): its error is within 1 + γ̃/γ₁ of the best in the Krylov space", () => {
    const { curves, fieldOfValues } = solved(8);
    const errors = [1, 4, 8].map((step) => curves["energy-error"][step]);
    expectNear(errors, [0.5041332, 0.1361513, 0.00631166], { relative: 1e-6 });
    [0.4688772, 0.121712, 0.00608569].forEach((best, i) =>
      expect(errors[i]).toBeLessThan((1 + fieldOfValues.exact.galerkin.skew) * best),
    );
  });
});

test("for a normal matrix FOM's τ and τ̃ are those of GMRES, and γ̃/γ₁ is the steepest eigenvalue's slope", () => {
  // prettier-ignore
  const problem = diagonal([[-1, 2], [-2, -1], [-4, 0.5]]);
  const { galerkin } = solveOne({ problem }, "fom", undefined, { fieldOfValues: true }).fieldOfValues.exact;
  expectNear(Object.values(galerkin), [1, 1 / 5, 2], { relative: 1e-6 });
});

test("Theorems 5.1 and 5.2: τ with BPX, τ(l + 1)² with the hierarchical basis, and τ̃s² with both, stay clear of zero", () => {
  const expectRising = (list) => expect(list).toEqual(list.toSorted((a, b) => a - b));
  const taus = (M) => [4, 8, 16].map((cells) => exact(cells, 10, M).tau);
  // 2.003 and 0.3659 are those for 1/h = 32, which has l = 4 refinements.
  expect(Math.min(...taus(ML))).toBeGreaterThan(2.003);
  expectRising([...taus(HB), 0.3659].map((tau, i) => tau * (i + 2) ** 2));
  for (const M of [HB, ML]) expectRising(WINDS.map((s) => exact(16, s, M).tauInverse * s ** 2));
});
