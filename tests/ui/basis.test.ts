import { describe, expect, test } from "vitest";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { solveRun } from "../../src/experiment/running/solve-run.ts";
import { finish } from "../../src/numerics/task.ts";
import { BasisRecord } from "../../src/numerics/theory/basis-record.ts";
import { createDesk } from "../../src/workers/tables/desk.ts";
import { backends } from "../support/backends.ts";
import { columnOf, distance, panelOf, TestLab } from "./support.ts";

const plate = { id: "poisson", grid: [9, 8] };
const waves = { id: "helmholtz", grid: [6, 5], wavenumber: 6, walls: "absorbing" };
const [cg, minres, gmres] = ["cg", "minres", "gmres"].map((id) => ({ id }));
const [ic, ilu] = [{ id: "ic" }, { id: "ilu" }];
const shown = (show, step, problem, solver, preconditioner?, more = {}) =>
  panelOf("basis", { problem, runs: [{ solver, preconditioner }], view: { step, basis: { show } }, ...more });
const tableOf = (...setting) => shown(...setting).table(new TestLab().fetch);
const lossOf = async (...setting) =>
  Math.max(...(await tableOf("orthogonality", ...setting)).slice(1).map((row) => row[2]));

const RUNS = [
  [plate, cg],
  [plate, cg, ic],
  [plate, { id: "cg", reorthogonalise: true, sweeps: 2 }, ic],
  [plate, { id: "fcg" }, ic],
  [plate, { id: "cg-transformed" }, { id: "chebyshev", degree: 1 }],
  [plate, { id: "cg-one-reduction" }],
  [plate, minres, ic],
  [plate, minres, { id: "chebyshev", degree: 1 }],
  [plate, { id: "gmres", side: "weighted" }, ic],
  [plate, { id: "fgmres" }, { id: "inner-solver", solver: cg, maxIterations: 2 }],
  [waves, { id: "gmres", side: "left" }, ilu],
  [waves, { id: "fom", side: "split" }, ilu],
  [waves, { id: "lgmres", restart: 3 }],
  [waves, { id: "deflated-gmres", restart: 3, deflate: 1 }],
  ...["auto", "classical", "modified", "selective", "twice"].map((orthogonalisation) => [
    waves,
    { id: "gmres", orthogonalisation },
  ]),
];

describe.each(RUNS.map((run) => [JSON.stringify(run.slice(1)), run]))("%s", (_, [problem, solver, preconditioner]) => {
  test("its first vectors are orthonormal in its own inner product", async () => {
    expect(await lossOf(5, problem, solver, preconditioner)).toBeLessThan(1e-10);
  });

  test("looking on changes no bit of the run, and no count", () => {
    const { stop, runs, ...setting } = readExperiment({ version: 1, problem, runs: [{ solver, preconditioner }] });
    const { on } = createDesk(backends.wasm, {});
    const solved = (watchBasis?) => {
      const { x, history, work } = finish(
        on({ ...setting, files: {} }, (...system) => solveRun(...system, stop, runs[0], { watchBasis })),
      );
      return { x, history, work };
    };
    let record;
    function watchBasis(space) {
      record = new BasisRecord(space);
      return (vector) =>
        finish(
          space.aside(
            (function* () {
              record.add(vector, 0);
            })(),
          ),
        );
    }
    expect(solved(watchBasis)).toEqual(solved());
    expect(record.cycles[0].losses.length).toBeGreaterThan(1);
  });
});

test("with a preconditioner, Lanczos's H and vectors are those of Arnoldi in the inner product of M", async () => {
  const band = async (solver) =>
    (await tableOf("hessenberg", 5, plate, solver, ic))
      .slice(1)
      .filter(([i, j]) => j - i <= 1)
      .flat();
  const vector = async (solver) => columnOf(await tableOf("vectors", 4, plate, solver, ic), "basis vector");
  const weighted = { id: "gmres", side: "weighted" };
  for (const solver of [cg, minres]) {
    expect(distance(await band(solver), await band(weighted))).toBeLessThan(1e-12);
    expect(distance(await vector(solver), await vector(weighted))).toBeLessThan(1e-12);
  }
});

