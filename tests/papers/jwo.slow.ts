// Jwo, Lakshmivarahan, Dhall and Lewis, on their finer grids and beyond.
import { expect, test } from "vitest";
import { fitOf, target, valueOfFit } from "../../src/numerics/preconditioners/cyclic-reduction/fit.ts";
import { finish } from "../../src/numerics/task.ts";
import { expectNear, range, solveOne } from "../support/numerics.ts";
import { checkSolves, once } from "./jwo.ts";

test.each([127, 255])("whole solves on a square of side %i", checkSolves);

test("the plain reduction has no correct digit on 255 × 255", () => {
  expect(once(255, { form: "plain" }).residual).toBeGreaterThan(1);
});

test("every fit that the lab can ask for is a best one: its error alternates 2t + 2 times at its largest size", () => {
  for (const N of range(10, (r) => 2 ** (r + 1))) {
    for (const t of range(Math.min(6, N - 1), (i) => i + 1)) {
      const fit = finish(fitOf(N, t));
      const errors = fit.peaks.map((s) => (target(N, s) - valueOfFit(fit, s)) / fit.error);
      const alternating = range(2 * t + 2, (i) => Math.sign(errors[0]) * (-1) ** i);
      expectNear(errors, alternating, { absolute: 0.01 });
    }
  }
});

test("the product of 1024 solves does not overflow", () => {
  const setting = { problem: { id: "poisson", grid: [511, 2047] }, rhs: { id: "ones" } };
  expect(solveOne(setting, { id: "cyclic-reduction-solver", form: "product" })).toMatchObject({
    status: "converged",
    iterations: 1,
  });
});
