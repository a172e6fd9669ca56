import { dragBy, expect, experimentInAddress, iterations, openLab, panel, slider, solved, test } from "./support.ts";

const CYCLES = {
  problem: { id: "poisson", grid: [63, 63] },
  runs: [
    {
      solver: { id: "richardson", omega: 1 },
      preconditioner: { id: "multigrid", smoother: { id: "chebyshev", degree: 2, base: { id: "jacobi" } } },
    },
  ],
};

test("a handle turns the smoother's “Auto” into shares, and μ, the rate and the curve follow", async ({ page }) => {
  await openLab(page, CYCLES);
  const polynomial = panel(page, "Residual polynomial");
  await expect(polynomial).toContainText("μ = 0.074");
  const [before] = await iterations(page);
  await dragBy(page, slider(page, "Interval end a"), -50, 0);
  await solved(page);
  const { shares } = (await experimentInAddress(page)).runs[0].preconditioner.smoother.interval;
  expect(shares[0]).toBeLessThan(0.1);
  expect(shares[1]).toBe(1);
  await expect(polynomial).not.toContainText("μ = 0.074");
  await expect(polynomial).toContainText(/rate at 0\.[1-9]/);
  expect((await iterations(page))[0]).toBeGreaterThan(before);
});
