// The lab's solvers against PETSc's, SciPy's and those of the build in BASELINE, on the same systems and for the same number of steps.
import { problems } from "../../src/experiment/registries/problems.ts";
import { LoadedProblem } from "../../src/experiment/running/loaded-problem.ts";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { writeMatrix } from "../../src/matrix-files/write.ts";
import type { Csr } from "../../src/numerics/linalg/sparse/csr.ts";
import { finish } from "../../src/numerics/task.ts";
import { libraryIn, type Library } from "./baseline.ts";
import { casesOn, type Case } from "./cases.ts";
import { host, solveFirstRun } from "./lab.ts";
import { HOW_TO_GET_PEERS, startPeers, type Peers, type Sample } from "./peers.ts";
import { gridName, printTable } from "./table.ts";

const PEERS = ["PETSc", "SciPy"];
/** The programs take turns, so that a busy machine slows all alike. Short solves take more, to outlast a busy spell. */
const GRIDS = [
  { size: 256, rounds: 40 },
  { size: 512, rounds: 10 },
];
/** Solves in a turn. The first one fills the caches. */
const REPEATS = 2;
/** Residuals further apart than this share are not those of the same work. */
const AGREEMENT = 1e-8;
/** No solve is to take longer than the baseline's by more than this share. */
const NOISE = 0.05;

/** A turn of another build. It loads the problem anew each time, so it takes one more solve to warm its memory. */
function turnOf({ run }: Library, task: Case, matrix: Csr): () => Sample {
  const file = task.reorder && finish(writeMatrix(matrix)).join("");
  const experiment = {
    version: 1 as const,
    problem: file ? { id: "file", path: "A.mtx" } : task.problem,
    stop: { tolerance: 0, maxIterations: task.steps },
    runs: Array.from({ length: REPEATS + 1 }, () => task.run),
  };
  return () => {
    const { runs } = run(experiment, { readFile: () => file! });
    return { ms: 1000 * Math.min(...runs.map(({ seconds }) => seconds)), residual: runs[0].trueResidual };
  };
}

async function measure(task: Case, rounds: number, peers: Peers, baseline?: Library): Promise<Record<string, string>> {
  const stop = { tolerance: 0, maxIterations: task.steps };
  const experiment = readExperiment({ version: 1, problem: task.problem, stop, runs: [task.run] });
  const created = finish(problems.of(experiment.problem).create(experiment.problem as never, host.files));
  const problem = task.reorder ? { matrix: task.reorder(created.matrix) } : created;
  const loaded = finish(LoadedProblem.of({ ...problem, kind: "system" }, host));
  const b = finish(
    loaded.withVectors(experiment, host.files, "", function* ({ b }) {
      return b.re;
    }),
  );
  await peers.load(problem.matrix, b, task);
  const baselineTurn = baseline && turnOf(baseline, task, problem.matrix);

  const { status, message, history, trueResidual } = solveFirstRun(loaded, experiment).value;
  if (history.residuals.length !== task.steps + 1) throw new Error(`${task.name} ended early (${status}). ${message}`);
  const best: Record<string, number> = {};
  const note = (name: string, ms: number): void => void (best[name] = Math.min(best[name] ?? Infinity, ms));
  const check = (name: string, { residual }: Sample): void => {
    if (Math.abs(residual - trueResidual) <= AGREEMENT * trueResidual) return;
    throw new Error(`${task.name}: ${name} left the residual ${residual}, and the lab ${trueResidual}.`);
  };
  for (let round = 0; round < rounds; round++) {
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      const { value, longestMs } = solveFirstRun(loaded, experiment);
      note("lab", 1000 * value.seconds);
      note("stretch", longestMs);
    }
    const samples = { ...(await peers.solve(REPEATS)), ...(baselineTurn && { baseline: baselineTurn() }) };
    for (const [name, sample] of Object.entries(samples)) {
      check(name, sample);
      note(name, sample.ms);
    }
  }
  const { storage } = loaded.system.matrix.re;
  loaded.release();

  const against = (name: string): string => (best[name] ? `${(best[name] / best.lab).toFixed(2)}×` : "–");
  return {
    Solve: task.name,
    Grid: gridName(task.problem.grid as number[]),
    Storage: storage,
    "Lab, ms": best.lab.toFixed(1),
    "PETSc, ms": best.PETSc?.toFixed(1) ?? "–",
    "Against PETSc": against("PETSc"),
    Target: `${task.target}×${best.PETSc / best.lab < task.target ? ", missed" : ""}`,
    "Against SciPy": against("SciPy"),
    ...(baseline && {
      "Baseline, ms": best.baseline.toFixed(1),
      "Against the baseline": `${against("baseline")}${best.lab > (1 + NOISE) * best.baseline ? ", slower" : ""}`,
    }),
    "Longest stretch, ms": best.stretch.toFixed(1),
    Residual: trueResidual.toExponential(8),
  };
}

export async function solvers(): Promise<void> {
  const { BASELINE, CASE = "" } = process.env;
  const baseline = BASELINE ? await libraryIn(BASELINE) : undefined;
  const peers = await startPeers();
  try {
    console.log(PEERS.map((name) => `${name} ${peers.versions[name] ?? "not found"}`).join(", "));
    if (PEERS.some((name) => !peers.versions[name])) console.log(HOW_TO_GET_PEERS);
    const rows = [];
    for (const { size, rounds } of GRIDS) {
      const chosen = casesOn(size).filter(({ name }) => `${name}, ${size}²`.includes(CASE));
      for (const task of chosen) rows.push(await measure(task, rounds, peers, baseline));
    }
    printTable("Solvers: the fastest solve of each, without set-up", rows);
  } finally {
    peers.close();
  }
}
