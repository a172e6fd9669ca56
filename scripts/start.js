// Installs what is missing, builds what has changed, and serves the lab. Its arguments go to krylov-lab.
import { installIfNeeded, isOlder, succeeds } from "./shell.js";

installIfNeeded();
const sources = ["src", "public", "scripts", "index.html", "vite.config.ts", "package-lock.json"];
if (isOlder("dist/cli/main.js", sources) && !succeeds(process.execPath, ["scripts/build.js"])) process.exit(1);
await import("../dist/cli/main.js");
