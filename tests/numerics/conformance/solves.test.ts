// Every solver with every preconditioner.
import { sum } from "d3-array";
import { describe, expect, test } from "vitest";
import { CATALOGUE } from "../../../src/experiment/catalogue.ts";
import { lookUp } from "../../../src/experiment/run-spec.ts";
import { solveRun } from "../../../src/experiment/running/solve-run.ts";
import { readRun } from "../../../src/experiment/schema/read.ts";
import { hasCode } from "../../../src/numerics/core/code/script.ts";
import { noWork } from "../../../src/numerics/linalg/work.ts";
import { backends, countingBackend, watchedBackend } from "../../support/backends.ts";
import { eightSteps } from "../../support/costs.ts";
import { lotOf } from "../../support/draw.ts";
import {
  bringsItsOwn,
  changes,
  everySolver,
  everyStack,
  forWaves,
  named,
  nameOf,
  orNone,
  stacksFor,
  suits,
  theoryFor,
} from "../../support/methods.ts";
import { expectNear, range, systemOf, typed, withSetting } from "../../support/numerics.ts";
import { apply, denseOf, distance, norm, pairsOf } from "../../support/oracle.ts";
import { imitatesIdentity, onGridFor, searchesLine, sweepsForward } from "../../support/premises.ts";

const grid = [6, 5];
const uneven = { id: "variable-diffusion", grid, contrast: 0.2 };
const flow = { id: "convection-diffusion", grid, velocity: [9, 4] };
const absorbing = { id: "helmholtz", grid, wavenumber: 4, walls: "absorbing" };
const asRows = (problem, change = (z) => z) =>
  denseOf(systemOf({ problem }).A).map((row, i) => row.map((z, j) => change(z, i - j)));
const hermitian = { id: "matrix", rows: asRows(uneven, ([x], k) => [x * Math.cos(k), x * Math.sin(k)]) };

const CASES = [
  ["a definite matrix", "definite", { problem: uneven, x0: { id: "golden" } }],
  ["a complex right-hand side", "definite", { problem: uneven, rhs: typed(range(30, (i) => [Math.sin(i * i), 1])) }],
  ["a Hermitian matrix", "definite", { problem: hermitian }],
  ["an indefinite matrix", "indefinite", { problem: { id: "helmholtz", grid, wavenumber: 5.2 } }],
  ["a nonsymmetric matrix", "nonsymmetric", { problem: flow }],
  ["a complex matrix", "nonsymmetric", { problem: absorbing }],
];

/** Solves one setting with several runs, and says of each whether its solver's guarantees hold. */
function solveAll(setting, matrixClass, runs, backend) {
  return withSetting(
    setting,
    function* (loaded, vectors, stop) {
      const outcomes = [];
      for (const run of runs.map((each) => readRun(each))) {
        const outcome = yield* solveRun(loaded, vectors, stop, run);
        const isSuited =
          outcome.status !== "refused" &&
          (yield* loaded.system.with(lookUp(run).preconditioner, function* ({ plan }) {
            return suits(run.solver, matrixClass, plan);
          }));
        outcomes.push({ ...outcome, run, isSuited, name: nameOf(run.preconditioner), x: pairsOf(outcome.x) });
      }
      return outcomes;
    },
    backend,
  );
}

const runsOf = (solver, { problem }, change = (same) => same) =>
  stacksFor(solver)
    .filter((spec) => problem.id === "helmholtz" || !forWaves(spec))
    .map((preconditioner) => ({ solver: change(solver), preconditioner }));

/** The preconditioners take turns on the matrices: each meets one in every `period` of them. */
const inTurn = (runs, turn, period) => runs.filter((run) => !run.preconditioner || (lotOf(run) + turn) % period === 0);

/**
 * With a forward sweep M⁻¹A is defective, and its Ritz values depend on rounding. Both spaces then get the same
 * estimate. With any other preconditioner each makes its own.
 */
function comparable(run, { design }) {
  if (![run.preconditioner, run.preconditioner?.base].some(sweepsForward)) return run;
  return {
    solver: { ...run.solver, ...design?.regions.solver },
    preconditioner: { ...run.preconditioner, ...design?.regions.preconditioner },
  };
}

