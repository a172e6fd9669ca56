import { expect, experimentInAddress, iterations, openLab, SAAD, slider, solved, test } from "./support.ts";

const button = (page, name) => page.getByRole("button", { name });

test("a menu opens on a dozen entries, and the rest are a click or a search away", async ({ page }) => {
  await openLab(page, SAAD);
  await button(page, /Solver$/).click();
  const options = page.getByRole("listbox").getByRole("option");
  const rare = page.getByRole("option", { name: /^Deflated GMRES/ });
  await expect(options.first()).toBeVisible();
  expect(await options.count()).toBeLessThanOrEqual(12);
  await expect(rare).toHaveCount(0);
  await button(page, /^Show \d+ more$/).click();
  await expect(page.getByRole("group", { name: "From the papers" }).getByRole("option").and(rare)).toHaveCount(1);
  await button(page, "Show fewer").click();
  await page.getByPlaceholder("Search").fill("deflated");
  await rare.first().click();
  await expect.poll(async () => JSON.stringify(await experimentInAddress(page))).toContain("deflated-gmres");
});

test("a blank that the browser fills into a menu changes nothing", async ({ page }) => {
  await openLab(page, SAAD);
  const before = await experimentInAddress(page);
  await page.locator(".side [aria-hidden] select").last().selectOption({ index: 0 });
  await solved(page);
  expect(await experimentInAddress(page)).toEqual(before);
});

test("a worked example opens from its gallery, and Undo takes it back", async ({ page }) => {
  await openLab(page, SAAD);
  const before = await iterations(page);
  await button(page, /Equation$/).click();
  await button(page, "Worked examples…").click();
  await page.getByRole("searchbox").fill("glazing");
  await page.locator(".examples button").first().click();
  await expect(button(page, /Equation$/)).toContainText("Double glazing");
  await button(page, "Undo").click();
  await expect.poll(() => iterations(page)).toEqual(before);
});

test("a teacher goes from the fourteen weeks to a demonstration, and to the marks", async ({ page }) => {
  await page.goto("./#lessons");
  await page.getByRole("link", { name: /fourteen weeks/ }).click();
  await expect(page.locator(".weeks > li")).toHaveCount(14);
  await page.getByRole("link", { name: "Demonstration: Splittings" }).click();
  await solved(page);
  await expect(slider(page, /ω/)).toBeVisible();
  // With ω = 1, SOR is Gauss–Seidel.
  const [, gaussSeidel, sor] = await iterations(page);
  expect(sor).toBe(gaussSeidel);
  await page.goBack();
  await button(page, "Hand out and mark: week 1").first().click();
  await expect(page).toHaveURL(/#marks$/);
  await expect(page.getByRole("main")).toContainText("Write Jacobi's method");
});
