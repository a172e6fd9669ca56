import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { subset } from "semver";
import { expect, onTestFinished, test } from "vitest";

/** A project with the real scripts, whose npm and build write all their files, and then fail if FAIL names them. */
function project() {
  const folder = mkdtempSync(join(tmpdir(), "krylov-lab-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const step = (name, files) => `
    import { mkdirSync, writeFileSync } from "node:fs";
    import { dirname } from "node:path";
    console.log("${name}");
    for (const [path, text] of ${JSON.stringify(Object.entries(files))}) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    }
    if (process.env.FAIL === "${name}") process.exit(1);`;
  const packages = ["vite/package.json", "vite/index.js", "typescript/bin/tsc", ".package-lock.json"];
  const installed = Object.fromEntries(packages.map((path) => [`node_modules/${path}`, "{}"]));
  const built = { "dist/site/index.html": "", "dist/library/index.js": "", "dist/cli/main.js": 'console.log("serve")' };
  const files = {
    "package.json": JSON.stringify({ type: "module", devDependencies: { vite: "1" } }),
    "package-lock.json": "{}",
    "bin/npm.js": step("install", installed),
    "bin/npm": `#!/bin/sh\nexec "${process.execPath}" bin/npm.js\n`,
    "bin/npm.cmd": `@"${process.execPath}" bin/npm.js\n`,
    "scripts/build.js": `import { TASKS } from "./shell.js"; TASKS.build.begin(); ${step("build", built)} TASKS.build.end();`,
  };
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text, { mode: 0o755 });
  }
  for (const name of ["shell", "start", "prepare"]) cpSync(`scripts/${name}.js`, join(folder, `scripts/${name}.js`));
  function start(FAIL = "", script = "start", more = {}) {
    const env = { ...process.env, ...more, FAIL, PATH: join(folder, "bin") + delimiter + process.env.PATH };
    const { stdout } = spawnSync(process.execPath, [`scripts/${script}.js`], { cwd: folder, env, encoding: "utf8" });
    return stdout.trim().split(/\s+/).join(" ");
  }
  return { folder, start, remove: (path) => rmSync(join(folder, path), { recursive: true }) };
}

test("npm start does again what failed, and nothing else", () => {
  const { start } = project();
  expect(["install", "build", "", ""].map((fault) => start(fault))).toEqual([
    "install",
    "install build",
    "build serve",
    "serve",
  ]);
});

test("it installs again if a package is missing, or if the build tools do not load", () => {
  const { start, remove } = project();
  start();
  remove("node_modules/vite");
  expect(start()).toBe("install serve");
  remove("node_modules/vite/index.js");
  remove("dist/site");
  expect([start("build"), start()]).toEqual(["build", "install build serve"]);
});

test("an install from a git URL gets the packages for its build", () => {
  const { start } = project();
  expect([start("", "prepare"), start("", "prepare")]).toEqual(["install build", "build"]);
});

test("a global install from a git URL is not left as a link to the temporary clone, while npm link stays one", () => {
  const { folder, start } = project();
  const place = join(folder, "prefix", process.platform === "win32" ? "" : "lib", "node_modules/krylov-lab");
  mkdirSync(dirname(place), { recursive: true });
  symlinkSync(folder, place, "junction");
  const settings = { npm_config_global_prefix: join(folder, "prefix") };
  start("", "prepare", settings);
  expect(readdirSync(place)).toContain("package.json");
  start("", "prepare", { ...settings, _PACOTE_NO_PREPARE_: "git+file:///lab" });
  expect(readdirSync(place)).toEqual([]);
});

test("every package runs on each Node that the lab admits", () => {
  const { engines } = JSON.parse(readFileSync("package.json", "utf8"));
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  const refusing = Object.keys(packages).filter(
    (name) => !packages[name].optional && !subset(engines.node, packages[name].engines?.node ?? "*"),
  );
  expect(refusing).toEqual([]);
});
