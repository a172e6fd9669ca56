// What a run costs beside its steps: the flops of its set-up, its times and its memory.
import { afterEach, expect, test, vi } from "vitest";
import { CATALOGUE } from "../../src/experiment/catalogue.ts";
import { solveRun } from "../../src/experiment/running/solve-run.ts";
import { summariseSpectrum } from "../../src/experiment/running/spectra.ts";
import { steadyTimes, undisturbed } from "../../src/experiment/running/timing.ts";
import { readRun } from "../../src/experiment/schema/read.ts";
import { jobSeconds, resumeClockAt } from "../../src/numerics/clock.ts";
import { Scheduler } from "../../src/workers/scheduler.ts";
import { forWaves, named, variantsOf } from "../support/methods.ts";
import { withSetting } from "../support/numerics.ts";
import { runExperiment } from "../support/run.ts";

afterEach(() => {
  vi.restoreAllMocks();
  resumeClockAt(performance.now() / 1000);
});

const cg = { id: "cg" };
const poisson = (...grid) => ({ id: "poisson", grid });
const resultOf = (problem, preconditioner, solver = cg) =>
  runExperiment({ problem, runs: [{ solver, preconditioner }] }).runs[0];

test("a job's clock stands still while it is paused, and while another runs", async () => {
  let now = 0;
  vi.spyOn(performance, "now").mockImplementation(() => now);
  function* job({ steps }) {
    const start = jobSeconds();
    for (let k = 0; k < steps; k++) yield void (now += 5);
    return jobSeconds() - start;
  }
  const seconds = [];
  await new Promise((resolve) => {
    const reply = ({ output }) => output !== undefined && seconds.push(output) === 2 && resolve();
    const scheduler = new Scheduler({ job }, reply, async () => void (now += 1000));
    [4, 10].forEach((steps, id) => scheduler.receive({ id, kind: "job", input: { steps }, isHeavy: false }));
  });
  expect(seconds).toEqual([expect.closeTo(0.02, 9), expect.closeTo(0.05, 9)]);
});

test("the solver's vectors count by their length, and A does not count", () => {
  const n = 60 * 60;
  // b, x, r, p and Ap.
  expect(resultOf({ id: "variable-diffusion", grid: [60, 60] }).memory).toEqual({
    preconditioner: 0,
    vectors: 5 * 8 * n,
  });
  const waves = { id: "helmholtz", grid: [60, 60], wavenumber: 5, walls: "absorbing" };
  const { memory, work } = resultOf(waves, undefined, { id: "gmres", restart: 10 });
  expect(memory.vectors).toBe(16 * n * work.vectors);
  // A polynomial is a few coefficients, while A has 5n entries.
  expect(
    resultOf({ id: "variable-diffusion", grid: [60, 60] }, { id: "chebyshev" }).memory.preconditioner,
  ).toBeLessThan(n);
});

test("a band holds its factors, with room for row exchanges", () => {
  const [n, width] = [60 * 60, 60];
  const { preconditioner } = resultOf(poisson(60, 60), { id: "rational", degree: 0 }).memory;
  expect(preconditioner / (8 * n * (3 * width + 1))).toBeCloseTo(1, 1);
});

test("banded elimination counts n(2w² + w) flops, less the corner, also under a polynomial", () => {
  const [n, w] = [30 * 30, 30];
  let flops = 0;
  // Row k of U reaches unknown k + w, and has as many rows under it.
  for (let k = 0; k < n; k++) flops += Math.min(w, n - 1 - k) * (2 * Math.min(w, n - 1 - k) + 1);
  const band = { id: "banded", width: w };
  expect(resultOf(poisson(30, 30), band).setup.flops).toBe(flops);
  expect(resultOf(poisson(30, 30), { id: "chebyshev", interval: [0.5, 2], base: band }).setup.flops).toBe(flops);
});

