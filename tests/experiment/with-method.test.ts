import { expect, test } from "vitest";
import { CATALOGUE } from "../../src/experiment/catalogue.ts";
import { preconditionerWarning } from "../../src/experiment/diagnosis/needs.ts";
import { lookUp } from "../../src/experiment/run-spec.ts";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { selectedRun } from "../../src/experiment/shown.ts";
import { withMethod } from "../../src/experiment/with-method.ts";

const { solvers, preconditioners } = CATALOGUE;
const preconditioner = { id: "chebyshev", degree: 7, interval: [1, 8], base: { id: "jacobi" } };
const experiment = readExperiment({
  version: 1,
  problem: { id: "poisson", grid: [5, 5] },
  runs: [{ solver: { id: "cg" }, preconditioner }],
});
const runWith = (owner, descriptor) => readExperiment(withMethod(experiment, `runs.0.${owner}`, descriptor)).runs[0];

test("another polynomial keeps the degree and the base, and finds its own interval", () => {
  expect(runWith("preconditioner", preconditioners.of({ id: "least-squares" })).preconditioner).toMatchObject({
    id: "least-squares",
    degree: 7,
    base: { id: "jacobi" },
    interval: "auto",
  });
});

test("a solver keeps the preconditioner, unless it brings its own", () => {
  expect(runWith("solver", solvers.of({ id: "gmres" })).preconditioner).toMatchObject(preconditioner);
  expect(runWith("solver", solvers.of({ id: "sor-iteration" })).preconditioner).toBeUndefined();
});

test("the cure for a lopsided preconditioner takes it, and is offered only for a square system", () => {
  const [run, design] = [{ solver: { id: "cg" }, preconditioner: { id: "sor" } }, { isLopsided: true }];
  const { cure } = preconditionerWarning(lookUp(run), design, "system");
  expect(preconditionerWarning(lookUp({ ...run, solver: cure }), design, "system")).toBeUndefined();
  expect(preconditionerWarning(lookUp(run), design, "deblurring")).toMatchObject({ cure: undefined });
});

test("the selected run is known before the new method has its defaults", () => {
  for (const [owner, { all }] of Object.entries({ solver: solvers, preconditioner: preconditioners }))
    for (const descriptor of all) expect(selectedRun(withMethod(experiment, `runs.0.${owner}`, descriptor))).toBe(0);
});

test("a polynomial that follows a sweep as the smoother starts like the default one", () => {
  const runs = [{ solver: { id: "cg" }, preconditioner: { id: "multigrid", smoother: { id: "sor" } } }];
  const swept = readExperiment({ ...experiment, runs });
  const changed = withMethod(swept, "runs.0.preconditioner.smoother", preconditioners.of({ id: "neumann" }));
  expect(changed.runs[0].preconditioner.smoother).toMatchObject({ id: "neumann", degree: 1, base: { id: "jacobi" } });
});
