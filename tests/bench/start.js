// `npm run bench`: bundles the benchmark, since Node 20 cannot run TypeScript, and runs it in a process of its own.
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { build } from "vite";
import { buildKernels } from "../../scripts/build-kernels.js";

const root = fileURLToPath(new URL("../..", import.meta.url));

await buildKernels();
await build({
  root,
  configFile: false,
  publicDir: false,
  logLevel: "warn",
  build: { ssr: "tests/bench/main.ts", outDir: "build/bench", target: "node20" },
});
console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.versions.node}`);
const command = ["build/bench/main.js", ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, command, { cwd: root, stdio: "inherit" }).status ?? 1;
