// Every way to end has its status, the true cause, and a remedy that the run can take.
import { describe, expect, test } from "vitest";
import { initialSpec } from "../../../src/experiment/openings.ts";
import { solvers } from "../../../src/experiment/registries/solvers.ts";
import { lookUp } from "../../../src/experiment/run-spec.ts";
import { solveRun } from "../../../src/experiment/running/solve-run.ts";
import { readRun } from "../../../src/experiment/schema/read.ts";
import { csrFromRows } from "../../../src/numerics/linalg/sparse/builder.ts";
import { backends } from "../../support/backends.ts";
import { theoryFor } from "../../support/methods.ts";
import {
  diagonal,
  evenly,
  fromMatrix,
  mapEntries,
  range,
  solveOne,
  stepsOf,
  systemOf,
  typed,
  withSetting,
} from "../../support/numerics.ts";
import { needsLines } from "../../support/premises.ts";

const grid = [14, 14];
const poisson = { problem: { id: "poisson", grid } };
const helmholtz = { problem: { id: "helmholtz", grid, wavenumber: 10 } };
const flow = { problem: { id: "convection-diffusion", grid, velocity: [80, 40] } };
const uneven = { problem: { id: "variable-diffusion", grid, coefficient: "layers", contrast: 1e6 } };
const matrix = (rows) => ({ problem: { id: "matrix", rows } });
const stopping = (setting, stop) => ({ ...setting, stop });
const chebyshev = (degree, interval) => ({ id: "chebyshev", degree, interval });
// Cyclic reduction takes none of these matrices. Its endings are with its own tests.
const ids = solvers.all
  .filter((solver) => solver.kinds.includes("system") && !solver.parameters.code && !needsLines(initialSpec(solver)))
  .map(({ id }) => id);

/** The Laplacian with free walls: its rows add up to zero. */
function floating(sizes) {
  const { A } = systemOf({ problem: { id: "poisson", grid: sizes } });
  return fromMatrix(mapEntries(A, (entry, i, j) => (i === j ? A.rowStart[i + 1] - A.rowStart[i] - 1 : entry)));
}

function expectEnding(run, statuses, ...patterns) {
  expect([statuses].flat(), run.message).toContain(run.status);
  for (const pattern of patterns) expect(run.message).toMatch(pattern);
}

const FAILED = ["limit", "stagnated", "diverged", "breakdown", "indefinite-matrix"];

describe.each(ids)("%s", (id) => {
  const [{ parameters }, { attainable, basis, rule }] = [solvers.find(id), theoryFor({ id })];
  const splitting = lookUp(readRun({ solver: { id } })).preconditioner;
  /** OD turns round long before rounding would stop it, and says so. */
  const isUnstable = attainable > 1e-8;

  test("calls an inconsistent system singular", () => {
    const resonance = { ...helmholtz.problem, wavenumber: 15 * Math.sqrt(4 - 4 * Math.cos(Math.PI / 15)) };
    for (const setting of [
      { problem: diagonal([0, 1, 2, 3]) },
      floating([40]),
      floating([9, 9]),
      { problem: resonance },
    ]) {
      const run = solveOne(setting, id);
      if ("ellipse" in parameters && run.status === "refused") expectEnding(run, "refused", /contains zero/);
      else if (splitting && setting.problem.id === "diagonal") expectEnding(run, "refused", /row 1 is zero/);
      else expectEnding(run, FAILED, /singular/, /solution/);
    }
  });

  test("stagnates on a tolerance below rounding, with the best x that there is", () => {
    for (const tolerance of [1e-18, 0]) {
      const run = solveOne(stopping(poisson, { tolerance, maxIterations: 5000 }), id);
      if (isUnstable) expectEnding(run, "diverged", /unstable/, /tolerance/);
      else {
        expectEnding(run, "stagnated", /Rounding errors/, /tolerance/);
        expect(run.trueResidual).toBeLessThan(1e-13);
      }
    }
  });

  test("says when the solution is out of range", () => {
    const scaled = (size) => ({ problem: diagonal([1 / size, 2 / size]), rhs: typed([size, size]) });
    expectEnding(solveOne(scaled(1e200), id), "diverged", /too large for double precision/, /Rescale/);
    expectEnding(solveOne(scaled(1e-200), id), "stagnated", /too small for double precision/, /Rescale/);
  });

  test("blames a start that is far too large, or recovers from it", () => {
    const far = { ...poisson, x0: typed(range(196, (i) => 1e14 * Math.sin(i))), stop: { maxIterations: 5000 } };
    // A restart recomputes b − Ax, and so does every step of a solver that deflates.
    if (rule === "deflates" || basis) expect(solveOne(far, id).status).toBe("converged");
    else if (isUnstable) expectEnding(solveOne(far, id), "diverged", /unstable/);
    else expectEnding(solveOne(far, id), "stagnated", /was once/, /start from zero/);
  });

  test("refuses a rectangular matrix unless it is made for one, and returns the start", () => {
    const setting = {
      ...fromMatrix(
        csrFromRows([
          [1, 2],
          [3, 4],
          [5, 6],
        ]),
      ),
      x0: { id: "ones" },
    };
    const run = solveOne(setting, id, splitting ? undefined : { id: "jacobi" }, { solution: true });
    if (solvers.find(id).kinds.includes("least-squares")) return expectEnding(run, "converged");
    expectEnding(run, "refused", /3 × 2/, /square/);
    expect(run.solution).toEqual([1, 1]);
  });

  test("at the limit, estimates the steps to go within a factor of two", () => {
    // A splitting would solve a diagonal matrix at once.
    const problem = splitting ? { id: "poisson", grid: [8, 8] } : diagonal(evenly(1, 30, 300));
    const wide = { problem, stop: { tolerance: isUnstable ? 1e-6 : 1e-12 } };
    const run = solveOne(stopping(wide, { ...wide.stop, maxIterations: 16 }), id);
    expectEnding(run, "limit", /raise the limit/);
    const ratio = Number(/about ([\d,]+) more/.exec(run.message)[1].replaceAll(",", "")) / (stepsOf(wide, id) - 16);
    expect(Math.abs(Math.log2(ratio))).toBeLessThan(1);
  });
});

