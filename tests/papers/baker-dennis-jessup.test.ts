// A. H. Baker, J. M. Dennis and E. R. Jessup, An Efficient Block Variant of GMRES: the baselines, on −Δu − D u_x.
import { expect, test } from "vitest";
import { expectNear, fromMatrix, mapEntries, solveOne, stepsOf, systemOf } from "../support/numerics.ts";

const convection = (N, D, criterion) => ({
  problem: { id: "convection-diffusion", grid: [N, N], velocity: [-D, 0] },
  rhs: { id: "ones" },
  stop: { tolerance: 1e-9, maxIterations: 3000, criterion },
});
const gmres = (restart, side) => ({ id: "gmres", restart, side });
const COUNTS = { relative: 0.02 };

test.each([
  [64, 1, 30, 688],
  [40, 1, 30, 272],
  [40, 41, 30, 236],
  [40, 1681, 30, 488],
  [100, 1, 30, 1552],
  [64, 1, 15, 1173],
  [64, 1, undefined, 197],
])("N = %i, D = %i, restart %s: %i steps", (N, D, restart, steps) => {
  expectNear(stepsOf(convection(N, D), gmres(restart)), steps, COUNTS);
});

test("ILU(0) on the left and on the right", () => {
  const ilu = { id: "ilu" };
  expectNear(stepsOf(convection(100, 1, "preconditioned-residual"), gmres(30, "left"), ilu), 160, COUNTS);
  expectNear(stepsOf(convection(100, 1), gmres(30, "right"), ilu), 168, COUNTS);
});

test("the residuals after the first three cycles", () => {
  const { residuals } = solveOne(convection(64, 1), gmres(30));
  expectNear([residuals[30], residuals[60], residuals[90]], [0.3779633, 0.1483103, 0.05969741], { relative: 1e-5 });
});

test("shifted by −0.5, GMRES(30) stalls and full GMRES does not", () => {
  const { A } = systemOf(convection(40, 1));
  const shifted = { ...convection(40, 1), ...fromMatrix(mapEntries(A, (entry, i, j) => entry - (i === j ? 0.5 : 0))) };
  const { status, trueResidual } = solveOne(shifted, gmres(30));
  expect(status).toBe("limit");
  // Only the order of 8e-4 can be repeated: in NumPy, noise of 1e-15 in b gave from 6.2e-4 to 9.4e-4.
  expect(Math.round(Math.log10(trueResidual))).toBe(-3);
  expectNear(stepsOf(shifted, gmres()), 380, COUNTS);
});
