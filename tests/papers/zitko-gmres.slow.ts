// J. Zítko, Using successive approximations for improving the convergence of GMRES method: 100 × 100 unknowns.
import { expect, test } from "vitest";
import { expectNear } from "../support/numerics.ts";
import { JACOBI, LARGE, sor, stepsAfterSweeps, swept } from "./zitko-gmres.ts";

const OMEGAS = [1.8, 1.9, 1.95];

test.each([
  [
    "Jacobi, restart 20, against m",
    [0, 1000, 1500, 2500, 4000].map((m) => swept(m, 20, JACOBI)),
    [1660, 753, 474, 191, 72],
    { relative: 0.02 },
  ],
  [
    "Jacobi, m = 2500, against the restart",
    [10, 60, 100].map((restart) => swept(2500, restart, JACOBI)),
    [577, 95, 71],
    { relative: 0.02 },
  ],
  [
    "SOR, m = 200, against ω",
    OMEGAS.map((omega) => swept(200, 10, sor(omega))),
    [96, 46, 142],
    { relative: 0.02, absolute: 1 },
  ],
  ["SOR, m = 0, against ω", OMEGAS.map((omega) => swept(0, 10, sor(omega))), [700, 564, 346], { relative: 0.03 }],
  [
    "sweeps alone",
    [{ id: "jacobi-iteration" }, ...[1.9, 1.95].map((omega) => ({ id: "sor-iteration", omega }))].map((solver) => ({
      solver,
    })),
    [34277, 829, 333],
    { absolute: 1 },
  ],
])("%s", (_, runs, steps, allowed) => {
  expectNear(stepsAfterSweeps(LARGE, runs), steps, allowed);
});

// Rounding decides these counts. In NumPy, noise of 1e-15 in the start gave from 680 to 906 steps, and from 330 to 399.
test("SOR, m = 200: ω = 1 is slower than ω = 1.5, and that is slower than ω = 1.8", () => {
  const steps = stepsAfterSweeps(
    LARGE,
    [1, 1.5, 1.8].map((omega) => swept(200, 10, sor(omega))),
  );
  expect(steps.toSorted((p, q) => q - p)).toEqual(steps);
});
