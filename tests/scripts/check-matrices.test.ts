import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";

test("check-matrices loads and solves each file, and fails on one that misses the values known for its name", () => {
  const folder = mkdtempSync(join(tmpdir(), "krylov-lab-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ["mine.mtx", "nos4.mtx"])
    writeFileSync(join(folder, name), "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 3\n2 2 4\n");
  const { status, stdout, stderr } = spawnSync(process.execPath, ["scripts/check-matrices.js", folder], {
    encoding: "utf8",
  });
  expect(stdout).toMatch(/^mine.mtx: 2 x 2, 2 nonzeros, Frobenius norm 5$[^]*converged/m);
  expect(stderr).toContain("Jacobi, steps is off");
  expect(stdout).toContain("1 checked, 1 failed");
  expect(status).toBe(1);
});
