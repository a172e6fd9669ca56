// J. Chen, L. C. McInnes and H. Zhang, Analysis and Practical Use of Flexible BiCGStab. 32³ nodes are in the slow file.
import { describe, expect, test } from "vitest";
import { CATALOGUE, catalogueOf } from "../../src/experiment/catalogue.ts";
import { designRun } from "../../src/experiment/running/design.ts";
import { Registry } from "../../src/numerics/core/registry.ts";
import { normOf } from "../../src/numerics/linalg/values.ts";
import { noise } from "../../src/numerics/preconditioners/changing/noise.ts";
import { applyPlan } from "../support/honesty.ts";
import { expectNear, range, solveOne, stepsOf, systemOf, withPreconditioner } from "../support/numerics.ts";
import { denseOf } from "../support/oracle.ts";
import { BLOCKS, cdr, countsOf, nested } from "./chen-mcinnes-zhang.ts";

const FORMS = [{ id: "bicgstab" }, { id: "bicgstab-regrouped" }, { id: "bicgstab-regrouped", stabilised: false }];
const largestCosine = ({ traces }) => Math.max(...traces["shadow-cosine"].values);

describe("on the easy problem, with a fixed M", () => {
  test.each(FORMS)("%o has the same first residuals, and takes 20 steps to 1e-12", (solver) => {
    const { residuals, status, iterations } = solveOne(cdr(16, 0.01, 1e-12), solver, BLOCKS);
    expectNear(residuals.slice(1, 4), [3.357138, 1.230438, 0.6153377], { relative: 1e-6 });
    expect(status).toBe("converged");
    expectNear(iterations, 20, { absolute: 1 });
  });

  test("BiCGStab takes 16 steps, and GMRES(30) 26", () => {
    const steps = ["bicgstab", { id: "gmres", restart: 30 }].map((solver) => stepsOf(cdr(16, 0.01), solver, BLOCKS));
    expectNear(steps, [16, 26], { absolute: 1 });
  });

  test("regrouped, a step takes two reductions: six inner products, or five in the unstable form", () => {
    const counts = FORMS.slice(1).map((solver) => solveOne(cdr(16, 0.01, 0, 8), solver, BLOCKS).work);
    // Apart from ‖r₀‖. The first ρ has no recurrence to come from.
    expect(counts.map(({ innerProducts, reductions }) => [innerProducts - 1, reductions - 1])).toEqual([
      [6 * 8, 2 * 8],
      [1 + 5 * 8, 2 * 8],
    ]);
  });
});

test("the three forms agree in complex arithmetic, and with a preconditioner that changes", () => {
  const problem = { id: "helmholtz", grid: [12, 12], wavenumber: 9, walls: "absorbing" };
  const inner = { id: "inner-solver", until: "steps", steps: 2 };
  const [plain, ...others] = FORMS.map((solver) => solveOne({ problem, stop: { maxIterations: 5 } }, solver, inner));
  for (const { residuals } of others) expectNear(residuals, plain.residuals, { relative: 1e-8 });
});

describe("on the indefinite problem", () => {
  test("BiCGStab takes 35 steps, and at most 3 with an inner tolerance of 1e-2", () => {
    expectNear(countsOf(16, -1.2, "bicgstab"), [35, 70], { relative: 0.15 });
    expect(countsOf(16, -1.2, "bicgstab", 1e-2)[0]).toBeLessThanOrEqual(3);
  });

  test.each([0.1, 1e-3, 20])("the inner rule %d converges too", (rule) => {
    expect(nested(cdr(16, -1.2), "bicgstab", rule).status).toBe("converged");
  });

  test("five inner steps fail, at 2 + 4 · 5 products a step, and the advice points at them", () => {
    const { status, work, inner, message } = nested(cdr(16, -1.2), "bicgstab", 5);
    expect([status, work.matvecs, inner[0].matvecs, inner[0].iterations]).toEqual(["limit", 200 * 22, 200 * 20, 2000]);
    expect(message).toMatch(/set “[^”]*” of Inner solver to 20\b/);
  });

  test.each([
    [undefined, 83, 85],
    [1e-2, 4, 108],
    [10, 26, 286],
  ])("GMRES(30), nested by the rule %s, takes %i steps and %i products", (rule, steps, products) => {
    const counts = countsOf(16, -1.2, "gmres", rule);
    expectNear(counts[0], steps, { absolute: 1 });
    expectNear(counts[1], products, { relative: 0.1 });
  });

  test("FGMRES survives five inner steps", () => {
    expectNear(countsOf(16, -1.2, "gmres", 5)[0], 52, { absolute: 1 });
  });

  test("only the unstable form loses its orthogonality, and then its residual", () => {
    const [plain, regrouped, unstable] = FORMS.map((solver) => solveOne(cdr(16, -1.2, 1e-12), solver, BLOCKS));
    for (const run of [plain, regrouped]) {
      expect(run.trueResidual).toBeLessThan(1e-8);
      expect(largestCosine(run)).toBeLessThan(1e-11);
    }
    expect(largestCosine(unstable)).toBeGreaterThan(1e-6);
    expect(Math.min(...unstable.residuals)).toBeLessThan(1e-8);
    expect(unstable.trueResidual).toBeGreaterThan(1e-3);
    expect(unstable.message).toContain("Recompute ρ");
  });
});

