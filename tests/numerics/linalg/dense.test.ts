import { describe, expect, test } from "vitest";
import { Refusal } from "../../../src/numerics/errors.ts";
import { abs, add, complex, conj, mul, sub } from "../../../src/numerics/linalg/complex.ts";
import { bandedCost, factorBanded } from "../../../src/numerics/linalg/dense/banded.ts";
import { hessenbergEigenvalues, schurProjection } from "../../../src/numerics/linalg/dense/hessenberg.ts";
import { denseZeros, solveDense } from "../../../src/numerics/linalg/dense/matrix.ts";
import { tridiagonalEigenvalues } from "../../../src/numerics/linalg/dense/tridiagonal.ts";
import { randomArray, stream } from "../../../src/numerics/linalg/random.ts";
import { csrFromRows } from "../../../src/numerics/linalg/sparse/builder.ts";
import { multiply } from "../../../src/numerics/linalg/sparse/csr.ts";
import { listOf, valueAt, valuesOf } from "../../../src/numerics/linalg/values.ts";
import { finish } from "../../../src/numerics/task.ts";

const SCALES = [1, 1e150, 1e-150, 1e300, 1e-290];
const range = (n) => Array.from({ length: n }, (_, i) => i);
const table = (n, entry) => range(n).map((i) => range(n).map((j) => entry(i, j)));
const dense = (rows) => ({ size: rows.length, ...valuesOf(rows.flat()) });
const toeplitz = (n, below, on, above) => table(n, (i, j) => [below, on, above][j - i + 1] ?? 0);
const sum = (terms) => terms.reduce((y, z) => add(y, z), complex(0));
const unit = (n, i) => Float64Array.from(range(n), (j) => Number(i === j));

function expectSameSet(values, expected, tolerance) {
  const left = listOf(values);
  expect(left).toHaveLength(expected.length);
  for (const z of expected) {
    left.sort((a, b) => abs(sub(b, z)) - abs(sub(a, z)));
    expect(abs(sub(left.pop(), z))).toBeLessThanOrEqual(tolerance);
  }
}

describe("solveDense", () => {
  test.each(SCALES)("pivots, and leaves its inputs alone, at scale %d", (scale) => {
    const A = dense(
      [
        [0, 2, 1],
        [1, 1, 1],
        [4, 0, -1],
      ].map((row) => row.map((a) => a * scale)),
    );
    const b = valuesOf([7, 6, 1].map((a) => a * scale));
    const before = structuredClone([A, b]);
    const x = finish(solveDense(A, b));
    [1, 2, 3].forEach((value, i) => expect(x.re[i]).toBeCloseTo(value, 13));
    expect(x.im).toBeUndefined();
    expect(structuredClone([A, b])).toEqual(before);
  });

  test("solves a complex system", () => {
    const x = finish(
      solveDense(
        dense([
          [1, complex(0, 1)],
          [complex(0, 2), 1],
        ]),
        valuesOf([0, complex(0, 3)]),
      ),
    );
    expect(abs(sub(valueAt(x, 0), 1)) + abs(sub(valueAt(x, 1), complex(0, 1)))).toBeLessThan(1e-15);
  });

  test("tells a singular matrix from a badly scaled one", () => {
    expect(finish(solveDense(dense(table(3, (i, j) => (3 * i + j + 1) / 10)), valuesOf([1, 0, 0])))).toBeUndefined();
    const x = finish(
      solveDense(
        dense([
          [1e100, 1e100],
          [1, 2],
        ]),
        valuesOf([2e100, 3]),
      ),
    );
    for (const value of x.re) expect(value).toBeCloseTo(1, 14);
  });
});

describe("tridiagonalEigenvalues", () => {
  test.each(SCALES)("finds the sines of the second difference at scale %d", (scale) => {
    const n = 60;
    const rows = [unit(n, 0), unit(n, n - 1)];
    const values = finish(tridiagonalEigenvalues(Array(n).fill(2 * scale), Array(n - 1).fill(-scale), rows));
    for (const k of range(n)) {
      const angle = ((k + 1) * Math.PI) / (n + 1);
      expect(values[k] / scale).toBeCloseTo(2 - 2 * Math.cos(angle), 13);
      expect(rows[0][k] * rows[1][k]).toBeCloseTo(((-1) ** k * 2 * Math.sin(angle) ** 2) / (n + 1), 13);
    }
  });

  test("gives Gauss–Legendre nodes and weights from a zero diagonal", () => {
    const first = unit(3, 0);
    const nodes = finish(tridiagonalEigenvalues([0, 0, 0], [1 / Math.sqrt(3), 2 / Math.sqrt(15)], [first]));
    [-1, 0, 1].forEach((sign, k) => expect(nodes[k]).toBeCloseTo(sign * Math.sqrt(0.6), 14));
    [5, 8, 5].forEach((weight, k) => expect(2 * first[k] ** 2).toBeCloseTo(weight / 9, 14));
  });
});

