// What the start and test scripts share. It uses only Node, since it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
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

/** A task leaves a mark until it has ended well. What it wrote before it failed or was stopped proves nothing. */
function task(name) {
  const mark = join(root, `build/unfinished-${name}`);
  return {
    begin() {
      mkdirSync(join(root, "build"), { recursive: true });
      writeFileSync(mark, "");
    },
    end: () => rmSync(mark, { force: true }),
    isUnfinished: () => existsSync(mark),
  };
}

export const TASKS = { install: task("install"), build: task("build") };

export function lacksPackages() {
  const { devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  return Object.keys(devDependencies).some((name) => !existsSync(join(root, "node_modules", name, "package.json")));
}

export function install() {
  console.error("Installing the packages that the lab is built with…");
  TASKS.install.begin();
  // Under `npm install -g` or `npm pack --dry-run`, this npm would inherit those settings.
  const here = ["--global=false", "--location=project", "--dry-run=false"];
  if (!succeeds("npm", ["ci", "--include=dev", "--include=optional", "--ignore-scripts", ...here])) process.exit(1);
  TASKS.install.end();
}

export function installIfNeeded() {
  const isStale = isOlder("node_modules/.package-lock.json", ["package-lock.json"]);
  if (isStale || TASKS.install.isUnfinished() || lacksPackages()) install();
}

export function buildIfNeeded() {
  const sources = ["src", "public", "scripts", "index.html", "vite.config.ts", "package.json", "package-lock.json"];
  const products = ["dist/site/index.html", "dist/cli/main.js", "dist/library/index.js"];
  if (!TASKS.build.isUnfinished() && !products.some((product) => isOlder(product, sources))) return;
  if (succeeds(process.execPath, ["scripts/build.js"])) return;
  // npm counts an install as done even if a tool's binary for this system could not be fetched.
  const works = (...words) => spawnSync(process.execPath, words, { cwd: root }).status === 0;
  if (!works("-e", 'import("vite")') || !works("node_modules/typescript/bin/tsc", "--version")) {
    TASKS.install.begin();
    console.error(`The build tools do not load in Node ${process.versions.node}. The next start installs them again.`);
  }
  process.exit(1);
}
