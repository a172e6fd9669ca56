// "Auto" must give a run that converges, for every family on the problems that it suits.
import { expect, test } from "vitest";
import { characterOf, openingRuns } from "../../../src/experiment/openings.ts";
import { solveRun } from "../../../src/experiment/running/solve-run.ts";
import { readRun } from "../../../src/experiment/schema/read.ts";
import { roughDefiniteness } from "../../../src/numerics/core/spectra/definiteness.ts";
import { nameOf } from "../../support/methods.ts";
import { range, withPreconditioner, withSetting } from "../../support/numerics.ts";
import { runExperiment } from "../../support/run.ts";

const GRIDS = [[80], [14, 12], [6, 5, 5]];
const DEGREES = [0, 1, 4, 15, 60, 500];
const onInterval = ["chebyshev", "least-squares", "neumann"];
const flow = (velocity, scheme) => (grid) => ({
  id: "convection-diffusion",
  grid,
  scheme,
  velocity: velocity.slice(0, grid.length),
});
const wave = (walls) => (grid) => ({ id: "helmholtz", grid, wavenumber: [15, 10, 7][grid.length - 1], walls });

/** Expects every run to converge, and a higher degree not to cost more steps than degree 0. */
function expectConvergence(problem, solver, families, bases, degrees) {
  withSetting({ problem, stop: { maxIterations: 2000 } }, function* (...system) {
    for (const [id, base] of families.flatMap((family) => bases.map((each) => [family, each && { id: each }]))) {
      const steps = [];
      for (const degree of base ? degrees.filter((d) => d !== 60 && (d < 500 || base.id === "ssor")) : degrees) {
        const run = readRun({ solver: { id: solver }, preconditioner: { id, degree, ...(base && { base }) } });
        const { status, message, history } = yield* solveRun(...system, run);
        expect(status, `${nameOf(run)}: ${message}`).toBe("converged");
        steps.push(history.residuals.length);
      }
      expect(steps.at(-1), `${id} on ${base?.id}`).toBeLessThanOrEqual(steps[0]);
    }
  });
}

const definite = [undefined, "jacobi", "ssor", "ic"];
const general = [undefined, "jacobi", "ssor", "ilu"];
const uneven = (grid) => ({ id: "variable-diffusion", grid, coefficient: "inclusion", contrast: 30 });
const everyFlowFamily = [...onInterval, "chebyshev-ellipse", "gmres-polynomial"];

test.each(
  [
    [
      (grid) => ({ id: "poisson", grid }),
      "cg",
      [...onInterval, "chebyshev-ellipse", "two-intervals"],
      [undefined, "ic"],
      DEGREES,
    ],
    [uneven, "cg", [...onInterval, "chebyshev-ellipse"], definite, DEGREES],
    [uneven, "gmres", ["gmres-polynomial"], definite, DEGREES],
    [wave("dirichlet"), "minres", ["least-squares", "two-intervals", "gmres-polynomial"], [undefined], DEGREES],
    // These know only one side of zero, and grow too fast on the other for a high degree.
    [wave("dirichlet"), "minres", ["chebyshev", "neumann"], [undefined], [0, 1, 4, 15]],
    [wave("absorbing"), "gmres", ["shifted-laplacian-polynomial", "gmres-polynomial"], [undefined], DEGREES],
    [flow([60, 30, 10], "central"), "gmres", everyFlowFamily, general, DEGREES],
    [flow([60, 30, 10], "upwind"), "gmres", everyFlowFamily, [undefined, "ilu"], DEGREES],
  ].flatMap(([problem, ...rest]) => GRIDS.map((grid) => [problem(grid), ...rest])),
)("%j with %s and %j", expectConvergence);

test.each(["chebyshev-iteration", "ellipse-iteration", "richardson"])("%s finds its own region", (id) => {
  for (const problem of GRIDS.flatMap((grid) => [
    { ...uneven(grid), contrast: 2 },
    flow([30, 10, 5], "upwind")(grid),
  ])) {
    const runs = [{ solver: { id }, preconditioner: { id: "ssor" } }];
    const [{ status, message }] = runExperiment({ problem, stop: { maxIterations: 20_000 }, runs }).runs;
    expect(status, `${nameOf(problem)}: ${message}`).toBe("converged");
  }
});

const banded = (entry) => ({
  id: "matrix",
  rows: range(40, (i) => range(40, (j) => (Math.abs(i - j) > 1 ? 0 : entry(i, j)))),
});

test.each([
  ...GRIDS.flatMap((grid) => [
    uneven(grid),
    wave("dirichlet")(grid),
    wave("absorbing")(grid),
    flow([60, 30, 10])(grid),
  ]),
  banded((i, j) => i - j),
  banded((i, j) => (i === j ? 0 : 1)),
  banded((i, j) => (i === j ? -2 : 1) * 1.1 ** (i + j)),
])("the opening runs converge (%#)", (problem) => {
  const runs = withPreconditioner({ problem }, undefined, function* (preconditioned) {
    const { facts, problem: made } = preconditioned.system;
    const known = { facts, rows: made.matrix.rows, nonzeros: made.matrix.re.length, isWave: "waveTerm" in made };
    return openingRuns({ id: "file" }, characterOf(known, yield* roughDefiniteness(preconditioned.system)));
  });
  for (const { label, status, message } of runExperiment({ problem, runs }).runs) {
    expect(status, `${label}: ${message}`).toBe("converged");
  }
});
