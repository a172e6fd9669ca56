import { readFileSync } from "node:fs";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { test as base, expect } from "@playwright/test";

export { expect };

/** Every test fails on an error in the console, unless it takes that out of `faults`. */
export const test = base.extend({
  faults: [
    async ({ page }, provide) => {
      const faults = [];
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      await provide(faults);
      expect(faults).toEqual([]);
    },
    { auto: true },
  ],
});

export const SAAD = {
  problem: { id: "poisson", grid: [40, 30] },
  rhs: { id: "solution-ones" },
  stop: { tolerance: 1e-5 },
  runs: [
    { solver: { id: "cg" } },
    { solver: { id: "cg" }, preconditioner: { id: "chebyshev", degree: 4, interval: [0.2, 7.984] } },
    { solver: { id: "cg" }, preconditioner: { id: "least-squares", degree: 4, interval: [0, 8] } },
  ],
};

/** Made with Node's zlib, as a program outside the lab would make it. */
export function linkTo(experiment) {
  return `./#x=${deflateRawSync(JSON.stringify({ version: 1, ...experiment })).toString("base64url")}`;
}

/** After an arrow key, the address follows a moment later. */
export async function experimentInAddress(page) {
  const hash = await page.evaluate(() => location.hash);
  return JSON.parse(inflateRawSync(Buffer.from(hash.replace("#x=", ""), "base64url")).toString());
}

export const table = (page) => page.getByRole("table", { name: "Runs" });
export const panel = (page, name) => page.getByRole("region", { name, exact: true });
export const slider = (page, name) => page.getByRole("slider", { name, exact: true });

export async function solved(page) {
  // A presentation hides the table.
  await expect(page.locator("table[aria-label=Runs]")).toHaveAttribute("aria-busy", "false");
}

export async function openLab(page, experiment) {
  await page.goto(experiment ? linkTo(experiment) : "./");
  await solved(page);
}

/** The cells of one column of the table. */
export function column(page, heading) {
  const index = ["Run", "Status", "Iterations", "Products with A", "Inner products", "κ", "True residual"].indexOf(
    heading,
  );
  return table(page).locator(`tbody td:nth-child(${index + 1})`);
}

export async function iterations(page) {
  await solved(page);
  return (await column(page, "Iterations").allTextContents()).map((cell) => Number(cell.replace(",", "")));
}

/** Chooses from one of the searchable menus. */
export async function pick(page, menu, entry) {
  await page.getByRole("button", { name: new RegExp(`${menu}$`) }).click();
  const option = page.getByRole("option", { name: entry, exact: true });
  await expect(page.getByRole("listbox")).toBeVisible();
  if ((await option.count()) === 0) await page.getByPlaceholder("Search").fill(entry);
  await option.click();
}

export async function addPanel(page, title) {
  await page.getByRole("button", { name: "+ Panel" }).click();
  await page.getByRole("menuitem", { name: title, exact: true }).click();
}

/** The content of what a button of the Export dialog saves. */
export async function exported(page, name) {
  if (!(await page.getByRole("dialog").isVisible())) await page.getByRole("button", { name: "Export" }).click();
  const saving = page.waitForEvent("download");
  await page.getByRole("button", { name, exact: true }).click();
  return readFileSync(await (await saving).path());
}

export async function type(page, name, text) {
  const field = page.getByRole("textbox", { name: `${name}, typed`, exact: true });
  await field.fill(text);
  await field.press("Enter");
}

export async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

export async function dragBy(page, locator, dx, dy = 0) {
  const { x, y } = await centreOf(locator);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + dx, y + dy, { steps: 6 });
  await page.mouse.up();
}

/** What the canvas of a panel shows now. */
export function pixelsOf(region) {
  return region.locator(".plot > canvas").evaluate((canvas) => canvas.toDataURL());
}

/** The named traces that Plotly has drawn, once the panel has settled. */
export async function tracesOf(region) {
  await expect(region.getByRole("img")).toHaveAttribute("data-settled", "true");
  return region
    .locator(".js-plotly-plot")
    .evaluate((plot) => plot.data.filter((trace) => trace.name).map(({ name, x, y }) => ({ name, x, y })));
}