describe("hessenbergEigenvalues", () => {
  test.each(SCALES)("finds the roots of unity in a cyclic shift at scale %d", (scale) => {
    for (const n of [2, 3, 4, 17]) {
      for (const factor of [complex(scale), complex(0.6 * scale, 0.8 * scale)]) {
        const H = dense(table(n, (i, j) => (i === (j + 1) % n ? factor : 0)));
        const roots = range(n).map((k) => complex(Math.cos((2 * Math.PI * k) / n), Math.sin((2 * Math.PI * k) / n)));
        expectSameSet(
          finish(hessenbergEigenvalues(H)),
          roots.map((z) => mul(z, factor)),
          1e-14 * scale,
        );
      }
    }
  });

  test("keeps real eigenvalues real and pairs conjugate", () => {
    expect(finish(hessenbergEigenvalues(dense(toeplitz(30, -1, 2, -1)))).im).toBeUndefined();
    const H = dense(toeplitz(31, -1, 2, 1));
    const before = H.re.slice();
    const values = finish(hessenbergEigenvalues(H));
    expectSameSet(
      values,
      range(31).map((k) => complex(2, 2 * Math.cos(((k + 1) * Math.PI) / 32))),
      1e-13,
    );
    expectSameSet(values, listOf(values).map(conj), 0);
    expect(H.re).toEqual(before);
  });

  test("agrees with numpy.linalg.eigvals on a Grcar matrix", () => {
    const H = dense(table(6, (i, j) => (j === i - 1 ? -1 : Number(j >= i && j <= i + 3))));
    const upper = [
      complex(0.358489183323826, 1.950114681290485),
      complex(1.502402761509976, 0.6055711021144894),
      complex(1.139108055166199, 1.230297559046857),
    ];
    expectSameSet(finish(hessenbergEigenvalues(H)), [...upper, ...upper.map(conj)], 1e-13);
  });

  test.each([false, true])("schurProjection gives a Z that makes H triangular (complex: %s)", (isComplex) => {
    const [n, next] = [14, stream(3)];
    const H = table(n, (i, j) => (j < i - 1 ? 0 : complex(next(), isComplex ? next() : 0)));
    const rows = range(n).map((i) => ({ re: unit(n, i), im: new Float64Array(n) }));
    const values = finish(schurProjection(dense(H), rows));
    const Z = rows.map(listOf);
    const HZ = table(n, (i, j) => sum(range(n).map((k) => mul(H[i][k], Z[k][j]))));
    const inner = (i, B, j) => sum(range(n).map((k) => mul(conj(Z[k][i]), B[k][j])));
    for (const i of range(n)) {
      for (const j of range(i + 1)) {
        expect(abs(sub(inner(i, Z, j), Number(i === j)))).toBeLessThan(1e-13);
        expect(abs(sub(inner(i, HZ, j), i === j ? valueAt(values, i) : 0))).toBeLessThan(1e-13);
      }
    }
  });
});

describe("factorBanded", () => {
  const cases = [
    [0, 0],
    [1, 1],
    [3, 1],
    [2, 5],
    [20, 20],
    // Panels, which end off a multiple of four, and a window that slides.
    [9, 8, 203],
    [13, 13, 203],
    [0, 150, 100],
  ].flatMap((band) => range(8).map((kind) => [band[0], band[1], kind, band[2] ?? 24]));

  test.each(cases)(
    "leaves no residual with bandwidths %d and %d (mix %d of real and complex)",
    (lower, upper, kind, n) => {
      const next = stream(7 + kind);
      const rows = table(n, (i, j) => (i - j > lower || j - i > upper ? 0 : complex(next(), kind & 1 ? next() : 0)));
      const [A, shift] = [csrFromRows(rows), complex(0.3, kind & 2 ? 0.4 : 0)];
      const b = { re: randomArray(n, next), im: kind & 4 ? randomArray(n, next) : undefined };
      const x = { re: new Float64Array(n).fill(NaN), im: kind ? new Float64Array(n).fill(NaN) : undefined };
      finish(finish(factorBanded(A, shift)).solve(b, x));
      const product = finish(multiply(A, x));
      const size = Math.max(...listOf(x).map(abs));
      for (const i of range(n)) {
        const residual = sub(add(valueAt(product, i), mul(shift, valueAt(x, i))), valueAt(b, i));
        expect(abs(residual)).toBeLessThan(1e-14 * size);
      }
    },
  );

  test("refuses a shift that is an eigenvalue", () => {
    expect(() => finish(factorBanded(csrFromRows(toeplitz(5, -1, 2, -1)), complex(-2)))).toThrow(/singular/);
  });

  test("refuses a band past the memory limit", () => {
    const n = 100_000;
    const rowStart = new Int32Array(n + 1).fill(1, 1);
    const A = { rows: n, cols: n, rowStart, column: Int32Array.of(n - 1), re: Float64Array.of(1) };
    expect(bandedCost(A).bytes).toBe(8 * n * n);
    expect(() => finish(factorBanded(A, complex(1)))).toThrow(/bandwidth of 99,999/);
  });
});

test("sizes 0 and 1 work", () => {
  for (const list of [[], [4]]) {
    const A = dense(list.map((a) => [a]));
    expect([...finish(tridiagonalEigenvalues(list, []))]).toEqual(list);
    expect([...finish(hessenbergEigenvalues(A)).re]).toEqual(list);
    expect([...finish(schurProjection(A, [])).re]).toEqual(list);
    expect([...finish(solveDense(A, valuesOf(list))).re]).toEqual(list.map(() => 1));
  }
  expect([...finish(hessenbergEigenvalues(denseZeros(3, false))).re]).toEqual([0, 0, 0]);
});

test.each([NaN, Infinity])("an entry of %d is refused", (bad) => {
  const rows = [
    [1, bad],
    [1, 1],
  ];
  expect(() => finish(tridiagonalEigenvalues([1, 1], [bad]))).toThrow(Refusal);
  expect(() => finish(hessenbergEigenvalues(dense(rows)))).toThrow(Refusal);
  expect(() => finish(schurProjection(dense(rows), []))).toThrow(Refusal);
  expect(() => finish(solveDense(dense(rows), valuesOf([1, 1])))).toThrow(Refusal);
  expect(() => finish(factorBanded(csrFromRows(rows), complex(0)))).toThrow(Refusal);
});
