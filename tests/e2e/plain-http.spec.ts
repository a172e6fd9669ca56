import { readFileSync } from "node:fs";
import config from "../../playwright.config.ts";
import { expect, iterations, openLab, SAAD, test } from "./support.ts";

// Browsers trust 127.0.0.1. Under any other name the page lacks what it lacks in a classroom, with --lan.
const { baseURL, launchOptions } = config.use;
test.use({
  baseURL: baseURL.replace("127.0.0.1", "lab.test"),
  launchOptions: {
    ...launchOptions,
    args: [...launchOptions.args, "--host-resolver-rules=MAP lab.test 127.0.0.1", "--no-proxy-server"],
  },
  serviceWorkers: "allow",
});

const button = (page, name) => page.getByRole("button", { name, exact: true });

async function openFile(page, name, text) {
  await button(page, "Open…").click();
  await page.locator("input[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
}

/** The page may not read the clipboard, but a user can paste. */
async function pasted(context) {
  const other = await context.newPage();
  await other.setContent("<textarea></textarea>");
  await other.getByRole("textbox").press("ControlOrMeta+V");
  const text = await other.getByRole("textbox").inputValue();
  await other.close();
  return text;
}

test("the lab solves, and Share copies a link that works", async ({ page, context }) => {
  await openLab(page, SAAD);
  expect(await page.evaluate(() => [isSecureContext, "clipboard" in navigator])).toEqual([false, false]);
  expect(await iterations(page)).toEqual([65, 15, 16]);
  await button(page, "Share").click();
  await button(page, "Copy link").click();
  await expect(page.getByText("✓ Copied")).toBeVisible();
  await expect(button(page, "Copy link")).toBeFocused();
  await expect(page.getByText("cannot reach")).toHaveCount(0);
  const link = await pasted(context);
  expect(link).toMatch(/^http:\/\/lab\.test:\d+\/#x=/);
  await page.goto("about:blank");
  await page.goto(link);
  expect(await iterations(page)).toEqual([65, 15, 16]);
});

test("the editor copies a link to the lesson", async ({ page, context }) => {
  await openLab(page);
  await openFile(page, "lesson.md", readFileSync(new URL("../lessons/example.md", import.meta.url)));
  await expect(page.getByRole("article")).toBeVisible();
  await page.getByRole("link", { name: "Lessons", exact: true }).click();
  await page.getByRole("link", { name: /^Edit or share/ }).click();
  await button(page, "Copy link").click();
  await expect(page.getByText("Copied.")).toBeVisible();
  await page.goto(`${await pasted(context)}&step=2`);
  expect(await iterations(page)).toEqual([16]);
});

test("a matrix file too large for a link opens, and is there after a reload", async ({ page }) => {
  const n = 40_000;
  const entries = Array.from({ length: n }, (_, i) => `${i + 1} ${i + 1} ${1 + (i % 3)}`);
  await openLab(page);
  await openFile(
    page,
    "A.mtx",
    `%%MatrixMarket matrix coordinate real general\n${n} ${n} ${n}\n${entries.join("\n")}\n`,
  );
  // It has three distinct eigenvalues, so plain CG takes three steps.
  const expectSolved = async () => {
    await expect(page.getByText("n = 40,000")).toBeVisible();
    await expect.poll(async () => (await iterations(page))[0]).toBe(3);
  };
  await expectSolved();
  await page.reload();
  await expectSolved();
});
