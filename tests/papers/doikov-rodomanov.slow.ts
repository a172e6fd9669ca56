// Doikov and Rodomanov, Polynomial preconditioning for gradient methods: the rows with the longest runs.
import { expect, test } from "vitest";
import { expectNear } from "../support/numerics.ts";
import { adaptive, GM, on, stepsWith } from "./doikov-rodomanov.ts";

test("a tenfold gap costs plain GM ten times the steps, and P₁ and P₂ next to nothing", () => {
  expectNear(stepsWith(on("huber", { first: 1e4 }), adaptive(GM)), [58471, 812, 125], { relative: 0.05 });
});

test("the Krylov preconditioner of degree 0 is steepest descent", () => {
  const [steps] = stepsWith(on("huber"), GM, "krylov", [0]);
  expect(steps).toBeGreaterThanOrEqual(1060);
  expect(steps).toBeLessThanOrEqual(2182);
});
