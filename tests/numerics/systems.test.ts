// What a system promises the methods that derive further systems from it.
import { expect, test } from "vitest";
import { CATALOGUE } from "../../src/experiment/catalogue.ts";
import { solveRun } from "../../src/experiment/running/solve-run.ts";
import { readRun } from "../../src/experiment/schema/read.ts";
import { csrFromRows } from "../../src/numerics/linalg/sparse/builder.ts";
import { finish } from "../../src/numerics/task.ts";
import { backends } from "../support/backends.ts";
import { everyStack, named } from "../support/methods.ts";
import { range, withSetting } from "../support/numerics.ts";

/** The reference kernels, with the matrices and factors that are loaded and not yet freed. */
function holdingBackend() {
  const held = new Set();
  function backend() {
    const kernels = backends.reference();
    for (const name of ["loadMatrix", "loadFactors"]) {
      const load = kernels[name].bind(kernels);
      kernels[name] = function* (given) {
        const loaded = { ...(yield* load(given)), free: () => held.delete(loaded) };
        held.add(loaded);
        return loaded;
      };
    }
    return kernels;
  }
  return { held, backend };
}

const POISSON = { problem: { id: "poisson", grid: [5, 3] }, stop: { maxIterations: 2 } };
const tridiagonal = (n) =>
  csrFromRows(range(n, (i) => range(n, (j) => (i === j ? 2 : -Number(Math.abs(i - j) === 1)))));

test.each(named(everyStack))("all that %s loads goes with the system that it was set up for", (_, preconditioner) => {
  const { held, backend } = holdingBackend();
  // These two also load the adjoints and the halves.
  const runs = [{ id: "bicg" }, { id: "gmres", side: "split" }].map((solver) => readRun({ solver, preconditioner }));
  function* solveBoth(...system) {
    for (const run of runs) yield* solveRun(...system, run);
    expect(held.size).toBeGreaterThan(0);
  }
  withSetting(POISSON, solveBoth, backend);
  expect(held.size).toBe(0);
});

test("a set-up that is cancelled at any point holds nothing, and a later one is whole", () => {
  const { held, backend } = holdingBackend();
  const spec = { id: "schwarz", across: 2, up: 1, tolerance: 0.1 };
  function* cancelEverywhere({ system }) {
    const before = held.size;
    for (let pauses = 1; ; pauses++) {
      const task = system.with(spec, function* ({ plan }) {
        return plan.form;
      });
      const last = range(pauses, () => task.next()).at(-1);
      if (last.done) return [pauses, last.value];
      task.return();
      expect(held.size).toBe(before);
    }
  }
  const [pauses, form] = withSetting(POISSON, cancelEverywhere, backend);
  expect(pauses).toBeGreaterThan(2);
  expect(form).toBe("changing");
});

test("the steps of a time stepper keep no Jacobian", () => {
  const { held, backend } = holdingBackend();
  const run = readRun({ solver: { id: "bdf2" }, preconditioner: { id: "jacobi" } });
  function* heldAfter(loaded, vectors, stop) {
    const { inner } = yield* solveRun(loaded, vectors, stop, run);
    return [inner[0].iterations > 5, held.size];
  }
  // The first Jacobian alone: its diagonal is constant.
  expect(withSetting({ problem: { id: "heat" }, stop: { maxIterations: 3 } }, heldAfter, backend)).toEqual([true, 1]);
});

test("products on a derived system count as flops, and those with a later Jacobian as products with A", () => {
  const workOn = (open) =>
    withSetting(POISSON, ({ system }) =>
      system.briefly(function* (owner) {
        return yield* (yield* open(owner)).lend(false, function* (space, A) {
          A.apply(space.vector(), space.vector());
          return space.work;
        });
      }),
    );
  // Two flops for each of 3n − 2 entries.
  expect(workOn((owner) => owner.derive(tridiagonal(4)))).toMatchObject({ matvecs: 0, passes: 0, flops: 20 });
  expect(workOn((owner) => owner.withValues(tridiagonal(15)))).toMatchObject({ matvecs: 1, passes: 1, flops: 86 });
});

test("a spec that a method writes gets its defaults, and is set up once for all who ask", () => {
  const [first, second] = withSetting(POISSON, ({ system }) =>
    system.briefly(function* (owner) {
      const level = yield* owner.derive(tridiagonal(4));
      return [yield* level.setUp({ id: "chebyshev" }), yield* level.setUp({ id: "chebyshev" })];
    }),
  );
  const { degree } = CATALOGUE.preconditioners.of({ id: "chebyshev" }).parameters;
  expect(finish(first.plan.design.roots()).re.length).toBe(degree.default + 1);
  expect(second.plan).toBe(first.plan);
});
