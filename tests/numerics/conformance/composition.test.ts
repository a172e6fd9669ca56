// What every solver and preconditioner gets by composition: sweeps first, and an adjoint.
import { expect, test } from "vitest";
import { solvers } from "../../../src/experiment/registries/solvers.ts";
import { adjointMap } from "../../../src/numerics/core/plan.ts";
import { valuesFromJson } from "../../../src/numerics/linalg/values.ts";
import { applyPlan } from "../../support/honesty.ts";
import { changes, everySolver, everyStack, named } from "../../support/methods.ts";
import { initialSpec } from "../../../src/experiment/openings.ts";
import { range, solveOne, systemOf, typed, withPreconditioner } from "../../support/numerics.ts";
import { distance, dot, norm, pairsOf, subtract } from "../../support/oracle.ts";
import { onGridFor } from "../../support/premises.ts";

test.each(solvers.all.filter(({ parameters }) => "sweeps" in parameters).map(({ id }) => id))(
  "three sweeps and then %s is that solver from where the sweeps end",
  (id) => {
    const [problem, M] = [{ id: "variable-diffusion", grid: [6, 5] }, { id: "ssor" }];
    const solve = (solver, steps, x0) =>
      solveOne({ problem, x0, stop: { tolerance: 0, maxIterations: steps } }, solver, M, { solution: true });
    const swept = solve({ id: "richardson", omega: 1 }, 3);
    const { code } = initialSpec(solvers.of({ id }));
    const solver = { id, ...(code && { code }) };
    const [whole, rest] = [solve({ ...solver, sweeps: 3 }, 6), solve(solver, 3, typed(swept.solution))];
    expect(whole.solution).toEqual(rest.solution.map((entry) => expect.closeTo(entry, 10)));
    expect(whole.residuals.slice(3)).toEqual(rest.residuals.map((entry) => expect.closeTo(entry, 10)));
    expect(whole.work.innerProducts).toBe(rest.work.innerProducts);
  },
);

const SETTINGS = [
  { problem: { id: "variable-diffusion", grid: [5, 4] } },
  { problem: { id: "convection-diffusion", grid: [5, 4], velocity: [7, 3] } },
  { problem: { id: "helmholtz", grid: [5, 4], wavenumber: 3, walls: "absorbing" } },
];

// What changes from step to step is no matrix, and has no adjoint.
const FIXED = everyStack.filter((spec) => !changes(spec));

/** Runs a check, with two vectors, on each of the problems on which a solver takes a preconditioner. There must be one. */
function whereTaken(solver, spec, check) {
  const taken = SETTINGS.map(({ problem }) => ({ problem: onGridFor(spec, problem, [3, 7]) })).filter(
    (setting) => solveOne({ ...setting, stop: { maxIterations: 2 } }, solver, spec).status !== "refused",
  );
  expect(taken).not.toEqual([]);
  for (const setting of taken) {
    const { rows } = systemOf(setting).A;
    const [u, v] = [1, 2].map((k) => range(rows, (i) => [Math.sin(k * i * i + 1), Math.cos(3 * k * i)]));
    withPreconditioner(setting, spec, (preconditioned) => check(preconditioned, u, v));
  }
}

test.each(named(FIXED))("the adjoint of %s is its adjoint", (_, spec) => {
  // BiCG is refused where there is no adjoint.
  whereTaken("bicg", spec, function* (preconditioned, u, v) {
    const forward = yield* applyPlan(preconditioned, u);
    const backward = yield* preconditioned.system.lend(true, function* (space, A) {
      const z = space.vector();
      yield* (yield* adjointMap(preconditioned.plan, space, A))(space.vectorOf(valuesFromJson(v)), z);
      return pairsOf(space.read(z));
    });
    expect(distance([dot(v, forward)], [dot(backward, u)])).toBeLessThan(1e-12 * norm(v) * norm(forward));
  });
});

test.each(named(FIXED))("the halves of %s multiply to the whole", (_, spec) => {
  whereTaken("gmres", spec, function* ({ system, plan }, v) {
    expect(plan.factoring !== undefined).toBe(plan.form === "factored");
    const whole = yield* applyPlan({ system, plan }, v);
    for (const isEven of plan.factoring ? [true, false] : []) {
      const { left, right } = yield* plan.factoring.halves(isEven);
      const both = yield* applyPlan({ system, plan: right }, yield* applyPlan({ system, plan: left }, v));
      expect(distance(both, whole)).toBeLessThan(1e-13 * norm(whole));
    }
  });
});

test("with an even split of a definite M, GMRES is GMRES in the inner product of M", () => {
  const [split, weighted] = ["split", "weighted"].map(
    (side) => solveOne({ ...SETTINGS[0], stop: { maxIterations: 5 } }, { id: "gmres", side }, { id: "ic" }).residuals,
  );
  expect(split).toEqual(weighted.map((entry) => expect.closeTo(entry, 12)));
});

test("with a fixed preconditioner, FGMRES is GMRES", () => {
  const [flexible, plain] = ["fgmres", "gmres"].map(
    (id) => solveOne(SETTINGS[1], { id, restart: 3 }, { id: "ilu" }).residuals,
  );
  expect(flexible).toEqual(plain.map((entry) => expect.closeTo(entry, 12)));
});

test("a fixed number of Richardson steps within is a Neumann polynomial, and so fit for CG", () => {
  const inner = { id: "inner-solver", solver: { id: "jacobi-iteration" }, until: "steps", steps: 3 };
  const neumann = { id: "neumann", degree: 2, interval: [0, 2], base: { id: "jacobi" } };
  const [nested, polynomial] = [inner, neumann].map((M) => solveOne(SETTINGS[0], "cg", M).residuals);
  expect(nested).toEqual(polynomial.map((entry) => expect.closeTo(entry, 10)));
});

test("what changes from step to step can go neither on the left nor under a polynomial", () => {
  const base = { id: "inner-solver" };
  expect(solveOne(SETTINGS[0], { id: "gmres", side: "left" }, base).message).toMatch(/can only go on the right/);
  expect(solveOne(SETTINGS[0], "fgmres", { id: "chebyshev", base }).message).toMatch(/needs a fixed matrix/);
});

test.each(named(everySolver))("two steps of %s count as one matrix only if they are linear", (_, solver) => {
  const problem = onGridFor(solver, { id: "variable-diffusion", grid: [4, 4] }, [4, 3]);
  const inner = { id: "inner-solver", solver, until: "steps", steps: 2 };
  withPreconditioner({ problem }, inner, function* (preconditioned) {
    const [u, v] = [1, 2].map((k) => range(preconditioned.system.matrix.rows, (i) => [Math.sin(k * i * i + 1), 0]));
    const [Mu, Mv] = [yield* applyPlan(preconditioned, u), yield* applyPlan(preconditioned, v)];
    const gap = distance(yield* applyPlan(preconditioned, subtract(u, v)), subtract(Mu, Mv));
    expect(preconditioned.plan.form === "changing" || gap < 1e-10 * norm(Mu), `off by ${gap}`).toBe(true);
  });
});
