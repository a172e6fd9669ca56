// Whole solves by CG with a polynomial, up to a million unknowns.
import { execFileSync } from "node:child_process";
import { LoadedProblem } from "../../src/experiment/running/loaded-problem.ts";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { host, solveFirstRun, timed } from "./lab.ts";
import { gridName, printTable } from "./table.ts";

/** The argument that makes main.ts measure one size. Each takes a process of its own, since a peak cannot be reset. */
export const ONE_SIZE = "--one-size";

const SIZES = [
  { id: "poisson", grid: [100, 100] },
  { id: "poisson", grid: [316, 316] },
  { id: "poisson", grid: [1000, 1000] },
  { id: "poisson", grid: [1024, 1024] },
  { id: "poisson", grid: [100, 100, 100] },
  { id: "variable-diffusion", grid: [1024, 1024] },
  { id: "variable-diffusion", grid: [100, 100, 100] },
];
const RUN = { solver: { id: "cg" }, preconditioner: { id: "chebyshev", degree: 10 } };
/** A solve is repeated until this time has passed, and the fastest counts. */
const PATIENCE_MS = 5000;

export function measureOneSize(index: number): void {
  const experiment = readExperiment({ version: 1, problem: SIZES[index], runs: [RUN] });
  const idle = process.memoryUsage.rss();
  const load = timed(LoadedProblem.load(experiment.problem, host));
  const first = solveFirstRun(load.value, experiment);
  const peak = 1024 * process.resourceUsage().maxRSS;
  const { status, message, history, seconds } = first.value;
  if (status !== "converged") throw new Error(message);
  let ms = 1000 * seconds;
  for (const start = performance.now(); performance.now() - start < PATIENCE_MS;) {
    ms = Math.min(ms, 1000 * solveFirstRun(load.value, experiment).value.seconds);
  }
  const [n, steps] = [load.value.problem.matrix.rows, history.residuals.length - 1];
  const row = {
    Problem: SIZES[index].id,
    Grid: gridName(SIZES[index].grid),
    Steps: steps,
    "Set-up, s": ((load.ms + first.ms) / 1000 - seconds).toFixed(2),
    "Solve, s": (ms / 1000).toPrecision(2),
    "ms a step": (ms / steps).toPrecision(3),
    "ns a step and unknown": ((1e6 * ms) / steps / n).toFixed(1),
    "Peak MB": (peak / 1e6).toFixed(0),
    "Above idle, MB": ((peak - idle) / 1e6).toFixed(0),
    "Longest stretch, ms": Math.max(load.longestMs, first.longestMs).toFixed(0),
  };
  console.log(JSON.stringify(row));
}

export function scale(): void {
  const rows = SIZES.map((_, index) =>
    JSON.parse(execFileSync(process.execPath, [process.argv[1], ONE_SIZE, String(index)], { encoding: "utf8" })),
  );
  printTable("Scale: CG with a Chebyshev polynomial of degree 10 on the automatic interval, to 1e-6", rows);
}
