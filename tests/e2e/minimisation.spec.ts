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

test("data for a regression open from the dialog, the Equation menu and the file field", async ({ page }) => {
  const fileOf = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
  const choosing = async (file, act) =>
    (await Promise.all([page.waitForEvent("filechooser"), act()]))[0].setFiles(file);
  const problem = page.getByRole("region", { name: "Problem" });
  async function open(file) {
    await page.getByRole("button", { name: "Open…" }).click();
    await page.locator("input[type=file]").setInputFiles(file);
  }
  await openLab(page);
  await open(fileOf("odds.csv", "2,1\n2,0\n2,1\n"));
  await page.getByRole("complementary", { name: "Notice" }).getByRole("button", { name: "Fit a regression" }).click();
  // ln 3 − ⅔ ln 2.
  await expect(problem).toContainText("f* = 0.6365142");

  await choosing(fileOf("apart", "+1 1:1\n-1 2:1\n"), () =>
    page.getByRole("combobox", { name: "Data" }).selectOption("open"),
  );
  await expect(problem).toContainText(/LIBSVM: 2 samples.*no minimiser/s);

  await pick(page, "Equation", "Logistic regression");
  const prices = fileOf("prices.csv", "price;area\n1,5;1\n3;2\n9;3\n");
  await choosing(prices, () => pick(page, "Equation", "Regression on your data"));
  await page.getByRole("radio", { name: /column 1, “price”/ }).check();
  await page.getByRole("button", { name: "Read it so" }).click();
  await expect(problem).toContainText(/The label is “price”.*Huber regression/s);
  await page.getByLabel("Label column").fill("area");
  await page.keyboard.press("Enter");
  await expect(problem).toContainText("The label is “area”");

  await open(fileOf("A.csv", "2,1\n1,2\n"));
  await expect(problem).toContainText("Matrix file");
});
