import { expect, iterations, openLab, panel, pick, test, tracesOf, type } from "./support.ts";

test("RPM from the menu greys the eigenvalues that it deflates, and draws its predicted rate", async ({ page }) => {
  await openLab(page, {
    problem: { id: "poisson", grid: [10, 10], ordering: "cuthill-mckee" },
    rhs: { id: "random", seed: 12345, reordered: true },
    stop: { tolerance: 1e-8 },
    runs: [{ solver: { id: "gmres" }, preconditioner: { id: "banded", width: 5 } }],
    view: { panels: ["convergence", "iteration-matrix"], convergence: { bounds: ["deflated-rate"] } },
  });
  await pick(page, "Solver", "RPM");
  await expect.poll(() => iterations(page)).toEqual([106]);
  await type(page, "Deflate r", "2");
  await expect.poll(() => iterations(page)).toEqual([151]);
  await expect(panel(page, "Convergence")).toContainText("by 0.8979");
  const dots = await tracesOf(panel(page, "Iteration matrix"));
  expect(dots.find(({ name }) => name === "Deflated eigenvalue").x).toHaveLength(2);
});
