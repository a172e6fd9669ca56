import { describe, expect, test } from "vitest";
import { sweep } from "../../src/experiment/sweeps/sweep.ts";
import { backends } from "../support/backends.ts";
import { everyStack, forWaves, named } from "../support/methods.ts";
import { runExperiment } from "../support/run.ts";
import { CG, GMRES, own, RICHARDSON } from "../support/scripts.ts";

const POISSON = { id: "poisson", grid: [12, 10] };
const runsOf = (runs, more = {}, options = {}) => runExperiment({ problem: POISSON, runs, ...more }, options).runs;
const alone = (code, more = {}) => runsOf([{ solver: own(code) }], more)[0];

describe("a user's solver is a run like any other", () => {
  test("CG takes the 65 steps of Saad's experiment", () => {
    const more = {
      problem: { id: "poisson", grid: [40, 30] },
      rhs: { id: "solution-ones" },
      stop: { tolerance: 1e-5 },
    };
    const { status, iterations, work } = alone(CG, more);
    // A product with a zero start does not count. Each step has rᵀz and pᵀq, and every run has ‖r₀‖.
    expect([status, iterations, work.matvecs, work.innerProducts]).toEqual(["converged", 65, 65, 131]);
  });

  test.for([
    ["cg", CG, POISSON, undefined],
    ["cg", CG, POISSON, { id: "ic" }],
    ["cg", CG, POISSON, { id: "chebyshev", degree: 3, base: { id: "jacobi" } }],
    ["cg", CG, POISSON, { id: "multigrid" }],
    ["gmres", GMRES, { id: "convection-diffusion", grid: [8, 8], velocity: [20, 10] }, { id: "ilu" }],
    ["gmres", GMRES, { id: "helmholtz", grid: [6, 6], wavenumber: 5, walls: "absorbing" }, undefined],
  ])("it follows the lab's own %s", ([id, code, problem, preconditioner]) => {
    const runs = [{ solver: { id } }, { solver: own(code) }].map((run) => ({ ...run, preconditioner }));
    const [theirs, mine] = runsOf(runs, { problem, x0: { id: "ones" } });
    expect([mine.status, mine.iterations]).toEqual(["converged", theirs.iterations]);
    expect(mine.comparison).toEqual({ run: 0, message: "It follows run 1 at every step." });
  });

  test.each(named(everyStack.filter((spec) => !forWaves(spec))))(
    "CG takes the lab's own first steps with %s",
    (_, preconditioner) => {
      const more = {
        problem: { id: "variable-diffusion", grid: [7, 7], contrast: 0.2 },
        stop: { tolerance: 1e-4, maxIterations: 3 },
      };
      const [theirs, mine] = runsOf(
        [{ id: "cg", continueIndefinite: true }, own(CG)].map((solver) => ({ solver, preconditioner })),
        more,
      );
      expect(mine.residuals).toEqual(theirs.residuals.map((residual) => expect.closeTo(residual, 9)));
      expect(mine.work.matvecs).toBe(theirs.work.matvecs);
    },
  );

  test("it is given b and x in the user's units", () => {
    const more = {
      problem: { id: "diagonal", eigenvalues: [2, 4] },
      rhs: { id: "values", values: [3000, 4000] },
      x0: { id: "ones" },
    };
    const [{ output, solution }] = runsOf([{ solver: own("fprintf('%g %g', norm(b), x(1)); report(A\\b)") }], more, {
      solution: true,
    });
    expect([output, solution]).toEqual(["5000 1", [1500, 1000]]);
  });

  test("for least squares it has the tall A", () => {
    const problem = {
      id: "matrix",
      rows: [
        [1, 0],
        [1, 1],
        [1, 2],
      ],
    };
    const code = "report(((A'*A)*eye(2)) \\ (A'*b))";
    const [{ status, solution }] = runsOf(
      [{ solver: own(code) }],
      { problem, rhs: { id: "values", values: [6, 0, 0] } },
      { solution: true },
    );
    expect([status, solution]).toEqual(["converged", [expect.closeTo(5, 12), expect.closeTo(-3, 12)]]);
  });

  test.for([
    ["A*b", 1],
    ["2*A*b", 1],
    ["-A*b", 1],
    ["A/2*b", 1],
    ["A'*b", 1],
    ["b'*A*b", 1],
    ["A*A*b", 2],
    ["A*[b b b]", 3],
    ["A(1, :)*b", 0],
    ["b(end - 1)*+b", 0],
  ])("%s is right, and counts %d products", ([formula, products]) => {
    const problem = {
      id: "matrix",
      rows: [
        [[2, 1], 1],
        [0, 3],
      ],
    };
    const code = `y = ${formula}; A = [2 + 1i, 1; 0, 3]; assert(norm(y - (${formula})) < 1e-12); report(x)`;
    const { status, work } = alone(code, { problem });
    expect([status, work.matvecs]).toEqual(["limit", products]);
  });

  test("it serves as an inner solver", () => {
    const around = (solver) => ({
      solver: { id: "fgmres" },
      preconditioner: { id: "inner-solver", solver, maxIterations: 4 },
    });
    const [, mine] = runsOf([around({ id: "cg" }), around(own(CG))]);
    expect(mine.comparison.partsAt).toBeUndefined();
  });

  test("values override a slider's line, also in a sweep", () => {
    const experiment = {
      version: 1,
      problem: { id: "diagonal", eigenvalues: [2] },
      stop: { maxIterations: 3 },
      runs: [{ solver: own(RICHARDSON) }],
    };
    const points = sweep(experiment, [{ path: "runs.0.solver.values.omega", values: [0.1, 0.25] }], {
      backend: backends.wasm,
    });
    expect(points.map(({ runs }) => runs[0].trueResidual)).toEqual(
      [0.8 ** 3, 0.5 ** 3].map((r) => expect.closeTo(r, 14)),
    );
  });

  test("a value without a slider is bad input", () => {
    expect(() => runsOf([{ solver: own(RICHARDSON, { omga: 1 }) }])).toThrow(
      "runs.0.solver.values.omga: the code has no such slider. It has omega.",
    );
  });

  test("random numbers are the same on every run", () => {
    const [first, second] = [0, 1].map(() => alone("disp([rand(1, 2), randn])").output);
    expect(first).toMatch(/\d/);
    expect(second).toBe(first);
  });

  test("it is told if it leaves its preconditioner unused", () => {
    const [{ warnings }] = runsOf([{ solver: own("report(A\\b)"), preconditioner: { id: "ic" } }]);
    expect(warnings.map(({ id }) => id)).toEqual(["unpreconditioned"]);
  });
});

