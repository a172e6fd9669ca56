// The cycle as a matrix, what it keeps between runs, and what it refuses.
import { describe, expect, test } from "vitest";
import { adjointMap } from "../../../src/numerics/core/plan.ts";
import { unitVector } from "../../../src/numerics/linalg/values.ts";
import { multigrid, onJacobi, poisson, solved, SOR } from "../../papers/multigrid.ts";
import { adjoint, asymmetry, difference, frobenius, transposed } from "../../support/dense.ts";
import {
  diagonal,
  fromMatrix,
  range,
  solveOne,
  systemOf,
  withPreconditioner,
  withSetting,
} from "../../support/numerics.ts";
import { pairsOf } from "../../support/oracle.ts";

const FLOW = { id: "convection-diffusion", grid: [9, 8], velocity: [12, -7] };
const WAVES = { id: "helmholtz", grid: [9, 8], wavenumber: 4, walls: "absorbing" };

/** M⁻¹ and what the plan gives as its adjoint, column by column. */
function matricesOf(problem, fields) {
  return withPreconditioner({ problem }, multigrid(fields), ({ system, plan }) =>
    system.lend(true, function* (space, A) {
      const matrices = [];
      for (const map of [plan.bind(space, A), yield* adjointMap(plan, space, A)]) {
        const [z, columns] = [space.vector(), []];
        for (let j = 0; j < space.length; j++) {
          yield* map(space.vectorOf(unitVector(space.length, j)), z);
          columns.push(pairsOf(space.read(z)));
        }
        matrices.push(transposed(columns));
      }
      return [...matrices, plan.isHermitian];
    }),
  );
}

describe.each([
  {},
  { cycle: "w", levels: 4, smoother: SOR },
  { before: 2, after: 0 },
  { before: 0, after: 1, coarsening: "aggregation", smoother: { id: "ilu" } },
  { coarsening: "classical", smoother: { ...onJacobi(1), base: SOR } },
  { levels: 2, coarse: SOR },
])("the cycle %j", (fields) => {
  test.each([poisson(9, 8), FLOW, WAVES])("has its adjoint, and says whether it is Hermitian, on $id", (problem) => {
    const [M, given, isHermitian] = matricesOf(problem, fields);
    expect(frobenius(difference(adjoint(M), given))).toBeLessThan(1e-13 * frobenius(M));
    expect(isHermitian).toBe(asymmetry(M) < 1e-13);
  });
});

test.each(["geometric", "aggregation", "classical"])(
  "%s levels outlast a change of smoother and of their number",
  (coarsening) => {
    function* secondLevels({ system }) {
      const matrices = [];
      for (const fields of [{}, { smoother: onJacobi(3, [0.1, 1]) }, { levels: 2 }]) {
        yield* system.with(multigrid({ coarsening, ...fields }), function* ({ plan }) {
          matrices.push(plan.levels[1].system.matrix);
        });
      }
      return new Set(matrices).size;
    }
    expect(withSetting({ problem: poisson(20, 20) }, secondLevels)).toBe(1);
  },
);

test.each(["aggregation", "classical"])(
  "%s takes the same steps for any multiple of a matrix, also a complex one",
  (coarsening) => {
    const { A } = systemOf({ problem: poisson(20, 17) });
    const residualsFor = (matrix) => solveOne(fromMatrix(matrix), "gmres", multigrid({ coarsening })).residuals;
    const expected = residualsFor(A).map((residual) => expect.closeTo(residual, 10));
    expect(residualsFor({ ...A, re: A.re.map((entry) => -1e7 * entry) })).toEqual(expected);
    // Without symmetry ρ comes from Arnoldi's process, which aggregation alone asks for.
    const turned = residualsFor({ ...A, im: A.re.map((entry) => 2 * entry) });
    if (coarsening === "classical") expect(turned).toEqual(expected);
    else expect(turned).toHaveLength(expected.length);
  },
);

test("degree 0 on Jacobi is damped Jacobi with ω = 0.8, and “Auto” in a smoother means shares", () => {
  const residualsWith = (smoother) => solved(poisson(15, 15), "cg", { smoother, levels: 2 }).residuals;
  const near = (residuals) => residuals.map((residual) => expect.closeTo(residual, 13));
  const base = { id: "jacobi" };
  expect(residualsWith({ id: "neumann", degree: 0, base })).toEqual(
    near(residualsWith({ id: "roots", roots: [1.25], base })),
  );
  expect(residualsWith({ id: "least-squares", degree: 1, base })).toEqual(
    residualsWith(onJacobi(1, [0, 1], "least-squares")),
  );
});

test("shares are valid outside a smoother, and for a solver", () => {
  const [setting, interval] = [{ problem: poisson(9, 9) }, { shares: [0.125, 1] }];
  expect(solveOne(setting, "cg", { id: "chebyshev", interval }).interval).toEqual([1, 8]);
  expect(solveOne(setting, { id: "chebyshev-iteration", interval }, { id: "jacobi" }).interval).toEqual([0.25, 2]);
  expect(solveOne({ problem: diagonal([-1, -16]) }, "cg", { id: "neumann", interval }).interval).toEqual([-16, -2]);
});

test("a matrix without links is only smoothed, and a note says so", () => {
  const { status, levels, notes } = solved(diagonal(range(50, (i) => i + 1)), "cg", {});
  expect([status, levels.length]).toEqual(["converged", 1]);
  expect(notes.join()).toContain("This matrix cannot be coarsened");
});

test("a singular matrix is solved for a right-hand side in its range", () => {
  const rows = range(40, (i) => range(40, (j) => (i === j ? (i % 39 === 0 ? 1 : 2) : Math.abs(i - j) === 1 ? -1 : 0)));
  const rhs = { id: "values", values: range(40, (i) => (i < 20 ? 1 : -1)) };
  const { status, iterations, notes } = solveOne({ problem: { id: "matrix", rows }, rhs }, "cg", multigrid());
  expect(status).toBe("converged");
  expect(iterations).toBeLessThan(10);
  expect(notes.join()).toContain("coarsest matrix is singular");
});

test.each([
  [
    { ...poisson(9, 9), ordering: "shuffled" },
    { coarsening: "geometric" },
    "needs the unknowns in the order of the grid",
  ],
  [poisson(1023, 1023), { levels: 2 }, "On level 2 of multigrid, of size 261,121: A direct solve needs"],
  [poisson(20, 20), { coarsening: "classical", smoother: { id: "bpx" } }, "On level 2 of multigrid, of size 200: BPX"],
])("%j with %j is refused", (problem, fields, words) => {
  expect(solved(problem, "cg", fields)).toMatchObject({ status: "refused", message: expect.stringContaining(words) });
});

test("a cycle needs some smoothing, and shares an order", () => {
  expect(() => solved(poisson(9), "cg", { before: 0, after: 0 })).toThrow(
    "runs.0.preconditioner.after: must be at least 1",
  );
  expect(() => solved(poisson(9), "cg", { smoother: onJacobi(1, [1, 0.5]) })).toThrow(
    "smoother.interval.shares: the lower end",
  );
  expect(() => solved(poisson(9), "cg", { smoother: onJacobi(1, [0, 0]) })).toThrow("must be above 0");
});
