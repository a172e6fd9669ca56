import { readFileSync } from "node:fs";
import { column, expect, openLab, SAAD, solved, test } from "./support.ts";

test("the lab leads to a method's entry, with its real source, and back", async ({ page }) => {
  await openLab(page, SAAD);
  await page.getByRole("link", { name: "How it works" }).click();
  const entry = page.getByRole("article", { name: "Chebyshev" });
  await expect(entry.locator(".katex")).not.toHaveCount(0);
  await expect(entry.getByRole("row", { name: /^degree/ })).toContainText("4");
  expect(await entry.locator("pre").textContent()).toBe(
    readFileSync("src/numerics/preconditioners/polynomials/chebyshev.ts", "utf8"),
  );
  await page.goBack();
  await expect(column(page, "Iterations")).toHaveText(["65", "15", "16"]);
});

test("the overview is searched by author, and names an id that it does not know", async ({ page }) => {
  await page.goto("./#methods=cgg");
  await expect(page.getByRole("status")).toContainText("There is no method");
  await page.getByRole("searchbox").fill("hestenes");
  await expect(page.getByRole("listitem").getByRole("link")).toHaveText([/^CGConjugate/, /^CGLS/]);
});

test("an entry leads to its paper, whose tables open as experiments", async ({ page }) => {
  await page.goto("./#methods=gcg");
  await page.locator('article a[href="#paper=axelsson"]').click();
  await page.getByRole("link", { name: /^Open Table 2/ }).click();
  await expect(column(page, "Iterations")).toHaveText(["10", "21"]);
  await page.goBack();
  await expect(page.getByRole("region", { name: /^Table 2/ }).getByRole("row", { name: /^Printed/ })).toBeVisible();
});

// tests/ui/methods.test.ts runs the trial of every entry.
test("“Try it” opens runs that converge, for each kind of entry", async ({ page }) => {
  for (const id of ["helmholtz", "file", "bicgstab", "two-intervals"]) {
    await test.step(id, async () => {
      await page.goto(`./#methods=${id}`);
      await expect(page.locator(".source")).toContainText(`id: "${id}"`);
      await page.getByRole("link", { name: "Try it" }).first().click();
      await expect(column(page, "Status").first()).toBeVisible();
      await solved(page);
      expect(new Set(await column(page, "Status").allTextContents())).toEqual(new Set(["✓ Converged"]));
    });
  }
});

for (const viewport of [
  { width: 1280, height: 500 },
  { width: 390, height: 700 },
]) {
  test.describe(`on a touch screen ${viewport.width} wide`, () => {
    test.use({ viewport, hasTouch: true });

    test("Back finds the search and the place as they were", async ({ page }) => {
      await page.goto("./#methods");
      const field = page.getByRole("searchbox");
      await field.fill("factorization");
      expect(await field.evaluate((input) => parseFloat(getComputedStyle(input).fontSize))).toBeGreaterThanOrEqual(16);
      const card = page.getByRole("listitem").getByRole("link").last();
      await card.scrollIntoViewIfNeeded();
      await expect(field).not.toBeInViewport();
      const place = await card.boundingBox();
      await card.click();
      await expect(page.getByRole("article").getByRole("heading").first()).toBeInViewport();
      await page.goBack();
      await expect(field).toHaveValue("factorization");
      await expect.poll(() => card.boundingBox()).toEqual(place);
    });
  });
}
