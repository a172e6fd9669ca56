// Makes the README's picture, docs/screenshot.png, from the first screen of the built lab.
import { once } from "node:events";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { runnerImport } from "vite";
import { ensureBrowser } from "./browser.js";
import { buildIfNeeded, root } from "./shell.js";

buildIfNeeded();
const { createSiteServer } = (await runnerImport(join(root, "src/cli/serve.ts"), { logLevel: "error" })).module;
const server = createSiteServer(join(root, "dist/site"));
await once(server.listen(0, "127.0.0.1"), "listening");
const browser = await chromium.launch({ executablePath: ensureBrowser(), args: ["--disable-lcd-text"] });
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: "block" });
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  await page.waitForFunction(() => document.querySelectorAll('[data-settled="true"]').length === 3);
  await page.screenshot({ path: join(root, "docs/screenshot.png"), animations: "disabled" });
} finally {
  await browser.close();
  server.close();
}
