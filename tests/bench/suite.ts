// The recipe's second run on each matrix in a folder, against SciPy's spilu with gmres, and whether PyAMG solves it.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { classOf } from "../../src/experiment/openings.ts";
import { recipeFor } from "../../src/experiment/recipe/runs.ts";
import { LoadedProblem } from "../../src/experiment/running/loaded-problem.ts";
import { solveRun } from "../../src/experiment/running/solve-run.ts";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { readMatrix } from "../../src/matrix-files/read.ts";
import { InputError } from "../../src/numerics/errors.ts";
import { multiply, type Csr } from "../../src/numerics/linalg/sparse/csr.ts";
import { difference, normOf } from "../../src/numerics/linalg/values.ts";
import { finish } from "../../src/numerics/task.ts";
import { host } from "./lab.ts";
import { HOW_TO_GET_PEERS, startPeers, type Attempt, type Peers } from "./peers.ts";
import { printTable } from "./table.ts";

/**
 * Each round goes through all matrices, the two sides in turn, and the fastest time of each counts. So the engine has
 * compiled the lab's loops, whichever matrix comes first.
 */
const ROUNDS = 7;

/** The default b, x0 and stopping rule. */
const SETTING = readExperiment({ version: 1, problem: { id: "file", path: "A" }, runs: [] });
const { tolerance, maxIterations } = SETTING.stop;

/** Each call starts from the bare matrix, so nothing is cached. */
function inLab(matrix: Csr) {
  const start = performance.now();
  const loaded = finish(LoadedProblem.of({ kind: "system", matrix }, host));
  try {
    return finish(
      loaded.withVectors(SETTING, host.files, "", function* (vectors) {
        const outcome = yield* solveRun(loaded, vectors, SETTING.stop, recipeFor(classOf(loaded.facts))[1]);
        const wholeMs = performance.now() - start;
        const { b } = vectors;
        return {
          b: b.re,
          ms: 1000 * (outcome.setupSeconds + outcome.seconds),
          setUpMs: 1000 * outcome.setupSeconds,
          wholeMs,
          steps: outcome.history.residuals.length - 1,
          fill: outcome.design?.figures?.fill,
          residual: normOf(difference(b, yield* multiply(matrix, outcome.x))) / normOf(b),
        };
      }),
    );
  } finally {
    loaded.release();
  }
}

const isSolved = <T extends Attempt>(attempt?: T): attempt is T =>
  attempt !== undefined && attempt.residual <= tolerance;
const fastest = <T extends Attempt>(attempts: T[]): T => attempts.reduce((a, b) => (b.ms < a.ms ? b : a));

async function measure(cases: readonly { name: string; matrix: Csr }[], peers: Peers) {
  const ask = (method: "spilu" | "pyamg", matrix: Csr, b: Float64Array) =>
    peers.anyMatrix({ method, tolerance, maxIterations }, matrix, b);
  const tries = cases.map((each) => ({ ...each, lab: [] as ReturnType<typeof inLab>[], scipy: [] as Attempt[] }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { matrix, lab, scipy } of tries) {
      lab.push(inLab(matrix));
      const attempt = (round === 0 || isSolved(scipy[0])) && (await ask("spilu", matrix, lab[0].b));
      if (attempt) scipy.push(attempt);
    }
  }
  const results = [];
  for (const { name, matrix, lab, scipy } of tries) {
    results.push({
      name,
      rows: matrix.rows,
      lab: { ...fastest(lab), wholeMs: Math.min(...lab.map(({ wholeMs }) => wholeMs)) },
      scipy: scipy.length > 0 ? fastest(scipy) : undefined,
      pyamg: await ask("pyamg", matrix, lab[0].b),
    });
  }
  return results;
}

function squareMatrixIn(folder: string, name: string): Csr | undefined {
  if (/^\.|^readme|\.md$/i.test(name) || !statSync(join(folder, name)).isFile()) return undefined;
  try {
    const { matrix } = finish(readMatrix(readFileSync(join(folder, name)), name));
    if (matrix.rows === matrix.cols) return matrix;
    console.log(`${name} is left out: it is not square.`);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    console.log(error.message);
  }
  return undefined;
}

export async function suite(given: string | undefined): Promise<void> {
  const folder = given && resolve(process.env.INIT_CWD ?? ".", given);
  if (!folder || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    console.error("Usage: npm run bench -- suite FOLDER");
    process.exitCode = 2;
    return;
  }
  const peers = await startPeers();
  if (!peers.versions.SciPy) console.log(HOW_TO_GET_PEERS);
  const names = readdirSync(folder).filter((name) => name.includes(process.env.CASE ?? ""));
  const cases = names.sort().flatMap((name) => {
    const matrix = squareMatrixIn(folder, name);
    return matrix ? [{ name: name.split(".")[0], matrix }] : [];
  });
  const results = await measure(cases, peers);
  peers.close();
  if (results.length === 0) return console.log("There is no square matrix in that folder.");

  const failure = (attempt?: Attempt): string => (attempt ? "no" : "–");
  const versions = Object.entries(peers.versions).flatMap((each) => (each[0] === "PETSc" ? [] : each.join(" ")));
  printTable(
    `Set-up and solve to ${tolerance}, the fastest of ${ROUNDS}. ${versions.join(", ")}`,
    results.map(({ name, rows, lab, scipy, pyamg }) => ({
      Matrix: name,
      Rows: rows,
      "Lab, steps": isSolved(lab) ? lab.steps : "no",
      Fill: lab.fill?.toFixed(1) ?? "–",
      "Set-up, ms": lab.setUpMs.toFixed(1),
      "With solve, ms": lab.ms.toFixed(1),
      "Whole, ms": lab.wholeMs.toFixed(1),
      "SciPy, steps": isSolved(scipy) ? scipy.steps! : failure(scipy),
      "SciPy, ms": isSolved(scipy) ? scipy.ms.toFixed(1) : "–",
      "Lab / SciPy": isSolved(lab) && isSolved(scipy) ? (lab.ms / scipy.ms).toFixed(2) : "–",
      PyAMG: isSolved(pyamg) ? "yes" : failure(pyamg),
    })),
  );
  const count = (side: "lab" | "scipy" | "pyamg"): number | string =>
    results[0][side] ? results.filter((result) => isSolved(result[side])).length : "is not installed";
  console.log(
    `\nSolved, of ${results.length}: the lab ${count("lab")}, SciPy ${count("scipy")}, PyAMG ${count("pyamg")}.`,
  );
  const both = results.filter(({ lab, scipy }) => isSolved(lab) && isSolved(scipy));
  if (both.length === 0) return;
  const mean = (field: "ms" | "wholeMs"): string =>
    Math.exp(both.reduce((sum, { lab, scipy }) => sum + Math.log(lab[field] / scipy!.ms), 0) / both.length).toFixed(2);
  console.log(`The lab's time over SciPy's, as a geometric mean of the ${both.length} that both solve: ${mean("ms")}.`);
  console.log(`For the whole, which also examines and loads the matrix, and looks for warnings: ${mean("wholeMs")}.`);
}
