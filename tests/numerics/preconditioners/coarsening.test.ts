// Algebraic transfers and the Galerkin product, against their definitions written out on dense matrices.
import { describe, expect, test } from "vitest";
import { Refusal } from "../../../src/numerics/errors.ts";
import { uniform } from "../../../src/numerics/linalg/random.ts";
import { buildCsr, csrFromRows } from "../../../src/numerics/linalg/sparse/builder.ts";
import { adjointOf } from "../../../src/numerics/linalg/sparse/csr.ts";
import { relativeError } from "../../../src/numerics/linalg/values.ts";
import { aggregated } from "../../../src/numerics/preconditioners/multigrid/aggregation.ts";
import { couplingsOf } from "../../../src/numerics/preconditioners/multigrid/couplings.ts";
import { galerkin } from "../../../src/numerics/preconditioners/multigrid/galerkin.ts";
import { finish } from "../../../src/numerics/task.ts";
import { backends } from "../../support/backends.ts";
import { difference, frobenius, product, transposed } from "../../support/dense.ts";
import { lotOf } from "../../support/draw.ts";
import { pausesOf, range, systemOf } from "../../support/numerics.ts";
import { denseOf, over, pair, times } from "../../support/oracle.ts";

const RHO = 1.963555;
const [wasm, reference] = [backends.wasm(), backends.reference()];
const sum = (list, term) => list.reduce((total, item) => total + term(item), 0);

function* coarsen(name, A, strength = 0.25, { coarsening } = wasm) {
  const couplings = yield* couplingsOf(A, strength);
  if (name === "classical") return yield* coarsening.classical(couplings);
  return yield* aggregated(coarsening, couplings, function* () {
    return RHO;
  });
}

/** The columns of a loaded matrix, from its products. */
function columnsOf(kernels, matrix, rows, cols) {
  const [x, y] = [kernels.allocate(cols), kernels.allocate(rows)];
  return range(cols, (j) => {
    kernels.view(x).fill(0)[j] = 1;
    matrix.apply(x, y);
    return [...kernels.view(y)].map(pair);
  });
}

/** Each gives the groups, and the rows of Pᵀ. */
const byDefinition = {
  aggregation(A, theta) {
    const nodes = range(A.length);
    const g = A.map((row, i) => row.map((z) => over(z, row[i])[0]));
    const largest = g.map((row) => -Math.min(...row));
    const isStrong = (i, j) => -g[i][j] > 1e-12 && -g[i][j] >= theta * (1 - 1e-9) * largest[i];
    const near = nodes.map((i) => nodes.filter((j) => isStrong(i, j) || isStrong(j, i)));
    const first = nodes.map(() => -1);
    let count = 0;
    for (const i of nodes) {
      if (near[i].length === 0 || [i, ...near[i]].some((j) => first[j] >= 0)) continue;
      for (const j of [i, ...near[i]]) first[j] = count;
      count++;
    }
    const groups = nodes.map((i) => first[[i, ...near[i]].find((j) => first[j] >= 0)] ?? -1);
    const F = nodes.map((i) => nodes.map((j) => (near[i].includes(j) ? g[i][j] : 0)));
    for (const i of nodes) F[i][i] = sum(nodes, (j) => (near[i].includes(j) ? 0 : g[i][j]));
    const T = (i, k) => Number(groups[i] === k);
    const entry = (i, k) => T(i, k) - (4 / (3 * RHO)) * sum(nodes, (j) => F[i][j] * T(j, k));
    return { groups, R: range(count, (k) => nodes.map((i) => pair(entry(i, k)))) };
  },

  classical(A, theta) {
    const g = A.map((row, i) => row.map((z) => over(z, row[i])[0]));
    const { interpolation, groups } = finish(coarsen("classical", sparse(g), theta, reference));
    return { groups: [...groups], R: columnsOf(reference, interpolation.P, A.length, interpolation.cols) };
  },
};

const sparse = (rows) => csrFromRows(rows.map((row) => row.map(pair).map(([re, im]) => ({ re, im }))));

/** Mostly negative entries off the diagonal, from a few values so that ties are common. */
function randomRows(seed, { isSymmetric, factor, isComplex, hasHub }) {
  const next = uniform(lotOf(seed) >>> 2);
  const n = hasHub ? 150 : 2 + Math.floor(40 * next());
  const density = (hasHub ? 1.5 : 1 + 6 * next()) / n;
  const draw = () => [[-1, -1, -2, -0.1, 0.5, -next()][Math.floor(6 * next())], isComplex ? next() - 0.5 : 0];
  const A = range(n, () => range(n, () => (next() < density ? draw() : [0, 0])));
  if (hasHub) for (const j of range(n)) [A[70][j], A[j][70]] = [draw(), next() < 0.5 ? draw() : [0, 0]];
  if (isSymmetric) for (const i of range(n)) for (const j of range(i)) A[i][j] = A[j][i];
  // A heavier node draws the choice away from the full row, which is then a fine one.
  if (hasHub) for (const j of range(n)) if (j === 70 || next() < 0.6) A[j][3] = [-2, 0];
  for (const i of range(n)) A[i][i] = [3 + 3 * next(), isComplex ? next() : 0];
  return A.map((row) => row.map((z) => times(factor ?? [1, 0], z)));
}

