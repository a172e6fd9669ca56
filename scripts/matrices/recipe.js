// The recipe, and the command `solve`, on 22 matrices from applications.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { buildIfNeeded, root } from "../shell.js";
import { compareWithin, lab, nameOf, withLoaded } from "./lab.js";

/** The fill of the recipe's second run, as computed independently. Ties in the ordering and the matching move it. */
// prettier-ignore
const FILL = {
  "1138_bus": 1.3, aft01: 2.6, bcsstk13: 1.8, bcsstk18: 1.7, nos2: 1.0,
  cvxqp1_s_k_10: 1.8, cvxqp3_m_k_10: 7.9, qpcboei1_k_10: 1.6, hangglider_2: 1.4, e20r0000: 2.3,
  e05r0500: 1.5, lns__131: 1.0, olm1000: 1.0, rdb3200l: 7.6, orsreg_1: 0.9, add32: 0.9, adder_dcop_05: 0.7,
  west0479: 1.6, bayer10: 1.3, mahindas: 1.5, dw8192: 4.0, qc324: 0.6,
};
const [MOST_STEPS, MOST_FILL, TOLERANCE] = [60, 1.5, 1e-6];

// The default b and the residual are worked out here, so that a fault in the lab's cannot vouch for itself.

function defaultRhs(n) {
  let state = 1;
  return { re: Float64Array.from({ length: n }, () => (2 * (state = (16807 * state) % 2147483647)) / 2147483647 - 1) };
}

function residualOf({ rows, rowStart, column, re, im }, b, x) {
  let [misses, size] = [0, 0];
  for (let i = 0; i < rows; i++) {
    let [real, imaginary] = [b.re[i], b.im?.[i] ?? 0];
    size += real ** 2 + imaginary ** 2;
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      const [xRe, xIm = 0] = [x[column[at]]].flat();
      real -= re[at] * xRe - (im?.[at] ?? 0) * xIm;
      imaginary -= re[at] * xIm + (im?.[at] ?? 0) * xRe;
    }
    misses += real ** 2 + imaginary ** 2;
  }
  return Math.sqrt(misses / size);
}

/** With a b of its own, the command reads that from standard input. */
function solvedByCommand(file, b) {
  buildIfNeeded();
  const words = [join(root, "dist/cli/main.js"), "solve", file, ...(b ? ["-"] : []), "--json", "--solution"];
  const options = { input: b?.re.join("\n"), encoding: "utf8", maxBuffer: 2 ** 30 };
  const { status, stdout, stderr } = spawnSync(process.execPath, words, options);
  if (status !== 0) throw new Error(`solve has failed: ${stderr}`);
  return JSON.parse(stdout).runs;
}

export function checkRecipe(problem, host, folder) {
  const name = nameOf(problem);
  if (!Object.hasOwn(FILL, name)) return;
  const { matrix, rhs, second } = withLoaded(problem, host, function* (loaded) {
    return { ...loaded.problem, second: lab.recipeFor(lab.classOf(loaded.facts))[1] };
  });
  const b = defaultRhs(matrix.rows);
  const expectSolved = (what, { solution }, given) =>
    compareWithin(`${what}, true residual`, residualOf(matrix, given, solution), [0, TOLERANCE]);

  const [run] = lab.run({ version: 1, problem, runs: [second] }, { ...host, solution: true }).runs;
  if (run.status !== "converged") throw new Error(`${run.label}: ${run.message}`);
  compareWithin("The recipe's second run, steps", run.iterations, [1, MOST_STEPS]);
  compareWithin("The recipe's second run, fill", run.figures.fill, [0, MOST_FILL * FILL[name]]);
  expectSolved("The recipe's second run", run, b);

  // A right-hand side in the file comes before the default one, so that must then be handed over.
  for (const [given, handed] of rhs ? [[rhs], [b, b]] : [[b]]) {
    const runs = solvedByCommand(join(folder, problem.path), handed);
    const steps = runs.map(({ status, iterations }) => (status === "converged" ? iterations : status));
    expectSolved(`solve${given === rhs ? ", for the file's b" : ""} (${steps.join(", ")})`, runs.at(-1), given);
  }
}
