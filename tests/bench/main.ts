// Runs the parts of the benchmark that the command line names, or all of them. The working directory is the project's.
import { cpus } from "node:os";
import { measureOneSize, ONE_SIZE, scale } from "./scale.ts";
import { solvers } from "./solvers.ts";

/** Each part prints its own tables. */
const PARTS: Record<string, () => void | Promise<void>> = { solvers, scale };

const names = process.argv.slice(2);
const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
if (names[0] === ONE_SIZE) {
  measureOneSize(Number(names[1]));
} else if (unknown !== undefined) {
  console.error(`The benchmark has no part "${unknown}". Its parts are: ${Object.keys(PARTS).join(", ")}.`);
  process.exitCode = 2;
} else {
  console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}`);
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) await PARTS[name]();
}
