// The sparse factorisations against the same rules on dense arrays, for seeded random matrices, real and complex.
import { describe, expect, test } from "vitest";
import { adjointMap } from "../../../src/numerics/core/plan.ts";
import { stream } from "../../../src/numerics/linalg/random.ts";
import { OrderedSet } from "../../../src/numerics/linalg/sparse/ordered-set.ts";
import { unitVector } from "../../../src/numerics/linalg/values.ts";
import { adjoint, difference, frobenius, identity, product, scaled, transposed } from "../../support/dense.ts";
import { range, withPreconditioner } from "../../support/numerics.ts";
import { conjugate, minus, modulus, norm, over, pairsOf, solveDirectly, times } from "../../support/oracle.ts";

const [N, ZERO] = [24, [0, 0]];

function randomMatrix(seed, isComplex, diagonal) {
  const next = stream(seed * 7919);
  const entry = () => [next(), isComplex ? next() : 0];
  return range(N, (i) => range(N, (j) => (i === j ? minus(entry(), [-diagonal, 0]) : next() > 0.7 ? entry() : ZERO)));
}

function randomDefinite(seed, isComplex) {
  const A = randomMatrix(seed, isComplex, 5);
  // Units differ from row to row.
  const inUnits = (z, i, j) => times([(1 + (i % 3)) * (1 + (j % 3)), 0], z);
  return range(N, (i) =>
    range(N, (j) => inUnits(i === j ? [A[i][i][0], 0] : j < i ? A[i][j] : conjugate(A[j][i]), i, j)),
  );
}

/** The matrix of the map that `bind` makes of a plan. */
const matrixOf = (
  rows,
  spec,
  bind = function* (plan, space, A) {
    return plan.bind(space, A);
  },
) =>
  withPreconditioner({ problem: { id: "matrix", rows } }, spec, ({ system, plan }) =>
    system.lend(plan.isComplex, function* (space, A) {
      const [solve, z, columns] = [yield* bind(plan, space, A), space.vector(), []];
      for (const j of range(rows.length)) {
        yield* solve(space.vectorOf(unitVector(rows.length, j)), z);
        columns.push(pairsOf(space.read(z)));
      }
      return transposed(columns);
    }),
  );

const expectSame = (A, B) => expect(frobenius(difference(A, B))).toBeLessThan(1e-9 * frobenius(B));
const expectInverse = (rows, spec, M) => expectSame(product(matrixOf(rows, spec), M), identity(rows.length));

/** Zeros all but the p largest of these columns. */
function cut(row, columns, p = Infinity, size = (j) => modulus(row[j])) {
  for (const j of columns.toSorted((a, b) => size(b) - size(a) || a - b).slice(p)) row[j] = ZERO;
}

function denseIlut(A, { dropTolerance: tau, fill, pivot }, N = A.length) {
  const [C, L, R, columns] = [A.map((row) => [...row]), identity(N), [], range(N)];
  for (const i of range(N)) {
    const [w, size, right] = [[...C[i]], norm(C[i]), range(N).slice(i + 1)];
    for (const k of range(i)) {
      if (modulus(w[k]) > tau * size) L[i][k] = over(w[k], R[k][k]);
      for (let j = k; j < N; j++) w[j] = j === k ? ZERO : minus(w[j], times(L[i][k], R[k][j]));
    }
    const m = right.reduce((best, j) => (modulus(w[j]) > modulus(w[best]) ? j : best), right[0]);
    if (m && pivot * modulus(w[m]) > modulus(w[i]))
      for (const row of [w, columns, ...C, ...R]) [row[i], row[m]] = [row[m], row[i]];
    for (const j of right) if (modulus(w[j]) <= tau * size) w[j] = ZERO;
    cut(w, right, fill);
    cut(L[i], range(i), fill);
    R.push(w);
  }
  return product(L, R).map((row) => range(N, (j) => row[columns.indexOf(j)]));
}

