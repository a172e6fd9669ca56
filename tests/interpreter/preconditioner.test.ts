import { describe, expect, test } from "vitest";
import { runExperiment } from "../support/run.ts";
import { CG, own } from "../support/scripts.ts";

const POISSON = { id: "poisson", grid: [15, 15] };
const WIND = { id: "convection-diffusion", grid: [8, 8], velocity: [20, 10] };
const [cg, jacobi] = [{ id: "cg" }, { id: "jacobi" }];
const BY_HANDLE = own("d = full(diag(A)); apply = @(r) r ./ d;");
const SSOR = own("D = diag(diag(A)); M = tril(A)*(D\\triu(A));");
const FORWARD = own("L = tril(A); apply = @(r) L\\r;");
const NEUMANN = own(
  "apply = @(r) steps(A, r);\nfunction z = steps(A, r)\nz = r/4;\nfor k = 1:2, z = z + (r - A*z)/4; end\nend",
);

describe("a user's preconditioner works wherever another does", () => {
  test.for([
    ["a handle", POISSON, (M) => ({ solver: cg, preconditioner: M }), BY_HANDLE, jacobi],
    ["a matrix", POISSON, (M) => ({ solver: { id: "minres" }, preconditioner: M }), SSOR, { id: "ssor" }],
    [
      "a base",
      POISSON,
      (M) => ({ solver: cg, preconditioner: { id: "chebyshev", base: M, interval: [0.05, 1] } }),
      SSOR,
      { id: "ssor" },
    ],
    [
      "a smoother",
      POISSON,
      (M) => ({ solver: cg, preconditioner: { id: "multigrid", smoother: M } }),
      SSOR,
      { id: "ssor" },
    ],
    [
      "the adjoint of a handle",
      WIND,
      (M) => ({ solver: { id: "bicg" }, preconditioner: M }),
      FORWARD,
      { id: "sor", omega: 1 },
    ],
    [
      "the adjoint of a matrix",
      WIND,
      (M) => ({ solver: { id: "bicg" }, preconditioner: M }),
      own("M = tril(A);"),
      { id: "sor", omega: 1 },
    ],
    ["a negative matrix", own("A = -diag(1:9) - 1;"), (M) => ({ solver: cg, preconditioner: M }), BY_HANDLE, jacobi],
  ])("as %s", ([, problem, runWith, mine, theirs]) => {
    const [builtIn, run] = runExperiment({ problem, runs: [runWith(theirs), runWith(mine)] }).runs;
    expect([run.status, run.iterations, run.comparison.partsAt]).toEqual(["converged", builtIn.iterations, undefined]);
  });

  test("under a user's solver, with its products counted", () => {
    const runs = [cg, own(CG)].map((solver) => ({ solver, preconditioner: NEUMANN }));
    const [first, second] = runExperiment({ problem: POISSON, runs }).runs;
    // Two in each application, and one in each step.
    expect(first.work.matvecs).toBe(3 * first.iterations);
    expect([second.work.matvecs, second.comparison.partsAt]).toEqual([first.work.matvecs, undefined]);
  });

  test("a complex one makes the run complex", () => {
    const runs = ["M = A + 0.5i*speye(225);", "S = A + 0.5i*speye(225); apply = @(r) S\\r;"].map((code) => ({
      solver: { id: "gmres" },
      preconditioner: own(code),
    }));
    const [matrix, handle] = runExperiment({ problem: POISSON, runs }).runs;
    expect([matrix.status, handle.status, handle.iterations]).toEqual(["converged", "converged", matrix.iterations]);
  });

  test("one that is not linear is known to change", () => {
    const preconditioner = own("apply = @(r) (r'*r)/(r'*A*r)*r;");
    const [{ status, message }] = runExperiment({
      problem: POISSON,
      runs: [{ solver: { id: "gmres", side: "left" }, preconditioner }],
    }).runs;
    expect([status, message]).toEqual(["refused", expect.stringContaining("changes from step to step")]);
  });
});

describe("a bad one ends in a message", () => {
  const LATE =
    "apply = @late;\nfunction z = late(r)\npersistent k\nif isempty(k), k = 0; end\nk = k + 1;\nif k > 8, error('late'); end\nz = r;\nend";
  test.for([
    ["y = 1;", "refused", /code: it must leave a matrix M, or a handle/],
    ["\nM = speye(3);", "refused", /line 2: M must be 225 × 225, as A is, and it is 3 × 3/],
    ["M = 0*A;", "refused", /line 1: M cannot be factored/],
    ["\napply = @(r) r(2:end);", "refused", /line 2: what apply returns must be a column of 225/],
    ["\napply = @(r) r*NaN;", "refused", /line 2: what apply returns has NaN/],
    ["apply = @(r) r*r;\n\nk = 1;", "refused", /line 1: /],
    ["apply = 3;", "refused", /line 1: apply must be a handle/],
    [LATE, "breakdown", /line 6: late/],
  ])("%s", ([code, status, words]) => {
    for (const solver of [cg, { id: "gmres" }, own(CG)]) {
      const [bad, next] = runExperiment({
        problem: POISSON,
        runs: [{ solver, preconditioner: own(code) }, { solver: cg }],
      }).runs;
      expect([bad.status, bad.iterations > 0, next.status]).toEqual([status, status === "breakdown", "converged"]);
      expect(bad.message).toMatch(words);
      expect(bad.message).toMatch(/^The preconditioner's code/);
    }
  });
});
