// What can be read from the back of a room.
import { illegibleWords } from "./legible.ts";
import { expect, exported, linkTo, openLab, panel, SAAD, solved, table, test } from "./support.ts";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const NAMES = ["CG alone: 65", "Chebyshev: 15", "Least squares: 16"];
const FOUR = { ...SAAD, view: { panels: ["convergence", "polynomial", "spectrum", "solution"] } };
const [SMALL, LARGE, PHONE] = [
  { width: 1280, height: 720 },
  { width: 1920, height: 1080 },
  { width: 390, height: 844 },
];

async function settled(page) {
  await solved(page);
  await expect(page.locator('.plot:not([data-settled="true"])')).toHaveCount(0);
}

async function present(page) {
  await button(page, "Present").click();
  await expect(table(page)).toBeHidden();
  await settled(page);
}

for (const viewport of [SMALL, LARGE]) {
  test.describe(`at ${viewport.width} × ${viewport.height}`, () => {
    test.use({ viewport });

    test("a presentation gives the data 60 % of the height, and names the curves", async ({ page }) => {
      await openLab(page, SAAD);
      await present(page);
      for (const name of ["Convergence", "Residual polynomial"]) {
        const { height } = await panel(page, name).locator(".nsewdrag").boundingBox();
        expect(height / viewport.height, name).toBeGreaterThanOrEqual(0.6);
      }
      for (const name of NAMES) await expect(panel(page, "Convergence").getByText(name)).toBeVisible();
      await expect(page.getByRole("heading", { level: 1 })).toContainText("CG · degree 4");
      expect(await page.evaluate(illegibleWords)).toEqual([]);
    });

    test("four panels, the table and its sentence are all in view", async ({ page }) => {
      await openLab(page, FOUR);
      await settled(page);
      for (const part of [...(await page.locator(".panel").all()), table(page), page.locator(".explanation")])
        await expect(part).toBeInViewport({ ratio: 0.99 });
      expect(await page.evaluate(illegibleWords)).toEqual([]);
    });
  });
}

test("in a presentation a run is selected by its number, and the table comes on request", async ({ page }) => {
  await openLab(page, SAAD);
  await present(page);
  await button(page, "Run 3").click();
  await expect(panel(page, "Residual polynomial").getByRole("img")).toHaveAccessibleName(/Least squares/);
  await button(page, "Table").click();
  await expect(table(page)).toBeInViewport({ ratio: 0.99 });
  await button(page, "Table").click();
  await expect(table(page)).toBeHidden();
});

test("a presentation without the curves keeps the table, which says what the colours are", async ({ page }) => {
  await openLab(page, { ...SAAD, view: { enlarged: "polynomial" } });
  await button(page, "Present").click();
  await expect(button(page, "Table")).toHaveAttribute("aria-pressed", "true");
  await expect(table(page)).toBeVisible();
});

test("an exported figure names its curves, with their counts", async ({ page }) => {
  await openLab(page, SAAD);
  const svg = (await exported(page, "Convergence as SVG")).toString();
  for (const name of NAMES) expect(svg).toContain(`>${name}<`);
});

const cg = (preconditioner) => ({ solver: { id: "cg" }, preconditioner });
const CROWDED = [
  { ...SAAD, runs: [1, 2, 3, 4, 5, 6, 7, 8].map((degree) => cg({ id: "chebyshev", degree })) },
  { ...SAAD, runs: [{ ...cg({ id: "ic" }), label: "A label that goes on and on, ".repeat(3) }, cg({ id: "ssor" })] },
  { ...SAAD, view: { convergence: { y: "monitored", ratio: true }, spectrum: { as: "sorted" } } },
  { problem: { id: "variable-diffusion", grid: [40, 40] }, runs: [cg(), cg({ id: "ic" })] },
  {
    problem: { id: "convection-diffusion", grid: [16, 16], velocity: [60, 30] },
    runs: [undefined, { id: "gmres-polynomial" }, { id: "ilu" }].map((preconditioner) => ({
      solver: { id: "gmres", restart: 30 },
      preconditioner,
    })),
  },
];

for (const viewport of [SMALL, PHONE]) {
  test(`no words are clipped or cover others, ${viewport.width} pixels wide`, async ({ page }) => {
    await page.setViewportSize(viewport);
    for (const [i, experiment] of CROWDED.entries()) {
      await page.goto("about:blank");
      await page.goto(linkTo(experiment));
      await settled(page);
      expect.soft(await page.evaluate(illegibleWords), `experiment ${i + 1}`).toEqual([]);
    }
  });
}