describe("where it parts from a built-in run", () => {
  test("a wrong β shows at step 2, against the nearest run", () => {
    const runs = [
      { solver: { id: "minres" } },
      { solver: { id: "cg" } },
      { solver: own(CG.replace("next/rho", "rho/next")) },
    ];
    const { comparison } = runsOf(runs, { stop: { maxIterations: 30 } })[2];
    expect(comparison).toMatchObject({ run: 1, partsAt: 2, message: expect.not.stringContaining("rounding") });
  });

  test("nothing is said of a run with another preconditioner", () => {
    const [, mine] = runsOf([{ solver: { id: "cg" } }, { solver: own(CG), preconditioner: { id: "ic" } }]);
    expect([mine.status, mine.comparison]).toEqual(["converged", undefined]);
  });

  test("code that ends early follows until then, and has the status limit", () => {
    const [, mine] = runsOf([{ solver: { id: "cg" } }, { solver: own(CG.replace("while true", "for k = 1:5")) }]);
    expect([mine.status, mine.iterations, mine.comparison.message]).toEqual([
      "limit",
      5,
      "It follows run 1 until it ends, at step 5.",
    ]);
  });
});

describe("bad code ends in a message", () => {
  test.for([
    ["x = 1;\n\ny = nothing(2);", "refused", 0, /line 3: .*nothing/],
    ["report(x/2);\nreport(x(2:end))", "breakdown", 1, /line 2: .*a column of 120, and it is a column of 119/],
    ["report(x')", "refused", 0, /line 1: .*a row of 120/],
    ["report(b/9); report(b/8);\ntry\nreport(x/0)\ncatch\nend\nreport(x)", "breakdown", 2, /line 3: .*NaN/],
    ["report(1i*b)", "refused", 0, /line 1: .*complex/],
    ["report()", "refused", 0, /line 1: report takes one vector/],
    ["\nz = precondition(1)", "refused", 0, /line 2: .*one number/],
    ["y = A*b';", "refused", 0, /line 1: /],
    ["y = 1;\ntry, y = zeros(1e5); catch, end\nreport(x)", "refused", 0, /line 2: an array of .* memory limit/],
    ["c = {};\nwhile true, c{end + 1} = zeros(1e7, 1); end", "refused", 0, /line 2: its variables have outgrown/],
    ["c = {}; c{1e8} = 1;", "refused", 0, /line 1: this statement outgrows the memory limit/],
    ["c = {1}; while true, c = [c c]; end", "refused", 0, /line 1: .*memory limit/],
    ["e = sparse(ones(1e5, 1)); K = e*e';", "refused", 0, /line 1: .*memory limit/],
    ["while true\ndisp(repmat('x', 1, 999))\nend", "refused", 0, /line 2: it prints without end/],
    ["w = 1; % slider 2 0", "refused", 0, /line 1: a slider takes/],
    ["x = x + 1;", "limit", 0, /never called report/],
  ])("%s", ([code, status, iterations, words]) => {
    const [bad, next] = runsOf([{ solver: own(code) }, { solver: own(CG) }]);
    expect([bad.status, bad.iterations, next.status]).toEqual([status, iterations, "converged"]);
    expect(bad.message).toMatch(words);
    expect(bad.output?.length ?? 0).toBeLessThan(21_000);
  });

  test("what it printed before is kept", () => {
    expect(alone("fprintf('one'); error('no')").output).toBe("one");
  });

  test("a try around report cannot keep the run going", () => {
    const { status, iterations } = alone("while true\ntry\nreport(A\\b);\ncatch\nend\nend");
    expect([status, iterations]).toEqual(["converged", 1]);
  });
});
