import { compare, lab, nameOf, withLoaded } from "./lab.js";

/**
 * CG from a random right-hand side to 1e-6, as recomputed independently: the steps, and the sizes of the coarse levels.
 * Where `more` is set, only the first sizes are known.
 */
const REFERENCE = {
  gr_30_30: [{ steps: 56 }, { steps: 6, sizes: [100, 16] }, { steps: 5, sizes: [225, 49, 9] }],
  nos4: [{ steps: 72 }, { steps: 17, sizes: [21, 2] }, { steps: 9, sizes: [65, 27, 11] }],
  "494_bus": [{ steps: 407 }, { steps: 17, sizes: [129, 22, 4] }, { steps: 6, sizes: [235, 108, 58, 28, 15] }],
  sherman1: [{ steps: 237 }, { steps: 14, sizes: [199, 31, 4] }, { steps: 6, sizes: [358, 186, 97, 49, 24, 9] }],
  bcsstk01: [{ steps: 48 }, { steps: 19, sizes: [10] }, { steps: 16, sizes: [28, 15] }],
  bcsstk14: [
    { steps: 441 },
    { steps: 202, sizes: [322, 54, 12] },
    { steps: 162, sizes: [1081, 640], more: true, complexity: 3.95 },
  ],
};

const PRECONDITIONERS = [
  { id: "jacobi" },
  ...["aggregation", "classical"].map((coarsening) => ({ id: "multigrid", coarsening })),
];

function coarseSizesOf(problem, run, host) {
  const { levels } = withLoaded(problem, host, (loaded) => lab.designOf(loaded, lab.readRun(run)));
  return levels.slice(1).map(({ unknowns }) => unknowns);
}

export function checkMultigrid(problem, host) {
  const name = nameOf(problem);
  if (!Object.hasOwn(REFERENCE, name)) return;
  REFERENCE[name].forEach(({ steps, sizes, more, complexity }, k) => {
    const run = { solver: { id: "cg" }, preconditioner: PRECONDITIONERS[k] };
    const experiment = { version: 1, problem, rhs: { id: "random" }, stop: { tolerance: 1e-6 }, runs: [run] };
    const { label, status, message, iterations, figures } = lab.run(experiment, host).runs[0];
    if (status !== "converged") throw new Error(`${label}: ${message}`);
    compare(`${label}, steps`, iterations, steps, Math.max(1, 0.05 * steps));
    compare(`${label}, entries over those of A`, figures?.complexity, complexity, 0.005);
    if (!sizes) return;
    const found = coarseSizesOf(problem, run, host);
    console.log(`  ${label}, coarse sizes: ${found.join(", ")}, against ${sizes.join(", ")}${more ? ", …" : ""}`);
    if (String(more ? found.slice(0, sizes.length) : found) !== String(sizes))
      throw new Error(`${label} has other coarse sizes.`);
  });
}
