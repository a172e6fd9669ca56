import {
  dragBy,
  expect,
  experimentInAddress,
  iterations,
  openLab,
  panel,
  pick,
  slider,
  solved,
  test,
  tracesOf,
  type,
} from "./support.ts";

const drawn = async (page) => (await experimentInAddress(page)).problem;
const curveOf = async (page) => (await tracesOf(panel(page, "Convergence")))[0].y.slice(0, 10);

test("GMRES follows the curve that is drawn, wherever the eigenvalues are dragged", async ({ page }) => {
  await openLab(page);
  await pick(page, "Equation", "Any GMRES curve");
  await expect(panel(page, "Convergence")).toContainText("Drag the rings");
  await solved(page);
  await dragBy(page, slider(page, "Residual at step 6"), 0, -300);
  await expect.poll(async () => (await drawn(page)).residuals).toEqual([1, 1, 1, 1, 1, 1, 1, 0.001, 1e-4, 1e-5]);
  await solved(page);
  await dragBy(page, slider(page, "Eigenvalue 10"), -150, -60);
  await expect.poll(async () => (await drawn(page)).eigenvalues?.[9]).toHaveLength(2);
  await solved(page);
  const { residuals } = await drawn(page);
  (await curveOf(page)).forEach((y, k) => expect(y / residuals[k]).toBeCloseTo(1, 5));

  for (const _ of [1, 2]) await page.getByRole("button", { name: "Undo" }).click();
  await expect(slider(page, "Residual at step 6")).toHaveAttribute("aria-valuetext", "0.001");
  await slider(page, "Residual at step 1").press("ArrowDown");
  await expect.poll(async () => (await drawn(page)).residuals[4]).toBeLessThan(0.1);
});

test("both lists keep one length, and crowded points share handles", async ({ page }) => {
  const problem = { id: "any-curve", residuals: [1, 0.01, 1e-4], eigenvalues: [2, 4, 8] };
  await openLab(page, { problem, rhs: { id: "supplied" }, runs: [{ solver: { id: "gmres" } }] });
  await type(page, "Steps", "5");
  await expect
    .poll(() => drawn(page))
    .toMatchObject({ residuals: [1, 0.1, 0.01, 0.001, 1e-4], eigenvalues: [2, 3, 4, 6, 8] });
  const field = page.getByRole("textbox", { name: "Residuals" });
  await field.fill("1, 0.3");
  await field.press("Control+Enter");
  await expect.poll(() => drawn(page)).toMatchObject({ residuals: [1, 0.3], eigenvalues: [2, 8] });
  await type(page, "Steps", "100");
  expect(await iterations(page)).toEqual([100]);
  await expect(slider(page, "Residual at step 99")).toBeVisible();
  expect(await page.getByRole("slider", { name: /^Residual at/ }).count()).toBeLessThan(20);
});

test("a choice that does not fit the problem says why", async ({ page }) => {
  await openLab(page);
  await pick(page, "Equation", "Double glazing");
  await page.getByRole("combobox", { name: "Dimension" }).selectOption("3D");
  await expect(page.getByText("a recirculating flow needs a grid of two axes")).toBeVisible();
});
