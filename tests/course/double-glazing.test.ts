import { describe, expect, test } from "vitest";
import { normOf } from "../../src/numerics/linalg/values.ts";
import { testCosts } from "../support/costs.ts";
import { range, solveOne, systemOf } from "../support/numerics.ts";
import { expectSteps, expectValues, gmres, solved } from "./support.ts";

const glazing = (speed, scheme = "upwind") => ({
  id: "convection-diffusion",
  grid: [31, 31],
  velocity: [speed, speed],
  scheme,
  profile: "recirculating",
});
const [ilu, qmr, lsqr] = ["ilu", "qmr", "lsqr"].map((id) => ({ id }));

test.for([
  ["upwind", [819.323, 10.991, 0.26977], 35],
  ["central", [349.772, 7.29356, 0.251039], 34],
])("the %s matrix and its solution", ([scheme, values, steps]) => {
  const { A, b } = systemOf({ problem: glazing(400, scheme), rhs: { id: "supplied" } });
  const run = solved(glazing(400, scheme), gmres, ilu, { solution: true });
  expectValues([normOf(A), normOf(b), run.solution[7 + 31 * 23]], values);
  expectSteps(run, steps);
  const [coldest, hottest] = [Math.min(...run.solution), Math.max(...run.solution)];
  if (scheme === "central") expectValues([coldest], [-0.0716395]);
  else expect([coldest >= 0, hottest <= 1]).toEqual([true, true]);
});

test.for([
  [0, 86],
  [40, 223],
  [400, 378],
])("at velocity %d GMRES takes %d steps", ([speed, steps]) => {
  expectSteps(solved(glazing(speed), gmres), steps);
});

test("it needs two axes", () => {
  expect(() => solved({ ...glazing(1), grid: [9], velocity: [1] }, gmres)).toThrow(
    "problem.profile: a recirculating flow needs a grid of two axes.",
  );
});

describe("QMR and LSQR", () => {
  test.for([
    [qmr, undefined, [0.482079, 0.324949, 0.251376], 234],
    [qmr, ilu, [0.219109, 0.115371, 0.0829766], 49],
    [lsqr, undefined, [0.684333, 0.591709, 0.523254], 539],
  ])("%j with %j", ([solver, preconditioner, first, steps]) => {
    const run = solved(glazing(40), solver, preconditioner);
    expectValues(run.residuals.slice(1), first);
    expectSteps(run, steps);
  });

  test("BiCG has spikes, and QMR has none", () => {
    const [spiky, smooth] = [{ id: "bicg" }, qmr].map((solver) => solved(glazing(40), solver));
    expect(Math.round(Math.max(...spiky.residuals))).toBe(122);
    expectSteps(spiky, 234);
    expect(Math.max(...smooth.residuals.slice(1).map((r, k) => r / smooth.residuals[k]))).toBeLessThan(1.135);
  });

  test("LSQR fits a parabola", () => {
    const setting = {
      problem: { id: "matrix", rows: range(5, (i) => [1, i + 1, (i + 1) ** 2]) },
      rhs: { id: "first-unit" },
      stop: { tolerance: 1e-8 },
    };
    const [plain, scaled] = [undefined, { id: "jacobi" }].map((M) => solveOne(setting, lsqr, M, { solution: true }));
    expectValues(plain.residuals, [1, 0.946949, 0.168095, 0]);
    expectValues(plain.solution, [1.8, -1.05714, 0.142857]);
    expectValues(scaled.residuals, [1, 5.17555, 0.485499, 0]);
  });

  test.for([
    ["cgnr", { id: "helmholtz", grid: [6, 6], wavenumber: 5, walls: "absorbing" }, ilu],
    ["cgls", { id: "levelling", decades: 1 }, { id: "jacobi" }],
  ])("LSQR follows %s", ([id, problem, M]) => {
    const [theirs, mine] = [{ id }, lsqr].map((solver) =>
      solveOne({ problem, x0: { id: "ones" }, stop: { maxIterations: 8 } }, solver, M),
    );
    expectValues(mine.residuals, theirs.residuals);
    expect([mine.measure, mine.work.matvecs]).toEqual([theirs.measure, theirs.work.matvecs]);
  });

  // The last step prepares no further one. On the left, the first residual takes an application too.
  testCosts("qmr", ({ side }) => [15, 15 + Number(side === "left")]);
  testCosts("lsqr", () => [16, 17]);
});
