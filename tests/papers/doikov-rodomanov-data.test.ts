// Doikov and Rodomanov, Polynomial preconditioning for gradient methods: the composite term, Theorem 4.4, and data.
// Values without a closed form are from NumPy and SciPy: L-BFGS-B, and a fixed-point iteration for the composite step.
import { describe, expect, test } from "vitest";
import { monomialsOf } from "../../src/experiment/diagnosis/formula.ts";
import { run } from "../../src/library.ts";
import { complex } from "../../src/numerics/linalg/complex.ts";
import { factorBanded } from "../../src/numerics/linalg/dense/banded.ts";
import { stream } from "../../src/numerics/linalg/random.ts";
import { csrFromRows } from "../../src/numerics/linalg/sparse/builder.ts";
import { unitVector } from "../../src/numerics/linalg/values.ts";
import { Fit } from "../../src/numerics/problems/minimisation/fit.ts";
import { huberLoss, LOGISTIC } from "../../src/numerics/problems/minimisation/losses.ts";
import { newton } from "../../src/numerics/problems/minimisation/newton.ts";
import { finish } from "../../src/numerics/task.ts";
import { designOf, expectNear, range, solveOne, stepsOf } from "../support/numerics.ts";
import { adaptive, FGM, GM, on, problemOf, stepsWith } from "./doikov-rodomanov.ts";

const COUNTS = { relative: 0.02, absolute: 1 };
const zerosIn = (x) => [...x].filter((entry) => entry === 0).length;

test.each([0, 1, 2, 4])("volume sampling gives the symmetric polynomial of degree %i", (degree) => {
  const B = range(6, (i) => range(6, (j) => (i === j ? i + 2 : -Number(Math.abs(i - j) === 1))));
  const minor = (S, T = S) =>
    S.length === 0
      ? 1
      : T.reduce((sum, j, k) => sum + (-1) ** k * B[S[0]][j] * minor(S.slice(1), T.toSpliced(k, 1)), 0);
  const sets = range(64, (bits) => range(6).filter((i) => (bits >> i) & 1)).filter((S) => S.length === degree + 1);
  const volume = sets.reduce((sum, S) => sum + minor(S), 0);
  const mean = range(6, () => Array(6).fill(0));
  for (const S of sets) {
    const factors = finish(factorBanded(csrFromRows(S.map((i) => S.map((j) => B[i][j]))), complex(0)));
    S.forEach((i, p) => {
      const column = unitVector(S.length, p);
      finish(factors.solve(column, column));
      S.forEach((j, q) => (mean[i][j] += (minor(S) / volume) * column.re[q]));
    });
  }
  const { polynomial } = designOf({ id: "symmetric", degree }, { problem: { id: "matrix", rows: B } });
  const horner = (P, { re }) =>
    P.map((row, i) => row.map((_, j) => row.reduce((sum, entry, k) => sum + entry * B[k][j], i === j ? re : 0)));
  const zero = range(6, () => Array(6).fill(0));
  expectNear(monomialsOf(polynomial).reduceRight(horner, zero).flat(), mean.flat(), { absolute: 1e-13 });
});

describe("the ℓ₁ term", () => {
  const [bowl, sparse] = [on("quadratic", { l1: 0.5 }), on("logistic", { l1: 0.01 })];

  test("the minimum, and the zeros of the minimiser", () => {
    const found = [bowl, sparse].map(problemOf);
    expectNear(found[0].objective.minimum, 3.00657275, { absolute: 1e-7 });
    expectNear(found[1].objective.minimum, 0.601979157675372, { absolute: 1e-13 });
    expect(found.map(({ truth }) => zerosIn(truth.re))).toEqual([13, 15]);
  });

  test.each([
    ["GM", GM, [6804, 716, 109]],
    ["adaptive GM", adaptive(GM), [891, 231, 48]],
    ["FGM", FGM, [329, 102, 36]],
  ])("%s reaches it at each degree", (_, solver, steps) => {
    expectNear(stepsWith(bowl, solver), steps, COUNTS);
  });

  test("so it does on logistic regression, where its zeros are exact", () => {
    expectNear(stepsWith(sparse, adaptive(GM), "symmetric", [0, 2]), [68, 18], COUNTS);
    expect(zerosIn(solveOne(sparse, GM, { id: "inverse" }, { solution: true }).solution)).toBe(15);
  });

  test("with P = B⁻¹ one step solves the quadratic, and a large weight leaves nothing to do", () => {
    expect(stepsOf(bowl, GM, { id: "inverse" })).toBe(1);
    expect(stepsOf(on("logistic", { l1: 1 }), GM)).toBe(0);
  });

  test("a P that changes is refused", () => {
    expect(solveOne(bowl, GM, { id: "krylov" }).message).toContain("P must be fixed and symmetric");
  });
});

