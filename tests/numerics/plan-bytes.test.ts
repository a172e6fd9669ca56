// What a plan holds is counted in bytes, and the cache of plans is bounded by them.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { CATALOGUE } from "../../src/experiment/catalogue.ts";
import { initialSpec } from "../../src/experiment/openings.ts";
import { solveRun } from "../../src/experiment/running/solve-run.ts";
import { readRun } from "../../src/experiment/schema/read.ts";
import { identityPlan } from "../../src/numerics/core/identity.ts";
import { loadSystem } from "../../src/numerics/core/methods.ts";
import { definePreconditioner } from "../../src/numerics/core/preconditioner.ts";
import { Registry } from "../../src/numerics/core/registry.ts";
import { exactSpectrum } from "../../src/numerics/core/spectra/exact.ts";
import { LIMITS } from "../../src/numerics/limits.ts";
import { csrFromRows } from "../../src/numerics/linalg/sparse/builder.ts";
import { Workspace } from "../../src/numerics/linalg/workspace.ts";
import { finish } from "../../src/numerics/task.ts";
import { backends } from "../support/backends.ts";
import { forWaves, named, variantsOf } from "../support/methods.ts";
import { range, withPreconditioner, withSetting } from "../support/numerics.ts";

setFlagsFromString("--expose-gc");
setFlagsFromString("--allow-natives-syntax");
/** A function that waits for the compiler's thread holds on to all that it has captured. */
const collect = runInNewContext("() => (%FinalizeOptimization(), gc())");

/** The bytes of all typed arrays that are alive. The second collection waits for the first one's sweep. */
function liveBytes() {
  collect();
  collect();
  return process.memoryUsage().arrayBuffers;
}

/** Under a third of one vector of the problems below. */
const UNSEEN = 10_000;
const idle = function* () {};

/** The reference kernels copy no matrix, and count none, so the count is that of the typed arrays alone. */
function expectCounted(problem, preconditioner, use) {
  function* measure(loaded, vectors, stop) {
    const [before, own] = [liveBytes(), Workspace.bytesOf([loaded.system])];
    yield* loaded.system.with(preconditioner, (preconditioned) => use(preconditioned, loaded, vectors, stop));
    return liveBytes() - before - (Workspace.bytesOf([loaded.system]) - own);
  }
  const unseen = withSetting({ problem, stop: { maxIterations: 1 } }, measure, backends.reference);
  expect(unseen).toBeLessThan(UNSEEN);
}

const others = CATALOGUE.preconditioners.all.filter(({ kinds }) => !kinds.includes("system"));

test.each(named(CATALOGUE.preconditioners.all.filter((each) => !others.includes(each)).flatMap(variantsOf)))(
  "%s holds no array that it has not counted",
  (_, spec) => {
    const isSmall = spec.deflation === "exact";
    const onGrid = { id: forWaves(spec) ? "helmholtz" : "poisson", grid: isSmall ? [15, 15] : [63, 63] };
    const problem = spec.id === "block" ? { id: "stokes", cells: spec.split ? 12 : 20 } : onGrid;
    // These two also ask for the adjoint and the halves.
    const runs = [{ id: "bicg" }, { id: "gmres", side: "split" }].map((solver) =>
      readRun({ solver, preconditioner: spec }),
    );
    const full = { ...initialSpec(CATALOGUE.problems.of(problem)), ...problem };
    expectCounted(full, runs[0].preconditioner, function* (__, ...setting) {
      for (const run of runs) yield* solveRun(...setting, run);
    });
  },
);

test.each(named(others.map(initialSpec)))("nor does %s", (_, spec) => {
  const isTall = CATALOGUE.preconditioners.of(spec).kinds.includes("least-squares");
  expectCounted(isTall ? { id: "levelling", stations: 63 } : { id: "quadratic", size: 200 }, spec, idle);
});

