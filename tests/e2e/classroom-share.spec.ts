import { readFileSync } from "node:fs";
import { column, expect, iterations, linkTo, openLab, SAAD, slider, solved, table, test, type } from "./support.ts";

const button = (page, name) => page.getByRole("button", { name, exact: true });

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

async function copied(page, action) {
  await button(page, action).click();
  await expect(page.getByText("✓ Copied")).toBeVisible();
  return page.evaluate(() => navigator.clipboard.readText());
}

test("a copied link gives the same table in a clean profile", async ({ page, browser }) => {
  await openLab(page, SAAD);
  await type(page, "Degree", "9");
  await expect(column(page, "Run").nth(1)).toHaveText("CG · Chebyshev, degree 9");
  await solved(page);
  const cells = await table(page).locator("td").allTextContents();
  await button(page, "Share").click();
  await expect(page.getByRole("img", { name: "QR code of the link" })).toBeVisible();
  await expect(page.getByRole("dialog")).toContainText("127.0.0.1, which phones and other computers cannot reach");
  const link = await copied(page, "Copy link");

  const clean = await browser.newPage({ serviceWorkers: "block" });
  await clean.goto(link);
  await solved(clean);
  expect(await table(clean).locator("td").allTextContents()).toEqual(cells);
  await clean.close();
});

test("a lesson's step shares its own address", async ({ page, baseURL }) => {
  await page.goto("./#lesson=start-here&step=2");
  await button(page, "Share").click();
  expect(await copied(page, "Copy link")).toBe(`${baseURL}#lesson=start-here&step=2`);
  await page.getByText("Embed in a web page").click();
  await expect(page.getByRole("textbox", { name: "HTML" })).toHaveValue(/\?embed#lesson=start-here&amp;step=2"/);
});

test("a link that no QR code can hold says so", async ({ page }) => {
  const eigenvalues = Array.from({ length: 500 }, (_, i) => Math.sqrt(i + 2));
  await openLab(page, { problem: { id: "diagonal", eigenvalues }, runs: [{ solver: { id: "cg" } }] });
  await button(page, "Share").click();
  await expect(page.getByRole("dialog")).toContainText("too long for a QR code");
  await expect(page.getByRole("img", { name: "QR code of the link" })).toHaveCount(0);
});

test("an embedded lab has the chosen controls only, and a way to the whole", async ({ page, context, baseURL }) => {
  await openLab(page, SAAD);
  await button(page, "Share").click();
  await page.getByText("Embed in a web page").click();
  await button(page, "Untick all").click();
  for (const name of ["Degree", "Table"]) await page.getByRole("checkbox", { name, exact: true }).check();
  const body = `<!doctype html><meta charset="utf-8">${await copied(page, "Copy HTML")}`;

  await page.route("**/course-notes.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await page.route("**/favicon.ico", (route) => route.fulfill({ status: 204 }));
  await page.goto(`${baseURL}course-notes.html`);
  const frame = page.frameLocator("iframe");
  expect(await iterations(frame)).toEqual([65, 15, 16]);
  await expect(frame.getByRole("banner")).toHaveCount(0);
  await expect(frame.getByRole("slider")).toHaveCount(1);
  await expect(frame.getByRole("combobox")).toHaveCount(0);
  await type(frame, "Degree", "7");

  const opening = context.waitForEvent("page");
  await frame.getByRole("link", { name: "Open in the lab" }).click();
  const whole = await opening;
  await expect(slider(whole, "Degree")).toHaveValue("7");
  await expect(slider(whole, "Grid")).toBeAttached();
  await expect(button(whole, "Share")).toBeVisible();
});

test("a matrix too large for a link travels in one file with its experiment", async ({ page, browser, baseURL }) => {
  // Diagonal, with five distinct eigenvalues: CG needs five steps.
  const n = 8000;
  const entries = Array.from({ length: n }, (_, i) => `${i + 1} ${i + 1} ${1 + (i % 5)}`);
  const matrix = ["%%MatrixMarket matrix coordinate real general", `${n} ${n} ${n}`, ...entries].join("\n");
  const open = async (on, file) => {
    await button(on, "Open…").click();
    await on.locator("input[type=file]").setInputFiles(file);
    await expect(on.getByText("n = 8,000")).toBeVisible();
    await expect(column(on, "Iterations").first()).toHaveText("5");
    await solved(on);
    return table(on).locator("td").allTextContents();
  };
  await openLab(page);
  const cells = await open(page, { name: "five.mtx", mimeType: "text/plain", buffer: Buffer.from(matrix) });
  await button(page, "Share").click();
  await expect(page.getByRole("dialog")).toContainText("holds the experiment but not “five.mtx”");
  const link = await copied(page, "Copy link");
  const saving = page.waitForEvent("download");
  await button(page, "Save one file with both").click();
  const saved = await saving;
  const buffer = readFileSync(await saved.path());
  expect(JSON.parse(buffer.toString()).files).toEqual({ "five.mtx": matrix });

  const clean = await browser.newPage({ serviceWorkers: "block", baseURL });
  await clean.goto(link);
  await expect(clean.getByRole("alert")).toContainText("needs the file “five.mtx”");
  await clean.goto(linkTo(SAAD));
  expect(await open(clean, { name: saved.suggestedFilename(), mimeType: "application/json", buffer })).toEqual(cells);
  await clean.close();
});
