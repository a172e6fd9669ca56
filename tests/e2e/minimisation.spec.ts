import { expect, iterations, openLab, panel, pick, table, test } from "./support.ts";

test("logistic regression counts gradients, and shows the polynomial that Krylov chose", async ({ page }) => {
  await openLab(page);
  await pick(page, "Equation", "Logistic regression");
  await expect(table(page).locator("thead")).toContainText(/Products with B.*Gradients.*Gap to minimum/);
  await expect(page.getByText(/from 202 to 64\.3, a factor ξ = 0\.319/)).toBeVisible();
  await pick(page, "Solver", "Fast gradient");
  await expect.poll(async () => (await iterations(page)).slice(0, 2)).toEqual([510, 111]);
  await page.getByRole("button", { name: "Run 3", exact: true }).click();
  await expect(panel(page, "Residual polynomial")).toContainText("Its choice for the gradient at step 6");
});
