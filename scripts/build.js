// Builds the kernels, the site (dist/site), the command (dist/cli) and the library (dist/library). It prints only what goes wrong.
import { chmodSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { buildKernels } from "./build-kernels.js";
import { licences } from "./licences.js";
import { root, succeeds, TASKS } from "./shell.js";

TASKS.build.begin();
const kernels = await buildKernels();
await build({ root, logLevel: "warn" });
await build({
  root,
  configFile: false,
  logLevel: "warn",
  publicDir: false,
  plugins: [licences().write],
  ssr: { noExternal: true, resolve: { mainFields: ["module", "main"] } },
  build: { ssr: "src/cli/main.ts", outDir: "dist/cli", target: "node20" },
});
copyFileSync(kernels, join(root, "dist/cli/kernels.wasm"));
chmodSync(join(root, "dist/cli/main.js"), 0o755);
await build({
  root,
  configFile: false,
  logLevel: "warn",
  publicDir: false,
  plugins: [licences().write],
  build: {
    lib: { entry: "src/library.ts", formats: ["es"], fileName: "index" },
    outDir: "dist/library",
    target: "es2023",
  },
});
if (succeeds(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.library.json"])) TASKS.build.end();
else process.exitCode = 1;
