// Guillaume, Saad and Sosonkina, Rational approximation preconditioners for general sparse linear systems.
import { describe, expect, test } from "vitest";
import { solveWithM } from "../../src/experiment/running/probes.ts";
import { unitVector } from "../../src/numerics/linalg/values.ts";
import { timesPoints } from "../../src/numerics/polynomials/polynomial.ts";
import { recommendedShift, workRatio } from "../../src/numerics/preconditioners/rational/cost-model.ts";
import { asymptoticBound, earlyBound } from "../../src/numerics/theory/bounds/rational.ts";
import {
  diagonal,
  range,
  designOf,
  eigenvaluesOf,
  expectNear,
  residualAt,
  solveOne,
  stepsOf,
  valuesAt,
  withPreconditioner,
} from "../support/numerics.ts";
import { expectRow, onIlu, plate } from "./guillaume-saad-sosonkina.ts";

const exact = (shift, d) => ({ id: "rational", shift, degree: d - 1 });

describe("with exact solves, on the plate of 32 × 32", () => {
  test("the steps of CG", () => {
    expectNear(stepsOf(plate(32), "cg"), 167, { absolute: 3 });
    const steps = [0.1, 0.01, 0.001].flatMap((shift) =>
      [1, 2, 3, 4, 8].map((d) => stepsOf(plate(32), "cg", exact(shift, d))),
    );
    expectNear(steps, [39, 28, 23, 21, 15, 17, 11, 10, 8, 7, 8, 6, 5, 4, 3], { absolute: 1 });
  });

  test("the spectrum, and where the drawn function takes it", () => {
    const { re } = eigenvaluesOf(plate(32));
    const ends = [re[0], re.at(-1)];
    expectNear(ends, [5.411745e-5, 3.185776], { relative: 1e-6 });
    const kappas = [0.1, 0.01, 0.001].flatMap((shift) =>
      [1, 3, 8].map((d) => {
        const { re: image } = timesPoints(valuesAt(designOf(exact(shift, d)), ends), { re: Float64Array.from(ends) });
        return image[1] / image[0];
      }),
    );
    expectNear(kappas, [1792.6, 616.59, 231.54, 185.2, 62.262, 23.664, 19.472, 6.838, 2.907], { relative: 1e-3 });
  });

  test("R(λ) = (α/(λ + α))ᵈ", () => {
    expectNear(residualAt(designOf(exact(0.5, 3)), [0, 0.5, 1.5, -1]), [1, 1 / 8, 1 / 64, -1], { absolute: 1e-14 });
  });
});

describe("with ILU(0), on the plate of 48 × 48", () => {
  const fgmres = (restart) => ({ id: "fgmres", restart });

  test("the stability indicator", () => {
    const indicatorAt = (shift) =>
      solveOne(plate(48, { maxIterations: 0 }), "gmres", onIlu(shift, 1)).figures.indicator;
    expectNear([0.01, 0.03, 0.1, 0.8].map(indicatorAt), [3.427, 2.042, 1.2, 0.129], { absolute: 0.01 });
    expect(Math.min(...[0, 0.001, 0.003].map(indicatorAt))).toBeGreaterThan(6);
  });

  test.each([
    [0.03, [68, 46, 35, 36, 84, 41, 33, 29, 20, 18]],
    [0.1, [127, 106, 67, 54, 35, 110, 83, 62, 43, 33]],
  ])("FGMRES(54), α = %d", expectRow);

  test("schedules at restarts: guarded halving wins, and more so with a rising degree", () => {
    const solve = (more) =>
      solveOne(plate(48, { tolerance: 1e-10 }), fgmres(20), onIlu(0.8, 2, { form: "compound", ...more }));
    const stalled = [{}, { halvings: 10, guard: false }].map((more) => Math.log10(solve(more).trueResidual));
    expectNear(stalled, [Math.log10(7e-5), -7], { absolute: 0.5 });
    const guarded = [false, true].map((raiseDegree) => solve({ halvings: 10, raiseDegree }));
    expectNear(
      guarded.map((run) => run.iterations),
      [183, 119],
      { relative: 0.1 },
    );
    expect(guarded[0].notes).toContain("At restarts α falls to 0.025.");
  });
});

describe("several poles", () => {
  const poles = { ...exact(0.1, 3), ratio: 0.1 };

  test("R(λ) = Π α/(λ + α), and CG takes 7 steps", () => {
    const points = [0, 0.003, 0.5];
    const expected = points.map((x) => [0.1, 0.01, 0.001].reduce((product, a) => (product * a) / (x + a), 1));
    expectNear(residualAt(designOf(poles), points), expected, { absolute: 1e-14 });
    expectNear(stepsOf(plate(32), "cg", poles), 7, { absolute: 1 });
  });

  test.each(["series", "compound"])("on complete factors, the %s form is the exact one", (form) => {
    const factors = { id: "ilut", dropTolerance: 0 };
    const [found, expected] = [{ ...poles, id: "rational-ilu", form, factors }, poles].map(
      (M) => solveOne(plate(12), "gmres", M).residuals,
    );
    expectNear(found, expected, { absolute: 1e-9 });
  });
});