test("on a line, the vectors from its end are the unit vectors, in any order of the unknowns", async () => {
  for (const ordering of ["given", "shuffled"]) {
    const table = await tableOf("vectors", 3, { id: "poisson", grid: [5], ordering }, cg, undefined, {
      rhs: { id: "first-unit" },
    });
    expect(distance(columnOf(table, "basis vector"), [0, 0, 1, 0, 0])).toBeLessThan(1e-14);
    expect(
      distance(
        columnOf(table, "power"),
        [5, -4, 1, 0, 0].map((entry) => entry / Math.sqrt(42)),
      ),
    ).toBeLessThan(1e-14);
  }
});

test("complex powers have their angle, and two of them the condition cot(θ/2)", async () => {
  // b = (1, 1, 1) and Ab = (1, i, 2): |bᴴAb|² = 10, of 3·6.
  const rows = [
    [1, 0, 0],
    [0, [0, 1], 0],
    [0, 0, 2],
  ];
  const table = await tableOf("powers", 1, { id: "matrix", rows }, gmres, undefined, { rhs: { id: "ones" } });
  const angle = Math.acos(Math.sqrt(10 / 18));
  expect(columnOf(table, "angle")[0]).toBeCloseTo((angle * 180) / Math.PI, 10);
  expect(columnOf(table, "condition")[2]).toBeCloseTo(1 / Math.tan(angle / 2), 7);
  expect(columnOf(table, "condition")[4]).toBeUndefined();
});

test("a restart begins a new basis", async () => {
  const restarted = { id: "gmres", restart: 4 };
  expect(shown("orthogonality", 7, plate, restarted).caption).toContain("began at step 5");
  expect(columnOf(await tableOf("hessenberg", 7, plate, restarted), "column").at(-1)).toBe(3);
  const first = await tableOf("vectors", 5, plate, restarted);
  expect(distance(columnOf(first, "basis vector"), columnOf(first, "power"))).toBeLessThan(1e-15);
});

test("vectors that GMRES prepares a step ahead are seen when they are whole", async () => {
  const more = { stop: { maxIterations: 6 } };
  expect(await lossOf(6, { id: "poisson", grid: [370, 370] }, gmres, undefined, more)).toBeLessThan(1e-11);
});

test("a long run is measured up to a step that the caption names", () => {
  const { caption } = shown("orthogonality", 350, { id: "poisson", grid: [400] }, cg);
  expect(caption).toContain("At step 300, the last that is measured.");
});

test.each([
  ["vectors", 0, cg, undefined, "before the first step"],
  ["vectors", 2, { id: "cg", sweeps: 3 }, { id: "jacobi" }, "after the sweeps"],
  ["hessenberg", 2, { id: "cg", sweeps: 3 }, { id: "jacobi" }, "begins at step 4"],
  ["vectors", 2, { id: "jacobi-iteration" }, undefined, "fixed in advance"],
  ["orthogonality", 2, { id: "bicgstab" }, undefined, "does not run the plain process"],
  ["hessenberg", 2, { id: "lgmres" }, undefined, /^$/],
  ["hessenberg", 2, { id: "fcg" }, undefined, "does not form the H"],
  ["orthogonality", 2, { id: "fcg" }, { id: "inner-solver", solver: cg, maxIterations: 2 }, "gives none"],
  ["powers", 2, { id: "fgmres" }, { id: "inner-solver", solver: cg, maxIterations: 2 }, "no one matrix"],
  ["powers", 2, { id: "cgnr" }, undefined, "does not search"],
])("%s at step %i of %j says why there is none, if so", (show, step, solver, preconditioner, reason) => {
  expect(shown(show, step, plate, solver, preconditioner).message ?? "").toMatch(reason);
});

test("the Ritz values mark a ghost", () => {
  const strakos = { problem: { id: "gallery", name: "strakos" }, rhs: { id: "supplied" }, runs: [{ solver: cg }] };
  const marksAt = (step) =>
    panelOf("ritz", { ...strakos, view: { step } })
      .figure.frames[0].labels.map(({ text }) => text)
      .filter((text) => text.startsWith("×"));
  // By then 100 and 78.3 have each been found twice.
  expect([marksAt(18), marksAt(27)]).toEqual([[], expect.arrayContaining(["×2", "×2"])]);
});
