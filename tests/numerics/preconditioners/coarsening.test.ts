// Algebraic transfers and the Galerkin product, against their definitions written out on dense matrices.
import { describe, expect, test } from "vitest";
import { Refusal } from "../../../src/numerics/errors.ts";
import { uniform } from "../../../src/numerics/linalg/random.ts";
import { buildCsr, csrFromRows } from "../../../src/numerics/linalg/sparse/builder.ts";
import { galerkin } from "../../../src/numerics/linalg/sparse/product.ts";
import { aggregated } from "../../../src/numerics/preconditioners/multigrid/aggregation.ts";
import { classical } from "../../../src/numerics/preconditioners/multigrid/classical.ts";
import { finish } from "../../../src/numerics/task.ts";
import { difference, frobenius, product, transposed } from "../../support/dense.ts";
import { lotOf } from "../../support/draw.ts";
import { pausesOf, range, systemOf } from "../../support/numerics.ts";
import { denseOf, over, pair, times } from "../../support/oracle.ts";

const RHO = 1.963555;
const coarsenings = {
  classical,
  aggregation: (A, strength) =>
    aggregated(A, strength, function* () {
      yield;
      return RHO;
    }),
};
const sum = (list, term) => list.reduce((total, item) => total + term(item), 0);

function linksOf(A, theta) {
  const nodes = range(A.length);
  const g = A.map((row, i) => row.map((z) => over(z, row[i])[0]));
  const S = g.map((row) => {
    const largest = Math.max(...row.map((entry) => -entry));
    return nodes.filter((j) => -row[j] > 1e-12 && -row[j] >= theta * (1 - 1e-9) * largest);
  });
  return { nodes, g, S };
}

const byDefinition = {
  aggregation(A, theta) {
    const { nodes, g, S } = linksOf(A, theta);
    const near = nodes.map((i) => nodes.filter((j) => S[i].includes(j) || S[j].includes(i)));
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
    return { groups, P: nodes.map((i) => range(count, (k) => entry(i, k))) };
  },

  classical(A, theta) {
    const { nodes, g, S } = linksOf(A, theta);
    const weight = nodes.map((i) => S.filter((strong) => strong.includes(i)).length);
    const kind = nodes.map(() => "undecided");
    for (;;) {
      const open = nodes.filter((i) => kind[i] === "undecided" && weight[i] > 0);
      if (open.length === 0) break;
      const i = open.reduce((best, j) => (weight[j] > weight[best] ? j : best));
      kind[i] = "C";
      const leaning = nodes.filter((j) => kind[j] === "undecided" && S[j].includes(i));
      for (const j of leaning) kind[j] = "F";
      for (const k of leaning.flatMap((j) => S[j])) weight[k]++;
      for (const k of S[i]) weight[k]--;
    }
    const isC = (i) => kind[i] === "C";
    for (const i of nodes)
      for (const j of isC(i) ? [] : S[i]) if (!S[i].some((k) => isC(k) && S[j].includes(k))) kind[j] = "C";

    const C = nodes.filter(isC);
    const l = (k, j) => (-g[k][j] > 1e-12 ? g[k][j] : 0);
    function entry(i, j) {
      if (isC(i) || !S[i].includes(j)) return Number(i === j);
      const d = sum(nodes, (k) => (S[i].includes(k) ? 0 : g[i][k]));
      const through = (k) => (isC(k) ? 0 : (g[i][k] * l(k, j)) / sum(S[i].filter(isC), (m) => l(k, m)));
      return -(g[i][j] + sum(S[i], through)) / (Math.abs(d) < 1e-9 ? 1 : d);
    }
    return { groups: nodes.map((i) => C.indexOf(i)), P: nodes.map((i) => C.map((j) => entry(i, j))) };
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
  expect(frobenius(difference(denseOf(actual), expected))).toBeLessThanOrEqual(1e-12 * frobenius(expected));
  for (const i of range(actual.rows)) {
    const columns = [...actual.column.subarray(actual.rowStart[i], actual.rowStart[i + 1])];
    if (columns.some((j, at) => j <= columns[at - 1])) expect.fail(`The columns of row ${i} do not ascend.`);
  }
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

describe.each(Object.entries(coarsenings))("%s", (name, coarsen) => {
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
      const found = finish(coarsen(A, theta));
      expect(found === undefined).toBe(expected.P[0].length === 0);
      if (!found) continue;
      const P = expected.P.map((row) => row.map(pair));
      expect([...found.groups]).toEqual(expected.groups);
      expect(found.P.im).toBeUndefined();
      expectClose(found.P, P);
      const { coarse, restriction } = finish(galerkin(A, found.P));
      expectClose(restriction, transposed(P));
      expectClose(coarse, product(transposed(P), product(rows, P)));
    }
  });

  test("finds no coarse unknown where nothing is linked", () => {
    const positive = range(4, (i) => range(4, (j) => (i === j ? 4 : 1)));
    const faint = range(4, (i) => range(4, (j) => (i === j ? 1 : -1e-13)));
    for (const rows of [[[2]], positive, faint]) expect(finish(coarsen(sparse(rows), 0.25))).toBeUndefined();
  });

  test("refuses a zero on the diagonal, and names its row", () => {
    const A = sparse(range(3, (i) => range(3, (j) => (i !== j ? -1 : i === 1 ? 0 : 2))));
    expect(() => finish(coarsen(A, 0.25))).toThrow(Refusal);
    expect(() => finish(coarsen(A, 0.25))).toThrow(/diagonal.* row 2\b/);
  });

  test("pauses on a large matrix", () => {
    expect(pausesOf(coarsen(arrow(50_000, -1, -1), 0.25))).toBeGreaterThan(40);
  });
});

// Only the finest level's ρ is given here. The others' are near enough to it to leave the aggregates as they are.
test.each([
  ["aggregation", [210, 25, 5]],
  ["classical", [600, 161, 49, 16]],
])("%s coarsens Poisson 40 × 30 to %j", (name, expected) => {
  const sizes = [];
  for (let A = systemOf({ problem: { id: "poisson", grid: [40, 30] } }).A; A.rows > 20; sizes.push(A.rows))
    A = finish(galerkin(A, finish(coarsenings[name](A, 0.25)).P)).coarse;
  expect(sizes).toEqual(expected);
});

test("a coarse matrix that would be dense and past the limit is refused", () => {
  const A = arrow(20_000, -1, -0.01);
  const { P } = finish(classical(A, 0.25));
  expect(() => finish(galerkin(A, P))).toThrow(Refusal);
  expect(() => finish(galerkin(A, P))).toThrow(/coarse matrix would have more than the limit of 30,000,000 nonzeros/);
});