const agree = (x, y, share = 1e-6) => distance(x, y) <= share * norm(x);

/**
 * Near a breakdown one step can magnify rounding a millionfold. The iterates of both spaces are then compared at the
 * last step at which the reference agrees with itself when b is changed in its last digit, but at none before the third.
 */
function beforeRounding(setting, matrixClass, run, b) {
  const iterate = (maxIterations, backend, rhs = setting.rhs) =>
    solveAll({ ...setting, rhs, stop: { ...setting.stop, maxIterations } }, matrixClass, [run], backend)[0].x;
  const nudged = typed(b.map(([x, y], i) => [x * (1 + (i % 3) * Number.EPSILON), y]));
  const steps = agree(iterate(4, backends.reference), iterate(4, backends.reference, nudged), 1e-7) ? 4 : 3;
  return [iterate(steps, backends.wasm), iterate(steps, backends.reference)];
}

/** Within a multiple eigenvalue any directions are the dominant ones. Exact deflation is compared up to the last gap. */
function upToGap(setting, matrixClass, run) {
  if (run.solver.subspace !== "exact") return run;
  const deflating = (deflate) => ({ ...run, solver: { ...run.solver, deflate } });
  const rate = (count) => solveAll(setting, matrixClass, [deflating(count)])[0].design.figures.rate;
  let count = readRun(run).solver.deflate;
  while (count > 0 && rate(count - 1) - rate(count) < 1e-10) count--;
  return deflating(count);
}