describe("block Jacobi", () => {
  const flow = { problem: { id: "convection-diffusion", grid: [5, 4], velocity: [9, 4] } };
  const v = range(20, (i) => [Math.sin(i * i + 1), 0]);
  const applied = (setting, M) =>
    withPreconditioner(setting, M, (preconditioned) => applyPlan(preconditioned, v)).flat();

  test.each([
    [1, "ilu"],
    [5, "jacobi"],
    [1e6, "jacobi"],
  ])("with %i blocks on each axis it is %s", (blocks, id) => {
    expectNear(applied(flow, { ...BLOCKS, blocks }), applied(flow, { id }), { absolute: 1e-15 });
  });

  test("without a grid it takes runs of rows, which here are the grid's lines", () => {
    const problem = { id: "matrix", rows: denseOf(systemOf(flow).A) };
    expectNear(applied({ problem }, BLOCKS), applied(flow, { id: "line-jacobi" }), { absolute: 1e-14 });
  });
});

test("the solver that cannot bear a changing preconditioner is found at any depth", () => {
  const inner = (id, preconditioner) => ({ id: "inner-solver", solver: { id }, preconditioner });
  const inflexible = (id, preconditioner) =>
    withPreconditioner(cdr(3, 0), preconditioner, (preconditioned) =>
      designRun({ solver: { id } }, preconditioned, CATALOGUE),
    ).inflexible;
  expect(inflexible("gmres", inner("gmres"))).toBe("solver");
  expect(inflexible("fgmres", inner("gmres", inner("gmres")))).toBe("preconditioner.solver");
  expect(inflexible("bicgstab", inner("fgmres", inner("gmres", BLOCKS)))).toBeUndefined();
});

describe("Theorem 2.4", () => {
  /** Noise whose call number k errs along sin(k i²). */
  const sines = {
    ...noise,
    id: "sines",
    *setUp(values, system, methods) {
      const plan = yield* noise.setUp(values, system, methods);
      function bind(space, A) {
        const [solve, spoilt] = [plan.base.bind(space, A), space.vector()];
        let k = 0;
        return (r, z) => {
          k++;
          const f = { re: Float64Array.from(range(space.length, (i) => Math.sin(k * (i + 1) ** 2))) };
          space.write(f, spoilt);
          space.axpby(1, r, (values.size * space.norm(r)) / normOf(f), spoilt);
          return solve(spoilt, z);
        };
      }
      return { ...plan, bind };
    },
  };
  const preconditioners = new Registry("preconditioner", [...CATALOGUE.preconditioners.all, sines]);
  const catalogue = catalogueOf({ ...CATALOGUE, preconditioners });
  const spoilt = (id, size, drift = true) =>
    solveOne(cdr(16, 0.01, 0, 8), "bicgstab", { id, size, drift, base: BLOCKS }, { catalogue });

  test.each([1e-8, 1e-6])("an error of %d moves the residual in proportion", (size) => {
    const { steps, values } = spoilt("sines", size).traces.drift;
    const factors = [1, 2, 4, 8].map((j) => values[steps.indexOf(j)] / size);
    expectNear(factors, [1.416, 2.657, 4.328, 521], { relative: 0.01 });
  });

  test("there is no drift without an error, and tracing it changes nothing of the run", () => {
    expect(spoilt("noise", 0).traces.drift.values).toEqual(Array(8).fill(0));
    const [traced, plain] = [true, false].map((drift) => spoilt("noise", 0.01, drift));
    expect([traced.residuals, traced.work, plain.traces.drift]).toEqual([plain.residuals, plain.work, undefined]);
  });
});

describe("three levels of multigrid on Poisson's problem, in place of Table 5.1", () => {
  const chebyshev = (steps) => ({ id: "chebyshev", degree: steps - 1, interval: [0.2, 2.2], base: { id: "jacobi" } });
  const cycle = (coarse) => ({ id: "multigrid", levels: 3, smoother: chebyshev(2), coarse });
  const fixed = (q) => cycle(chebyshev(5 * q));
  const changing = (q) =>
    cycle({ id: "inner-solver", solver: { id: "bicgstab" }, until: "steps", steps: 5, preconditioner: chebyshev(q) });
  const steps = (N, M) =>
    stepsOf(
      { problem: { id: "poisson", grid: [N, N] }, rhs: { id: "ones" }, stop: { tolerance: 1e-5 } },
      "bicgstab",
      M,
    );

  test.each([
    [63, 9, 3, 3],
    [127, 18, 4, 3],
    [255, 37, 7, 5],
  ])("on %i², Chebyshev alone takes %i steps, a fixed coarse solve %i and a changing one %i", (N, alone, ...cycles) => {
    expectNear(steps(N, chebyshev(20)), alone, { relative: 0.1 });
    expectNear([steps(N, fixed(4)), steps(N, changing(4))], cycles, { absolute: 1 });
  });

  test("with the paper's 20 steps of Chebyshev they take 4 and 3", () => {
    expectNear([steps(255, fixed(20)), steps(255, changing(20))], [4, 3], { absolute: 1 });
  });
});
