// Loads every matrix file in a folder and prints its size, nonzeros and Frobenius norm.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { runnerImport } from "vite";

async function load(path) {
  const file = fileURLToPath(new URL(`../src/${path}`, import.meta.url));
  return (await runnerImport(file, { configFile: false, logLevel: "error" })).module;
}

const folder = process.argv[2] && resolve(process.env.INIT_CWD ?? ".", process.argv[2]);
if (!folder || !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
  console.error("Usage: npm run check-matrices -- FOLDER");
  process.exit(2);
}

const { readMatrix } = await load("matrix-files/read.ts");
const { finish } = await load("numerics/task.ts");
const { normOf } = await load("numerics/linalg/values.ts");

const norm = (values) => Number(normOf(values).toPrecision(12));
const names = readdirSync(folder)
  .filter((name) => !/^\.|^readme|\.md$/i.test(name) && statSync(join(folder, name)).isFile())
  .sort();
let failed = 0;
for (const name of names) {
  try {
    const { matrix, rhs, format, notes } = finish(readMatrix(readFileSync(join(folder, name)), name));
    const { rows, cols, rowStart } = matrix;
    console.log(`${name}: ${rows} x ${cols}, ${rowStart[rows]} nonzeros, Frobenius norm ${norm(matrix)}, ${format}`);
    if (rhs) console.log(`  right-hand side of norm ${norm(rhs)}`);
    for (const note of notes) console.log(`  ${note}`);
  } catch (error) {
    if (error.name !== "InputError") throw error;
    console.error(error.message);
    failed++;
  }
}
console.log(`${names.length - failed} loaded, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
