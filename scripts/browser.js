// Finds a Chrome or Chromium for the browser tests, and gets one if there is none.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "@playwright/test";
import { succeeds } from "./shell.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "chrome.exe"];

export function findBrowser() {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROMIUM || [...onPath, chromium.executablePath()].find((path) => existsSync(path));
}

export function ensureBrowser() {
  if (findBrowser()) return findBrowser();
  console.log("There is no Chrome or Chromium on PATH, and CHROMIUM is not set. Trying Playwright's download…");
  if (succeeds("npx", ["playwright", "install", "--no-shell", "chromium"])) return findBrowser();
  console.log("The download failed. Trying the system's package…");
  const asRoot = (...command) =>
    process.getuid?.() === 0 ? succeeds(command[0], command.slice(1)) : succeeds("sudo", command);
  if (asRoot("apt-get", "update", "-q")) asRoot("apt-get", "install", "-qy", "chromium", "fonts-dejavu-core");
  else asRoot("dnf", "install", "-y", "chromium");
  if (!findBrowser())
    console.error("Could not get a browser. Install Chrome or Chromium, and set CHROMIUM to its path.");
  return findBrowser();
}