describe("a solver that does not suit", () => {
  const needing = (test) => solvers.all.filter(({ needs }) => test(needs)).map(({ id }) => id);

  test.each(needing((needs) => needs.matrix === "definite"))("%s blames an indefinite matrix", (id) => {
    const noPolynomial = solvers.find(id).needs.preconditioner === "commuting" ? [] : [{ id: "ssor" }];
    for (const preconditioner of [undefined, { id: "least-squares" }, ...noPolynomial]) {
      expectEnding(solveOne(helmholtz, id, preconditioner), ["indefinite-matrix", "diverged"], /both sides/, /MINRES/);
    }
  });

  test.each(needing((needs) => needs.matrix))("%s blames a nonsymmetric matrix", (id) => {
    const setting = matrix(range(12, (i) => range(12, (j) => Math.sin(i * i + 3 * j * j + i * j))));
    expectEnding(solveOne(setting, id), FAILED, /(needs|is made for) a symmetric matrix/, /GMRES/);
  });

  test("CG blames a preconditioner that is not Hermitian, or has both signs", () => {
    expectEnding(
      solveOne(poisson, "cg", { id: "roots", roots: [[1, 2]] }),
      [...FAILED, "indefinite-preconditioner"],
      /Hermitian preconditioner/,
    );
    expectEnding(
      solveOne(
        matrix([
          [1, 3],
          [3, -1],
        ]),
        "minres",
        { id: "jacobi" },
      ),
      "indefinite-preconditioner",
      /both signs/,
    );
  });

  test("CG can go on past a wrong sign, and marks the step", () => {
    const stopped = solveOne(helmholtz, "cg");
    const { status, marks } = solveOne(helmholtz, { id: "cg", continueIndefinite: true });
    expect([status, marks[0]]).toEqual(["converged", { step: stopped.iterations, status: "indefinite-matrix" }]);
  });

  test("Richardson blames its step, and restarted GMRES its restart", () => {
    expectEnding(
      solveOne(poisson, { id: "richardson", omega: 1 }),
      "diverged",
      /radius of I − ωA is 6\.91/,
      /“Step ω” of Richardson to “From interval”/,
    );
    expectEnding(solveOne(helmholtz, { id: "gmres", restart: 2 }), ["limit", "stagnated"], /“Restart” of GMRES to 10/);
  });

  test("the energy error needs a definite symmetric part, and the error a regular one", () => {
    // prettier-ignore
    const leaning = { problem: { id: "matrix", rows: [[1, 3], [0, 1]] } };
    for (const setting of [helmholtz, leaning])
      expectEnding(solveOne(stopping(setting, { criterion: "energy-error" }), "gmres"), "refused", /definite/);
    expect(solveOne(stopping(flow, { criterion: "energy-error" }), "gmres").status).toBe("converged");
    expectEnding(solveOne({ problem: diagonal([0, 1]), stop: { criterion: "error" } }, "gmres"), "refused", /singular/);
  });
});

test.each(["cg", "minres", "gmres", "bicgstab"])("%s solves a singular system that is consistent", (id) => {
  const rhs = typed(range(81, (i) => Number(i === 3) - Number(i === 70)));
  expect(solveOne({ ...floating([9, 9]), rhs }, id).status).toBe("converged");
});

