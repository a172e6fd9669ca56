// ILU(k), IC(k), ILUT, ICT and FSAI against figures that were computed by other programs.
import { describe, expect, test } from "vitest";
import { lookUp } from "../../../src/experiment/run-spec.ts";
import { solveWithM } from "../../../src/experiment/running/probes.ts";
import { readRun } from "../../../src/experiment/schema/read.ts";
import { Watch } from "../../../src/experiment/time-left/watch.ts";
import { finish } from "../../../src/numerics/task.ts";
import { diagonal, expectNear, range, solveOne, stepsOf, withPreconditioner } from "../../support/numerics.ts";
import { denseOf, distance, modulus, over, pair, pairsOf } from "../../support/oracle.ts";
import { runExperiment } from "../../support/run.ts";

const grid = [32, 32];
const POISSON = { problem: { id: "poisson", grid } };
const FLOW = { problem: { id: "convection-diffusion", grid, velocity: [100, 50] } };
const WAVE = { problem: { id: "helmholtz", grid, wavenumber: 20, walls: "absorbing" } };
const [cg, gmres] = [{ id: "cg" }, { id: "gmres" }];
const typedIn = (rows) => ({ problem: { id: "matrix", rows } });

/** Reads M⁻¹ in the order of the factors. Its last diagonal entry is 1/d_n, and for FSAI g_nn². */
const lastPivotOf = (setting, spec) =>
  withPreconditioner(setting, spec, function* ({ system, plan }) {
    const { left, right } = yield* plan.factoring.halves(false);
    return yield* system.lend(plan.isComplex, function* (space, A) {
      const [last, z] = [space.vectorOf({ re: new Float64Array(space.length).fill(1, -1) }), space.vector()];
      yield* right.bind(space, A)(last, z);
      const solved = pairsOf(space.read(z));
      yield* (yield* left.bindAdjoint(space, A))(last, z);
      // Both solves leave their first unknown where the ordering has put it, and the one with L leaves it at 1.
      const at = pairsOf(space.read(z)).findLastIndex(([re, im]) => Math.abs(re - 1) < 1e-14 && im === 0);
      return over([1, 0], solved[at]);
    });
  });

// prettier-ignore
test.each([
  [POISSON, cg, { id: "ic", level: 1 }, 6914, 3.332538, [0.108802, 0.070337], 19],
  [POISSON, cg, { id: "ic", level: 2 }, 8774, 3.330567, [0.0845544, 0.0442815], 15],
  [POISSON, cg, { id: "ict", dropTolerance: 0.01 }, 8774, 3.330567, [0.0845544, 0.0442815], 15],
  [POISSON, cg, { id: "ic", level: 1, omega: 1 }, 6914, 3.278854, [0.349073, 0.157126], 14],
  [POISSON, cg, { id: "ic", level: 1, reorder: "reverse-cuthill-mckee" }, 6914, 3.332538, [0.108618, 0.0700456], 19],
  [POISSON, cg, { id: "ic", reorder: "red-black" }, 4992, 3.25, [0.286483, 0.21485], 43],
  [POISSON, cg, { id: "ic", relativeShift: 0.1 }, 4992, 3.88523, [0.211615, 0.135924], 33],
  [POISSON, cg, { id: "ict" }, 25306, 3.307937, [0.0176888, 0.00343043], 6],
  [POISSON, cg, { id: "ict", dropTolerance: 0, fill: 5 }, 11048, 3.318526, [0.0756048, 0.0367768], 13],
  [POISSON, cg, { id: "fsai" }, 4992, 0.5345225 ** -2, [0.264511, 0.185649], 45],
  [POISSON, cg, { id: "fsai", power: 2 }, 12676, 0.5435573 ** -2, [0.183282, 0.153439], 32],
  [FLOW, gmres, { id: "ilu", level: 1 }, 6914, 4.22064, [0.031366, 0.00338975], 6],
  [FLOW, gmres, { id: "ilut", dropTolerance: 0.01 }, 8743, 4.220685, [0.0240994, 0.00296721], 6],
  [FLOW, gmres, { id: "ilut", dropTolerance: 0, fill: 3 }, 7096, 4.219596, [0.0304286, 0.00322132], 6],
  [WAVE, gmres, { id: "ilut", dropTolerance: 0.01 }, 19668, [1.344389, -1.499327], [0.385834, 0.261111], 20],
])("%j, %j with %j", (setting, solver, spec, entries, pivot, residuals, steps) => {
  const result = solveOne(setting, solver, spec);
  expect(result.status).toBe("converged");
  expect(result.figures.fill).toBe(entries / 4992);
  expect(distance([lastPivotOf(setting, spec)], [pair(pivot)])).toBeLessThan(1e-4 * modulus(pair(pivot)));
  expectNear(result.residuals.slice(1, 3), residuals, { relative: 1e-4 });
  expectNear([result.iterations], [steps], { absolute: 1 });
});