function denseIct(A, { dropTolerance: tau, fill }, N = A.length) {
  const [R, roots] = [[], range(N, (i) => Math.sqrt(modulus(A[i][i])))];
  for (const i of range(N)) {
    const term = (r, k, j) => over(times(conjugate(r[i]), r[j]), r[k]);
    const w = range(N, (j) => (j < i ? ZERO : R.reduce((sum, r, k) => minus(sum, term(r, k, j)), A[i][j])));
    const right = range(N).slice(i + 1);
    for (const j of right) if (modulus(w[j]) <= tau * roots[i] * roots[j]) w[j] = ZERO;
    cut(w, right, fill, (j) => modulus(w[j]) / roots[j]);
    R.push(w);
  }
  return product(
    adjoint(R),
    R.map((row, k) => row.map((z) => over(z, row[k]))),
  );
}

function denseIlu(A, most) {
  const [a, level] = [A.map((row) => [...row]), A.map((row) => row.map((z) => (modulus(z) > 0 ? 0 : Infinity)))];
  const pairs = range(N).flatMap((k) =>
    range(N)
      .slice(k + 1)
      .map((i) => [k, i]),
  );
  for (const [k, i] of pairs)
    for (let j = k + 1; j < N; j++) level[i][j] = Math.min(level[i][j], level[i][k] + level[k][j] + 1);
  for (const [k, i] of pairs) {
    a[i][k] = over(a[i][k], a[k][k]);
    for (let j = k + 1; j < N; j++) if (level[i][j] <= most) a[i][j] = minus(a[i][j], times(a[i][k], a[k][j]));
  }
  const L = a.map((row, i) => row.map((z, j) => (j < i ? z : [Number(i === j), 0])));
  return product(
    L,
    a.map((row, i) => row.map((z, j) => (j < i ? ZERO : z))),
  );
}

function denseFsai(A, power) {
  const pattern = A.map((row) => row.map((z) => [Number(modulus(z) > 0), 0]));
  const reach = range(power - 1).reduce((P) => product(P, pattern), pattern);
  const G = range(N, (i) => {
    const J = range(i + 1).filter((j) => reach[i][j][0] > 0);
    const y = solveDirectly(
      J.map((j) => J.map((k) => A[j][k])),
      J.map((j) => [Number(j === i), 0]),
    );
    return range(N, (j) => (J.includes(j) ? over(conjugate(y[J.indexOf(j)]), [Math.sqrt(y.at(-1)[0]), 0]) : ZERO));
  });
  return product(adjoint(G), G);
}

