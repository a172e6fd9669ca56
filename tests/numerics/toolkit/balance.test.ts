import { describe, expect, test } from "vitest";
import { Refusal } from "../../../src/numerics/errors.ts";
import { uniform } from "../../../src/numerics/linalg/random.ts";
import { buildCsr, csrFromRows } from "../../../src/numerics/linalg/sparse/builder.ts";
import { ENTRIES_PER_PAUSE, finish } from "../../../src/numerics/task.ts";
import { balanceOf } from "../../../src/numerics/toolkit/balancing/balance.ts";
import { crowdOf, describeCrowd } from "../../../src/numerics/toolkit/graphs/structural-rank.ts";
import { expectNear, pausesOf, range } from "../../support/numerics.ts";

const balance = (rows, how) => finish(balanceOf(csrFromRows(rows), how));
const modulus = (z) => (typeof z === "number" ? Math.abs(z) : Math.hypot(z.re, z.im));
const sum = (list) => list.reduce((total, each) => total + each, 0);

function* permutations(list) {
  if (list.length === 0) yield [];
  for (const first of list) for (const rest of permutations(list.filter((i) => i !== first))) yield [first, ...rest];
}

/** Every third has only a few sizes of entry, and so many ties. */
function randomRows(seed, n = 2 + (seed % 5)) {
  const next = uniform(seed + 1000);
  const real = () => (next() < 0.5 ? -1 : 1) * (seed % 3 ? 10 ** (12 * next() - 6) : 2 ** Math.floor(3 * next()));
  const entry = () => (seed % 4 ? real() : { re: real(), im: real() });
  const density = Math.min(0.55, 8 / n);
  return range(n, () => range(n, () => (next() < density ? entry() : 0)));
}

const transversalsOf = (rows) =>
  [...permutations(range(rows.length))].filter((rowOf) => rowOf.every((i, j) => rows[i][j] !== 0));

function tenPasses(rows) {
  let [r, c] = [rows.map(() => 1), rows.map(() => 1)];
  const scaled = () => rows.map((row, i) => row.map((z, j) => r[i] * modulus(z) * c[j]));
  for (let pass = 0; pass < 10; pass++) {
    const E = scaled();
    r = r.map((scale, i) => scale / Math.sqrt(Math.max(...E[i])));
    c = c.map((scale, j) => scale / Math.sqrt(Math.max(...E.map((row) => row[j]))));
  }
  return { r, c, costs: scaled().map((row) => row.map((size) => -Math.log(size))) };
}

/** Lowers u from 0 until uᵢ + vⱼ ≤ γᵢⱼ holds everywhere, by Bellman and Ford's method. */
function largestPrices(costs, rowOf) {
  const u = costs.map(() => 0);
  for (const _ of costs)
    for (const [j, k] of rowOf.entries())
      for (const i of u.keys()) u[i] = Math.min(u[i], costs[i][j] - costs[k][j] + u[k]);
  return u;
}

function expectMatched(rows, { rowScale, columnScale, rowOf }) {
  expect([...rowOf].sort((a, b) => a - b)).toEqual(range(rows.length));
  const B = Array.from(rowOf, (i: number) => rows[i].map((z, j) => rowScale[i] * modulus(z) * columnScale[j]));
  B.forEach((row, j) => expectNear([row[j], Math.max(...row)], [1, 1], { absolute: 1e-11 }));
  const { r, costs } = tenPasses(rows);
  const u = r.map((scale, i) => Math.log(rowScale[i] / scale));
  expectNear(u, largestPrices(costs, rowOf), { absolute: 1e-10 });
}

const small = range(600, (seed) => randomRows(seed));
const [regular, singular] = [true, false].map((is) => small.filter((rows) => transversalsOf(rows).length > 0 === is));

