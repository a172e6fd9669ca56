// A. H. Baker, J. M. Dennis and E. R. Jessup, An Efficient Block Variant of GMRES: the larger grids, and the stall.
import { test } from "vitest";
import { expectNear, solveOne, stepsOf } from "../support/numerics.ts";
import { augmented, block, convection, COUNTS, gmres, lgmres } from "./baker-dennis-jessup.ts";

test.each([
  [64, undefined, [688, 425, 358, 353, 331]],
  [100, undefined, [1552, 596, 610, 612, 574]],
  [100, "left", [160, 154, 143, 142, 139]],
  [100, "right", [168, 149, 142, 136, 136]],
])("N = %i, ILU(0) on the side %s", (N, side, steps) => {
  const setting = convection(N, 1, "own-residual");
  expectNear(
    [gmres(30, side), ...augmented(side)].map((solver) => stepsOf(setting, solver, side && { id: "ilu" })),
    steps,
    COUNTS,
  );
});

test("shifted by −0.5, neither method cures the stall", () => {
  const { problem, rhs, stop } = convection(40, 1);
  const shifted = (maxIterations) => ({
    problem: { ...problem, reaction: -0.5 * 41 ** 2 },
    rhs,
    stop: { ...stop, maxIterations },
  });
  expectNear(solveOne(shifted(1500), block(15, 1)).trueResidual, 7e-5, { absolute: 0.5e-5 });
  expectNear(stepsOf(shifted(6000), lgmres(29, 1)), 2759, COUNTS);
});
