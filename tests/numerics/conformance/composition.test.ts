// What every solver and preconditioner gets by composition: sweeps first, and an adjoint.
import { expect, test } from "vitest";
import { solvers } from "../../../src/experiment/registries.ts";
import { Refusal } from "../../../src/numerics/errors.ts";
import { valuesFromJson } from "../../../src/numerics/linalg/values.ts";
import { adjointMap } from "../../../src/numerics/preconditioners/preconditioner.ts";
import { applyPlan } from "../../support/honesty.ts";
import { everyStack, named } from "../../support/methods.ts";
import { range, solveOne, typed, withPencil } from "../../support/numerics.ts";
import { distance, dot, norm, pairsOf } from "../../support/oracle.ts";

test.each(solvers.all.filter(({ splitting }) => !splitting).map(({ id }) => id))(
  "three sweeps and then %s is that solver from where the sweeps end",
  (id) => {
    const [problem, M] = [{ id: "variable-diffusion", grid: [6, 5] }, { id: "ssor" }];
    const solve = (solver, steps, x0) =>
      solveOne({ problem, x0, stop: { tolerance: 0, maxIterations: steps } }, solver, M, { solution: true });
    const swept = solve({ id: "richardson", omega: 1 }, 3);
    const [whole, rest] = [solve({ id, sweeps: 3 }, 6), solve({ id }, 3, typed(swept.solution))];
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

test.each(named(everyStack))("the adjoint of %s is its adjoint", (_, spec) => {
  const [u, v] = [1, 2].map((k) => range(20, (i) => [Math.sin(k * i * i + 1), Math.cos(3 * k * i)]));
  const gaps = SETTINGS.flatMap((setting) => {
    try {
      return withPencil(setting, spec, function* (pencil) {
        const forward = yield* applyPlan(pencil, u);
        const backward = yield* pencil.system.workspace.lend(true, function* (space, A) {
          const z = space.vector();
          yield* (yield* adjointMap(pencil.plan, space, A))(space.vectorOf(valuesFromJson(v)), z);
          return pairsOf(space.read(z));
        });
        return distance([dot(v, forward)], [dot(backward, u)]) / (norm(v) * norm(forward));
      });
    } catch (error) {
      if (error instanceof Refusal) return [];
      throw error;
    }
  });
  expect(gaps.length).toBeGreaterThan(0);
  expect(Math.max(...gaps)).toBeLessThan(1e-12);
});
