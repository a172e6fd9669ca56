// Installs what is missing, runs every check, and ends with the line "N passed, N failed".
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { installIfNeeded, root, succeeds } from "./shell.js";

installIfNeeded();
const totals = { passed: 0, failed: 0 };

function check(name, command, args) {
  console.log(`\n== ${name}`);
  totals[succeeds(command, args) ? "passed" : "failed"]++;
}

/** A runner that fails without a failed test, as when a file does not load, still counts as one failure. */
function suite(name, args, countsOf, env) {
  console.log(`\n== ${name}`);
  const report = join(root, "build/report.json");
  rmSync(report, { force: true });
  const isGreen = succeeds("npx", args, { ...env, PLAYWRIGHT_JSON_OUTPUT_NAME: report });
  const [passed, failed] = existsSync(report) ? countsOf(JSON.parse(readFileSync(report, "utf8"))) : [0, 0];
  totals.passed += passed;
  totals.failed += isGreen ? failed : Math.max(1, failed);
}

check("Build", process.execPath, ["scripts/build.js"]);
check("Types", "npm", ["run", "--silent", "typecheck"]);
check("Lint", "npm", ["run", "--silent", "lint"]);
suite(
  "Unit tests",
  ["vitest", "run", "--reporter=default", "--reporter=json", "--outputFile.json=build/report.json"],
  (report) => [report.numPassedTests, report.numFailedTests],
);
const browser = (await import("./browser.js")).ensureBrowser();
if (browser) {
  const countsOf = ({ stats }) => [stats.expected, stats.unexpected + stats.flaky];
  suite("Browser tests", ["playwright", "test", "--reporter=list,json"], countsOf, { CHROMIUM: browser });
} else totals.failed++;

console.log(`\n${totals.passed} passed, ${totals.failed} failed`);
process.exitCode = totals.failed > 0 ? 1 : 0;