describe("balancing", () => {
  test("equilibration is exactly ten passes", () => {
    for (const rows of regular) {
      const [{ rowScale, columnScale, rowOf }, { r, c }] = [balance(rows, "equilibrate"), tenPasses(rows)];
      expectNear([...rowScale, ...columnScale], [...r, ...c], { relative: 1e-13 });
      expect(rowOf).toBeUndefined();
    }
  });

  test("a matching has the largest product of all permutations, and the largest u ≤ 0", () => {
    expect(regular.length).toBeGreaterThan(200);
    for (const rows of regular) {
      const logProduct = (rowOf) => sum(Array.from(rowOf, (i: number, j) => Math.log(modulus(rows[i][j]))));
      const found = balance(rows, "matching");
      expect(logProduct(found.rowOf)).toBeCloseTo(Math.max(...transversalsOf(rows).map(logProduct)), 10);
      expectMatched(rows, found);
    }
  });

  // Scales that make the diagonal 1 and nothing larger prove that no other product is larger.
  test.each(range(12))("the scales of a larger matrix prove its matching (seed %i)", (seed) => {
    const rows = randomRows(seed, 90);
    rows.forEach((row, i) => (row[(7 * i + 3) % 90] ||= 1e-3));
    expectMatched(rows, balance(rows, "matching"));
  });

  /** Central differences in a fast flow: the largest entry of each row is upstream, and the first of a line has none. */
  function flowOn(length, lines, noise = () => 1) {
    const n = length * lines;
    const termsOf = (i) => [
      [i, 4],
      [i % length > 0 ? i - 1 : -1, -6],
      [(i + 1) % length > 0 ? i + 1 : -1, 4],
      [i - length, -3],
      [i + length, 1],
    ];
    return finish(
      buildCsr({ rows: n, cols: n }, (row, i) => {
        for (const [j, entry] of termsOf(i)) if (j >= 0 && j < n) row.add(j, entry * noise());
      }),
    );
  }

  test.each([0, 0.01, 0.3, 2, 20])("so do those of a flow with a noise of %f, whose searches overlap", (spread) => {
    const next = uniform(9);
    const A = flowOn(60, 40, () => Math.exp(spread * next()));
    const { rowScale, columnScale, rowOf } = finish(balanceOf(A, "matching"));
    const ones = range(A.rows, () => []);
    for (let i = 0; i < A.rows; i++) {
      for (let at = A.rowStart[i]; at < A.rowStart[i + 1]; at++) {
        const size = Math.abs(rowScale[i] * A.re[at] * columnScale[A.column[at]]);
        if (size > 1 - 1e-10) ones[A.column[at]].push(size < 1 + 1e-10 ? i : NaN);
      }
    }
    expect(ones.every((rows, j) => rows.includes(rowOf[j]) && !rows.includes(NaN))).toBe(true);
    // No u can grow: it is 0, or its row has a 1 in the column of a row whose u cannot.
    const u = finish(balanceOf(A, "equilibrate")).rowScale.map((scale, i) => Math.log(rowScale[i] / scale));
    expect(Math.max(...u)).toBeLessThan(1e-10);
    const held = new Set(range(A.rows).filter((i) => u[i] > -1e-10));
    for (const i of held) for (const other of ones[rowOf.indexOf(i)]) held.add(other);
    expect(held.size).toBe(A.rows);
  });

  test("the work on that flow grows about as its entries do", () => {
    const [small, large] = [100, 300].map((side) => pausesOf(balanceOf(flowOn(side, side), "matching")));
    expect(large / small).toBeLessThan(1.5 * 9);
  });

  test("among equals a column keeps its own row", () => {
    const ones = range(5, () => range(5, () => 1));
    expect([...balance(ones, "matching").rowOf]).toEqual(range(5));
  });

  test("units as far apart as doubles allow are evened out", () => {
    const rows = [
      [1e-150, 3e-150],
      [2e150, 1e150],
    ];
    expect([...balance(rows, "matching").rowOf]).toEqual([1, 0]);
  });

  test("scales that no double holds are refused", () => {
    // The only matching is the diagonal, and each row must be scaled 1,000 times more than its neighbour.
    const chain = (n) => range(n, (i) => range(n, (j) => (j === i ? 1 : j === i + 1 ? 1000 : 0)));
    expectMatched(chain(40), balance(chain(40), "matching"));
    expect(() => balance(chain(200), "matching")).toThrow(/beyond the range of floating-point numbers/);
  });

  test("it pauses as often as ten passes over the entries would", () => {
    const [next, n] = [uniform(5), 50_000];
    const A = finish(buildCsr({ rows: n, cols: n }, (row, i) => [1, 2].forEach((k) => row.add((i + k) % n, next()))));
    expect(pausesOf(balanceOf(A, "matching"))).toBeGreaterThan((10 * A.re.length) / ENTRIES_PER_PAUSE);
  });
});

describe("a structurally singular matrix", () => {
  test("is one in which every permutation meets a zero, and its crowd shows that", () => {
    for (const rows of regular) expect(finish(crowdOf(csrFromRows(rows)))).toBeUndefined();
    expect(singular.length).toBeGreaterThan(100);
    for (const rows of singular) {
      const { of, members, within } = finish(crowdOf(csrFromRows(rows)));
      const at = (member, other) => (of === "row" ? rows[member][other] : rows[other][member]);
      expect([...within]).toEqual(range(rows.length).filter((other) => members.some((i) => at(i, other) !== 0)));
      expect(new Set(members).size).toBe(within.length + 1);
      expect(() => balance(rows, "matching")).toThrow(Refusal);
    }
  });

  test.each(["equilibrate", "matching"] as const)("%s names an empty row or column, stored zeros or not", (how) => {
    const A = csrFromRows(range(3, () => [1, 2, 3]));
    const without = (isZero) => () => finish(balanceOf({ ...A, re: A.re.map((a, at) => (isZero(at) ? 0 : a)) }, how));
    expect(without((at) => at >= 6)).toThrow("The matrix is structurally singular: row 3 is empty.");
    expect(without((at) => at % 3 === 1)).toThrow("The matrix is structurally singular: column 2 is empty.");
  });

  test("is shown by the smaller of its crowds", () => {
    const entry = (i, j) => (![2, 6, 8].includes(j) || i === 1 || i === 4 ? 1 + i + j : 0);
    const matched = (at) => () =>
      balance(
        range(12, (i) => range(12, (j) => at(i, j))),
        "matching",
      );
    expect(matched(entry)).toThrow("structurally singular: columns 3, 7 and 9 have nonzeros only in rows 2 and 5.");
    expect(matched((i, j) => entry(j, i))).toThrow("rows 3, 7 and 9 have nonzeros only in columns 2 and 5.");
  });

  test("a large crowd is counted", () => {
    // A path with an odd number of nodes: the odd ones have only the even ones as neighbours.
    const n = 20_001;
    const beside = (i) => [i - 1, i + 1].filter((j) => j >= 0 && j < n);
    const A = finish(buildCsr({ rows: n, cols: n }, (row, i) => beside(i).forEach((j) => row.add(j, 1))));
    expect(describeCrowd(finish(crowdOf(A)))).toMatch(
      "rows 1, 3, 5 and 9,998 others have nonzeros in only 10,000 columns",
    );
  });
});
