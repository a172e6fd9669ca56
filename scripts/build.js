// Builds the kernels, the site (dist/site) and the command (dist/cli). It prints only what goes wrong.
import { chmodSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { buildKernels } from "./build-kernels.js";
import { root } from "./shell.js";

const kernels = await buildKernels();
await build({ root, logLevel: "warn" });
await build({
  root,
  configFile: false,
  logLevel: "warn",
  publicDir: false,
  ssr: { noExternal: true, resolve: { mainFields: ["module", "main"] } },
  build: { ssr: "src/cli/main.ts", outDir: "dist/cli", target: "node20" },
});
copyFileSync(kernels, join(root, "dist/cli/kernels.wasm"));
chmodSync(join(root, "dist/cli/main.js"), 0o755);