test.each([
  { id: "variable-diffusion", grid: [12, 12] },
  { id: "ring", size: 100 },
])("the eigenvectors of a dense spectrum of $id count", (problem) => {
  expectCounted(problem, undefined, exactSpectrum);
});

test("the kernels' memory counts, also that of the systems and plans within", () => {
  const n = 100 * 100;
  const bytesOf = (spec, backend) =>
    withPreconditioner(
      { problem: { id: "variable-diffusion", grid: [100, 100] } },
      spec,
      function* ({ system }) {
        return Workspace.bytesOf([system]);
      },
      backend,
    );
  const inKernels = (spec) => bytesOf(spec, backends.wasm) - bytesOf(spec, backends.reference);
  // A diagonal has n numbers, and the factors of a five-point matrix have at least three diagonals.
  expect(Math.round(inKernels({ id: "jacobi" }) / (8 * n))).toBe(1);
  expect(inKernels({ id: "chebyshev", base: { id: "jacobi" } })).toBe(inKernels({ id: "jacobi" }));
  expect(inKernels({ id: "schwarz", tolerance: 0.1 })).toBeGreaterThan(3 * 8 * n);
});

test("all degrees of the rational preconditioner share one factorisation", () => {
  function* grown({ system }) {
    const bytes = [Workspace.bytesOf([system])];
    for (const degree of [4, 5, 0]) {
      yield* system.with({ id: "rational", degree, shift: 0.03 }, idle);
      bytes.push(Workspace.bytesOf([system]));
    }
    return bytes;
  }
  const [before, first, , last] = withSetting({ problem: { id: "poisson", grid: [30, 30] } }, grown);
  // A band of 3·30 + 1 diagonals.
  expect(first - before).toBeGreaterThan(8 * 900 * 91);
  expect(last - first).toBeLessThan(8 * 900);
});

/** A system with one more preconditioner, which holds a share of the limit, and tells which of its plans are alive. */
function heavySystem() {
  const [made, alive] = [[], new Set()];
  const heavy = definePreconditioner({
    id: "heavy",
    parameters: {},
    *setUp({ name, share }, system) {
      made.push(name);
      alive.add(name);
      system.onFree(() => alive.delete(name));
      // Pages that are never written take no memory.
      system.keep(new Uint8Array(share * LIMITS.idlePlanBytes));
      return { ...identityPlan(system.problem.matrix) };
    },
  });
  const preconditioners = new Registry("preconditioner", [...CATALOGUE.preconditioners.all, heavy]);
  const problem = { kind: "system", matrix: csrFromRows([[1]]) };
  const owner = Workspace.open(backends.reference);
  const system = finish(loadSystem(owner, problem, backends.reference, { ...CATALOGUE, preconditioners }));
  return { system, made, alive, use: (spec) => finish(system.with(spec, idle)) };
}

const heavy = (name, share) => ({ id: "heavy", name, share });
const onTop = (degree, base) => ({ id: "chebyshev", degree, interval: [0.5, 2], base });

test("idle plans stay within the limit, and the least recently used go first", () => {
  const { use, alive } = heavySystem();
  for (const name of [1, 2, 3, 1, 4, 5]) use(heavy(name, 0.3));
  expect([...alive]).toEqual([1, 4, 5]);
  use(heavy(6, 1.5));
  expect([...alive]).toEqual([6]);
});

test("a base counts for the polynomials on it, but once", () => {
  const { use, alive } = heavySystem();
  for (const name of range(5)) for (const degree of [1, 2, 3]) use(onTop(degree, heavy(name, 0.4)));
  expect([...alive]).toEqual([3, 4]);
});

test("a drag of the degree leaves alone a base that passes the limit, however many plans are in use", () => {
  const { system, use, made } = heavySystem();
  for (const name of range(30)) finish(system.setUp(heavy(name, 0)));
  for (const degree of range(40)) use(onTop(degree, heavy("base", 1.5)));
  expect(made).toEqual([...range(30), "base"]);
});
