// Builds the kernels, the site (dist/site), the command (dist/cli) and the library (dist/library). It prints only what goes wrong.
import { chmodSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "vite";
import { buildKernels } from "./build-kernels.js";
import { withoutGeometry } from "./halves.js";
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
// The worker is a bundle of its own, so that index.js stays one file. The command uses it too.
const notices = licences();
for (const [fileName, entry, plugin] of [
  ["thread", "src/threads/entry.ts", notices.collect],
  ["index", "src/library.ts", notices.write],
]) {
  await build({
    root,
    configFile: false,
    logLevel: "warn",
    publicDir: false,
    plugins: [plugin, withoutGeometry()],
    build: {
      lib: { entry, formats: ["es"], fileName },
      outDir: "dist/library",
      emptyOutDir: fileName === "thread",
      target: "es2023",
    },
  });
}
if (succeeds(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.library.json"])) TASKS.build.end();
else process.exitCode = 1;
