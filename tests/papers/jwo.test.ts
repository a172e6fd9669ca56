// Jwo, Lakshmivarahan, Dhall and Lewis: three parallel versions of block cyclic reduction.
import { describe, expect, test } from "vitest";
import { extent, listOf } from "../../src/numerics/linalg/values.ts";
import { fitOf, target, xOf } from "../../src/numerics/preconditioners/cyclic-reduction/fit.ts";
import { finish } from "../../src/numerics/task.ts";
import { eigenvaluesOf, expectNear, solveOne } from "../support/numerics.ts";
import { checkSolves, fitted, once, square } from "./jwo.ts";

describe("the best fit", () => {
  test.each([
    [2, -9.634397, -1.503358, 0.03272],
    [8, -2.758651, -1.974802, 0.017063],
    [32, -2.052086, -1.998461, 0.015218],
    [128, -2.003275, -1.999904, 0.015106],
  ])("with one pole, for N = %i (Table A2)", (N, ...expected) => {
    const { zeros, poles, delta } = finish(fitOf(N, 1));
    expectNear([xOf(N, zeros[0]).re, xOf(N, poles[0]).re, delta], expected, { absolute: 1e-5 });
  });

  test("its error for N = 128", () => {
    const errors = [1, 2, 3, 4, 5, 6].map((t) => finish(fitOf(128, t)).error);
    expectNear(errors[0], 0.0150933, { absolute: 1e-6 });
    expectNear(errors.slice(1, 5), [7.019e-4, 3.111e-5, 1.359e-6, 5.88e-8], { relative: 0.01 });
    expectNear(errors[5], 2.53e-9, { relative: 0.1 });
  });

  test("two poles are real, and with three some zeros or poles are not", () => {
    const [two, three] = [2, 3].map((t) => finish(fitOf(128, t)));
    const found = [two.delta, ...[...two.zeros, ...two.poles].map(({ re }) => re)];
    expectNear(found, [-7.06293e-4, 56.785, 336.84, -2.70746, -9.99357], { relative: 1e-3 });
    const isReal = ({ zeros, poles }) => [...zeros, ...poles].every(({ im }) => im === 0);
    expect([two, three].map(isReal)).toEqual([true, false]);
  });

  test("the function does not overflow (Table A1)", () => {
    const values = [-6, -3].map((x) => target(127, 127 ** 2 * (-2 - x)));
    expectNear(values, [-5.95629e-98, -8.26303e-54], { relative: 1e-5 });
  });
});

test.each([31, 63])("whole solves on a square of side %i", checkSolves);

test.each([
  [{ form: "product" }, 1793, 382],
  [{ form: "fractions" }, 1793, 15],
  [fitted(1), 502, 15],
  [fitted(3), 869, 39],
])("work and depth of %o on 255 lines", (settings, tridiagonalSolves, depth) => {
  const setting = { problem: { id: "poisson", grid: [4, 255] }, stop: { maxIterations: 1 } };
  const { work, figures } = solveOne(setting, { id: "cyclic-reduction-solver", ...settings });
  for (const counts of [work, figures]) expect(counts).toMatchObject({ tridiagonalSolves, depth });
});

test("the plain reduction is sound on a small grid, and has no correct digit on 127 × 127", () => {
  expect(once(15, { form: "plain" }).residual).toBeLessThan(1e-9);
  expect(once(127, { form: "plain" }).residual).toBeGreaterThan(1);
});

test("the preconditioned spectrum on 31 × 31", () => {
  const [one, ...more] = [1, 2, 3].map((t) => eigenvaluesOf(square(31), { id: "cyclic-reduction", ...fitted(t) }));
  expect(one.re).toHaveLength(961);
  expectNear(extent(one.re), [0.877, 1.036], { absolute: 1e-3 });
  expect(extent(one.im)[1]).toBeLessThan(0.01);
  const radii = more.map((values) => Math.max(...listOf(values).map(({ re, im }) => Math.hypot(re - 1, im))));
  expectNear(radii[0], 3.4e-3, { absolute: 1e-4 });
  expectNear(radii[1], 8e-5, { absolute: 1e-5 });
});
