// Multigrid against PETSc's and hypre's, set-up and solve together. Every solve is the first of a new process.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { run } from "../../src/experiment/run.ts";
import { writeMatrix } from "../../src/matrix-files/write.ts";
import { randomArray, stream } from "../../src/numerics/linalg/random.ts";
import { poisson } from "../../src/numerics/problems/poisson.ts";
import { finish } from "../../src/numerics/task.ts";
import { host } from "./lab.ts";
import { HOW_TO_GET_PEERS, startPeers, type ColdSolve } from "./peers.ts";
import { gridName, printTable } from "./table.ts";

/** The arguments that make main.ts write the matrix, and run one solve. A process starts with the peak of its parent. */
export const WRITE_POISSON = "--write-poisson";
export const ONE_SOLVE = "--one-multigrid";

/** Every level of it has an odd size, which the peer's geometric transfers count on. */
const SIZE = 1023;
const GRID = [SIZE, SIZE];
const TOLERANCE = 1e-6;
/** The programs take turns, so that a busy machine slows all alike. */
const ROUNDS = 7;
/** The same cycle leaves residuals that agree to this share. */
const AGREEMENT = 1e-4;

const CASES = [
  { coarsening: "geometric", peer: "mg", peerName: "PCMG", target: 2.5 },
  { coarsening: "classical", peer: "hypre", peerName: "BoomerAMG", target: 1 },
  { coarsening: "aggregation", peer: "gamg", peerName: "GAMG" },
];

export function writePoisson(path: string): void {
  const { matrix } = finish(poisson.create({ grid: GRID } as never, host.files));
  writeFileSync(path, finish(writeMatrix(matrix)).join(""));
}

/** The algebraic coarsenings get the matrix from a file, so that nothing knows of its grid. */
export function solveOnce(coarsening: string, path: string): void {
  const problem = coarsening === "geometric" ? { id: "poisson", grid: GRID } : { id: "file", path };
  const runs = [{ solver: { id: "cg" }, preconditioner: { id: "multigrid", coarsening } }];
  const [result] = run({ version: 1, problem, stop: { tolerance: TOLERANCE }, runs }, host).runs;
  if (result.status !== "converged") throw new Error(result.message);
  const { iterations: steps, setupSeconds: setUp, seconds: solve, trueResidual: residual } = result;
  console.log(JSON.stringify({ steps, setUp, solve, residual, peak: 1024 * process.resourceUsage().maxRSS }));
}

async function peerSolve(method: string, b: Float64Array): Promise<ColdSolve | undefined> {
  const peers = await startPeers();
  try {
    return await peers.multigrid({ method, size: SIZE, tolerance: TOLERANCE }, b);
  } finally {
    peers.close();
  }
}

const total = ({ setUp, solve }: ColdSolve): number => setUp + solve;

function cellsOf(solves: readonly ColdSolve[]): Record<string, string | number> {
  const best = solves.reduce((a, b) => (total(b) < total(a) ? b : a));
  return {
    Steps: best.steps,
    "Set-up, s": best.setUp.toFixed(3),
    "Solve, s": best.solve.toFixed(3),
    "Both, s": total(best).toFixed(3),
    "Peak MB": (Math.max(...solves.map(({ peak }) => peak)) / 1e6).toFixed(0),
  };
}

async function measure({ coarsening, peer, peerName, target }: (typeof CASES)[number], path: string, b: Float64Array) {
  const [ours, theirs]: ColdSolve[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    const command = [process.argv[1], ONE_SOLVE, coarsening, path];
    ours.push(JSON.parse(execFileSync(process.execPath, command, { encoding: "utf8" })));
    const solve = await peerSolve(peer, b);
    if (solve) theirs.push(solve);
  }
  const row = { Method: `Lab, ${coarsening}`, ...cellsOf(ours), "Against the peer": "–", Target: "" };
  if (theirs.length === 0) {
    console.log(`${peerName} was not found. ${HOW_TO_GET_PEERS}`);
    return [row];
  }
  const [left, allowed] = [theirs[0].residual, ours[0].residual];
  if (peer === "mg" ? !(Math.abs(left / allowed - 1) <= AGREEMENT) : !(left <= TOLERANCE))
    throw new Error(`${peerName} left the residual ${left}, and the lab ${allowed}.`);
  const ratio = Math.min(...theirs.map(total)) / Math.min(...ours.map(total));
  const verdict = target ? `${target}×${ratio < target ? ", missed" : ""}` : "";
  return [
    { ...row, "Against the peer": `${ratio.toFixed(2)}×`, Target: verdict },
    { Method: peerName, ...cellsOf(theirs), "Against the peer": "", Target: "" },
  ];
}

export async function multigrid(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "krylov-lab-"));
  try {
    const path = join(folder, "poisson.mtx");
    execFileSync(process.execPath, [process.argv[1], WRITE_POISSON, path]);
    const b = randomArray(SIZE ** 2, stream(1));
    const rows = [];
    for (const each of CASES.filter(({ coarsening }) => coarsening.includes(process.env.CASE ?? "")))
      rows.push(...(await measure(each, path, b)));
    if (rows.length > 0)
      printTable(`Multigrid: CG on Poisson ${gridName(GRID)} to 1e-6, the fastest of ${ROUNDS} cold starts`, rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