function expectClose(actual, expected) {
  expect(frobenius(difference(actual, expected))).toBeLessThanOrEqual(1e-12 * frobenius(expected));
}

function isSorted({ rows, rowStart, column }) {
  const ascends = (columns) => columns.every((j, at) => at === 0 || j > columns[at - 1]);
  return range(rows).every((i) => ascends(column.subarray(rowStart[i], rowStart[i + 1])));
}

/** A chain whose first node is joined to all the others. */
const arrow = (n, fromHub, toHub) =>
  finish(
    buildCsr({ rows: n, cols: n }, (row, i) => {
      if (i === 0) for (let j = 1; j < n; j++) row.add(j, fromHub);
      else row.add(0, toHub);
      for (const j of [i - 1, i + 1]) if (i > 0 && j > 0 && j < n) row.add(j, -1);
      row.add(i, i === 0 ? n : 4);
    }),
  );

describe.each(Object.keys(byDefinition))("%s", (name) => {
  test.each([
    ["symmetric", { isSymmetric: true }, 30],
    ["nonsymmetric", {}, 30],
    ["negative", { isSymmetric: true, factor: [-3, 0] }, 20],
    ["complex", { isComplex: true, factor: [0.3, -2] }, 20],
    ["tiny", { factor: [1e-140, 0] }, 5],
    ["arrow-shaped", { hasHub: true }, 4],
  ])("follows its definition on %s matrices", (_, kind, count) => {
    for (const seed of range(count, (i) => i + 1)) {
      const [rows, theta] = [randomRows(seed, kind), [0.25, 0.5, 1, 0.01][seed % 4]];
      const [A, expected] = [sparse(rows), byDefinition[name](rows, theta)];
      const { interpolation, groups } = finish(coarsen(name, A, theta));
      expect([...groups]).toEqual(expected.groups);
      expect(interpolation.cols).toBe(expected.R.length);
      if (interpolation.cols === 0) continue;
      const P = transposed(expected.R);
      expectClose(columnsOf(wasm, interpolation.P, A.rows, interpolation.cols), expected.R);
      expectClose(columnsOf(wasm, interpolation.R, interpolation.cols, A.rows), P);
      const coarse = finish(galerkin(A, interpolation));
      expectClose(denseOf(coarse), product(expected.R, product(rows, P)));
      expect(isSorted(coarse)).toBe(true);
      // The next seed's arrays then come from memory that has been written.
      interpolation.free();
    }
  });

  test("finds no coarse unknown where nothing is linked", () => {
    const positive = range(4, (i) => range(4, (j) => (i === j ? 4 : 1)));
    const faint = range(4, (i) => range(4, (j) => (i === j ? 1 : -1e-13)));
    for (const rows of [[[2]], positive, faint]) expect(finish(coarsen(name, sparse(rows))).interpolation.cols).toBe(0);
  });

  test("refuses a zero on the diagonal, and names its row", () => {
    const A = sparse(range(3, (i) => range(3, (j) => (i !== j ? -1 : i === 1 ? 0 : 2))));
    expect(() => finish(coarsen(name, A))).toThrow(Refusal);
    expect(() => finish(coarsen(name, A))).toThrow(/diagonal.* row 2\b/);
  });

  test("pauses on a large matrix", () => {
    expect(pausesOf(coarsen(name, arrow(200_000, -1, -1)))).toBeGreaterThan(40);
  });
});

// Only the finest level's ρ is given here. The others' are near enough to it to leave the aggregates as they are.
test.each([
  ["aggregation", [210, 25, 5]],
  ["classical", [600, 161, 49, 16]],
])("%s coarsens Poisson 40 × 30 to %j", (name, expected) => {
  const sizes = [];
  for (let A = systemOf({ problem: { id: "poisson", grid: [40, 30] } }).A; A.rows > 20; sizes.push(A.rows))
    A = finish(galerkin(A, finish(coarsen(name, A)).interpolation));
  expect(sizes).toEqual(expected);
});

test("the product is the same across pauses, and where a sample of its rows misjudges its size", () => {
  const n = 40_000;
  const A = arrow(n, -1, 0.01);
  for (const width of [(i) => (i % 61 === 30 ? 1 : 4), (i) => (i % 61 === 30 ? 4 : 1)]) {
    const R = finish(
      buildCsr({ rows: n / 4, cols: n }, (row, i) =>
        range(width(i)).forEach((k) => row.add((4 * i + 997 * k) % n, k + 1)),
      ),
    );
    const P = finish(adjointOf(R));
    const [found, expected] = [wasm, reference].map((each) => finish(galerkin(A, finish(each.coarsening.load(P)))));
    for (const field of ["rowStart", "column"]) expect(found[field].join()).toBe(expected[field].join());
    expect(relativeError(found, expected)).toBeLessThan(1e-14);
  }
});

test("a coarse matrix that would be dense and past the limit is refused", () => {
  const A = arrow(20_000, -1, -0.01);
  const P = finish(coarsen("classical", A)).interpolation;
  expect(() => finish(galerkin(A, P))).toThrow(Refusal);
  expect(() => finish(galerkin(A, P))).toThrow(/coarse matrix would have more than the limit of 30,000,000 nonzeros/);
});
