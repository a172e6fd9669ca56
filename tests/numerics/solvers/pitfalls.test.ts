// Small inputs on which well-known libraries went wrong.
import { describe, expect, test } from "vitest";
import { solvers } from "../../../src/experiment/registries/solvers.ts";
import { readRun } from "../../../src/experiment/schema/read.ts";
import { solve } from "../../../src/numerics/core/driver/driver.ts";
import { lanczosEstimate } from "../../../src/numerics/core/spectra/estimates.ts";
import { checkResult } from "../../support/honesty.ts";
import { changes, everySolver, forWaves, named, nameOf, orNone, stacksFor, theoryFor } from "../../support/methods.ts";
import {
  designOf,
  diagonal,
  eigenvaluesOf,
  expectNear,
  range,
  residualAt,
  solveOne,
  typed,
  valuesAt,
  withPreconditioner,
  withSetting,
} from "../../support/numerics.ts";
import { needsLines, needsSaddle, onGridFor, searchesLine } from "../../support/premises.ts";

const T = (n) => ({ id: "poisson", grid: [n] });
const system = (rows, b, tolerance) => ({ problem: { id: "matrix", rows }, rhs: typed(b), stop: { tolerance } });
const gmres = (restart) => ({ id: "gmres", restart });
const chebyshev = (degree, interval) => ({ id: "chebyshev", degree, interval });
const EXACT = { absolute: 1e-14 };

/** A run with its solution, held to everything that a result promises. */
function checked(setting, solver, preconditioner) {
  const spec = { solver: typeof solver === "string" ? { id: solver } : solver };
  spec.preconditioner = orNone(spec.solver, preconditioner);
  const run = solveOne(setting, spec.solver, spec.preconditioner, { solution: true });
  checkResult({ ...setting, runs: [spec] }, { runs: [run] });
  return run;
}

const twoValues = { problem: diagonal([2, 2, 5, 5]), rhs: { id: "ones" }, stop: { tolerance: 1e-14 } };
const skew = system(
  [
    [0, 2],
    [-2, 0],
  ],
  [2, 4],
);
const shift = system(
  [
    [0, 0, 0, 2],
    [2, 0, 0, 0],
    [0, 2, 0, 0],
    [0, 0, 2, 0],
  ],
  [1, 0, 0, 0],
);
const saddle = system(
  [
    [2, 0, 1],
    [0, 2, 1],
    [1, 1, 0],
  ],
  [5, 7, 3],
  1e-12,
);
const outlier = { problem: diagonal([1, 2, 3, 6]), rhs: typed([1, 1, 1, 3]) };

/** [2 1; 1 3] x = (1, 1), with M⁻¹ = diag(1, 1e-10). */
function withLopsidedPreconditioner(spec, maxIterations) {
  const { solver } = readRun({ solver: spec });
  const bind = (space) =>
    function* (r, z) {
      space.write({ re: space.read(r).re.map((entry, i) => entry * [1, 1e-10][i]) }, z);
    };
  const plan = { form: "fixed", isComplex: false, isHermitian: true, sign: 1, bind };
  return withSetting(
    system(
      [
        [2, 1],
        [1, 3],
      ],
      [1, 1],
      1e-8,
    ),
    (loaded, { b, x0 }, stop) =>
      solve({
        preconditioned: { system: loaded.system, plan, uncounted: new Set() },
        solver: solvers.of(solver),
        values: solver,
        region: { interval: [1e-10, 2], ellipse: { centre: 1.5, semiAxes: [1, 0] } },
        b,
        x0,
        stop: { ...stop, maxIterations },
      }),
  );
}

