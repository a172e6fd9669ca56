import { addPanel, expect, exported, openLab, panel, slider, test } from "./support.ts";

test("a cycle is stepped through with the keyboard, and its levels are drawn", async ({ page }) => {
  const smoother = { id: "chebyshev", degree: 0, base: { id: "jacobi" } };
  await openLab(page, {
    problem: { id: "poisson", grid: [31, 31] },
    runs: [{ solver: { id: "cg" }, preconditioner: { id: "multigrid", smoother } }],
  });
  await addPanel(page, "Cycle");
  const cycle = panel(page, "Cycle");
  const plot = cycle.getByRole("img");
  await expect(plot).toHaveAccessibleName(/a random error.*‖error‖ 1,/);
  await slider(page, "Stage").press("ArrowRight");
  await expect(plot).toHaveAccessibleName(/smooth on level 1, stage 1 of 13.*‖error‖ 0\.425/);
  await page.keyboard.press("ArrowRight");
  await expect(plot).toHaveAccessibleName(/restrict the residual to level 2/);

  await cycle.getByRole("radio", { name: "Levels" }).click();
  await expect(plot).toHaveAccessibleName(/level 2: 225 nodes/);
  await cycle.getByRole("slider", { name: "Level", exact: true }).press("ArrowRight");
  await expect(plot).toHaveAccessibleName(/level 3: 49 nodes/);
  expect(String(await exported(page, "Cycle as CSV"))).toContain("unknown on level 3");
});
