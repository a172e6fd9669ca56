// Runs exported scripts in SciPy, Octave and PETSc, on one rank and on two, and compares their counts with the lab's.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { EXPERIMENTS, FILES } from "../tests/scripts/experiments.js";
import { buildIfNeeded, root } from "./shell.js";

const {
  PYTHON = "python3",
  PYTHON_COMPLEX,
  OCTAVE = "octave-cli",
  MPIEXEC = "mpiexec",
  MPIEXEC_COMPLEX = MPIEXEC,
} = process.env;
const [wanted = ""] = process.argv.slice(2);

buildIfNeeded();
const folder = mkdtempSync(join(tmpdir(), "krylov-lab-"));
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
const env = { ...process.env, MPLBACKEND: "Agg", OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
const start = ([command, ...words]) =>
  spawnSync(command, words, { cwd: folder, env, encoding: "utf8", maxBuffer: 2 ** 28 });
const lab = (...words) => start([process.execPath, join(root, "dist/cli/main.js"), ...words]);

/** The name, the target, and the command without the script. */
function peersFor(isComplex) {
  const [python, mpiexec] = isComplex ? [PYTHON_COMPLEX, MPIEXEC_COMPLEX] : [PYTHON, MPIEXEC];
  if (!python) console.log("  PETSc is left out: PYTHON_COMPLEX does not name a Python with a complex PETSc.");
  return [
    ["SciPy", "scipy", [PYTHON]],
    ["Octave", "matlab", [OCTAVE, "--quiet"]],
    ...(python
      ? [
          ["PETSc", "petsc", [python]],
          ["PETSc, 2 ranks", "petsc", [mpiexec, "-n", "2", python]],
        ]
      : []),
  ];
}

const totals = { passed: 0, failed: 0 };
for (const [name, experiment] of Object.entries(EXPERIMENTS).filter(([each]) => each.includes(wanted))) {
  writeFileSync(join(folder, "experiment.json"), JSON.stringify({ version: 1, ...experiment }));
  const { runs } = JSON.parse(lab("run", "experiment.json", "--json").stdout);
  console.log(`${name}\n  ${"The lab".padEnd(16)}${runs.map((run) => run.iterations).join(" ")}`);
  for (const [peer, target, command] of peersFor(
    lab("export", "experiment.json", "--to", "petsc").stdout.includes("is complex"),
  )) {
    const script = target === "matlab" ? "exported.m" : "exported.py";
    writeFileSync(join(folder, script), lab("export", "experiment.json", "--to", target).stdout);
    const { stdout, stderr, error } = start(command.concat(script));
    const found = [...(stdout ?? "").matchAll(/^(.*): (\d+) iterations, residual (\S+)$/gm)];
    const agrees = runs.map(({ label, iterations, status }, i) => {
      const [, printed, steps, residual] = found[i] ?? [];
      const allowed = Math.max(1, (experiment.runs[i].solver.id === "bicgstab" ? 0.15 : 0.03) * iterations);
      const isSolved = status === "converged" && residual <= 2 * (experiment.stop?.tolerance ?? 1e-6);
      return printed === label.replaceAll("\n", " ") && isSolved && Math.abs(steps - iterations) <= allowed;
    });
    for (const each of agrees) totals[each ? "passed" : "failed"]++;
    console.log(
      `  ${peer.padEnd(16)}${runs.map((_, i) => `${found[i]?.[2] ?? "–"}${agrees[i] ? "" : " ✗"}`).join(" ")}`,
    );
    if (found.length < runs.length) console.log(error?.message ?? stderr.slice(-1500));
  }
}
rmSync(folder, { recursive: true });
console.log(`${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed > 0 ? 1 : 0;