describe.each(named(everySolver))("%s", (_, solver) => {
  test.each(CASES)("on %s, x has the reported residual, in both spaces alike", (title, matrixClass, given) => {
    const setting = {
      ...given,
      problem: onGridFor(solver, given.problem, [2, 15]),
      stop: { tolerance: 1e-4, maxIterations: 4 },
    };
    const system = systemOf(setting);
    const [A, b] = [denseOf(system.A), pairsOf(system.b)];
    const runs = inTurn(
      runsOf(solver, setting),
      CASES.findIndex(([each]) => each === title),
      2,
    );
    const outcomes = solveAll(setting, matrixClass, runs);
    const reference = solveAll(
      setting,
      matrixClass,
      runs.map((run, i) => comparable(run, outcomes[i])),
      backends.reference,
    );
    outcomes.forEach(({ name, x, history, status, trueResidual, work, isSuited }, i) => {
      const residual = distance(b, apply(A, x)) / norm(b);
      const allowed = 1e-11 * Math.max(1, residual);
      expect(Math.abs(trueResidual - residual), name).toBeLessThan(allowed);
      expect(status === "converged", name).toBe(residual <= 1e-4);
      if (isSuited && history.measure === "residual") {
        expect(Math.abs(history.residuals.at(-1) - residual), name).toBeLessThan(1000 * allowed);
      }
      expect([status, work], name).toEqual([reference[i].status, reference[i].work]);
      const run = comparable(runs[i], outcomes[i]);
      const [one, other] = agree(x, reference[i].x)
        ? [x, reference[i].x]
        : beforeRounding(setting, matrixClass, upToGap(setting, matrixClass, run), b);
      expect(distance(one, other), name).toBeLessThanOrEqual(1e-6 * norm(one));
    });
  });

  test("converges on a definite matrix with each preconditioner that suits it", () => {
    const theory = theoryFor(solver);
    const [attainable, splitting, deflates] = [
      theory.attainable || 1e-11,
      bringsItsOwn(solver),
      theory.rule === "deflates",
    ];
    const problem = onGridFor(solver, uneven, [6, 7]);
    const setting = { problem, stop: { tolerance: solver.stabilised === false ? 1e-5 : attainable } };
    // A step or roots that are given by hand belong to some other spectrum.
    const runs = runsOf(solver, setting, () => (solver.omega ? { id: solver.id } : solver)).filter(
      (run) => !run.preconditioner?.roots,
    );
    const suited = solveAll(setting, "definite", runs).filter((each) => each.isSuited);
    expect(suited.length).toBeGreaterThan(splitting ? 0 : 5);
    /** Deflation is sure to converge only on a splitting that gets there by itself, in the 1000 steps that it has. */
    const splittingSuffices = (run) => {
      const undeflated = { ...run, solver: { ...run.solver, deflate: 0 } };
      const [{ design }] = solveAll({ problem, stop: { maxIterations: 0 } }, "definite", [undeflated]);
      return !(design.figures.rate ** 1000 > attainable);
    };
    const promised = suited
      // A solver may stay consistent when M changes, but only a search along each M⁻¹r makes it converge.
      .filter(({ design }) => design.traits.form !== "changing" || searchesLine(solver))
      .filter(({ run }) => !deflates || splittingSuffices(run));
    expect(promised).not.toEqual([]);
    for (const { name, status, message } of promised) expect(status, `${name}: ${message}`).toBe("converged");
  });

  describe.each([
    ["definite", uneven],
    ["indefinite", { id: "helmholtz", grid, wavenumber: 5.5 }],
    ["nonsymmetric", flow],
    ["complex", absorbing],
  ])("on a %s matrix", (matrixClass, problem) => {
    /** Four steps with A and b multiplied by these factors, and with what is given in A's units to match. */
    function inUnits(ofA, ofB) {
      const rows = asRows(problem, (z) => z.map((part) => part * ofA));
      const rhs = typed(range(30, (i) => ofB * Math.sin(i * i + 1)));
      const setting = { problem: { id: "matrix", rows }, rhs, stop: { maxIterations: 4 } };
      // The identity has no units, and what imitates it need not follow the sign of b.
      // A user's code has its own arithmetic, which may overflow in these units.
      const all = runsOf(solver, setting).filter(({ preconditioner: M }) => !imitatesIdentity(M) && !hasCode(M));
      // Without any M, a step that is given by hand has the units of A⁻¹.
      const hasStep = solver.omega && !bringsItsOwn(solver);
      const runs = inTurn(all, ["definite", "indefinite", "nonsymmetric", "complex"].indexOf(matrixClass), 4).map(
        ({ preconditioner: M }) => ({
          solver: hasStep && !M ? { ...solver, omega: solver.omega / ofA } : solver,
          preconditioner: M?.roots ? { ...M, roots: M.roots.map((root) => root * ofA) } : M,
        }),
      );
      return solveAll(setting, matrixClass, runs);
    }

    test("neither the sign nor the units matter", () => {
      const plain = inUnits(1, 1);
      // About 1e±150 and 1e±290, as powers of two, which leave the entries their digits.
      for (const [ofA, ofB] of [
        [-(4 ** 249), 2 ** -498],
        [4 ** 480, -(2 ** 996)],
        [-(4 ** -480), 2 ** -996],
      ]) {
        inUnits(ofA, ofB).forEach(({ name, status, history, x, message }, i) => {
          const where = `${name}, A × ${ofA}: ${message}`;
          expect(status, where).toBe(plain[i].status);
          expect(history.residuals, where).toHaveLength(plain[i].history.residuals.length);
          const back = x.map((z) => z.map((part) => part * (ofA / ofB)));
          expect(distance(back, plain[i].x), where).toBeLessThanOrEqual(1e-5 * norm(back));
        });
      }
    });
  });
});

