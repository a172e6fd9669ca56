import { expect, test } from "vitest";
import { dominantOf, dominantPlaces, leading } from "../../../src/numerics/linalg/dense/dominant.ts";
import { denseFromColumns } from "../../../src/numerics/linalg/dense/matrix.ts";
import { fromJson } from "../../../src/numerics/linalg/complex.ts";
import { valuesFromJson } from "../../../src/numerics/linalg/values.ts";
import { finish } from "../../../src/numerics/task.ts";
import { expectNear, range } from "../../support/numerics.ts";
import { apply, dot, norm, pair, pairsOf, subtract, times } from "../../support/oracle.ts";

/** PTP for a reflection P, which has the eigenvalues of T and no zero entry. */
function hidden(rows) {
  const n = rows.length;
  const P = range(n, (i) => range(n, (j) => [Number(i === j) - 2 / n, 0]));
  const columns = P.map((column) =>
    apply(
      P,
      apply(
        rows.map((row) => row.map(pair)),
        column,
      ),
    ),
  );
  return {
    G: denseFromColumns(columns.map((column) => column.map(fromJson))),
    rows: range(n, (i) => columns.map((column) => column[i])),
  };
}

const rest = (basis, v) =>
  basis.reduce(
    (w, z) =>
      subtract(
        w,
        z.map((entry) => times(dot(z, w), entry)),
      ),
    v,
  );

test.each([
  [
    "a real matrix with a pair",
    [
      [1, 2, 3, 1, 1],
      [0, 0, -2, 1, 4],
      [0, 2, 0, 5, 1],
      [0, 0, 0, -3, 2],
      [0, 0, 0, 0, 0.5],
    ],
    [3, 2, 1, 0.5],
    [1, 2, 1, 1],
  ],
  [
    "a double eigenvalue",
    [
      [2, 0, 1],
      [0, 2, 1],
      [0, 0, -5],
    ],
    [5, 2, 2],
    [1, 1, 1],
  ],
  [
    "a complex matrix",
    [
      [[0, 1], 2, 1],
      [0, [3, 4], [1, 1]],
      [0, 0, -2],
    ],
    [5, 2, 1],
    [1, 1, 1],
  ],
])("the leading modes of %s span invariant subspaces, by falling modulus", (_, T, moduli, widths) => {
  const { G, rows } = hidden(T);
  const { modes } = finish(dominantOf(G));
  expectNear(
    modes.map(({ value }) => Math.hypot(value.re, value.im)),
    moduli,
    { absolute: 1e-12 },
  );
  expect(modes.map(({ columns }) => columns.length)).toEqual(widths);
  for (let count = 1; count <= G.size; count++) {
    const Z = leading(modes, count).flatMap(({ columns }) => columns.map(pairsOf));
    expect(Z.length - count).toBeOneOf([0, 1]);
    expectNear(
      Z.map((z, j) => norm(rest(Z.slice(0, j), z))),
      Z.map(() => 1),
      { absolute: 1e-12 },
    );
    expect(Math.max(...Z.map((z) => norm(rest(Z, apply(rows, z)))))).toBeLessThan(1e-12);
  }
});

test("rounding does not decide between equal moduli, and a pair stays together", () => {
  const values = valuesFromJson([[-3, 4 + 1e-13], [3 + 1e-13, -4], 1, [3, 4], [-3, -4]]);
  expect(dominantPlaces(values, 9)).toEqual([3, 1, 0, 4, 2]);
});
