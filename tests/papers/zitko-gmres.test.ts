// J. Zítko, Using successive approximations for improving the convergence of GMRES method.
import { describe, expect, test } from "vitest";
import { valuesFromJson } from "../../src/numerics/linalg/values.ts";
import { leftAfterSweeps } from "../../src/numerics/theory/bounds/after-sweeps.ts";
import { diagonal, expectNear, range, solveOne, systemOf } from "../support/numerics.ts";
import { flow, JACOBI, LARGE, sor, stepsAfterSweeps, swept } from "./zitko-gmres.ts";

describe("30 × 30, until ‖(I − T)x‖ < 1e-8", () => {
  const { A } = systemOf(flow(30));
  const rowSum = (i) => A.re.subarray(A.rowStart[i], A.rowStart[i + 1]).reduce((sum, entry) => sum + entry);
  const first = Math.hypot(...range(900, rowSum)) / 4;
  const small = flow(30, { tolerance: 1e-8 / first, criterion: "own-residual" });
  const steps = (sweeps, restart) =>
    stepsAfterSweeps(
      small,
      sweeps.map((m) => swept(m, restart, JACOBI)),
    );
  const run = (sweeps) => solveOne(small, swept(sweeps).solver, JACOBI);

  test("the steps of GMRES after m sweeps", () => {
    expectNear(steps([0, 100, 200, 300, 400, 1000]), [108, 60, 38, 25, 17, 4], { absolute: 1 });
    expectNear(steps([0, 100, 300], 20), [208, 89, 25], { absolute: 2 });
  });

  test("600 sweeps leave nine steps", () => {
    const { iterations, trueResidual } = run(600);
    expect(iterations).toBe(609);
    expectNear(first * trueResidual, 7.786e-9, { relative: 0.01 });
  });

  test("Jacobi alone", () => {
    expectNear(stepsAfterSweeps(small, [{ solver: { id: "jacobi-iteration" } }]), [3308], { absolute: 1 });
    // ρ(T) is the rate in the end. Its eigenvalues come in ± pairs, so take two steps.
    const { residuals } = solveOne(flow(30, { tolerance: 0, maxIterations: 3000 }), "jacobi-iteration");
    expectNear(Math.sqrt(residuals[3000] / residuals[2998]), 0.99507379, { absolute: 1e-7 });
  });

  test("products rise, storage falls, and the flops make a U", () => {
    const work = [0, 300, 600, 1500].map((m) => run(m).work);
    // One more product for the first residual; b, x, r, M⁻¹r, the first vector of the basis, and one for the sweeps.
    expectNear(
      work.map(({ matvecs }) => matvecs - 1),
      [108, 325, 609, 1502],
      { absolute: 1 },
    );
    expectNear(
      work.map(({ vectors }, i) => vectors - 5 - Math.sign(i)),
      [108, 25, 9, 2],
      { absolute: 1 },
    );
    // The paper's model gives 12426, 2006, 2550 and 6024.
    expect(range(4).sort((i, j) => work[i].flops - work[j].flops)).toEqual([1, 2, 3, 0]);
  });
});

test("100 × 100: SOR sweeps rescue GMRES(10)", () => {
  const [without, ...after] = stepsAfterSweeps(LARGE, [
    swept(0, 10, sor(1.9)),
    ...[1.8, 1.9, 1.95].map((omega) => swept(200, 10, sor(omega))),
  ]);
  expectNear(without, 564, { relative: 0.03 });
  expectNear(after, [96, 46, 142], { relative: 0.02, absolute: 1 });
});

test("two steps remove the two slowest modes, and the error falls like the third", () => {
  const rows = [0.9, 0.8, 0.4, 0.2].map((t, i) => range(4, (j) => (j === i ? 1 - t : j === i + 1 ? -0.5 : 0)));
  const errors = [10, 20].map((m) => {
    const setting = { ...flow(1, { tolerance: 0, maxIterations: m + 2 }), problem: { id: "matrix", rows } };
    return Math.hypot(...solveOne(setting, swept(m).solver, undefined, { solution: true }).solution) / 0.4 ** m;
  });
  expectNear(errors, [454.69, 447.54], { relative: 1e-3 });
});

test("sweeps that diverge are named, whether or not GMRES recovers", () => {
  // T = I − A has the eigenvalue −2, so five sweeps multiply the residual by 32.
  for (const maxIterations of [5, 100]) {
    const setting = { problem: { id: "diagonal", eigenvalues: [3, 3] }, stop: { maxIterations } };
    expect(solveOne(setting, swept(5).solver).message).toMatch(/The sweeps multiplied the residual by 32/);
  }
  expect(solveOne(flow(8), swept(5).solver, JACOBI).message).not.toMatch(/sweeps/);
});

describe("the estimate (4.11)", () => {
  test("for two steps it is P₂(0.4)·0.4ᵐ, with the slope that the error has", () => {
    const values = { re: Float64Array.of(0.1, 0.2, 0.6, 0.8) };
    const factors = [10, 20].map((m) => leftAfterSweeps(values, m)[2] / 0.4 ** m);
    expectNear(
      factors,
      range(2, () => ((0.9 - 0.4) / 0.1) * ((0.8 - 0.4) / 0.2)),
      { relative: 1e-12 },
    );
  });

  test.each([1, 10, 60])("for a normal matrix it bounds the residual after %d sweeps", (m) => {
    const eigenvalues = [0.05, 0.1, [0.3, 0.2], [0.3, -0.2], 0.7, 1.2, 1.5];
    const setting = {
      problem: diagonal(eigenvalues),
      rhs: { id: "ones" },
      stop: { tolerance: 0, maxIterations: m + 4 },
    };
    const residuals = solveOne(setting, swept(m).solver).residuals.slice(m);
    const left = leftAfterSweeps(valuesFromJson(eigenvalues), m);
    expect(residuals.filter((residual, k) => residual > left[k] * (1 + 1e-9))).toEqual([]);
    // b has the share 1/√7 along each eigenvector, and after many sweeps one of them is all that is left.
    if (m === 60)
      expectNear(
        residuals.slice(0, 2),
        left.slice(0, 2).map((size) => size / Math.sqrt(7)),
        { relative: 0.01 },
      );
  });
});