test("levels buy steps with fill", () => {
  const results = [0, 1, 2, 4, 8].map((level) => solveOne(POISSON, cg, { id: "ic", level }));
  expectNear(
    results.map(({ figures }) => figures.fill),
    [1, 1.39, 1.76, 3.2, 5.78],
    { absolute: 0.005 },
  );
  expectNear(
    results.map(({ iterations }) => iterations),
    [29, 19, 15, 8, 5],
    { absolute: 1 },
  );
});

test.each([
  ["none", [12.935, 12.945], [28, 30]],
  ["reverse-cuthill-mckee", [9.145, 9.155], [28, 30]],
  ["red-black", [7.265, 7.275], [42, 44]],
  ["minimum-degree", [4.3, 5.5], [38, 50]],
  ["nested-dissection", [4.3, 5.8], [38, 50]],
])("the order %s, for the complete factor and for IC(0)", (reorder, fills, steps) => {
  const complete = solveOne(POISSON, cg, { id: "ict", dropTolerance: 0, reorder });
  expect(complete.iterations).toBe(1);
  for (const [value, [least, most]] of [
    [complete.figures.fill, fills],
    [stepsOf(POISSON, cg, { id: "ic", reorder }), steps],
  ]) {
    expect(value).toBeGreaterThanOrEqual(least);
    expect(value).toBeLessThanOrEqual(most);
  }
});

test("ILUT exchanges two pairs of columns of a small matrix", () => {
  // prettier-ignore
  const rows = [[0, 2, 0, 1], [3, 1, 0, 0], [0, 8, 1, 0], [1, 0, 5, 0]];
  const spec = { id: "ilut", dropTolerance: 0.2, pivot: 0.5 };
  const real = (A) => denseOf(A).map((row) => row.map(([re]) => re));
  const { of, lower, upper, figures } = withPreconditioner(typedIn(rows), spec, function* ({ plan: { report } }) {
    return { ...report.factor, figures: report.figures, of: yield* report.factor.of() };
  });
  expect(real(of)).toEqual(rows.map((row) => [1, 0, 3, 2].map((j) => row[j])));
  expect(real(lower).map(([first]) => first)).toEqual([0, 0.5, 4, 0]);
  // r₁₃ = 1 and d₁ = 2.
  expect(real(upper)[0]).toEqual([0, 0, 0.5, 0]);
  expect(figures).toEqual({ fill: 7 / 8, relativeShift: 0, exchanges: 2, replacedPivots: 0 });
  // With d = (2, 3, −4, 5), M is [0 2 0 1; 3 1 0 0.5; 0 8 0 0; 0 0 5 0].
  const x = withPreconditioner(typedIn(rows), spec, (M) => solveWithM(M, { re: Float64Array.of(8, 7, 16, 15) }));
  expectNear(x.re, [1, 2, 3, 4], { absolute: 1e-14 });
});

