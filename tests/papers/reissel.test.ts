// M. Reissel, 3D Eddy-Current Computation Using Krylov Subspace Methods. The finer grid is in reissel.slow.ts.
import { describe, expect, test } from "vitest";
import { residualOf } from "../../src/experiment/running/spectra.ts";
import { ritzValues } from "../../src/numerics/core/spectra/estimates.ts";
import { abs, add, div, mul, sub } from "../../src/numerics/linalg/complex.ts";
import { listOf, normOf, valuesFromJson } from "../../src/numerics/linalg/values.ts";
import { currentAt, currentPicture, lossOf, ringCurrentOf } from "../../src/numerics/problems/eddy-current/current.ts";
import { Plate } from "../../src/numerics/problems/eddy-current/plate.ts";
import { finish } from "../../src/numerics/task.ts";
import { expectNear, range, solveOne, systemOf, typed, withPreconditioner } from "../support/numerics.ts";
import { ILU, largestRise, plate, solverFor, sweptOnce } from "./reissel.ts";

const gridOf = (c, hole) => finish(Plate.numbered(c / 2, true, hole));

/** At low frequencies ILU(0) fails, and the splitting does not. */
function solutionOf(setting) {
  const stop = { tolerance: 1e-9, maxIterations: 2000 };
  const run = solveOne({ ...setting, stop }, "bicgstab", { id: "triangular-splitting" }, { solution: true });
  expect(run.status).toBe("converged");
  return valuesFromJson(run.solution);
}

describe.each([
  [8, 2859, 532, 22437, 3.25896361, 2.03085761],
  [16, 11519, 5160, 111321, 8.09820914, 6.29269483],
])("with %i cubes along a side", (c, unknowns, fields, nonzeros, normOfB, normOfR) => {
  test("the sizes, and the norms of b and of the first split residual", () => {
    const [{ A, b }, grid] = [systemOf(plate(c)), gridOf(c)];
    const edges = range(3 * grid.nodes, (i) => grid.fieldAt(Math.floor(i / 3), i % 3));
    expect([A.rows, edges.filter((i) => i >= 0).length, A.re.length]).toEqual([unknowns, fields, nonzeros]);
    const r = finish(residualOf({ matrix: A }, b, sweptOnce(plate(c), ILU)));
    const split = withPreconditioner(plate(c), ILU, ({ system, plan }) =>
      system.lend(true, function* (space, operator) {
        const z = space.vector();
        yield* (yield* plan.factoring.halves(false)).left.bind(space, operator)(space.vectorOf(r), z);
        return space.norm(z);
      }),
    );
    expectNear([normOf(b), split], [normOfB, normOfR], { relative: 1e-8 });
  });
});

describe("with ILU(0), split, on the coarse grid", () => {
  const solve = solverFor(plate(8));

  test("GMRES", () => {
    const { residuals, products } = solve("gmres");
    expectNear([residuals[10], residuals[30]], [2.4103e-3, 1.724e-5], { relative: 1e-3 });
    expectNear(products, 43, { absolute: 1 });
  });

  test.each([
    ["bicgstab", 56, 1.04],
    ["cgs", 76, 470],
    ["bicg", 92, 21],
  ])("%s takes %i products, and rises %d times over its best", (id, products, rise) => {
    const run = solve(id);
    expectNear(run.products, products, { relative: 0.15 });
    expectNear(largestRise(run), Math.log10(rise), { absolute: 0.5 });
  });

  test("restarts stall", () => {
    const [short, ...longer] = [10, 20, 40].map((restart) => solve("gmres", { restart }).products);
    expect(short).toBe(Infinity);
    expectNear(longer, [101, 48], { relative: 0.25 });
  });

  test("one eigenvalue is a hundred times smaller than the next", () => {
    const ritz = listOf(withPreconditioner(plate(8), ILU, (preconditioned) => ritzValues(preconditioned, 100)));
    const [least, next] = ritz.map(({ re, im }) => Math.hypot(re, im)).sort((a, b) => a - b);
    expectNear(least, 6e-4, { absolute: 5e-5 });
    expectNear(next, 0.055, { absolute: 5e-4 });
  });
});

