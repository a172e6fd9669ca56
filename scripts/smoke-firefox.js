// Opens the built lab in Firefox: it solves as Node does, follows a key, exports a figure, shows its pages, and reloads offline.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import puppeteer from "puppeteer-core";
import { runnerImport } from "vite";
import { root } from "./shell.js";

const folders = (process.env.PATH ?? "").split(delimiter);
const onPath = ["firefox", "firefox-esr", "firefox.exe"].flatMap((name) => folders.map((folder) => join(folder, name)));
const executablePath = process.env.FIREFOX || onPath.find((path) => existsSync(path));
if (!executablePath) {
  console.error("There is no Firefox on PATH. Install it, or set FIREFOX to its path.");
  process.exit(2);
}

// With the folder `site` of a build as its argument, it tests that build.
if (!process.argv[2]) await import("./build.js");
const load = async (path) => (await runnerImport(join(root, path), { logLevel: "error" })).module;
const { createSiteServer } = await load("src/cli/serve.ts");
const { compareBits, compareOpenings } = await load("tests/support/engines.ts");
const site = resolve(process.argv[2] ?? join(root, "dist/site"));
const server = createSiteServer(site);
await once(server.listen(0, "127.0.0.1"), "listening");
const browser = await puppeteer.launch({ browser: "firefox", executablePath });

try {
  const page = await browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.setViewport({ width: 1280, height: 720 });

  async function iterations(text = "") {
    await page.waitForFunction(
      (part) => document.querySelector('table[aria-busy="false"]')?.textContent.includes(part),
      {},
      text,
    );
    return page.$$eval("tbody td:nth-child(3)", (cells) => cells.map((cell) => Number(cell.textContent)));
  }
  async function step(name, check) {
    await check();
    assert.deepEqual(faults, []);
    console.log(`✓ ${name}`);
  }
  const follow = (hash) => page.evaluate((to) => void (location.hash = to), hash);

  await step("The first runs are solved and drawn", async () => {
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    assert.deepEqual(await iterations(), [102, 23, 25]);
    await page.waitForFunction(() => document.querySelectorAll('[data-settled="true"]').length === 3);
  });
  await step("A higher degree takes fewer iterations", async () => {
    await page.focus('input[aria-label="Degree"]');
    await page.keyboard.press("PageUp");
    assert.ok((await iterations("degree 14"))[1] < 23);
  });
  await step("A figure is exported", async () => {
    // Keeps the file out of the downloads folder.
    await page.evaluate(() => {
      HTMLAnchorElement.prototype.click = function () {
        document.body.append(Object.assign(new Image(), { id: "exported", src: this.href, hidden: true }));
      };
    });
    await page.click('[data-action="Export"]');
    await page.locator('[aria-label="All panels as PNG"]').click();
    await page.waitForFunction(() => document.getElementById("exported")?.naturalWidth >= 1920);
    await page.keyboard.press("Escape");
  });
  await step("With the server gone, it reloads", async () => {
    await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
    server.close().closeAllConnections();
    await page.reload();
    assert.equal((await iterations("degree 14"))[0], 102);
  });
  await step("A method and a lesson open", async () => {
    await follow("#methods=cg");
    await page.waitForSelector(".method:has(.katex) .source");
    await follow("#lesson=start-here");
    await page.waitForSelector(".lesson .plot");
  });
  await step("Each problem's opening and each method give what Node gives", async () => {
    const library = await import(pathToFileURL(join(site, "../library/index.js")).href);
    await compareBits(page, library, dirname(site), await compareOpenings(page, library));
  });
  console.log(`Passed in ${await browser.version()}.`);
} finally {
  await browser.close();
  server.close();
}