describe("the automatic shift", () => {
  test("takes 0.008 for ILU(0) on the plate, where less gives unstable factors", () => {
    const plate = { problem: { id: "plate", points: 48 } };
    const { figures, iterations, notes } = solveOne(plate, gmres, { id: "ilu", relativeShift: "auto" });
    expect(figures.relativeShift).toBe(0.008);
    expectNear([iterations], [71], { relative: 0.05 });
    expect(notes).toEqual(["The relative shift is 0.008, the first that gave stable factors."]);
  });

  // prettier-ignore
  const KERSHAW = typedIn([[3, -2, 0, 2], [-2, 3, -2, 0], [0, -2, 3, -2], [2, 0, -2, 3]]);

  test("takes the first doubling past 2/√3 − 1 for Kershaw's matrix", () => {
    expect(solveOne(KERSHAW, cg, { id: "ic", relativeShift: "auto" }).figures.relativeShift).toBe(0.256);
    expect(solveOne(KERSHAW, cg, { id: "ic", relativeShift: 0.128 }).status).toBe("refused");
  });

  test("is 0 where none is needed, and its failed tries count as set-up", () => {
    expect(solveOne(POISSON, cg, { id: "ict", relativeShift: "auto" }).figures.relativeShift).toBe(0);
    const [found, given] = ["auto", 0.256].map((relativeShift) => solveOne(KERSHAW, cg, { id: "ic", relativeShift }));
    expect(found.setup.flops).toBe(10 * given.setup.flops);
  });

  test("cannot mend a zero on the diagonal, and a matching is advised", () => {
    // prettier-ignore
    const swapped = typedIn([[0, 2, 1], [3, 0, 0], [0, 1, 4]]);
    const { status, message } = solveOne(swapped, gmres, { id: "ilu", relativeShift: "auto" });
    expect(status).toBe("refused");
    expect(message).toMatch(
      /No relative shift up to 65.536 helps.*row 1.*2 zeros.*may help to set “Balance” to “Matching”/,
    );
    const under = solveOne(swapped, gmres, { id: "gmres-polynomial", degree: 1, base: { id: "ilu" } });
    expect(under.message).toMatch(/may help to set “Balance” to “Matching”/);
    expect(solveOne(swapped, gmres, { id: "ilu", balance: "matching" }).status).toBe("converged");
  });
});

test.each(["ic", "ict", "fsai"])("%s names a row as the user counts it, whatever the order", (id) => {
  const setting = { problem: diagonal([1, 2, -3, 4, 5, 6]) };
  expect(solveOne(setting, cg, { id, reorder: "reverse-cuthill-mckee" }).message).toMatch(/row 3\b/);
});

test("ILUT replaces a zero pivot and says so, and refuses an empty row", () => {
  // prettier-ignore
  const { figures, notes } = solveOne(typedIn([[0, 1], [1, 0]]), gmres, { id: "ilut" });
  expect([figures.replacedPivots, notes]).toEqual([1, ["ILUT met 1 zero pivot, and put a small number there."]]);
  expect(solveOne({ problem: diagonal([1, 0]) }, gmres, { id: "ilut" }).message).toMatch(/Row 2 has only zeros/);
});

test("a zero that is stored on one side alone leaves IC symmetric", () => {
  const lines = ["1 1 4", "2 2 4", "3 3 4", "1 2 1", "2 1 1", "1 3 1", "3 1 1", "2 3 0"];
  const files = { "a.mtx": ["%%MatrixMarket matrix coordinate real general", "3 3 8", ...lines].join("\n") };
  // With the zero mirrored, nothing is dropped.
  expect(stepsOf({ problem: { id: "file", path: "a.mtx" }, files }, cg, { id: "ic" })).toBe(1);
});

test("absolute Jacobi makes MINRES see ±1 on a diagonal matrix, and takes a row's largest entry for a zero", () => {
  const [minres, absolute] = [{ id: "minres" }, { id: "jacobi", absolute: true }];
  expect(stepsOf({ problem: diagonal([-7, -2, 3, 5, 11]) }, minres, absolute)).toBe(2);
  expect(stepsOf({ problem: diagonal([-7, -2, -3]) }, minres, absolute)).toBe(1);
  // prettier-ignore
  expect(stepsOf(typedIn([[0, 3, 0], [3, 0, 0], [0, 0, -8]]), minres, absolute)).toBe(2);
});

test("ARMS does not blame A for a row that the elimination has emptied", () => {
  // prettier-ignore
  const { message } = solveOne(typedIn([[1, 1], [1, 1]]), gmres, { id: "arms" });
  expect(message).toContain("ARMS has no pivot for row 2: only zeros are left of it on the last level.");
});

