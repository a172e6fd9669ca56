import { test } from "vitest";
import { expectNear } from "../support/numerics.ts";
import { airfoil, burgers, explicitSteps, shownOf } from "./geurts.ts";

const COUNT = { relative: 0.02 };

test("plain Jacobi on 32 × 32", () => {
  expectNear(
    [0.1, 0].map((viscosity) => burgers(32, viscosity, "N0").newton),
    [6312, 773],
    COUNT,
  );
});

test("100 × 100 with ν = 0.1", { tags: ["long"] }, () => {
  const runs = ["N0", "N6", "C6"].map((name) => burgers(100, 0.1, name));
  expectNear(
    runs.map((run) => run.newton),
    [52699, 7661, 1686],
    COUNT,
  );
  expectNear(runs[0].work.solves / runs[2].work.solves, 4.5, { relative: 0.05 });
  expectNear(runs[2].middle, 1.1925725, { absolute: 1e-6 });
  // The time steps depend a little on the polynomial. This count is that of Neumann's.
  expectNear(runs[1].iterations, 492, { absolute: 3 });
});

test("100 × 100 with little viscosity, and with none", { tags: ["long"] }, () => {
  const [little, none] = [0.01, 0].map((viscosity) => ["N0", "N3", "C3"].map((name) => burgers(100, viscosity, name)));
  expectNear(
    [...little, ...none].map((run) => run.newton),
    [6862, 1782, 793, 2350, 643, 666],
    COUNT,
  );
  expectNear(none[2].middle, 1.4975576, { absolute: 1e-6 });
  expectNear(none[2].iterations, 158, { absolute: 3 });
});

test("Runge–Kutta on 100 × 100 with ν = 0.1", { tags: ["long"] }, () => {
  expectNear(explicitSteps(0.1), 28568, COUNT);
});

test("the airfoil on 128 × 32", { tags: ["long"] }, () => {
  const runs = [0, 1].map((degree) => airfoil({ rings: 32 }, degree));
  expectNear(
    runs.map((run) => run.iterations),
    [311, 273],
    { absolute: 3 },
  );
  expectNear(shownOf({ rings: 32 }, runs[1].solution).lift, 0.241, { absolute: 5e-4 });
});