describe("a bad interval", () => {
  test("that misses the top of the spectrum", () => {
    expectEnding(
      solveOne(poisson, "cg", chebyshev(3, [0.2, 6])),
      "indefinite-preconditioner",
      /misses part/,
      /7\.913/,
      /Auto/,
    );
    expectEnding(solveOne(poisson, { id: "chebyshev-iteration", interval: [0.1, 6] }), "diverged", /misses part/);
    expectEnding(
      solveOne(poisson, "gmres", chebyshev(500, [0.1, 1])),
      "diverged",
      /overflowed/,
      /misses part/,
      /“Degree” of Chebyshev to 250/,
    );
  });

  test("that contains zero", () => {
    expectEnding(solveOne(poisson, "cg", chebyshev(6, [-1, 8])), "indefinite-preconditioner", /contains zero/);
    expectEnding(solveOne(poisson, "cg", { id: "neumann", interval: [-8, 8] }), "refused", /falls on zero/, /“Auto”/);
    expectEnding(solveOne(poisson, { id: "chebyshev-iteration", interval: [-8, 8] }), "diverged", /contains zero/);
  });

  test("that starts at zero", () => {
    expectEnding(
      solveOne(poisson, { id: "chebyshev-iteration", interval: "gershgorin" }),
      "limit",
      /reaches zero/,
      /“Auto”/,
    );
  });

  test("that leaves out the negative eigenvalues, at a high degree", () => {
    expectEnding(
      solveOne(helmholtz, "minres", { id: "chebyshev", degree: 200 }),
      FAILED,
      /multiplies a random residual/,
      /“Degree” of Chebyshev to 100/,
    );
  });
});

test("a polynomial that vanishes on an eigenvalue is blamed, and not the matrix", () => {
  // R(3) = (1 − 3/1)(1 − 3/2) = 1.
  const run = solveOne({ problem: diagonal([1, 1.5, 3]), stop: { tolerance: 1e-8 } }, "gmres", {
    id: "roots",
    roots: [1, 2],
  });
  expectEnding(run, ["breakdown", "stagnated"], /preconditioner is to blame/);
});

test("numbers that leave the range of doubles are refused, and never taken for zero", () => {
  const huge = { problem: diagonal([1, 1e300]), x0: { id: "ones" } };
  const byPreconditioned = stopping(huge, { criterion: "preconditioned-residual" });
  expectEnding(solveOne(byPreconditioned, "cg", { id: "neumann" }), "refused", /denominator/);
  expectEnding(solveOne({ ...huge, rhs: typed([1e-100, 0]) }, "cg"), "refused", /denominator/);
  expectEnding(
    solveOne(poisson, { id: "ellipse-iteration", ellipse: "exact" }, chebyshev(500, [0.1, 1])),
    "refused",
    /overflows|crosses/,
  );
  const almost = { problem: diagonal([1, 1]), rhs: typed([1e100, 1e-300]), x0: typed([1e100, 0]) };
  expect(solveOne(almost, "cg")).toMatchObject({ status: "converged", iterations: 0 });
});

test("a badly scaled matrix is sent to Jacobi, which helps", () => {
  const setting = stopping(uneven, { maxIterations: 100 });
  expectEnding(solveOne(setting, "cg"), "limit", /badly scaled/, /Jacobi/);
  expect(solveOne(setting, "cg", { id: "jacobi" }).status).toBe("converged");
});

test("bad pivots are refused with their row, and an unstable factorisation is named", () => {
  expectEnding(
    solveOne(
      matrix([
        [1, 2],
        [2, 4],
      ]),
      "gmres",
      { id: "ilu" },
    ),
    "refused",
    /zero pivot in row 2/,
  );
  expectEnding(
    solveOne(
      matrix([
        [1, 2],
        [2, 1],
      ]),
      "cg",
      { id: "ic" },
    ),
    "refused",
    /pivot −3 in row 2/,
  );
  expectEnding(solveOne(flow, "gmres", { id: "ic" }), "refused", /switch to ILU/);
  const fast = { problem: { ...flow.problem, velocity: [900, 900] } };
  expectEnding(solveOne(fast, "gmres", { id: "ssor" }), FAILED, /preconditioner multiplies a random residual/);
});

test("a remedy for a basis beyond the memory limit brings the whole run within it", () => {
  // Two columns would still take 2 × 201 vectors of 4 MB.
  const solver = { id: "block-gmres", restart: 200, columns: 16 };
  const { message } = solveOne({ problem: { id: "poisson", grid: [500_000] } }, solver);
  expect(message).toMatch(/It may help to restart after/);
  expect(message).not.toMatch("Right-hand sides");
});

test("a basis beyond the memory limit is refused before any vector or set-up", () => {
  let allocated = 0;
  const backend = () => Object.assign(backends.reference(), { allocate: () => allocated++ });
  const run = readRun({ solver: { id: "gmres" }, preconditioner: { id: "chebyshev", interval: "lanczos" } });
  const setting = { problem: { id: "poisson", grid: [200_000] } };
  const outcome = withSetting(setting, (...system) => solveRun(...system, run), backend);
  expectEnding(outcome, "refused", /limit is 1 GB/);
  expect(outcome.leads[0].words).toMatch(/Restart after 66\d steps/);
  expect(allocated).toBe(0);
  expectEnding(
    solveOne({ problem: { ...helmholtz.problem, grid: [400, 400] } }, "bicgstab", { id: "shifted-laplacian" }),
    "refused",
    /limit is 1 GB/,
  );
});