test.each([
  [poisson(31, 31), { id: "multigrid" }, ["coarse matrices"]],
  [poisson(31, 31), { id: "chebyshev", base: { id: "multigrid", coarsening: "classical" } }, ["coarse matrices"]],
  [poisson(31, 31), { id: "multigrid", levels: 1 }, undefined],
  [poisson(10, 10), { id: "chebyshev", interval: "exact", base: { id: "ssor" } }, ["exact eigenvalues"]],
  [poisson(10, 10), { id: "chebyshev", interval: "exact" }, undefined],
  [poisson(10, 10), { id: "ilu", level: 2 }, undefined],
  [poisson(10, 10), { id: "ilut", balance: "matching", reorder: "red-black" }, ["matching", "ordering"]],
  [{ id: "levelling" }, { id: "miqr" }, ["triangular factor"]],
])("a set-up names what it does not count: %j, %j", (problem, preconditioner, uncounted) => {
  expect(resultOf(problem, preconditioner, { id: problem.grid ? "cg" : "cgls" }).uncounted).toEqual(uncounted);
});

const specs = CATALOGUE.preconditioners.all.filter(({ kinds }) => kinds.includes("system")).flatMap(variantsOf);

test.each(named(specs))("the memory and the set-up of %s do not depend on what is cached", (_, preconditioner) => {
  const grid = preconditioner.deflation === "exact" ? [7, 7] : [47, 63];
  const problem = forWaves(preconditioner) ? { id: "helmholtz", grid, wavenumber: 5 } : poisson(...grid);
  const setting = { problem, stop: { maxIterations: 2 } };
  const [own, ...others] = [
    { solver: { id: "gmres" }, preconditioner },
    { solver: { id: "bicg" }, preconditioner },
    { solver: { id: "gmres", side: "split" }, preconditioner },
    { solver: cg, preconditioner: { id: "multigrid", smoother: { id: "ssor" } } },
    { solver: cg, preconditioner: { id: "chebyshev", base: { id: "jacobi" } } },
  ].map((each) => readRun(each));
  function* costs(...system) {
    const { memory, design } = yield* solveRun(...system, own);
    return { memory, setup: design?.setup, uncounted: design?.uncounted };
  }
  const late = withSetting(setting, function* (loaded, vectors, stop) {
    for (const each of others.toReversed()) yield* solveRun(loaded, vectors, stop, each);
    yield* loaded.system.with({ id: "jacobi" }, (under) => summariseSpectrum(under, vectors.b, () => {}));
    return yield* costs(loaded, vectors, stop);
  });
  expect(late).toEqual(withSetting(setting, costs));
});

test("a brief run is set up again for every timing, and a long one is not repeated", () => {
  const spec = readRun({ solver: cg, preconditioner: { id: "ssor" } });
  const setUp = vi.spyOn(CATALOGUE.preconditioners.of(spec.preconditioner), "setUp");
  withSetting({ problem: poisson(8, 8) }, function* (...system) {
    const outcome = yield* solveRun(...system, spec);
    const long = { seconds: 2, setupSeconds: 1, prepareSeconds: 0 };
    expect(yield* steadyTimes(...system, spec, { ...outcome, ...long })).toEqual(long);
    expect(setUp).toHaveBeenCalledTimes(1);
    const times = yield* steadyTimes(...system, spec, { ...outcome, seconds: 0, setupSeconds: 0 });
    expect(setUp.mock.calls.length).toBeGreaterThan(3);
    expect(Math.min(times.seconds, times.setupSeconds)).toBeGreaterThan(0);
  });
});

test("timing leaves out the runs that were slowed, and averages the ticks of a coarse clock", () => {
  const runs = (list) => list.map((seconds) => ({ seconds, setupSeconds: 0, prepareSeconds: 0 }));
  expect(undisturbed(runs([40, 9, 4, 5, 30, 4.5]), 0).seconds).toBe(4.5);
  expect(undisturbed(runs([20, 0, 0, 1, 0]), 1).seconds).toBe(0.25);
});

test("not even a tiny A counts as the preconditioner's", () => {
  // Both keep the matrix that they factor. With a shift that is a copy, which has at least entries of its own.
  const [plain, shifted] = [0, 0.1].map(
    (shift) => resultOf(poisson(10, 10), { id: "ic", shift }).memory.preconditioner,
  );
  expect(shifted - plain).toBeGreaterThanOrEqual(8 * (5 * 100 - 4 * 10));
});

test("with its set-up, level 4 takes fewer flops than levels 0 and 8, as the lesson on fill says", () => {
  const [none, some, much] = [0, 4, 8].map((level) => {
    const { work, setup } = resultOf(poisson(32, 32), { id: "ic", level });
    return work.flops + setup.flops;
  });
  expect(1.1 * some).toBeLessThan(Math.min(none, much));
});
