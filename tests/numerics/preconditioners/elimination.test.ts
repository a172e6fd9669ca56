import { describe, expect, test } from "vitest";
import { stream } from "../../../src/numerics/linalg/random.ts";
import { buildCsr } from "../../../src/numerics/linalg/sparse/builder.ts";
import { withDiagonalChanged } from "../../../src/numerics/linalg/sparse/diagonal.ts";
import { againstZero, eliminateWithoutFill } from "../../../src/numerics/preconditioners/elimination.ts";
import { finish } from "../../../src/numerics/task.ts";
import { pausesOf, range } from "../../support/numerics.ts";
import { denseOf, minus, modulus, over, pairsOf, times } from "../../support/oracle.ts";

const HUBS = {
  first: () => [0],
  last: (n) => [n - 1],
  middle: (n) => [n / 2],
  "first, second, middle and last": (n) => [0, 1, n / 2, n - 1],
};

/** Tridiagonal, but for some full rows and columns. Every seventh of the other rows stores no diagonal entry. */
function withHubs(n, hubs, isComplex) {
  const next = stream(5);
  return finish(
    buildCsr({ rows: n, cols: n, isComplex }, (row, i) => {
      const isHub = hubs.includes(i);
      for (const j of isHub ? range(n) : new Set([...hubs, i - 1, i, i + 1])) {
        if (j < 0 || j >= n || (j === i && !isHub && i % 7 === 3)) continue;
        row.add(j, j === i ? (isHub ? n : 5) : next(), next());
      }
    }),
  );
}

/** The textbook's elimination on a dense copy, column by column. It leaves L, and below it the rows of DU. */
function densely(A, { omega = 0, vector, isHermitian, shift }) {
  const a = denseOf(A);
  const isKept = a.map((row, i) => row.map((entry, j) => i === j || modulus(entry) > 0));
  a.forEach((row, i) => (row[i] = minus(row[i], [-shift, 0])));
  for (let k = 0; k < A.rows; k++) {
    for (let i = k + 1; i < A.rows; i++) {
      a[i][k] = over(a[i][k], a[k][k]);
      for (let j = k + 1; j < A.rows; j++) {
        const [re, im] = times(a[i][k], a[k][j]);
        const share = omega * (vector ? vector[j] / vector[i] : 1);
        if (isKept[i][j]) a[i][j] = minus(a[i][j], [re, im]);
        else a[i][i] = minus(a[i][i], [share * re, isHermitian ? 0 : share * im]);
      }
    }
  }
  return a;
}

const eliminate = (A, { shift, ...modification }) =>
  eliminateWithoutFill(finish(withDiagonalChanged(A, 1, shift)), { countFlops() {} }, againstZero("It"), modification);

describe.each(Object.entries(HUBS))("with full rows and columns: %s", (_, hubsOf) => {
  const n = 120;
  const vector = Float64Array.from(range(n), (i) => 2 + Math.sin(i));

  test.each([
    ["plain", false, {}],
    ["modified", false, { omega: 1 }],
    ["relaxed, on a vector", false, { omega: 0.6, vector }],
    ["complex", true, {}],
    ["complex and modified, on a vector", true, { omega: 1, vector }],
    ["complex, moving the real part", true, { omega: -0.5, isHermitian: true }],
  ])("the factors are the textbook's: %s", (_, isComplex, given) => {
    const [A, modification] = [withHubs(n, hubsOf(n), isComplex), { ...given, shift: 4 }];
    const { lower, inverseDiagonal, upper } = finish(eliminate(A, modification));
    const [L, U, inverse] = [denseOf(lower), denseOf(upper), pairsOf(inverseDiagonal)];
    const found = (i, j) => (j < i ? L[i][j] : over(j === i ? [1, 0] : U[i][j], inverse[i]));
    const errors = densely(A, modification).flatMap((row, i) =>
      row.map((entry, j) => modulus(minus(found(i, j), entry)) / Math.max(1, modulus(entry))),
    );
    expect(Math.max(...errors)).toBeLessThan(1e-13);
  });

  test.each([0, 1])("ten times the rows take about ten times the pauses, at ω = %d", (omega) => {
    const [small, large] = [4200, 42_000].map((rows) =>
      pausesOf(eliminate(withHubs(rows, hubsOf(rows), false), { omega, shift: 4 })),
    );
    expect(large).toBeLessThan(15 * small);
  });
});
