// A matrix is called definite or indefinite only where that is shown, and methods are chosen by its diagonal otherwise.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { describeCondition, describeMatrix, describeSpan } from "../../src/experiment/diagnosis/matrix.ts";
import { matrixWarning } from "../../src/experiment/diagnosis/needs.ts";
import { characterOf, openingRuns } from "../../src/experiment/openings.ts";
import { lookUp } from "../../src/experiment/run-spec.ts";
import { summariseSpectrum } from "../../src/experiment/running/spectra.ts";
import { summaryOf } from "../../src/experiment/running/summary.ts";
import { readRun } from "../../src/experiment/schema/read.ts";
import { definitenessByEntries } from "../../src/numerics/linalg/sparse/definiteness.ts";
import { finish } from "../../src/numerics/task.ts";
import { isPositiveDefinite } from "../support/dense.ts";
import { byRows, carrying } from "../support/market.ts";
import { range, systemOf, withSetting } from "../support/numerics.ts";
import { runExperiment } from "../support/run.ts";

function examine(setting) {
  return withSetting(setting, function* (loaded, { b }) {
    const problem = yield* summaryOf(loaded);
    const spectrum = yield* loaded.system.with(undefined, (plain) => summariseSpectrum(plain, b));
    const character = characterOf(problem, spectrum.definiteness);
    const solver = openingRuns({ id: "file" }, character)[0].solver.id;
    return { problem, spectrum, character, solver, words: describeMatrix(problem, spectrum) };
  });
}

const N = 1500;
const symmetric = (entriesOf) => carrying(byRows(N, entriesOf, "symmetric"));
/** The square of the second difference, and a diagonal. It is definite if that is positive, and far from dominant. */
const beam = (added) =>
  symmetric((i) => [
    [i - 2, 1],
    [i - 1, -4],
    [i, 6 + added(i)],
  ]);
const cgStatus = (setting, stop) => runExperiment({ ...setting, stop, runs: [{ solver: { id: "cg" } }] }).runs[0];

describe("a definite matrix with a penalty of 1e15 in some rows", () => {
  const setting = beam((i) => (i % 100 === 0 ? 1e15 : 0.5));

  test("has no Ritz value below zero but for rounding", () => {
    const { problem, spectrum } = examine(setting);
    expect(spectrum.source).toBe("ritz");
    expect(Math.min(...spectrum.values.re)).toBeGreaterThan(-1e-13 * 1e15);
    expect(describeSpan(problem, spectrum)).toContain("from about 0 to 1e15");
  });

  test("is not called definite or indefinite, and gets CG", () => {
    expect(examine(setting)).toMatchObject({ words: "symmetric, positive diagonal", solver: "cg" });
    expect(cgStatus(setting, { maxIterations: 200 }).message).not.toContain("both sides");
  });

  test("has an energy norm", () => {
    expect(cgStatus(setting, { criterion: "energy-error", maxIterations: 5 }).status).toBe("limit");
  });
});

describe("a saddle point whose positive eigenvalues are too small for Lanczos to find", () => {
  const setting = symmetric((i) =>
    i < N - 20
      ? [[i, -(10 ** ((6 * i) / N))]]
      : [
          [i - 20, 1],
          [i, 1e-8],
        ],
  );

  test("is called indefinite for its diagonal, and gets MINRES", () => {
    const { problem, spectrum, words, solver } = examine(setting);
    expect(Math.max(...spectrum.values.re)).toBeLessThan(0);
    expect([words, solver]).toEqual(["symmetric indefinite", "minres"]);
    expect(describeSpan(problem, spectrum)).toContain("they miss the positive λ");
    expect(describeCondition(spectrum, spectrum.values)).toBeUndefined();
  });

  test("has no energy norm", () => {
    expect(cgStatus(setting, { criterion: "energy-error" }).message).toContain("energy norm exists only");
  });
});

test("Ritz values bound κ only if the matrix is definite, and say so where that is not shown", () => {
  const conditionOf = ({ spectrum }) => describeCondition(spectrum, spectrum.values).value;
  expect(conditionOf(examine(beam(() => 0.5)))).toMatch(/^≥ .*if A is definite$/);
  expect(conditionOf(examine(beam(() => 5)))).toMatch(/^≥ .*of Ritz values$/);
});

test.each([
  ["symmetric positive definite", "cg", beam(() => 5)],
  ["symmetric indefinite", "minres", beam(() => -1)],
  ["symmetric positive definite", "cg", { problem: { id: "helmholtz", grid: [40, 40], wavenumber: 4 } }],
  ["symmetric indefinite", "minres", { problem: { id: "helmholtz", grid: [40, 40], wavenumber: 4.5 } }],
  ["symmetric positive definite", "cg", { problem: { id: "variable-diffusion", grid: [40, 40] } }],
])("a large matrix is shown to be %s, and gets %s (%#)", (words, solver, setting) => {
  expect(examine(setting)).toMatchObject({ words, solver });
});

test("a zero on the diagonal of a semidefinite matrix does not make it indefinite", () => {
  const { character } = examine({ problem: { id: "diagonal", eigenvalues: [0, 1] } });
  expect(matrixWarning(lookUp(readRun({ solver: { id: "cg" } })), character)).toMatch(/has a zero on its diagonal/);
});

test("what the entries show is so", () => {
  const seen = new Set();
  const matrices = fc
    .tuple(fc.array(fc.integer({ min: -1, max: 1 }), { minLength: 16, maxLength: 16 }), fc.integer({ min: -1, max: 2 }))
    .map(([entries, margin]) => {
      const off = (i, j) => (i === j ? 0 : entries[4 * Math.min(i, j) + Math.max(i, j)]);
      const sum = (i) => range(4, (j) => Math.abs(off(i, j))).reduce((a, b) => a + b);
      return range(4, (i) =>
        range(4, (j) => (i === j ? Math.max(0, sum(i) + margin * entries[5 * i] ** 2) : off(i, j))),
      );
    });
  const isAbove = (rows, level) =>
    isPositiveDefinite(rows.map((row, i) => row.map((x, j) => [x - level * (i === j), 0])));
  fc.assert(
    fc.property(matrices, (rows) => {
      const found = finish(definitenessByEntries(systemOf({ problem: { id: "matrix", rows } }).A));
      seen.add(found);
      if (found) expect(isAbove(rows, found === "definite" ? 1e-6 : -1e-6)).toBe(found !== "indefinite");
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(seen).toEqual(new Set(["definite", "semidefinite", "indefinite", undefined]));
});
