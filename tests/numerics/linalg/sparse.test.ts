import { expect, test } from "vitest";
import { LIMITS } from "../../../src/numerics/limits.ts";
import { stream } from "../../../src/numerics/linalg/random.ts";
import { buildCsr, csrFromRows } from "../../../src/numerics/linalg/sparse/builder.ts";
import { adjointOf } from "../../../src/numerics/linalg/sparse/csr.ts";
import { gramOf, kronecker, productOf } from "../../../src/numerics/linalg/sparse/product.ts";
import { submatrix } from "../../../src/numerics/linalg/sparse/submatrix.ts";
import { finish } from "../../../src/numerics/task.ts";
import { coarsenings, interpolationTo } from "../../../src/numerics/toolkit/grids/interpolation.ts";
import { backends } from "../../support/backends.ts";
import { range } from "../../support/numerics.ts";
import { conjugate, plus, sumOfProducts, times } from "../../support/oracle.ts";

const random = stream(7);
/** Small whole numbers, so that every sum is exact. */
const whole = () => Math.round(4 * random());
const drawn = (rows, cols, isComplex) =>
  range(rows, () => range(cols, () => (random() < 0.3 ? [0, 0] : [whole(), isComplex ? whole() : 0])));
const sparse = (rows) => csrFromRows(rows.map((row) => row.map(([re, im]) => ({ re, im }))));
const columnsOf = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
const product = (A, B) => A.map((row) => columnsOf(B).map((column) => sumOfProducts(row, column)));

function expectEntries(A, rows) {
  const found = range(A.rows, () => range(A.cols, () => [0, 0]));
  for (let i = 0; i < A.rows; i++) {
    for (let at = A.rowStart[i]; at < A.rowStart[i + 1]; at++) {
      if (at > A.rowStart[i]) expect(A.column[at]).toBeGreaterThan(A.column[at - 1]);
      found[i][A.column[at]] = [A.re[at] + 0, (A.im?.[at] ?? 0) + 0];
    }
  }
  expect(found).toEqual(rows.map((row) => row.map(([re, im]) => [re + 0, im + 0])));
  expect([A.column.length, A.re.length]).toEqual([A.rowStart[A.rows], A.rowStart[A.rows]]);
}

test.each([0, 1, 2, 3, 4, 5, 6, 7])("a product is that of the dense matrices, real or complex (%i)", (kinds) => {
  for (const [m, k, n] of [
    [1, 1, 1],
    [7, 3, 40],
    [12, 25, 9],
  ]) {
    const [A, B, C] = [drawn(m, k, kinds & 1), drawn(k, n, kinds & 2), drawn(m, n, kinds & 4)];
    expectEntries(finish(productOf(sparse(A), sparse(B))), product(A, B));
    const sum = product(A, B).map((row, i) => row.map((z, j) => plus(z, C[i][j])));
    expectEntries(finish(productOf(sparse(A), sparse(B), sparse(C))), sum);
    const adjoint = columnsOf(B).map((column) => column.map(conjugate));
    expectEntries(finish(gramOf(sparse(B))), product(adjoint, B));
  }
});

test("a product of matrices that do not fit is an error", () => {
  expect(() => productOf(sparse(drawn(2, 3)), sparse(drawn(2, 3)))).toThrow("3 columns cannot multiply one of 2 rows");
});

test("a product pauses, and is refused once it passes the limit on nonzeros", () => {
  const n = Math.ceil(Math.sqrt(LIMITS.nonzeros)) + 1;
  const task = productOf(csrFromRows(range(n, () => [1])), csrFromRows([range(n, () => 1)]));
  let pauses = 0;
  expect(() => {
    while (!task.next().done) pauses++;
  }).toThrow("more than the limit of 30,000,000 nonzeros");
  expect(pauses).toBeGreaterThan(100);
});