describe("the physics", () => {
  const [grid, x] = [gridOf(8), solutionOf(plate(8))];

  test("the loss, and the field at the centre", () => {
    expectNear(finish(lossOf(grid, x)), 1.5456504e-7, { relative: 1e-5 });
    const i = grid.fieldAt(grid.metalCell(4, 4, 2), 2);
    expectNear([x.re[i], x.im[i]], [-0.0192355, -0.0079854], { absolute: 1e-5 });
  });

  test.each([
    [8, 4.72e-12],
    [12, 4.86e-12],
  ])("at 0.05 Hz and with %i cubes, the loss is %d W", (c, loss) => {
    expectNear(finish(lossOf(gridOf(c), solutionOf(plate(c, { frequency: 0.05 })))), loss, { absolute: 5e-15 });
  });

  test("the pictured current has the symmetry of the square, keeps to the rim, and opposes the loop's there", () => {
    const { raster, arrows } = finish(currentPicture(grid, x));
    const turned = range(64, (cell) => 7 - (cell >> 3) + 8 * (cell % 8));
    const after = (cells) => turned.map((cell) => cells[cell]);
    expectNear(after(raster.cells), raster.cells, { relative: 1e-5 });
    expectNear(after(arrows.y), arrows.x, { absolute: 1e-4 });
    expect(raster.cells[4]).toBeGreaterThan(10 * raster.cells[4 + 8 * 3]);
    // On the side y < 0 the loop's current runs towards +x.
    expect(arrows.x[4]).toBeLessThan(0);
  });
});

describe("the plate with a hole", () => {
  const solved = (c, hole, frequency) => [gridOf(c, hole), solutionOf(plate(c, { hole, frequency }))];

  test("Faraday's law gives the net current", () => {
    const { re, im } = ringCurrentOf(...solved(16, "combined", 50));
    expectNear([re, im], [-0.22532, 0.03423], { absolute: 1e-4 });
  });

  test.each([8, 6])("with %i cubes, its field is H₁ + I H₂, where H₁ carries no net current and H₂ 1 A", (c) => {
    const all = ["inhomogeneous", "homogeneous", "combined"].map((hole) => solved(c, hole, 50));
    const [none, one, net] = all.map((each) => ringCurrentOf(...each));
    expectNear([none.im, one.re, one.im], [0, 1, 0], { absolute: 1e-12 });
    // The loop's field is taken at the middles of edges, so its sum round the ring is not quite 0.
    expectNear(none.re, 0, { absolute: 1e-4 });
    const I = sub(net, none);
    const [H1, H2, H] = all.map(([, x]) => listOf(x));
    const parts = (list) => list.flatMap(({ re, im }) => [re, im]);
    expectNear(parts(H.slice(0, -1)), parts(H1.map((each, i) => add(each, mul(I, H2[i])))), { absolute: 1e-4 });
  });

  test("at 5 Hz the current beside the hole runs against that at the rim, until the law is added", () => {
    const [wrong, right] = ["inhomogeneous", "combined"].map((hole) => {
      const [grid, x] = solved(16, hole, 5);
      const [inner, outer] = [10, 15].map((i) => currentAt(grid, x, [i, 8, 4], 1));
      const { re, im } = div(inner, outer);
      return [Math.abs((Math.atan2(im, re) * 180) / Math.PI), abs(inner), abs(outer)];
    });
    expectNear(wrong, [179, 33, 31], { absolute: 0.5 });
    expectNear([right[0], 10 * right[1], right[2]], [25, 96, 51], { absolute: 0.5 });
  });

  test("the picture leaves the hole empty", () => {
    const { raster, caption } = finish(currentPicture(...solved(8, "homogeneous", 50)));
    expect(range(64, (cell) => cell).filter((cell) => Number.isNaN(raster.cells[cell]))).toEqual([27, 28, 35, 36]);
    expect(caption).toContain("round the hole: 1.000");
  });
});

test("SPLIT(ω) is (D + ωL)(D + ωU) over the largest diagonal entry, for a complex ω on a real matrix too", () => {
  const problem = {
    id: "matrix",
    rows: [
      [2, 1],
      [3, 4],
    ],
  };
  // With ω = i the product is [[4, 2i], [6i, 13]], whose row sums are b.
  const rhs = typed([
    [4, 2],
    [13, 6],
  ]);
  const { re, im } = sweptOnce({ problem, rhs }, { id: "triangular-splitting", omega: 0, omegaIm: 1 });
  expectNear([...re, ...im], [4, 4, 0, 0], { absolute: 1e-14 });
});
