// Every problem that is not a square system, with every solver and preconditioner that takes its kind.
import { describe, expect, test } from "vitest";
import { initialSpec } from "../../../src/experiment/openings.ts";
import { preconditioners } from "../../../src/experiment/registries/preconditioners.ts";
import { problems } from "../../../src/experiment/registries/problems.ts";
import { solvers } from "../../../src/experiment/registries/solvers.ts";
import { solveRun } from "../../../src/experiment/running/solve-run.ts";
import { readRun } from "../../../src/experiment/schema/read.ts";
import { replay } from "../../../src/numerics/core/driver/replay.ts";
import { csrFromRows } from "../../../src/numerics/linalg/sparse/builder.ts";
import { valuesFromJson } from "../../../src/numerics/linalg/values.ts";
import { finish } from "../../../src/numerics/task.ts";
import { backends, countingBackend } from "../../support/backends.ts";
import { bringsItsOwn, named, variantsOf } from "../../support/methods.ts";
import { fromMatrix, range, solveOne, typed, withSetting } from "../../support/numerics.ts";
import { distance, norm, pairsOf } from "../../support/oracle.ts";

/** As the controls start it, with its whole-number sizes at the low end of their sliders. */
function smallest(descriptor) {
  const sizes = Object.entries(descriptor.parameters).filter(([, { integer, logarithmic }]) => integer && logarithmic);
  return { ...initialSpec(descriptor), ...Object.fromEntries(sizes.map(([name, { slider }]) => [name, slider[0]])) };
}

/** The methods that are made for a kind, and not for square systems. */
const own = (registry, kind) =>
  registry.all.filter(({ kinds }) => kinds.includes(kind) && !kinds.includes("system")).flatMap(variantsOf);
const GENERAL = [
  undefined,
  { id: "jacobi" },
  { id: "chebyshev", degree: 2 },
  { id: "neumann", degree: 1, base: { id: "ssor" } },
];

describe.each(problems.all.filter(({ kind }) => kind).map((each) => [each.id, each]))("%s", (_, descriptor) => {
  const { kind, opening, about } = descriptor;
  const setting = {
    problem: smallest(descriptor),
    ...(about.trial?.files && { problem: about.trial.problem, files: about.trial.files }),
    rhs: opening.rhs,
    x0: opening.x0,
    stop: { ...opening.stop, maxIterations: 3 },
  };

  test.each(named(own(solvers, kind)))("%s gives the same in both spaces, and frees its vectors", (__, solver) => {
    const stacks = bringsItsOwn(solver) ? [undefined] : [...GENERAL, ...own(preconditioners, kind)];
    const outcomes = stacks.map((preconditioner) => {
      const run = readRun({ solver, preconditioner });
      const { live, backend } = countingBackend();
      const [fast, plain] = [backends.wasm, backend].map((each) =>
        withSetting(setting, (...system) => solveRun(...system, run), each),
      );
      expect(live.size).toBe(0);
      expect([...fast.history.residuals, fast.trueResidual].every(Number.isFinite), fast.message).toBe(true);
      expect([fast.status, fast.work], fast.message).toEqual([plain.status, plain.work]);
      expect(distance(pairsOf(fast.x), pairsOf(plain.x))).toBeLessThanOrEqual(1e-8 * norm(pairsOf(fast.x)));
      return fast;
    });
    expect(outcomes.some(({ history }) => history.residuals.length > 1)).toBe(true);
  });

  test("refuses each solver that is not made for it, and says what to use", () => {
    for (const other of solvers.all.filter((each) => !each.kinds.includes(kind)))
      expect(solveOne(setting, initialSpec(other)), other.id).toMatchObject({
        status: "refused",
        message: expect.stringMatching(/is made for .* It may help to switch to /),
      });
  });
});

describe("least squares", () => {
  // The columns are orthogonal, with the squared norms 2, 8 and 18.
  const rows = [1, -1].flatMap((sign) => range(3, (i) => range(3, (j) => (i === j ? sign * (i + 1) : 0))));
  const setting = { problem: { id: "matrix", rows }, rhs: typed([1, 2, 3, 5, 7, 11]) };

  test("a line through three points, in real and in complex arithmetic", () => {
    const fit = (unit, b) =>
      solveOne(
        { problem: { id: "matrix", rows: [0, 1, 2].map((t) => [1, unit.map((part) => part * t)]) }, rhs: typed(b) },
        "cgls",
        undefined,
        { solution: true },
      );
    const real = fit([1, 0], [6, 0, 0]);
    expect(real).toMatchObject({
      status: "converged",
      measure: "normal-residual",
      iterations: 2,
      work: { matvecs: 4 },
    });
    expect([...real.solution, real.misfit]).toEqual([5, -3, Math.sqrt(6)].map((x) => expect.closeTo(x, 12)));
    expect(fit([0, 1], [6, 0, 0]).solution.flat()).toEqual([5, 0, 0, 3].map((x) => expect.closeTo(x, 12)));
  });

  test("the replay of CGLS is a polynomial in AᴴA, from any start", () => {
    const run = readRun({ solver: { id: "cgls" }, preconditioner: { id: "neumann", degree: 1, interval: [2, 18] } });
    const given = { ...setting, x0: { id: "ones" }, stop: { maxIterations: 1 } };
    const { recording, x, work } = withSetting(given, (...system) => solveRun(...system, run, { isRecorded: true }));
    const { re: p } = finish(replay(backends.wasm, solvers, recording, 1, valuesFromJson([2, 8, 18])));
    const first = [-4 - 2, -10 - 8, -24 - 18];
    expect([...x.re]).toEqual(first.map((s, i) => expect.closeTo(1 + p[i] * s, 12)));
    // Two products each for the first residual, the polynomial and the step.
    expect(work.matvecs).toBe(6);
  });

  test("dependent columns are solved without a preconditioner, and named by a factorisation", () => {
    const problem = {
      id: "matrix",
      rows: [
        [1, 2],
        [2, 4],
        [3, 6],
      ],
    };
    expect(solveOne({ problem }, "cgls").status).toBe("converged");
    for (const id of ["miqr", "iqr", "rif"]) {
      expect(solveOne({ problem }, "cgls", { id }).message).toMatch(/nothing left of column 2/);
    }
  });

  test("fewer equations than unknowns are refused", () => {
    expect(solveOne(fromMatrix(csrFromRows([[1, 2]])), "cgls").message).toMatch(/1 × 2, and has fewer equations/);
  });
});