describe.each(named(everySolver))("%s", (_, solver) => {
  const stacks = stacksFor(solver).filter(
    (spec) => !forWaves(spec) && (!changes(spec) || (theoryFor(solver).isFlexible && !solver.side)),
  );

  test("b = 0 gives x = 0 at once", () => {
    for (const preconditioner of stacks) {
      const run = solveOne({ problem: { id: "poisson", grid: [3] }, rhs: { id: "zero" } }, solver, preconditioner, {
        solution: true,
      });
      // Only a Hermitian M gives an inner product.
      const isRefused =
        needsSaddle(preconditioner) ||
        (solver.side === "weighted" &&
          withPreconditioner({ problem: T(3) }, preconditioner, function* ({ plan }) {
            return !plan.isHermitian;
          }));
      const status = isRefused ? "refused" : "converged";
      expect(run, nameOf(preconditioner)).toMatchObject({ status, iterations: 0, residuals: [0], trueResidual: 0 });
      expect(run.solution).toEqual([0, 0, 0]);
    }
  });

  test("a start that solves the system comes back unchanged", () => {
    for (const criterion of ["residual", "first-residual", "preconditioned-residual"]) {
      const setting = { problem: T(3), rhs: typed([0, 0, 4]), x0: typed([1, 2, 3]), stop: { criterion } };
      for (const preconditioner of [undefined, { id: "ssor" }, { id: "chebyshev" }]) {
        const run = checked(setting, solver, preconditioner);
        expect(run).toMatchObject({ status: "converged", iterations: 0, solution: [1, 2, 3] });
      }
    }
  });

  test("an exact start has no error, though a direct solve differs from it by rounding", () => {
    const problem = onGridFor(solver, { id: "poisson", grid: [3, 5] }, [5, 3]);
    const setting = { problem, rhs: { id: "solution-ones" }, x0: { id: "ones" } };
    expect(checked({ ...setting, stop: { criterion: "error" } }, solver)).toMatchObject({
      status: "converged",
      iterations: 0,
    });
  });

  test("a Krylov space that ends early is a success", () => {
    const { status, solution } = checked(twoValues, solver.omega ? { ...solver, omega: 0.25 } : solver);
    expect(status).toBe(needsLines(solver) ? "refused" : "converged");
    expectNear(solution, needsLines(solver) ? [0, 0, 0, 0] : [0.5, 0.5, 0.2, 0.2], EXACT);
  });

  test("zero curvature, a cyclic shift and a saddle point end honestly", () => {
    for (const setting of [skew, shift, saddle]) {
      const { status, trueResidual } = checked(setting, solver);
      expect(status === "converged").toBe(trueResidual <= (setting.stop.tolerance ?? 1e-6));
    }
  });

  test("a small preconditioned residual is not convergence", () => {
    for (const limit of [1, 100]) {
      const { status, x } = withLopsidedPreconditioner(solver, limit);
      const residual = Math.hypot(1 - 2 * x.re[0] - x.re[1], 1 - x.re[0] - 3 * x.re[1]) / Math.SQRT2;
      expect(status === "converged").toBe(residual <= 1e-8);
    }
  });

  test("an indefinite polynomial ends honestly", () => {
    const { status } = checked(outlier, solver, chebyshev(1, [1, 3]));
    // A solver that minimises the energy error, and relies on a fixed M, stops at rᴴM⁻¹r < 0.
    const [{ needs }, { isFlexible }] = [solvers.of(solver), theoryFor(solver)];
    const meetsSign = needs.matrix === "definite" && !isFlexible && searchesLine(solver);
    if (meetsSign && !solver.continueIndefinite) expect(status).toBe("indefinite-preconditioner");
  });

  test("a zero on the diagonal is refused by whatever divides by it, with its row", () => {
    for (const preconditioner of [{ id: "jacobi" }, { id: "ssor" }, { id: "neumann", base: { id: "jacobi" } }]) {
      const { status, message } = checked(saddle, solver, preconditioner);
      expect([status, message]).toEqual(["refused", expect.stringContaining(needsLines(solver) ? "grid" : "row 3")]);
    }
  });

  test("two runs with an estimated interval agree bit for bit", () => {
    const setting = { problem: T(200), stop: { maxIterations: 30 } };
    const once = () => ({
      ...solveOne(setting, solver, orNone(solver, chebyshev(4, "lanczos")), { solution: true }),
      seconds: 0,
      setupSeconds: 0,
    });
    expect(once()).toEqual(once());
  });
});

