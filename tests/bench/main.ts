// Runs the parts of the benchmark that the command line names, or all of them. The working directory is the project's.
import { spawnSync } from "node:child_process";
import { baseline } from "./baseline.ts";
import { browser, soak } from "./browser.ts";
import { drag } from "./drag.ts";
import { growth, measureOneCase, ONE_CASE } from "./growth.ts";
import { marking } from "./marking.ts";
import { multigrid, ONE_SOLVE, solveOnce, WRITE_POISSON, writePoisson } from "./multigrid.ts";
import { pipeline } from "./pipeline.ts";
import { measureOneSize, ONE_SIZE, scale } from "./scale.ts";
import { solvers } from "./solvers.ts";
import { suite } from "./suite.ts";

/** Each part prints its own tables. */
const PARTS: Record<string, () => void | Promise<void>> = {
  solvers,
  multigrid,
  baseline,
  pipeline,
  scale,
  growth,
  drag,
  browser,
  soak,
  marking,
};

const names = process.argv.slice(2);
const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
if (names[0] === ONE_SIZE) {
  measureOneSize(Number(names[1]));
} else if (names[0] === ONE_CASE) {
  measureOneCase(Number(names[1]));
} else if (names[0] === ONE_SOLVE) {
  solveOnce(names[1], names[2]);
} else if (names[0] === WRITE_POISSON) {
  writePoisson(names[1]);
} else if (names[0] === "suite") {
  await suite(names[1]);
} else if (unknown !== undefined) {
  console.error(
    `The benchmark has no part "${unknown}". Its parts are: ${Object.keys(PARTS).join(", ")} and suite FOLDER.`,
  );
  process.exitCode = 2;
} else if (names.length === 1) {
  await PARTS[names[0]]();
} else {
  // A process for each part, so that none inherits the garbage or the peak memory of another.
  for (const name of names.length > 0 ? names : Object.keys(PARTS)) {
    if (spawnSync(process.execPath, [process.argv[1], name], { stdio: "inherit" }).status !== 0) process.exitCode = 1;
  }
}
