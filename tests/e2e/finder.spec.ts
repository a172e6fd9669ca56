import { FULL_AND_DOMINANT, SHUFFLED_WAVE } from "../support/market.ts";
import { expectConverged, fileOf, openFiles, tridiagonal } from "./files.ts";
import { column, expect, experimentInAddress, iterations, openLab, solved, test, type } from "./support.ts";

const line = (page) => page.getByRole("region", { name: "Search for a solver" });
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const poisson = (points, runs = [{ solver: { id: "cg" } }]) => ({
  problem: { id: "poisson", grid: [points, points] },
  runs,
});

async function ended(page) {
  await expect(line(page)).toHaveAttribute("aria-busy", "false", { timeout: 30_000 });
  await solved(page);
}

test("opening a hard matrix ends with a run that converges, in the same step of Undo", async ({ page }) => {
  await openLab(page);
  await openFiles(page, fileOf("wave.mtx", SHUFFLED_WAVE));
  await ended(page);
  await expect(column(page, "Status")).toHaveText([/✗/, /✗/, "✓ Converged"]);
  await expect(line(page)).toContainText("Run 3 solves it");
  await press(page, "What was tried");
  await expect(page.getByRole("list", { name: "Tries" }).getByRole("listitem")).toHaveText([
    /^A is not symmetric.*✗/,
    /^That did not converge.*✓.*It is run 3/,
  ]);
  await page.keyboard.press("Escape");

  // The run that was found goes with its matrix, and one that needs no search gets none.
  await openFiles(page, fileOf("easy.mtx", tridiagonal(50)));
  await expectConverged(page, "n = 50");
  await expect(line(page)).toHaveCount(0);
  await press(page, "Undo");
  await expect(column(page, "Status")).toHaveCount(3);
  await press(page, "Undo");
  await expect(page.locator(".facts")).toContainText("n = 1,200");
});

test("the button adds a run as one step, and an offer takes the steps that it names", async ({ page }) => {
  await openLab(page, { problem: FULL_AND_DOMINANT, runs: [{ solver: { id: "cg" }, label: "Mine" }] });
  await press(page, "Find a solver");
  await ended(page);
  await expect(column(page, "Run")).toHaveText(["Mine", /IC\(0\)/]);
  await press(page, "What was tried");
  const offer = page.getByRole("list", { name: "Rivals" }).getByRole("listitem").filter({ hasText: "Jacobi" });
  const steps = Number(/(\d+) steps?, and/.exec(await offer.innerText())[1]);
  await offer.getByRole("button").click();
  await page.keyboard.press("Escape");
  expect((await iterations(page))[2]).toBe(steps);
  await press(page, "Undo");
  await press(page, "Undo");
  await expect(column(page, "Run")).toHaveText(["Mine"]);
  await expect(line(page)).toContainText(/IC\(0\).* solves it/);
});

test("a full table is left as it is, until there is room", async ({ page }) => {
  const runs = Array.from({ length: 8 }, (_, i) => ({ solver: { id: "gmres", restart: 10 + i } }));
  await openLab(page, poisson(12, runs));
  await press(page, "Find a solver");
  await ended(page);
  await expect(line(page)).toContainText("Remove a run to make room");
  expect((await experimentInAddress(page)).runs).toMatchObject(runs);
  await press(page, "Remove run 1");
  await line(page)
    .getByRole("button", { name: /^Add it: CG · IC\(0\)/ })
    .click();
  await expect(line(page)).toContainText("Run 8 solves it");
});

test("a search shows where it is, and ends with Stop or with a change of the problem", async ({ page }) => {
  await openLab(page, { ...poisson(700, [{ solver: { id: "cg" }, preconditioner: { id: "multigrid" } }]) });
  await press(page, "Find a solver");
  await expect(line(page)).toContainText(/Try 1 of 4 is CG · IC\(0\).*step \d+/);
  await press(page, "Stop searching");
  await expect(line(page)).toHaveCount(0);
  await press(page, "Find a solver");
  await expect(line(page)).toContainText("Try 1");
  await type(page, "Grid", "20 × 20");
  await expect(line(page)).toHaveCount(0);
  await solved(page);
  await expect(column(page, "Run")).toHaveCount(1);
});

test("a link brings its own runs, and a screen with few controls has no button", async ({ page }) => {
  const link = {
    problem: { id: "file", path: "A" },
    files: { A: "[1 2; 2 1]" },
    runs: [{ solver: { id: "jacobi-iteration" } }],
  };
  await openLab(page, link);
  await expect(page.locator(".remedy")).toContainText("Use it");
  await expect(column(page, "Status")).toHaveText(/✗/);
  await expect(line(page)).toHaveCount(0);
  await openLab(page, { ...link, view: { controls: ["runs"] } });
  await expect(page.getByRole("button", { name: "Find a solver" })).toHaveCount(0);
});

test("where nothing converges, the best run is shown and the singular matrix is named", async ({ page }) => {
  await openLab(page);
  await openFiles(page, fileOf("flat.txt", "[1 0 0; 2 0 0; 1 2 3]"));
  await ended(page);
  await expect(line(page)).toContainText(/No try has converged. The best of 2 is run 3/);
  await expect(page.locator(".explanation")).toContainText(/^Run 3:.*structurally singular/);
});
