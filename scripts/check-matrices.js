// Loads every matrix file in a folder and below it, prints its size, nonzeros and norm, and runs what the lab would open it with.
// On the matrices that have reference values it also compares those.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { checkFactorisations } from "./matrices/factorisations.js";
import { backend, lab, nameOf } from "./matrices/lab.js";
import { checkMultigrid } from "./matrices/multigrid.js";
import { checkRecipe } from "./matrices/recipe.js";
import { checkWell } from "./matrices/well1850.js";

const folder = process.argv[2] && resolve(process.env.INIT_CWD ?? ".", process.argv[2]);
if (!folder || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
  console.error("Usage: npm run check-matrices -- FOLDER");
  process.exit(2);
}

const host = {
  backend,
  catalogue: lab.CATALOGUE,
  files: lab.filesOf({}, { read: (name) => readFileSync(join(folder, name)) }),
};
const digits = (value) => Number(value.toPrecision(12));

function* openingRunsOf(problem, loaded) {
  const { rows, rowStart } = loaded.problem.matrix;
  const spectrum = yield* loaded.system.with(undefined, function* (preconditioned) {
    return (yield* lab.exactSpectrum(preconditioned)) ?? (yield* lab.ritzSpectrum(preconditioned));
  });
  const known = { kind: loaded.problem.kind, facts: loaded.facts, rows, nonzeros: rowStart[rows], isWave: false };
  return lab.openingRuns(problem, lab.characterOf(known, yield* lab.definitenessOf(loaded.system, spectrum)));
}

function check(path) {
  const problem = { id: "file", path };
  const loaded = lab.finish(lab.LoadedProblem.load(problem, host));
  let runs;
  try {
    const { rows, cols, nonzeros, frobeniusNorm } = lab.problemResultOf(loaded);
    console.log(`${path}: ${rows} x ${cols}, ${nonzeros} nonzeros, Frobenius norm ${digits(frobeniusNorm)}`);
    const { display, rhs } = loaded.problem;
    for (const note of display.notes) console.log(`  ${note}`);
    if (rhs) console.log(`  A right-hand side of norm ${digits(lab.normOf(rhs))}`);
    if (rows < cols) return;
    runs = lab.finish(openingRunsOf(problem, loaded));
  } finally {
    loaded.release();
  }
  for (const { label, status, iterations, message } of lab.run({ version: 1, problem, runs }, host).runs) {
    console.log(`  ${label}: ${status} at step ${iterations}.${status === "converged" ? "" : ` ${message}`}`);
  }
  if (nameOf(problem).startsWith("well1850")) checkWell(problem, host);
  checkMultigrid(problem, host);
  checkFactorisations(problem, host);
  checkRecipe(problem, host, folder);
}

const names = readdirSync(folder, { recursive: true, encoding: "utf8" })
  .filter((name) => !/(^|[\\/])(\.|readme)|\.md$/i.test(name) && statSync(join(folder, name)).isFile())
  .sort();
let failed = 0;
for (const name of names) {
  try {
    check(name);
  } catch (error) {
    console.error(error instanceof lab.InputError ? error.message : error);
    failed++;
  }
}
console.log(`${names.length - failed} checked, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
