import { describe, expect, test } from "vitest";
import { stream } from "../../../src/numerics/linalg/random.ts";
import { buildCsr } from "../../../src/numerics/linalg/sparse/builder.ts";
import { bandwidthOf, multiply } from "../../../src/numerics/linalg/sparse/csr.ts";
import { factsOf } from "../../../src/numerics/linalg/sparse/facts.ts";
import { enlarged, miniatureGrid, miniatureOf } from "../../../src/numerics/linalg/sparse/miniature.ts";
import { Workspace } from "../../../src/numerics/linalg/workspace.ts";
import { finish } from "../../../src/numerics/task.ts";
import { nodeOf, pointsOf } from "../../../src/numerics/toolkit/grids/grid.ts";
import { backends } from "../../support/backends.ts";
import { range, solveOne, withPreconditioner } from "../../support/numerics.ts";

const GRIDS = [[9], [2, 2], [5, 4], [6, 7], [13, 8], [1, 9, 6], [7, 1, 3], [3, 2, 2], [9, 6, 7]];

/** Couples each node to all that are at most a step away, by whole numbers that change within two nodes of a wall. */
function boxOn(grid) {
  const rows = pointsOf(grid);
  const kindOf = (node) => node.map((i, axis) => (i < 2 ? i : i >= grid[axis] - 2 ? i - grid[axis] : 2));
  const fill = (row, i) => {
    const from = nodeOf(grid, i);
    for (let j = 0; j < rows; j++) {
      const steps = nodeOf(grid, j).map((to, axis) => to - from[axis]);
      const entry = [...kindOf(from), ...steps].reduce((hash, each) => (7 * hash + each + 3) % 31, 1) + 1;
      if (steps.every((step) => Math.abs(step) <= 1)) row.add(j, entry);
    }
  };
  return finish(buildCsr({ rows, cols: rows, grid }, fill));
}

describe.each(GRIDS.map((grid) => [grid]))("a stencil of 3, 9 or 27 points on %j", (grid) => {
  const [expected, A] = [boxOn(grid), finish(enlarged(boxOn(miniatureGrid(grid)), grid))];

  test("is what its miniature grows to, with the same facts, and a copy has no miniature", () => {
    expect(A).toEqual(expected);
    const { frobeniusNorm, ...facts } = finish(factsOf(expected));
    expect(finish(factsOf(A))).toEqual({ ...facts, frobeniusNorm: expect.closeTo(frobeniusNorm, 9) });
    expect(miniatureOf({ ...A })).toBeUndefined();
  });

  test("is applied without its entries, also to some rows alone", () => {
    const kernels = backends.wasm();
    const [next, n] = [stream(1), A.rows];
    const [x, v, old] = range(3, () => Float64Array.from(range(n, () => Math.round(9 * next()))));
    const [X, V, Out] = [x, v, old].map((entries) => {
      const part = kernels.allocate(n);
      kernels.view(part).set(entries);
      return part;
    });
    const [loaded, product] = [finish(kernels.loadMatrix(A)), finish(multiply(expected, { re: x })).re];
    expect(loaded.storage).toBe(grid.filter((points) => points > 1).length > 1 ? "box" : "diagonals");
    expect(loaded.bandwidth).toBe(bandwidthOf(expected));
    const plain = (entries) => [...entries].map((entry) => entry + 0);
    loaded.recur({ a: 2, b: 3, c: 5, d: 7 }, X, V, Out);
    expect(plain(kernels.view(Out))).toEqual(plain(product.map((y, i) => 2 * y + 3 * x[i] + 5 * old[i] + 7 * v[i])));
    for (let first = 0; first < n; first += 1 + (first >> 2)) {
      const end = Math.min(n, first + 1 + ((7 * first) % 11));
      kernels.view(Out).fill(-1);
      const dot = loaded.applyRows(X, Out, first, end);
      expect(plain(kernels.view(Out))).toEqual(plain(product.map((y, i) => (i >= first && i < end ? y : -1))));
      expect(dot + 0).toBe(range(end - first, (k) => x[first + k] * product[first + k]).reduce((sum, y) => sum + y, 0));
    }
  });
});

describe("the coarse matrices of geometric multigrid", () => {
  const levelsOf = (problem, look, fields) =>
    withPreconditioner({ problem }, { id: "multigrid", ...fields }, function* (preconditioned) {
      return look(
        preconditioned.plan.levels.map(({ system }) => system),
        preconditioned.system,
      );
    });

  test("have the known stencils for Poisson's equation", () => {
    const middleRow = ({ problem: { matrix } }) => {
      const i = matrix.rows >> 1;
      return [...matrix.re.subarray(matrix.rowStart[i], matrix.rowStart[i + 1])];
    };
    const box = (centre, side, corner) => [corner, side, corner, side, centre, side, corner, side, corner];
    const rows = levelsOf({ id: "poisson", grid: [31, 31] }, (systems) => systems.slice(1, 3).map(middleRow));
    expect(rows).toEqual([box(3, -1 / 2, -1 / 4), box(11 / 4, -3 / 8, -5 / 16)]);
  });

  test("stay stencils, and take less memory than a vector", () => {
    const look = (systems, own) => [
      systems.slice(1, 4).map(({ matrix }) => matrix.re.storage),
      Workspace.bytesOf([own]),
    ];
    const [storages, bytes] = levelsOf({ id: "poisson", grid: [255, 255] }, look);
    expect(storages).toEqual(["box", "box", "box"]);
    expect(bytes).toBeLessThan(8 * 255 ** 2);
  });

  test.each([[[50]], [[44, 27]], [[100, 3]], [[14, 23, 12]]])("are those of the whole product on %j", (grid) => {
    // The same matrix, assembled node by node.
    const assembled = { id: "variable-diffusion", grid, contrast: 1 };
    const [own, whole] = [{ id: "poisson", grid }, assembled].map(
      (problem) => solveOne({ problem }, "cg", { id: "multigrid", coarsening: "geometric" }).residuals,
    );
    expect(own).toEqual(whole.map((residual) => expect.closeTo(residual, 13)));
  });
});
