// What the start and test scripts share. It uses only Node, since it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Runs a command in the project's folder, and returns whether it succeeded. */
export function succeeds(command, args, env = {}) {
  // On Windows npm and npx are batch files.
  const shell = process.platform === "win32" && command.startsWith("np");
  return spawnSync(command, args, { cwd: root, stdio: "inherit", shell, env: { ...process.env, ...env } }).status === 0;
}

function changedAt(path) {
  const status = statSync(join(root, path), { throwIfNoEntry: false });
  if (!status?.isDirectory()) return status?.mtimeMs ?? 0;
  return Math.max(status.mtimeMs, ...readdirSync(join(root, path)).map((name) => changedAt(join(path, name))));
}

function isOlder(target, sources) {
  return changedAt(target) < Math.max(...sources.map(changedAt));
}

export function installIfNeeded() {
  if (!isOlder("node_modules/.package-lock.json", ["package-lock.json"])) return;
  console.log("Installing the packages that the lab is built with…");
  if (!succeeds("npm", ["ci", "--include=dev", "--ignore-scripts"])) process.exit(1);
}

export function buildIfNeeded() {
  const sources = ["src", "public", "scripts", "index.html", "vite.config.ts", "package-lock.json"];
  if (isOlder("dist/cli/main.js", sources) && !succeeds(process.execPath, ["scripts/build.js"])) process.exit(1);
}
