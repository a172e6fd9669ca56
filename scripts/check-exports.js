// Runs exported scripts in SciPy, Octave and PETSc, on one rank and on two, and compares their counts with the lab's.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { EXPERIMENTS, FILES, ONLY_FOR } from "../tests/scripts/experiments.js";
import { buildIfNeeded, root } from "./shell.js";

const {
  PYTHON = "python3",
  PYTHON_COMPLEX,
  OCTAVE = "octave-cli",
  MPIEXEC = "mpiexec",
  MPIEXEC_COMPLEX = MPIEXEC,
} = process.env;
const PEERS = ["scipy", "octave", "petsc"];
const { values, positionals } = parseArgs({
  options: { peer: { type: "string", multiple: true, default: PEERS } },
  allowPositionals: true,
});
const [wanted = ""] = positionals;
const unknown = values.peer.find((peer) => !PEERS.includes(peer));
if (unknown !== undefined) {
  console.error(`There is no peer "${unknown}". Choose from ${PEERS.join(", ")}.`);
  process.exit(2);
}

buildIfNeeded();
const folder = mkdtempSync(join(tmpdir(), "krylov-lab-"));
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
const env = { ...process.env, MPLBACKEND: "Agg", OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
const start = ([command, ...words]) =>
  spawnSync(command, words, { cwd: folder, env, encoding: "utf8", maxBuffer: 2 ** 28 });
const lab = (...words) => start([process.execPath, join(root, "dist/cli/main.js"), ...words]);

/** For each peer, how it runs the experiment at hand: the name, the target, and the command without the script. */
const WAYS = {
  scipy: () => [["SciPy", "scipy", [PYTHON]]],
  octave: () => [["Octave", "matlab", [OCTAVE, "--quiet"]]],
  petsc() {
    const isComplex = lab("export", "experiment.json", "--to", "petsc").stdout.includes("is complex");
    const [python, mpiexec] = isComplex ? [PYTHON_COMPLEX, MPIEXEC_COMPLEX] : [PYTHON, MPIEXEC];
    if (!python) {
      console.log("  PETSc is left out: PYTHON_COMPLEX does not name a Python with a complex PETSc.");
      return [];
    }
    return [
      ["PETSc", "petsc", [python]],
      ["PETSc, 2 ranks", "petsc", [mpiexec, "-n", "2", python]],
    ];
  },
};

/**
 * A run that converges must do so in as many steps, and a user's solver in exactly as many. Any other must end at the same step. At the limit, and with the
 * lab's own multigrid or factors, it must also be as far on, except that the lab's BiCGStab may end on half a step.
 */
function isLike(run, [, printed, steps, residual], { solver, preconditioner }, stop = {}, mayDiffer) {
  const { label, iterations, status, trueResidual } = run;
  if (printed !== label.replaceAll("\n", " ")) return false;
  const isSolved = residual <= 2 * (stop.tolerance ?? 1e-6);
  if (mayDiffer) return isSolved;
  if (solver.id === "own") return Number(steps) === iterations && isSolved === (status === "converged");
  const isRepeated = ["multigrid", "ic", "ilu"].includes((preconditioner?.base ?? preconditioner)?.id);
  if (status === "limit" || (isRepeated && solver.id !== "bicgstab"))
    return Number(steps) === iterations && Math.abs(residual / trueResidual - 1) < 0.1;
  const allowed = Math.max(1, (solver.id === "bicgstab" ? 0.15 : 0.03) * iterations);
  return isSolved === (status === "converged") && Math.abs(steps - iterations) <= allowed;
}

/** Whether the export says that this run has another preconditioner than the lab's. */
function hasOther(advice, index, isParallel) {
  const notes = advice.split("\n").filter((line) => line.startsWith(`Run ${index + 1} `));
  return notes.some((note) => note.includes("count may differ") && (isParallel || !note.includes("on several ranks")));
}

const totals = { passed: 0, failed: 0 };
const cases = [
  ...Object.entries(EXPERIMENTS).map((entry) => [...entry, values.peer]),
  ...values.peer.flatMap((peer) => Object.entries(ONLY_FOR[peer]).map((entry) => [...entry, [peer]])),
];
for (const [name, experiment, peers] of cases) {
  if (!name.includes(wanted)) continue;
  writeFileSync(join(folder, "experiment.json"), JSON.stringify({ version: 1, ...experiment }));
  const { runs } = JSON.parse(lab("run", "experiment.json", "--json").stdout);
  console.log(
    `${name}\n  ${"The lab".padEnd(16)}${runs.map(({ iterations, status }) => `${iterations}${status === "converged" ? "" : ` (${status})`}`).join(" ")}`,
  );
  for (const [peer, target, command] of peers.flatMap((each) => WAYS[each]())) {
    const script = target === "matlab" ? "exported.m" : "exported.py";
    rmSync(join(folder, script), { force: true });
    const advice = lab("export", "experiment.json", "--to", target, "--out", script).stderr;
    const needed = /export again with: (.+)/.exec(advice);
    if (needed) lab("export", "experiment.json", ...needed[1].split(" "));
    const { stdout, stderr, error, status } = start(command.concat(script));
    const found = [...(stdout ?? "").matchAll(/^(.*): (\d+) iterations, residual (\S+)$/gm)];
    const isClean = status === 0 && !/warning/i.test(stderr);
    const agrees = runs.map(
      (run, i) =>
        isClean &&
        isLike(run, found[i] ?? [], experiment.runs[i], experiment.stop, hasOther(advice, i, command.includes("-n"))),
    );
    for (const each of agrees) totals[each ? "passed" : "failed"]++;
    console.log(
      `  ${peer.padEnd(16)}${runs.map((_, i) => `${found[i]?.[2] ?? "–"}${agrees[i] ? "" : " ✗"}`).join(" ")}`,
    );
    if (!isClean) console.log(error?.message ?? stderr.slice(-1500));
  }
}
rmSync(folder, { recursive: true });
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed > 0 || totals.passed === 0 ? 1 : 0;
