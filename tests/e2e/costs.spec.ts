import { expect, experimentInAddress, exported, openLab, panel, slider, solved, test, tracesOf } from "./support.ts";

const problem = { id: "poisson", grid: [32, 32] };
const runs = [{ solver: { id: "cg" }, preconditioner: { id: "ic", level: 1 } }];

test("the stopwatch shows a run's costs, and the link and the export have them", async ({ page }) => {
  await openLab(page, { problem, runs });
  const table = page.getByRole("table", { name: "Runs" });
  const stopwatch = table.getByRole("button", { name: "Show time, fill and memory" });
  await stopwatch.click();
  await solved(page);
  const time = /^[\d.]+ m?s$/;
  await expect(table.getByRole("cell")).toHaveText([
    /IC\(1\)/,
    /Converged/,
    "19",
    time,
    time,
    "1.39",
    /^\d+ kB$/,
    /e−7$/,
  ]);
  await expect.poll(async () => (await experimentInAddress(page)).view.table).toEqual({ costs: true });
  expect(String(await exported(page, "Table of runs as CSV"))).toContain(
    "totalSeconds,fill,preconditionerBytes,vectorBytes",
  );
  await page.keyboard.press("Escape");
  await stopwatch.click();
  await expect(table.getByRole("columnheader", { name: "Inner products" })).toBeVisible();
});

test("the factor follows the level, and the curve starts after the set-up", async ({ page }) => {
  await openLab(page, {
    problem,
    runs,
    view: { panels: ["convergence", "factor"], convergence: { x: "totalSeconds" } },
  });
  await expect(panel(page, "Triangular factor")).toContainText("IC(1) keeps 6,914 entries");
  await slider(page, "Level").press("ArrowRight");
  await expect(panel(page, "Triangular factor")).toContainText("IC(2) keeps 8,774 entries");
  await solved(page);
  await expect(panel(page, "Convergence").getByRole("img")).toHaveAccessibleName(
    /milliseconds, set-up included.*15 steps/,
  );
  const [{ x }] = await tracesOf(panel(page, "Convergence"));
  expect(x[0]).toBeGreaterThan(0);
});