test.each([
  [{ id: "ic", level: 2 }, "IC(2)"],
  [{ id: "ic", level: 1, omega: 1, relativeShift: "auto" }, "MIC(1), auto α"],
  [{ id: "ilu", balance: "matching" }, "ILU(0), matching"],
  [{ id: "fsai", power: 2 }, "FSAI(2)"],
  [{ id: "ilut", dropTolerance: 0.01, fill: 5, reorder: "red-black" }, "ILUT, τ = 0.01, red–black, p = 5"],
  [{ id: "chebyshev", base: { id: "jacobi", absolute: true } }, "Chebyshev, degree 4, on Absolute Jacobi"],
])("the label of %j", (preconditioner, label) => {
  expect(lookUp(readRun({ solver: gmres, preconditioner })).fullLabel).toBe(`GMRES · ${label}`);
});

test("a tridiagonal matrix takes a division, and an update, for each entry off the diagonal of L", () => {
  const n = 100;
  const flops = ["ilut", "ict"].map(
    (id) => solveOne({ problem: { id: "poisson", grid: [n] } }, gmres, { id }).setup.flops,
  );
  // ILUT counts the division as an update.
  expect(flops).toEqual([4 * (n - 1), 2 * (n - 1)]);
});

describe("large factors", () => {
  // A band of 300 holds 2 · 300³ entries.
  const WIDE = { problem: { id: "poisson", grid: [300, 300] } };

  test.each(["ict", "ilut"])("complete ones of %s past the memory limit are refused without arithmetic", (id) => {
    const task = (system) => system.setUp({ id, dropTolerance: 0 });
    withPreconditioner(WIDE, undefined, function* ({ system }) {
      let pauses = 0;
      expect(() => {
        for (const _ of task(system)) pauses++;
      }).toThrow(/would have more than 29,826,161 entries, which is past the memory limit/);
      // Counting reads each entry once, where the elimination would read it 150 times or more.
      expect(pauses).toBeLessThan((2 * 29_826_161) / 50_000);
      yield;
    });
  });

  test("a level whose pattern cannot fit is refused long before that is formed", () => {
    withPreconditioner({ problem: { id: "poisson", grid: [100, 100, 2] } }, undefined, function* ({ system }) {
      let pauses = 0;
      expect(() => {
        for (const _ of system.setUp({ id: "ilu", level: 200 })) pauses++;
      }).toThrow(/would have more than 29,826,161 entries/);
      // A long row is followed by a pause. Row i has at most 2i + 102 entries, so the first 5,000 rows fit.
      expect(pauses).toBeLessThan(5000);
      yield;
    });
  });

  test("FSAI refuses a row that is too long", () => {
    const n = 1001;
    const lines = range(n - 1).flatMap((i) => [`${i + 1} ${i + 1} 2`, `${n} ${i + 1} 1`]);
    const header = ["%%MatrixMarket matrix coordinate real symmetric", `${n} ${n} ${2 * n - 1}`];
    const files = { "a.mtx": [...header, ...lines, `${n} ${n} ${n}`].join("\n") };
    const { message } = solveOne({ problem: { id: "file", path: "a.mtx" }, files }, cg, { id: "fsai" });
    expect(message).toMatch(/For row 1001, FSAI would solve a dense system of 1,001 unknowns, and the limit is 1,000/);
  });

  test("a set-up tells how far it has come, also under a polynomial", () => {
    const [watch, stages] = [new Watch(() => 0), []];
    const base = { id: "ict", reorder: "minimum-degree" };
    const runs = [{ solver: cg, preconditioner: { id: "neumann", base } }];
    function* watched(task) {
      for (let next = task.next(); ; next = task.next()) {
        if (next.done) return next.value;
        yield stages.push(watch.place.stage);
      }
    }
    runExperiment(
      { problem: { id: "poisson", grid: [100, 100] }, runs },
      { watch, finish: (task) => finish(watched(task)) },
    );
    expect([...new Set(stages.map((stage) => stage?.name))]).toEqual([undefined, "ordering", "factorising"]);
    const done = stages.flatMap((stage) => stage?.rows?.done ?? []);
    expect(done).toEqual(done.toSorted((a, b) => a - b));
    expect(new Set(done).size).toBeGreaterThan(5);
    expect(stages.at(-1)).toBeUndefined();
  });
});
