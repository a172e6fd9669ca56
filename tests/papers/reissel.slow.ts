// M. Reissel, 3D Eddy-Current Computation Using Krylov Subspace Methods, with 16 cubes along a side.
import { expect, test } from "vitest";
import { expectNear } from "../support/numerics.ts";
import { largestRise, plate, solverFor } from "./reissel.ts";

const solve = solverFor(plate(16));

test("GMRES", () => {
  const { residuals, products } = solve("gmres");
  expectNear([residuals[10], residuals[30]], [1.1963e-1, 1.4006e-3], { relative: 1e-3 });
  expectNear(products, 98, { absolute: 1 });
});

test.each([
  ["bicgstab", 148, 22],
  ["cgs", 166, 9e4],
  ["bicg", 208, 340],
])("%s takes %i products, and rises %d times over its best", (id, products, rise) => {
  const run = solve(id);
  expectNear(run.products, products, { relative: 0.15 });
  expectNear(largestRise(run), Math.log10(rise), { absolute: 1 });
});

test("restarts stall", () => {
  const [ten, twenty, forty] = [10, 20, 40].map((restart) => solve("gmres", { restart }).products);
  expect([ten, twenty]).toEqual([Infinity, Infinity]);
  expectNear(forty, 238, { relative: 0.25 });
});

test("without grounding they do not", () => {
  const floating = solverFor(plate(16, { grounded: false }));
  const [ten, twenty, full] = [10, 20, undefined].map((restart) => floating("gmres", { restart }).products);
  expectNear([ten, twenty], [135, 99], { relative: 0.25 });
  expectNear(full, 77, { absolute: 1 });
});

test.each([
  ["left", 98, 146],
  ["right", 97, 144],
])("with ILU(0) on the %s", (side, gmres, bicgstab) => {
  expectNear(solve("gmres", { side }).products, gmres, { absolute: 1 });
  expectNear(solve("bicgstab", { side }).products, bicgstab, { relative: 0.15 });
});

test.each([
  [0, 0, 271, 444],
  [0.5, 0, 168, 284],
  [1, 0, 132, 206],
  [1.5, 0, 143, 318],
  [1, 0.3, 184, 296],
])("SPLIT(%d + %di)", (omega, omegaIm, gmres, bicgstab) => {
  const split = solverFor(plate(16), { id: "triangular-splitting", omega, omegaIm });
  expectNear(split("gmres").products, gmres, { absolute: 3 });
  expectNear(split("bicgstab").products, bicgstab, { relative: 0.2 });
});