describe("regression on a file", () => {
  const onFile = (text, more) => ({ problem: { id: "regression", path: "data", ...more }, files: { data: text } });
  const fitted = (rows, more) => {
    const { objective, truth, display } = problemOf(onFile(rows.join("\n"), { label: "last", ...more }));
    return { minimum: objective.minimum, x: truth?.re, notes: display.notes.join(" ") };
  };
  /** The entropy of two labels out of three. */
  const ENTROPY = Math.log(3) - (2 / 3) * Math.log(2);

  test.each([
    [0, 1],
    [-1, 1],
    [1, 2],
    ["no", "yes"],
  ])("with the labels %s and %s, a constant feature gets the log of the odds", (no, yes) => {
    const { minimum, x } = fitted([yes, no, yes].map((label) => [2, label]));
    expectNear([minimum, ...x], [ENTROPY, Math.log(2) / 2], { absolute: 1e-12 });
  });

  test("with an intercept, and the steps that it takes", () => {
    const rows = "2,6,0 3,8,0 4,5,0 4,8,1 5,7,0 6,6,1 6,8,0 7,5,0 7,7,1 8,8,1 9,6,0 9,7,1".split(" ");
    const { minimum, x } = fitted(rows, { intercept: true });
    expectNear(minimum, 0.5237254863183879, { absolute: 1e-13 });
    expectNear(x, [0.48169577, 0.93578137, -9.66745459], { absolute: 1e-6 });
    const setting = onFile(rows.join("\n"), { intercept: true });
    expectNear(stepsWith(setting, adaptive(GM), "symmetric", [1, 2]), [706, 6], COUNTS);
  });

  test("Huber's fit of a constant ignores how far an outlier lies, and may be anywhere between two middle values", () => {
    const { minimum, x } = fitted(["1,1", "1,2", "1,1000"]);
    expectNear([minimum, ...x], [(999 - 0.1) / 3, 2], { relative: 1e-12 });
    expect(fitted(["1,1", "1,2", "1,5", "1,9"])).toMatchObject({
      x: undefined,
      notes: expect.stringContaining("need not be unique"),
    });
  });

  test("separable data have no minimiser, until there is an ℓ₁ term", () => {
    // The direction (1, −1) decides the last sample, and leaves the others alone.
    const partly = fitted(["1,1,1", "1,1,0", "1,1,1", "2,1,1"]);
    expectNear(partly.minimum, 0.75 * ENTROPY, { absolute: 1e-13 });
    expect([partly.x, partly.notes]).toEqual([undefined, expect.stringContaining("no minimiser")]);
    expectNear(fitted(["1,1", "-1,0"], { l1: 0.1 }).x, [Math.log(9)], { absolute: 1e-10 });
  });

  test("dependent columns have many minimisers, and an empty one stays at 0", () => {
    const twice = fitted(["1,1", "1,0", "1,1"], { intercept: true });
    expectNear(twice.minimum, ENTROPY, { absolute: 1e-13 });
    expect([twice.x, twice.notes]).toEqual([undefined, expect.stringContaining("2 have the rank 1")]);
    expectNear(fitted(["1,0,1", "1,0,0", "1,0,1"]).x, [Math.log(2), 0], { absolute: 1e-12 });
  });

  test.each([
    [["1,1", "2,1"], {}, "nothing to predict"],
    [["1,a", "2,b", "3,c", "4,a"], {}, "this has 3, such as “a”, “b” and “c”"],
    [["1,a", "2,b", "3,a"], { loss: "huber" }, "needs numbers"],
  ])("labels that do not fit: %j", (rows, more, message) => {
    expect(() => fitted(rows, more)).toThrow(message);
  });

  test("on awkward random data the point that is found meets the conditions for a minimum", () => {
    const draw = stream(7);
    const pick = (list) => list[Math.floor(((draw() + 1) / 2) * list.length)];
    const SHAPES = [
      (row) => row,
      (row) => row.map((entry) => Number(entry > 0.5)),
      (row) => row.map((entry, j) => entry * 10 ** ((3 * j) % 9)),
      (row) => [7, ...row.map((entry) => entry + 100)],
      (row) => [...row, row[0], row[0] + row[1]],
    ];
    for (let k = 0; k < 400; k++) {
      const [m, n, shape, l1] = [pick([5, 12, 40, 150]), pick([2, 4, 10, 25]), pick(SHAPES), pick([0, 0, 1e-3, 0.05])];
      const loss = pick([LOGISTIC, LOGISTIC, huberLoss(0.1), huberLoss(1e-3), huberLoss(10)]);
      const [sign, size] = loss === LOGISTIC ? [() => pick([-1, 1]), 0] : [() => 1, pick([1, 1e3])];
      const rows = range(m, sign).map((each) => shape(range(n, draw)).map((entry) => each * entry));
      const b = Float64Array.from(rows, () => size * draw());
      const fit = new Fit(csrFromRows(rows), b, loss, 1 / m, l1);
      const x = finish(newton(fit));
      const g = new Float64Array(x.length);
      fit.gradient(x, g);
      const excess = x.map((entry, j) => (entry ? Math.abs(g[j] + l1 * Math.sign(entry)) : Math.abs(g[j]) - l1));
      const sizes = range(x.length, (j) => Math.max(1, ...rows.map((row) => Math.abs(row[j]))));
      expect(Math.max(...excess.map((each, j) => each / sizes[j])), `case ${k}`).toBeLessThan(1e-6);
    }
  });
});

test("a feature that is 0 in every sample changes nothing under Jacobi", () => {
  const text = "1 1:1 N:20\n-1 1:2 N:10\n1 1:3 N:10\n-1 1:1 N:30\n1 1:2 N:30\n";
  const [plain, gapped] = ["2", "3"].map((index) => {
    const experiment = { problem: { id: "regression", path: "d" }, files: { d: text.replaceAll("N", index) } };
    const runs = [{ solver: GM, preconditioner: { id: "jacobi" } }];
    return run({ version: 1, ...experiment, runs }, { solution: true }).runs[0];
  });
  expect(gapped).toMatchObject({ status: "converged", iterations: plain.iterations });
  expect(gapped.solution).toEqual(plain.solution.toSpliced(1, 0, 0).map((x) => expect.closeTo(x, 10)));
});