describe.each([1, 2, 3].flatMap((seed) => [false, true].map((isComplex) => [seed, isComplex])))(
  "seed %d, complex: %s",
  (seed, isComplex) => {
    const [weak, strong] = [0.3, 3].map((diagonal) => randomMatrix(seed, isComplex, diagonal));
    const definite = randomDefinite(seed, isComplex);

    test.each([
      [strong, { dropTolerance: 0.02, pivot: 0 }],
      [strong, { dropTolerance: 0, fill: 2, pivot: 0 }],
      [strong, { dropTolerance: 0.01, fill: 0, pivot: 0 }],
      [weak, { dropTolerance: 0.01, pivot: 1 }],
      [weak, { dropTolerance: 0.001, fill: 12, pivot: 0.4 }],
    ])("ILUT %$", (A, rules) => expectInverse(A, { id: "ilut", ...rules }, denseIlut(A, rules)));

    test.each([{ dropTolerance: 0.01 }, { dropTolerance: 0, fill: 2 }])("ICT, also of −A: %j", (rules) => {
      for (const A of [definite, scaled(-1, definite)]) expectInverse(A, { id: "ict", ...rules }, denseIct(A, rules));
    });

    test.each([1, 2, 3])("ILU and IC of level %d", (level) => {
      expectInverse(strong, { id: "ilu", level }, denseIlu(strong, level));
      expectInverse(definite, { id: "ic", level }, denseIlu(definite, level));
    });

    test.each([1, 2])("FSAI of power %d, also of −A", (power) => {
      for (const sign of [1, -1])
        expectSame(matrixOf(scaled(sign, definite), { id: "fsai", power }), scaled(sign, denseFsai(definite, power)));
    });

    test("the shift comes before the balance, and the relative shift after it", () => {
      const C = strong.map((row, i) => row.map((z, j) => (i === j ? times([1.5, 0], minus(z, [-2, 0])) : z)));
      expectInverse(strong, { id: "ilut", dropTolerance: 0, shift: 2, relativeShift: 0.5, balance: "equilibrate" }, C);
    });

    test.each([
      [weak, { id: "ilut", dropTolerance: 0, pivot: 1, balance: "matching", reorder: "minimum-degree" }],
      [weak, { id: "ilut", dropTolerance: 0, pivot: 1 }],
      [weak, { id: "ilu", level: N, balance: "matching" }],
      [strong, { id: "ilu", level: N, balance: "equilibrate", reorder: "red-black" }],
      [strong, { id: "arms", levels: 3, fill: N }],
      [definite, { id: "ict", dropTolerance: 0, reorder: "nested-dissection" }],
      [scaled(-1, definite), { id: "fsai", power: 10, reorder: "reverse-cuthill-mckee" }],
    ])("complete factors invert A in any order and units, and so do their adjoints and halves: %$", (A, spec) => {
      expectInverse(A, spec, A);
      const inverse = matrixOf(A, spec);
      expectSame(matrixOf(A, spec, adjointMap), adjoint(inverse));
      for (const isEven of [false, true]) {
        const [left, right] = ["left", "right"].map((side) => {
          const half = matrixOf(A, spec, function* (plan, space, operator) {
            return (yield* plan.factoring.halves(isEven))[side].bind(space, operator);
          });
          const mirrored = matrixOf(A, spec, function* (plan, space, operator) {
            return yield* adjointMap((yield* plan.factoring.halves(isEven))[side], space, operator);
          });
          expectSame(mirrored, adjoint(half));
          return half;
        });
        expectSame(product(right, left), inverse);
      }
    });
  },
);

describe.each([false, true])("with three full rows and columns near the start, complex: %s", (isComplex) => {
  const [n, hubs, next] = [130, [0, 1, 9], stream(77)];
  const entry = (size) => [size * next(), isComplex ? size * next() : 0];
  // Most of their fill is dropped, and that of a few large entries is kept.
  const beside = (i, j) => (hubs.includes(j) ? entry(i % 17 === 0 ? 3 : 0.4) : i - j === 1 ? entry(1) : ZERO);
  const lower = range(n, (i) => range(i, (j) => beside(i, j)));
  const A = range(n, (i) =>
    range(n, (j) => (i === j ? [hubs.includes(i) ? 40 : 4, 0] : j < i ? lower[i][j] : conjugate(lower[j][i]))),
  );

  test("ICT keeps what it would if it subtracted them whole", () => {
    const rules = { dropTolerance: 0.001 };
    expectInverse(A, { id: "ict", ...rules }, denseIct(A, rules));
  });

  test("so does ILUT, with exchanges", () => {
    const B = A.map((row, i) => row.map((z, j) => (i === j && i % 20 === 15 ? ZERO : z)));
    const rules = { dropTolerance: 0.0005, pivot: 0.5 };
    expectInverse(B, { id: "ilut", ...rules }, denseIlut(B, rules));
  });
});

test("an ordered set gives its indices back in ascending order, whenever they were added", () => {
  const [length, next] = [200_000, stream(3)];
  const [set, plain] = [new OrderedSet(length), new Set()];
  const mistakes = range(4000).filter(() => {
    if (plain.size > 0 && next() > 0) {
      const least = Math.min(...plain);
      plain.delete(least);
      return set.take() !== least;
    }
    const index = Math.floor(length * next() ** 8);
    return set.add(index) !== plain.size < plain.add(index).size;
  });
  expect([mistakes, set.size]).toEqual([[], plain.size]);
});
