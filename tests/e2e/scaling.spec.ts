import { addPanel, expect, experimentInAddress, exported, openLab, panel, solved, test, tracesOf } from "./support.ts";

test("Scaling shows CG's steps growing like N, goes further on request, and exports its points", async ({ page }) => {
  await openLab(page, {
    problem: { id: "poisson", grid: [100] },
    stop: { maxIterations: 2000 },
    runs: [{ solver: { id: "cg" } }],
  });
  await addPanel(page, "Scaling");
  const scaling = panel(page, "Scaling");
  await scaling.getByRole("button", { name: "Go to 1,600" }).click();
  await expect(scaling.getByRole("button", { name: "Go to 3,200" })).toBeVisible();
  const [{ y }] = await tracesOf(scaling);
  expect(y).toEqual([12, 25, 50, 100, 200, 400, 800, 1600]);
  await expect(scaling.getByRole("img")).toHaveAccessibleName(/slope 1\.00/);
  expect((await experimentInAddress(page)).view.scaling).toEqual({ largest: 1600 });

  await scaling.getByRole("radio", { name: "Seconds" }).check();
  await solved(page);
  await expect(scaling).toContainText("Slope against n");
  expect(String(await exported(page, "Scaling as CSV"))).toMatch(/seconds,setupSeconds/);
});
