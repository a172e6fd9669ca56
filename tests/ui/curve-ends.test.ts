// A convergence curve ends at the count that the table gives.
import { expect, test } from "vitest";
import { CATALOGUE } from "../../src/experiment/catalogue.ts";
import { costOf, costsIn } from "../../src/experiment/costs.ts";
import { initialSpec } from "../../src/experiment/openings.ts";
import { seriesOf, stateOf, TestLab } from "./support.ts";

const polynomial = { id: "chebyshev", degree: 2 };
const problems = [
  { id: "poisson", grid: [7, 7] },
  { id: "helmholtz", grid: [7, 7], wavenumber: 8 },
];

function experimentsOf(solver) {
  const { kinds, preconditioning, about } = solver;
  if (!kinds.includes("system")) return [about.trial];
  const runs = [undefined, ...(preconditioning.takes === "any" ? [polynomial] : [])].map((preconditioner) => ({
    solver: initialSpec(solver),
    preconditioner,
  }));
  return problems.flatMap((problem) => [3, 60].map((maxIterations) => ({ problem, runs, stop: { maxIterations } })));
}

test.each(CATALOGUE.solvers.all.map((solver) => [solver.id, solver]))("%s, in every cost", (_, solver) => {
  const lab = new TestLab();
  const statuses = new Set();
  for (const experiment of experimentsOf(solver)) {
    for (const cost of Object.keys(costsIn(CATALOGUE))) {
      const view = { panels: ["convergence"], convergence: { x: cost } };
      const { scene, contents } = lab.settle(stateOf({ ...experiment, view }));
      for (const { solved, label, times } of scene.runs) {
        const totals = {
          totalFlops: solved.work.flops + (solved.design?.setup.flops ?? 0),
          totalSeconds: times && expect.closeTo(1000 * (times.setupSeconds + times.prepareSeconds + times.seconds), 9),
        };
        const spent = totals[cost] ?? costOf(cost, solved.history.residuals.length - 1, solved.work, {});
        expect(seriesOf(contents.convergence, label).x.at(-1), cost).toEqual(spent);
        statuses.add(solved.status);
      }
    }
  }
  expect([...statuses]).not.toEqual(["refused"]);
});
