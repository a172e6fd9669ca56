// What the user has made stays, or can be had back, and what an example brought goes with it.
import {
  column,
  dragBy,
  expect,
  experimentInAddress,
  iterations,
  linkTo,
  openLab,
  pick,
  SAAD,
  slider,
  test,
  type,
} from "./support.ts";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const titles = (page) => page.locator(".panel h2");

test("an example's tolerance and panels go with it", async ({ page }) => {
  await openLab(page);
  await pick(page, "Equation", "Gram-Schmidt loses orthogonality");
  await page.reload();
  await pick(page, "Equation", "Multilevel preconditioners");
  await expect(column(page, "Status")).toHaveText(Array(3).fill("✓ Converged"));
  for (const name of ["Narrow valley", "Eddy currents", "Weighted grid"]) {
    await pick(page, "Equation", name);
    await pick(page, "Equation", "Poisson");
    await expect(titles(page)).toHaveText(["Convergence", "Residual polynomial", "Spectrum"]);
  }
});

test("runs of one's own that must go are announced, and come back in one click", async ({ page }) => {
  await openLab(page, SAAD);
  await type(page, "Degree", "7");
  await pick(page, "Equation", "Heat equation, in time");
  await button(page, "Go back to mine").click();
  await expect(column(page, "Run").nth(1)).toHaveText("CG · Chebyshev, degree 7");
  await expect(page.getByRole("complementary", { name: "Notice" })).toHaveCount(0);

  await button(page, "Redo").click();
  await type(page, "Degree", "5");
  await pick(page, "Equation", "Poisson");
  await button(page, "Go back to mine").click();
  await expect(column(page, "Run").nth(1)).toContainText("BDF2 · Chebyshev, degree 5");
});

test("another dimension and back gives the problem that there was", async ({ page }) => {
  const problem = { id: "convection-diffusion", grid: [12, 9], velocity: [7, -3] };
  await openLab(page, { problem, runs: [{ solver: { id: "bicgstab" } }] });
  for (const dimension of ["1D", "2D"]) await page.getByRole("combobox", { name: "Dimension" }).selectOption(dimension);
  expect((await experimentInAddress(page)).problem).toEqual(problem);
});

test("a link is opened even if the experiment changes before the browser announces it", async ({ page }) => {
  await openLab(page, SAAD);
  await type(page, "Degree", "7");
  const link = linkTo({ ...SAAD, runs: [{ solver: { id: "minres" } }] });
  await button(page, "Undo").evaluate((undo, address) => {
    location.assign(address);
    undo.click();
  }, link);
  await expect(column(page, "Run")).toHaveText([/^MINRES/]);
});

test("an edit during Play is in the address at once, and is a step of its own for Undo", async ({ page }) => {
  await openLab(page, SAAD);
  await button(page, "Play Step").click();
  await expect(slider(page, "Step")).not.toHaveValue("6");
  await type(page, "Degree", "9");
  const { runs, view } = await experimentInAddress(page);
  expect(runs[1].preconditioner.degree).toBe(9);
  await button(page, "Undo").click();
  await expect(slider(page, "Degree")).toHaveValue("4");
  await expect(slider(page, "Step")).toHaveValue(String(view.step));
});

test("a reload at the very moment of leaving the lab keeps the experiment", async ({ page }) => {
  // As if the reload had overtaken this event.
  await page.addInitScript(() =>
    addEventListener("hashchange", (event) => location.hash.startsWith("#methods") && event.stopImmediatePropagation()),
  );
  await openLab(page, { ...SAAD, runs: SAAD.runs.slice(1) });
  await page.getByRole("link", { name: "Methods" }).click();
  await page.reload();
  await page.getByRole("link", { name: "Lab", exact: true }).click();
  expect(await iterations(page)).toEqual([15, 16]);
});

test("a reload on Methods or in a lesson keeps the experiment, and the lesson's step as it was moved", async ({
  page,
}) => {
  await openLab(page, SAAD);
  await page.getByRole("link", { name: "Methods" }).click();
  await expect(page.getByRole("searchbox")).toBeVisible();
  await page.reload();
  await page.evaluate(() => (location.hash = "#lesson=start-here"));
  await button(page, "Skip the question").click();
  await expect(page.getByText("Step 0 of 65").first()).toBeVisible();
  await dragBy(page, slider(page, "Step"), 10);
  const moved = await slider(page, "Step").inputValue();
  expect(Number(moved)).toBeGreaterThan(1);
  await page.reload();
  await expect(slider(page, "Step")).toHaveValue(moved);
  await page.getByRole("link", { name: "Lab", exact: true }).click();
  expect(await iterations(page)).toEqual([65, 15, 16]);
});

test("Ctrl+Z in a field undoes the typing, before and after it is accepted", async ({ page }) => {
  await openLab(page, SAAD);
  await type(page, "Degree", "7");
  const field = page.getByRole("textbox", { name: "Degree, typed" });
  await field.press("End");
  await field.pressSequentially("0");
  await field.press("Control+z");
  await expect(field).toHaveValue("7");
  await expect(slider(page, "Degree")).toHaveValue("7");
  await field.press("Control+z");
  await expect(field).toHaveValue("4");
  expect(await iterations(page)).toEqual([65, 15, 16]);
  await field.press("Control+Shift+z");
  await expect(slider(page, "Degree")).toHaveValue("7");
});

test("an embedded lesson that was opened in the lab has a way back", async ({ page }) => {
  await page.goto("./?embed#lesson=start-here&step=2");
  await button(page, "Open in the lab").click();
  await expect(slider(page, "Grid")).toBeVisible();
  await page.getByRole("link", { name: "Back to the lesson" }).click();
  await expect(page).toHaveURL(/\?embed#lesson=start-here&step=2$/);
  await page.goto(linkTo(SAAD));
  await expect(page.getByRole("link", { name: /Back to/ })).toHaveCount(0);
});
