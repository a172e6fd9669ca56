// Set-ups on matrices with full rows or columns: their results, and their work as the yields count it.
import { expect, test } from "vitest";
import { CATALOGUE } from "../../../src/experiment/catalogue.ts";
import { LoadedProblem } from "../../../src/experiment/running/loaded-problem.ts";
import { buildCsr } from "../../../src/numerics/linalg/sparse/builder.ts";
import { multiply } from "../../../src/numerics/linalg/sparse/csr.ts";
import { unitVector } from "../../../src/numerics/linalg/values.ts";
import { powerSums } from "../../../src/numerics/preconditioners/polynomials/power-sums.ts";
import { finish } from "../../../src/numerics/task.ts";
import { backends } from "../../support/backends.ts";
import { expectNear, range } from "../../support/numerics.ts";

/** Tridiagonal and not symmetric, with some rows and columns full. */
const withHubs = (n, hubs, isComplex = false) =>
  finish(
    buildCsr({ rows: n, cols: n, isComplex }, (row, i) => {
      const columns = hubs.includes(i) ? range(n) : [i - 1, i, i + 1, ...hubs].filter((j) => j >= 0 && j < n);
      for (const j of columns) row.add(j, i === j ? 3 : 1 / (2 + ((i + 2 * j) % 5)), (i + j) % 3 === 0 ? 0.25 : 0);
    }),
  );

function onSystem(matrix, action) {
  const loaded = finish(LoadedProblem.of({ kind: "system", matrix }, { backend: backends.wasm, catalogue: CATALOGUE }));
  try {
    return action(loaded.system);
  } finally {
    loaded.release();
  }
}

test.each([false, true])("the traces of a matrix with two hubs are those of its powers (complex: %s)", (isComplex) => {
  const A = withHubs(150, [0, 77], isComplex);
  const { unit, sums } = onSystem(A, (system) => finish(system.with(undefined, (plain) => powerSums(plain, 5))));
  const traces = range(5, () => [0, 0]);
  for (const i of range(A.rows)) {
    let v = unitVector(A.rows, i);
    for (const trace of traces) {
      v = finish(multiply(A, v));
      trace[0] += v.re[i];
      trace[1] += v.im?.[i] ?? 0;
    }
  }
  const found = sums.flatMap(({ re, im }, k) => [re * unit ** (k + 1), im * unit ** (k + 1)]);
  expectNear(found, traces.flat(), { relative: 1e-12 });
});

const yieldsOf = (matrix, spec) => onSystem(matrix, (system) => [...system.setUp(spec)].length);

test("the symmetric polynomial takes linear work beside a full row and column", () => {
  const [small, large] = [2000, 20_000].map((n) => yieldsOf(withHubs(n, [0]), { id: "symmetric", degree: 3 }));
  expect(large).toBeLessThan(10 * small);
});

/** A chain whose first node is tied to all the others, each time by an entry that is kept. Its fill is too small to keep. */
const grounded = (n) =>
  finish(
    buildCsr({ rows: n, cols: n }, (row, i) => {
      for (const j of i === 0 ? range(n) : [0, i - 1, i, i + 1].filter((j, k) => k === 0 || (j > 0 && j < n)))
        row.add(j, i === j ? 4 : i * j === 0 ? -1 / Math.sqrt(n) : -1);
    }),
  );

test.each(["ict", "ilut"])("%s takes linear work for a factor with a full first row", (id) => {
  const [small, large] = [3000, 30_000].map((n) =>
    onSystem(grounded(n), (system) => {
      const { plan, work } = finish(system.setUp({ id }));
      expect(plan.report.figures.fill).toBe(1);
      return work.flops;
    }),
  );
  expect(large).toBeLessThan(11 * small);
});

/** Twice as many rows as columns, with a full first column. */
const tall = (n) =>
  finish(
    buildCsr({ rows: 2 * n, cols: n }, (row, i) => {
      row.add(i % n, 2 + (i % 7));
      row.add(i < n ? 0 : (i + 1) % n, 0.5);
    }),
  );

test.each(["iqr", "miqr", "rif"])("%s takes linear work beside a full column", (id) => {
  const [small, large] = [5000, 50_000].map((n) => yieldsOf(tall(n), { id }));
  // A loop that is shorter than its stretch does not yield at all.
  expect(large).toBeLessThan(20 * small);
});
