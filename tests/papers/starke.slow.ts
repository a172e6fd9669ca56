import { expect, test } from "vitest";
import { GAINS, stepsPromised } from "../../src/numerics/theory/bounds/field-of-values.ts";
import { expectNear, stepsOf } from "../support/numerics.ts";
import { exact, flow, HB, ML, stepsByWind, weighted } from "./starke.ts";

test.each([
  [ML, 256, [16, 48, 93], 2],
  [HB, 128, [27, 76, 179], 3],
  [HB, 256, [30, 83, 211], 3],
])("steps for %o, 1/h = %i", (M, cells, steps, absolute) => {
  expectNear(stepsByWind(cells, M), steps, { absolute });
});

test.each([
  [ML, 10, 2.003, 6.433e-2, [134, 374]],
  [ML, 50, 2.003, 3.868e-3, undefined],
  [ML, 100, 2.003, 9.809e-4, [9366, 13562]],
  [HB, 10, 0.3659, 8.818e-2, undefined],
  [HB, 50, 0.3659, 5.025e-3, undefined],
  [HB, 100, 0.3659, 1.272e-3, undefined],
])("exact τ and τ̃ for %o, s = %i", (M, wind, tau, tauInverse, promised) => {
  const edges = exact(32, wind, M);
  expectNear([edges.tau, edges.tauInverse], [tau, tauInverse], { relative: 1e-3 });
  const steps = [GAINS.starke, GAINS.elman].map((gainOf) => stepsPromised(gainOf(edges), 1e-4));
  if (promised) expectNear(steps, promised, { relative: 1e-3 });
});

test("without a preconditioner, and with GMRES(1) in a strong wind", () => {
  expect([32, 64, 128].map((cells) => stepsOf(flow(cells, 10), weighted("gmres")))).toEqual([86, 171, 256]);
  expect(stepsOf(flow(32, 100), weighted("gmres", 1), ML)).toBe(3112);
});

test.each([
  [10, [1.554, 0.04381]],
  [50, [-5.436, -0.0176]],
])("FOM's exact τ and τ̃ with BPX, s = %i", (wind, expected) => {
  const { tau, tauInverse } = exact(32, wind, ML, true).galerkin;
  expectNear([tau, tauInverse], expected, { relative: 5e-3 });
});