describe("work", () => {
  const products = (solver, preconditioner, more = {}) =>
    solveAll({ ...eightSteps(solver), ...more }, "definite", [{ solver, preconditioner }])[0];

  /** The counters' growth from the first step to the last, and what the kernels were asked for in that time. */
  function countedAndMade(solver, preconditioner, problem) {
    // By its own residual a solver is judged without any product of the driver's.
    const stop = { tolerance: 0, maxIterations: 4, criterion: "own-residual" };
    const calls = [];
    let running;
    const backend = watchedBackend((counter, times) => calls.push({ counter, times, step: running?.residuals.length }));
    const run = readRun({ solver, preconditioner });
    const onStart = (history) => (running = history);
    const { history } = withSetting({ problem, stop }, (...system) => solveRun(...system, run, { onStart }), backend);
    const last = history.residuals.length - 1;
    expect(last).toBeGreaterThan(0);
    const within = calls.filter(({ step }) => step <= last);
    return (counter) => [
      history.work[counter][last] - history.work[counter][0],
      sum(within, (call) => (call.counter === counter ? call.times : 0)),
    ];
  }

  test.each(named(everySolver))("%s counts the products and solves that it makes", (_, solver) => {
    const M = orNone(solver, { id: "chebyshev", degree: 2, base: { id: "ic" } });
    const tally = countedAndMade(solver, M, eightSteps(solver).problem);
    for (const [counted, made] of (M ? ["matvecs", "solves"] : ["matvecs"]).map(tally)) {
      expect(counted).toBeGreaterThan(0);
      expect(counted).toBe(made);
    }
  });

  test.each(named(everySolver))("%s pays one product for a start, and its counters only grow", (_, solver) => {
    const [plain, polynomial] = [undefined, orNone(solver, { id: "chebyshev", degree: 3 })].map((M) =>
      products(solver, M),
    );
    expect(products(solver, undefined, { x0: { id: "ones" } }).work.matvecs).toBe(plain.work.matvecs + 1);
    for (const { work, history } of [plain, polynomial]) {
      expect(work.reductions).toBeLessThanOrEqual(work.innerProducts);
      for (const [counter, totals] of Object.entries(history.work)) {
        expect(totals).toEqual([...totals].sort((x, y) => x - y));
        expect(totals[8]).toBeLessThanOrEqual(work[counter]);
      }
    }
  });

  test.each(named(everySolver))("%s counts nothing for curves, checks and recordings", (_, solver) => {
    const run = readRun({ solver, preconditioner: orNone(solver, { id: "neumann" }) });
    const [bare, watched] = [{}, { curves: ["residual", "error", "preconditioned-residual"], isRecorded: true }].map(
      (options) =>
        withSetting({ problem: eightSteps(solver).problem }, (...system) => solveRun(...system, run, options)),
    );
    expect([watched.work, watched.history.residuals, watched.x]).toEqual([bare.work, bare.history.residuals, bare.x]);
  });

  test("the inner products and reductions of the textbook methods", () => {
    const counts = (solver, M) => {
      const { innerProducts, reductions } = products(solver, M).work;
      return [innerProducts, reductions];
    };
    // One more each for ‖r₀‖.
    expect(counts({ id: "cg" }, { id: "jacobi" })).toEqual([1 + 3 * 8, 1 + 3 * 8]);
    expect(counts({ id: "chebyshev-iteration" })).toEqual([1 + 8, 1 + 8]);
    // Step k of GMRES takes k inner products in one reduction, and a norm.
    expectNear(counts({ id: "gmres" }), [1 + 36 + 8, 1 + 2 * 8], { absolute: 1 });
    expect(counts({ id: "bicgstab" })).toEqual([1 + 6 * 8, 1 + 5 * 8]);
  });

  test("flops, passes, solves and stored vectors, from the textbook's count for CG with IC(0)", () => {
    const [n, nonzeros] = [144, 5 * 144 - 4 * 12];
    const { work, history } = products({ id: "cg" }, { id: "ic" });
    // A product; two triangular solves and the pivots; three inner products and three updates.
    expect(history.work.flops[8] - history.work.flops[7]).toBe(2 * nonzeros + (2 * (nonzeros - n) + n) + 12 * n);
    // b, x, r, z, p and Ap.
    expect([work.passes, work.solves, work.vectors]).toEqual([8, 8, 6]);
    const stored = (solver) => products(solver, { id: "ic" }).work.vectors;
    expect(stored({ id: "gmres" }) - stored({ id: "gmres", restart: 3 })).toBe(8 - 3);
    expect(stored({ id: "fgmres" }) - stored({ id: "fgmres", restart: 3 })).toBe(2 * (8 - 3));
  });

  test.each(named(everyStack.slice(1)))("%s counts what it does", (_, spec) => {
    const [problem, counted] =
      [uneven, absorbing, { ...uneven, grid: [3, 4, 3] }]
        .map((each) => onGridFor(spec, each, [6, 7]))
        .map((each) => [each, products({ id: "fgmres" }, spec, { problem: each })])
        .find(([, { status }]) => status !== "refused") ?? expect.unreachable("It refuses every one of the problems.");
    const without = products({ id: "fgmres" }, undefined, { problem });
    const perStep = (name, { work, history }) => work[name] / (history.residuals.length - 1);
    if (!changes(spec)) expect(perStep("solves", counted) + perStep("matvecs", counted)).toBeGreaterThan(1);
    expect(counted.history.work.flops[1]).toBeGreaterThan(without.history.work.flops[1]);
  });

  test("inner solves are counted in the whole, and again by their depth", () => {
    const inner = (steps, preconditioner) => ({
      id: "inner-solver",
      solver: { id: "fgmres" },
      until: "steps",
      steps,
      preconditioner,
    });
    const solved = products({ id: "fgmres" }, inner(2, inner(3)), { stop: { tolerance: 0, maxIterations: 4 } });
    expect(solved.work.matvecs).toBe(4 * (1 + 2 * (1 + 3)));
    expect(solved.inner.map(({ iterations, matvecs }) => [iterations, matvecs])).toEqual([
      [4 * 2, 4 * 2 * (1 + 3)],
      [4 * 2 * 3, 4 * 2 * 3],
    ]);
  });

  test("estimating an interval is counted apart", () => {
    const estimated = products({ id: "cg" }, { id: "chebyshev", interval: "lanczos" });
    const given = products(
      { id: "cg" },
      { id: "chebyshev", interval: estimated.design.regions.preconditioner.interval },
    );
    expect(estimated.work).toEqual(given.work);
    expect(estimated.design.setup.matvecs).toBeGreaterThan(0);
    expect(given.design.setup).toEqual(noWork(CATALOGUE.counters));
  });
});

