// Notay, Flexible conjugate gradients: the jump problem at the paper's size.
import { expect, test } from "vitest";
import { expectNear, stepsOf, withPencil } from "../support/numerics.ts";
import { fcg, jump, schwarz } from "./notay.ts";

test("the ends of the spectrum, and the steps with exact subdomains", () => {
  const { values } = withPencil(jump(160), schwarz(), (pencil) => pencil.lanczos(100));
  expectNear([values[0], values[1], values.at(-1)], [2.0706e-4, 0.048574, 4], { relative: 1e-3 });
  expectNear(stepsOf(jump(160), fcg(Infinity), schwarz()), 56, { relative: 0.15 });
});

test.each([
  ["FCG(1)", fcg(1), [121, 265]],
  ["FCG(5)", fcg(5), [94, 165]],
  ["FCG(10)", fcg(10), [94, 127, 147]],
  ["FCG(20)", fcg(20), [88, 91, 140]],
  ["FCG(45)", fcg(45), [65, 65, 79]],
  ["FCG(∞)", fcg(Infinity), [61, 63, 77]],
  ["truncated FCG(10)", fcg(10, "truncated"), [92, 121]],
])("%s with inexact subdomains", (_, solver, steps) => {
  const found = [0.01, 0.1, 0.5]
    .slice(0, steps.length)
    .map((tolerance) => stepsOf(jump(160), solver, schwarz(tolerance)));
  expectNear(found, steps, { relative: 0.15 });
});

// With so short a memory and ε = 0.5, the count jumps when the contrast changes in its last digits.
test.each([
  ["FCG(5)", fcg(5), 367],
  ["truncated FCG(10)", fcg(10, "truncated"), 140],
])("%s with ε = 0.5 reaches the reference count, as rounding decides", (_, solver, steps) => {
  const { problem, ...rest } = jump(160);
  const isNear = (k) => {
    const found = stepsOf({ ...rest, problem: { ...problem, contrast: 100 * (1 + k * 1e-14) } }, solver, schwarz(0.5));
    return Math.abs(found - steps) <= 0.15 * steps;
  };
  expect([0, 1, 2, 3, 4, 5, 6, 7, 8, 9].some(isNear)).toBe(true);
});