test("the terms of a row may come in any order, and more than once", () => {
  const dense = range(200, () => range(30, () => [0, 0]));
  const A = buildCsr({ rows: 200, cols: 30, isComplex: true }, (row, i) => {
    for (let term = 0; term < i % 50; term++) {
      const [j, z] = [Math.floor(15 * (1 + random())), [whole(), whole()]];
      row.add(j, ...z);
      dense[i][j] = plus(dense[i][j], z);
    }
  });
  expectEntries(finish(A), dense);
});

test("a submatrix takes rows and columns in the order given", () => {
  const [A, rows, columns] = [drawn(6, 9, true), [4, 0, 5], [7, 2, 6, 3]];
  const picked = rows.map((i) => columns.map((j) => A[i][j]));
  expectEntries(finish(submatrix(sparse(A), Int32Array.from(rows), Int32Array.from(columns))), picked);
});

test("a Kronecker product has a multiple of B for each entry of A", () => {
  const [A, B] = [drawn(3, 4), drawn(5, 2)];
  const blocks = A.flatMap((outer) => B.map((inner) => outer.flatMap((a) => inner.map((b) => times(a, b)))));
  expectEntries(finish(kronecker(sparse(A), sparse(B))), blocks);
});

test("the Galerkin product of the Laplacian on a line is half that of the coarser line", () => {
  const laplacian = (n, c) => range(n, (i) => range(n, (j) => [c * ([2, -1][Math.abs(i - j)] ?? 0), 0]));
  const P = finish(interpolationTo(coarsenings([15])[0][0]));
  const AP = finish(productOf(sparse(laplacian(15, 1)), P));
  expectEntries(finish(productOf(finish(adjointOf(P)), AP)), laplacian(7, 0.5));
});

test("interpolation is exact for a function that is linear along each axis, and zero on the far walls", () => {
  const finest = [12, 9];
  const levels = coarsenings(finest);
  expect(levels.map((level) => level.map(({ points }) => points).join())).toEqual(["12,9", "6,4", "3,2", "1,1"]);
  const sampled = (j) => {
    const [along, up] = levels[j].map(({ points }, axis) => range(points, (i) => finest[axis] + 1 - (i + 1) * 2 ** j));
    return up.flatMap((y) => along.map((x) => x * y));
  };
  for (let j = 0; j < 3; j++) {
    const [along, up] = levels[j].map((axis) => finish(interpolationTo(axis)));
    const fine = finish(productOf(finish(kronecker(up, along)), csrFromRows(sampled(j + 1).map((u) => [u])))).re;
    const width = levels[j][0].points;
    // The first node along each axis feels the near wall, where the function is not zero.
    sampled(j).forEach((u, at) => at >= width && at % width > 0 && expect(fine[at]).toBeCloseTo(u, 12));
  }
});

test.each(Object.keys(backends))("a product along an axis is that with I ⊗ A ⊗ I: %s", (name) => {
  const kernels = backends[name]();
  const partOf = (list) => {
    const part = kernels.allocate(list.length);
    kernels.view(part).set(list);
    return part;
  };
  const A = drawn(7, 4);
  const loaded = finish(kernels.loadMatrix(sparse(A)));
  for (const [stride, isAdded] of [1, 2, 5].flatMap((each) => [
    [each, true],
    [each, false],
  ])) {
    const [x, old] = [4, 7].map((points) => range(6 * points * stride, whole));
    const [y, out] = isAdded ? [old, partOf(old)] : [old.map(() => 0), partOf(old.map(() => NaN))];
    loaded.applyAlongAxis(stride, partOf(x), out, isAdded);
    const expected = range(6, (slab) =>
      A.map((row, i) =>
        range(
          stride,
          (k) =>
            row.reduce((sum, [a], j) => sum + a * x[(4 * slab + j) * stride + k], y[(7 * slab + i) * stride + k]) + 0,
        ),
      ),
    );
    expect([...kernels.view(out)].map((entry) => entry + 0)).toEqual(expected.flat(2));
  }
  if (name === "wasm")
    expect(() => loaded.applyAlongAxis(2, partOf(range(8, whole)), partOf(range(7, whole)), true)).toThrow(
      "cannot take 8 entries to 7",
    );
});