describe("cancelling", () => {
  const runs = [
    ...everySolver.map((solver) => ({
      solver,
      preconditioner: orNone(solver, { id: "chebyshev", degree: 2, base: { id: "ssor" } }),
    })),
    ...everyStack.map((preconditioner) => ({ solver: { id: "gmres" }, preconditioner })),
  ];

  test.each(named(runs))("%s frees its vectors at any point, and spoils no later run", (_, spec) => {
    const run = readRun(spec);
    const isWave = forWaves(run.preconditioner);
    const problem = { ...(isWave ? absorbing : uneven), grid: [7, 6] };
    const setting = {
      problem: onGridFor(run.preconditioner ?? run.solver, problem, [6, 7]),
      stop: { tolerance: 0.01 },
    };
    const { live, backend } = countingBackend();
    const whole = withSetting(setting, (...system) => solveRun(...system, run), backend);
    expect(live.size).toBe(0);
    function* cancelOften(loaded, vectors, stop, kept) {
      for (let pauses = 1; ; pauses += 1 + (pauses >> 2)) {
        const task = solveRun(loaded, vectors, stop, run);
        for (let i = 0; i < pauses; i++) {
          const { done, value } = task.next();
          if (done) return value;
        }
        task.return(undefined);
        expect(live.size).toBeLessThanOrEqual(kept);
      }
    }
    const holdsBasis = withSetting(
      setting,
      function* (loaded) {
        let most = 0;
        for (const __ of loaded.system.with(lookUp(run).preconditioner, function* () {}))
          most = Math.max(most, live.size);
        return most >= 42;
      },
      backend,
    );
    // A cycle has four vectors on each level, and its smoother three.
    const levels = withSetting(setting, (loaded) =>
      loaded.system.with(run.preconditioner?.base, function* ({ plan }) {
        return plan.levels?.length ?? 0;
      }),
    );
    function* coldThenWarm(...system) {
      // An estimate that is under way keeps its few vectors for whoever asks next. All 42 eigenvalues take a whole basis.
      yield* cancelOften(...system, 12 + 7 * levels + (holdsBasis ? 42 : 0));
      return yield* cancelOften(...system, 0);
    }
    const resumed = withSetting(setting, coldThenWarm, backend);
    expect([resumed.x, resumed.work, resumed.design?.setup]).toEqual([whole.x, whole.work, whole.design?.setup]);
    expect(live.size).toBe(0);
  });
});
