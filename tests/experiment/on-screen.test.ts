// A message names a field as the file does, and on the page as the screen does.
import { expect, test } from "vitest";
import { CATALOGUE } from "../../src/experiment/catalogue.ts";
import { setAt } from "../../src/experiment/paths.ts";
import { onScreen } from "../../src/experiment/schema/on-screen.ts";
import { initialSpec } from "../../src/experiment/openings.ts";
import { readExperiment } from "../../src/experiment/schema/read.ts";

const start = readExperiment({
  version: 1,
  problem: { id: "convection-diffusion", grid: [4, 4], velocity: [1, 1] },
  runs: [
    { solver: { id: "cg" }, preconditioner: { id: "chebyshev", interval: [1, 2], base: { id: "ssor" } } },
    { solver: { id: "polynomial-filter", edge: 0.5 } },
  ],
});

function messageFor(experiment, path, value) {
  try {
    readExperiment(setAt(experiment, path, value));
  } catch ({ message }) {
    return onScreen(message, experiment);
  }
  return undefined;
}

test.each([
  ["runs.0.preconditioner.interval.0", 3, "Interval: the lower end, 3, must not be greater than the upper end, 2."],
  ["runs.0.preconditioner.base.omega", 5, /^Relaxation ω must be a finite number/],
  ["runs.1.solver.top", 0.2, /^Edge.* must lie below the upper end of the fit, which is 0\.2\.$/],
  ["problem.velocity.1", NaN, /^Velocity y must be a finite number/],
  ["problem.grid", [4], "Velocity needs one number per axis: 1 number, not 2."],
  ["problem.grid.1", 2.5, "Each size of the grid must be a whole number, at least 1, not 2.5."],
  ["stop.maxIterations", -1, /^Most steps must be a whole number/],
])("%s = %j", (path, value, words) => {
  expect(messageFor(start, path, value)).toMatch(words);
});

test("a vector is named by its menu, and a file's name is no path", () => {
  expect(onScreen("rhs: it has 3 entries.", start)).toBe("Right side b: it has 3 entries.");
  expect(onScreen("a.csv: it is empty.", start)).toBe("a.csv: it is empty.");
});

test("every number of every solver is named by its label", () => {
  for (const solver of CATALOGUE.solvers.all) {
    const experiment = readExperiment({ ...start, runs: [{ solver: initialSpec(solver) }] });
    for (const [name, { kind, label }] of Object.entries(solver.parameters)) {
      if (kind === "number") expect(messageFor(experiment, `runs.0.solver.${name}`, NaN)).toContain(`${label} must be`);
    }
  }
});