test("GMRES on two distinct eigenvalues", () => {
  expectNear(checked(twoValues, "gmres").residuals, [1, 0.3939192986, 0], { absolute: 1e-14, relative: 1e-9 });
});

test("on a skew matrix BiCGStab breaks down in its first step, and GMRES pauses for one", () => {
  expect(checked(skew, "bicgstab")).toMatchObject({ status: "breakdown", iterations: 0, solution: [0, 0] });
  const { residuals, solution } = checked(skew, "gmres");
  expectNear([...residuals, ...solution], [1, 1, 0, -2, 1], EXACT);
});

test("left-preconditioned GMRES goes on past a tiny preconditioned residual", () => {
  const [first, whole] = [1, 100].map((limit) => withLopsidedPreconditioner({ id: "gmres", side: "left" }, limit));
  expect([first.status, whole.status]).toEqual(["limit", "converged"]);
  expectNear(first.history.residuals[1], 5e-11, { relative: 1e-3 });
  expectNear(first.trueResidual, 0.35355339, { absolute: 1e-8 });
  expectNear(whole.x.re, [0.4, 0.2], { absolute: 1e-8 });
});

test("an eigenvalue beyond the interval makes an odd degree indefinite", () => {
  expectNear(valuesAt(designOf(chebyshev(1, [1, 3])), [1, 2, 3, 6]).re, [6 / 7, 4 / 7, 2 / 7, -4 / 7], EXACT);
  expect(checked(outlier, "cg", chebyshev(1, [1, 3]))).toMatchObject({ iterations: 0 });
  for (const [spec, expected] of [
    [chebyshev(2, [1, 3]), [0.961538, 1, 1.038462, 10.384615]],
    [chebyshev(1, [1, 6.6]), [0.627376, 1.064639, 1.311787, 0.912548]],
  ]) {
    expectNear(eigenvaluesOf(outlier, spec).re, expected, { absolute: 1e-6 });
    expect(checked(outlier, "cg", spec).status).toBe("converged");
  }
});

test("on a cyclic shift GMRES(3) stagnates, and GMRES(4) ends in four steps", () => {
  expect(checked(shift, gmres(3))).toMatchObject({
    status: "stagnated",
    residuals: [1, 1, 1, 1],
    solution: [0, 0, 0, 0],
  });
  const { residuals, solution } = checked(shift, gmres(4));
  expectNear([...residuals, ...solution], [1, 1, 1, 1, 0, 0, 0, 0, 0.5], EXACT);
});

test.each(["minres", "gmres"])("%s solves the saddle point in three steps", (solver) => {
  const { iterations, solution } = checked(saddle, solver);
  expectNear([iterations, ...solution], [3, 1, 2, 3], EXACT);
});

test("Chebyshev polynomials of high degree keep their digits", () => {
  const eigenvalues = range(100, (i) => i + 1);
  const largest = (degree) => Math.max(...residualAt(designOf(chebyshev(degree, [1, 100])), eigenvalues).map(Math.abs));
  expectNear([9, 39, 59].map(largest), [0.2640887604, 6.531650236e-4, 1.180373505e-5], { relative: 1e-8 });
});

test("a Lanczos estimate falls short of the largest eigenvalue, and the interval does not", () => {
  const { values } = withPreconditioner({ problem: T(200) }, undefined, (preconditioned) =>
    lanczosEstimate(preconditioned, 40),
  );
  expect(values.at(-1)).toBeLessThan(3.999755713881);
  expect(solveOne({ problem: T(200) }, "cg", chebyshev(5, "lanczos")).interval[1]).toBeGreaterThan(3.999755713881);
});
