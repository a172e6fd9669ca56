// Talks to peers.py, which stays alive so that its solves and the lab's can take turns.
import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Csr } from "../../src/numerics/linalg/sparse/csr.ts";
import type { Case } from "./cases.ts";

export const HOW_TO_GET_PEERS = `To compare with both PETSc and SciPy, install them, for example with
  conda create -n peers -c conda-forge petsc4py scipy pyamg
and put that Python on the PATH or name it in the variable PYTHON.`;

export interface Sample {
  readonly ms: number;
  /** ‖b − Ax‖/‖b‖. */
  readonly residual: number;
}

/** A set-up and the solve after it, in seconds, with the peak memory of their process in bytes. */
export interface ColdSolve {
  readonly steps: number;
  readonly setUp: number;
  readonly solve: number;
  readonly residual: number;
  readonly peak: number;
}

/** A set-up and a solve to a tolerance, which may have failed. */
export interface Attempt extends Sample {
  readonly steps?: number;
}

export interface Peers {
  /** By name, for those that are installed. */
  readonly versions: Readonly<Record<string, string>>;
  /** Hands over a system, and has every peer set its solver up. */
  load(matrix: Csr, b: Float64Array, task: Case): Promise<void>;
  /** The fastest of some solves, for each peer that has the method. */
  solve(repeats: number): Promise<Record<string, Sample>>;
  /** CG on Poisson's equation in a square, with one of PETSc's preconditioners, if that is installed. */
  multigrid(task: { method: string; size: number; tolerance: number }, b: Float64Array): Promise<ColdSolve | undefined>;
  /** SciPy's `spilu` with `gmres`, or PyAMG's `solve`, as a user would call them, if that is installed. */
  anyMatrix(
    task: { method: "spilu" | "pyamg"; tolerance: number; maxIterations: number },
    matrix: Csr,
    b: Float64Array,
  ): Promise<Attempt | undefined>;
  close(): void;
}

const NO_PEERS: Peers = {
  versions: {},
  load: async () => {},
  solve: async () => ({}),
  multigrid: async () => undefined,
  anyMatrix: async () => undefined,
  close() {},
};

const encoded = (array: Float64Array | Int32Array): string =>
  Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString("base64");

function encodedSystem({ rowStart, column, re, im }: Csr, b: Float64Array): object {
  const arrays = Object.entries({ rowStart, column, entries: re, imaginary: im, b });
  return Object.fromEntries(arrays.map(([name, array]) => [name, array && encoded(array)]));
}

async function startWith(python: string): Promise<Peers | undefined> {
  const oneThread = {
    OMP_NUM_THREADS: "1",
    OPENBLAS_NUM_THREADS: "1",
    MKL_NUM_THREADS: "1",
    VECLIB_MAXIMUM_THREADS: "1",
  };
  const child = spawn(python, ["tests/bench/peers.py"], {
    env: { ...process.env, ...oneThread },
    stdio: ["pipe", "pipe", "inherit"],
  });
  // A Python that is missing or has stopped shows as the end of its output.
  for (const source of [child, child.stdin]) source.on("error", () => {});
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const greeting = await lines.next();
  if (greeting.done) return undefined;
  async function ask<T>(request: object): Promise<T> {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    const answer = await lines.next();
    if (answer.done) throw new Error("peers.py stopped before it answered.");
    return JSON.parse(answer.value);
  }
  return {
    versions: JSON.parse(greeting.value),
    load: (matrix, b, { run, steps }) => ask({ load: { ...encodedSystem(matrix, b), ...run, steps } }),
    solve: (repeats) => ask({ repeats }),
    multigrid: async (task, b) => (await ask<ColdSolve | null>({ multigrid: { ...task, b: encoded(b) } })) ?? undefined,
    anyMatrix: async (task, matrix, b) =>
      (await ask<Attempt | null>({ anyMatrix: { ...task, ...encodedSystem(matrix, b) } })) ?? undefined,
    close: () => void child.stdin.end(),
  };
}

export async function startPeers(): Promise<Peers> {
  for (const python of process.env.PYTHON ? [process.env.PYTHON] : ["python3", "python"]) {
    const peers = await startWith(python);
    if (peers) return peers;
  }
  return NO_PEERS;
}
