// npm runs this after an install, and before it packs the lab.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { install, lacksPackages, root } from "./shell.js";

// For a git URL, npm makes a temporary clone and runs `npm install` there. Under `npm install -g` that inner install
// is global too. So it fetches no packages, and it puts a link to the clone where the lab is about to be unpacked.
const { _PACOTE_NO_PREPARE_: isTemporaryClone, npm_config_global_prefix: prefix } = process.env;
if (isTemporaryClone && prefix) {
  const place = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/krylov-lab");
  if (existsSync(place) && lstatSync(place).isSymbolicLink() && realpathSync(place) === realpathSync(root)) {
    unlinkSync(place);
    mkdirSync(place);
  }
}
if (lacksPackages()) install();
await import("./build.js");