test.each([
  ["alike", [2, 2, 2]],
  ["diagonal", [0.5, 2, 3]],
  ["weak", [0.5, 0, 0]],
])("a diagonal shift, %s: I − AM⁻¹ = (D(A + D)⁻¹)ᵈ", (shiftedRows, D) => {
  // It is triangular, so ILU(0) is exact, and the eigenvalues are on the diagonal. Only its first row is weak.
  // prettier-ignore
  const rows = [[1, 2, 1], [0, 4, 1], [0, 0, 6]];
  const found = withPreconditioner({ problem: { id: "matrix", rows } }, onIlu(0.5, 3, { shiftedRows }), function* (M) {
    const entries = [];
    for (const i of range(3)) entries.push(rows[i][i] * (yield* solveWithM(M, unitVector(3, i))).re[i]);
    return entries;
  });
  expectNear(
    found,
    D.map((d, i) => 1 - (d / (rows[i][i] + d)) ** 3),
    { absolute: 1e-14 },
  );
});

describe("deflated GMRES(54, 4) on the plate of 48 × 48, with α = 0.8", () => {
  const deflated = { id: "deflated-gmres", restart: 54, deflate: 4 };

  test("converges with ILU(0), where GMRES(54) does not", () => {
    expectNear(stepsOf(plate(48), deflated, onIlu(0.8, 1)), 310, { relative: 0.15 });
    expect(solveOne(plate(48), { ...deflated, deflate: 0 }, onIlu(0.8, 1)).status).toBe("limit");
  });

  test.each([
    [2, 16, 213, 75_000, 213],
    [3, 8, 178, 39_000, 223],
    [4, 4, 240, 21_000, 221],
  ])("Table 2: d = %d with the fill %d", (d, fill, withIlut, entries, withArms) => {
    const ilut = solveOne(plate(48), deflated, onIlu(0.8, d, { factors: { id: "ilut", dropTolerance: 0, fill } }));
    const arms = stepsOf(plate(48), deflated, onIlu(0.8, d, { factors: { id: "arms", fill } }));
    expect(ilut.status).toBe("converged");
    // The stencil has 13 points, less those beyond a wall.
    const nonzeros = 13 * 48 ** 2 - 20 * 48 + 4;
    expectNear([ilut.iterations, ilut.figures.fill * nonzeros, arms], [withIlut, entries, withArms], { relative: 0.2 });
  });
});

test("the bounds (27) and (30) for λ = i/1000, an error of ones, α = 0.01 and d = 3", () => {
  const lambdas = Float64Array.from(range(1000), (i) => (i + 1) / 1000);
  const images = lambdas.map((x) => 1 - (0.01 / (x + 0.01)) ** 3);
  const inB = (e) => Math.sqrt(images.reduce((sum, image, i) => sum + (image / images[999]) * e[i] ** 2, 0));
  const [steps, ones] = [[1, 5, 10], lambdas.map(() => 1)];
  const errors = steps.map((maxIterations) => {
    const setting = {
      problem: diagonal([...lambdas]),
      rhs: { id: "zero" },
      x0: { id: "ones" },
      stop: { tolerance: 0, maxIterations },
    };
    // The median of the diagonal is 0.501.
    return inB(solveOne(setting, "cg-transformed", exact(0.01 / 0.501, 3), { solution: true }).solution);
  });
  expectNear(errors, [0.84898, 1.3515e-2, 9.883e-7], { relative: 1e-3 });
  expectNear(steps.map(earlyBound(lambdas, images, ones)), [3.7766, 1.0345, 1], { relative: 1e-3 });
  expectNear(
    steps.map((m) => inB(ones) * asymptoticBound(images, m)),
    [21.108, 0.26427, 1.5291e-4],
    { relative: 1e-3 },
  );
});

describe("the cost model", () => {
  test.each([
    [1e-9, 1.07e-5, 8.963e-6, 0.364],
    [1e-15, 5.43e-6, 4.836e-6, 1.16e-5],
  ])("for 100,000 unknowns, d = 3 and λ₁ = %d", (lowest, minimiser, recommended, least) => {
    const model = { unknowns: 1e5, lowest, solves: 3, tolerance: 1e-6, innerTolerance: 1e-10 };
    const [best] = range(2000, (i) => 1e-6 * 1.002 ** i).sort((a, b) => workRatio(a, model) - workRatio(b, model));
    expectNear([best, recommendedShift(model), workRatio(best, model)], [minimiser, recommended, least], {
      relative: 0.01,
    });
  });

  test("“auto” takes the recommended shift, in the units of the matrix", () => {
    const n = 1e5;
    const problem = diagonal(range(n, (i) => -7 * (1e-9 + ((1 - 1e-9) * i) / (n - 1))));
    const { figures, status } = solveOne({ problem }, "cg", exact("auto", 3));
    // The median is half of the top.
    expectNear(figures.shift, 2 * 8.963e-6, { relative: 0.01 });
    expect(status).toBe("converged");
    expect(solveOne({ problem: diagonal([-1, 2]) }, "gmres", exact("auto", 3)).message).toMatch(/symmetric definite/);
  });
});
