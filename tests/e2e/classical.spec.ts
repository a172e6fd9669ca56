import {
  column,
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

const SMALL_POISSON = { problem: { id: "poisson", grid: [15, 15] }, rhs: { id: "ones" } };

test("SOR is picked from the menu, and its iteration matrix follows ω", async ({ page }) => {
  await openLab(page, {
    ...SMALL_POISSON,
    runs: [{ solver: { id: "cg" }, preconditioner: { id: "ic" } }],
    view: { panels: ["iteration-matrix"] },
  });
  await pick(page, "Solver", "SOR");
  await expect(column(page, "Iterations")).toHaveText("111");
  await expect(panel(page, "Iteration matrix")).toContainText(/ρ [=≈] 0\.88/);
  await expect(page.getByRole("button", { name: /Preconditioner$/ })).toHaveCount(0);
  await type(page, "Relaxation ω", "1.9");
  expect(await iterations(page)).toEqual([146]);
  const [{ x, y }] = await tracesOf(panel(page, "Iteration matrix"));
  expect(x.map((re, i) => Math.hypot(re, y[i]))).toEqual(x.map(() => expect.closeTo(0.9, 6)));
});

test("Ritz values walk with the step slider, and give a bound from there on", async ({ page }) => {
  const eigenvalues = [1e-3, ...Array.from({ length: 98 }, (_, j) => 0.1 + (j + 0.5) / 98), 1.2];
  const view = { panels: ["convergence", "ritz"], step: 8, convergence: { y: "energy-error", bounds: ["ritz"] } };
  await openLab(page, {
    problem: { id: "diagonal", eigenvalues },
    rhs: { id: "ones" },
    runs: [{ solver: { id: "cg" } }],
    view,
  });
  await expect(panel(page, "Ritz values")).toContainText("0.004917");
  for (let step = 8; step < 10; step++) await slider(page, "Step").press("ArrowRight");
  await expect(panel(page, "Ritz values")).toContainText("0.001343");
  await solved(page);
  const [error, bound] = await tracesOf(panel(page, "Convergence"));
  expect(bound.y[10]).toBeCloseTo(2 * 1.34749 * 0.4433054, 4);
  for (let step = 10; step < error.y.length; step++) expect(error.y[step]).toBeLessThan(bound.y[step]);
});

test("the start of a 2 × 2 system is dragged, and CG still arrives in two steps", async ({ page }) => {
  const experiment = {
    problem: {
      id: "matrix",
      rows: [
        [3, 2],
        [2, 2],
      ],
    },
    rhs: { id: "values", values: [1, 0] },
    x0: { id: "values", values: [-2, 1] },
    runs: [{ solver: { id: "cg" } }],
  };
  await openLab(page, { ...experiment, view: { panels: ["path"] } });
  await dragBy(page, slider(page, "Start"), 40, -20);
  await solved(page);
  const start = (await experimentInAddress(page)).x0.values;
  expect(start[0]).toBeGreaterThan(-2);
  const { x, y } = (await tracesOf(panel(page, "Path"))).find(({ name }) => name.startsWith("CG"));
  expect([x[0], y[0], x[2], y[2]]).toEqual([...start, 1, -1].map((entry) => expect.closeTo(entry, 10)));
});

test("the ratio between Jacobi's steps settles at its spectral radius", async ({ page }) => {
  await openLab(page, { ...SMALL_POISSON, runs: [{ solver: { id: "jacobi-iteration" } }] });
  await page.getByRole("button", { name: "Options for Convergence" }).click();
  await page.getByRole("checkbox", { name: "Ratio between steps" }).click();
  await page.keyboard.press("Escape");
  await solved(page);
  expect((await tracesOf(panel(page, "Convergence")))[0].y.at(-1)).toBeCloseTo(Math.cos(Math.PI / 16), 6);
});

test("the distribution function counts the eigenvalues up to λ", async ({ page }) => {
  const view = { panels: ["spectrum"], spectrum: { as: "cumulative" } };
  await openLab(page, {
    problem: { id: "diagonal", eigenvalues: [1, 2, 2, 8] },
    runs: [{ solver: { id: "cg" } }],
    view,
  });
  const [{ x, y }] = await tracesOf(panel(page, "Spectrum"));
  expect([1, 2, 8].map((lambda) => y[x.lastIndexOf(lambda)])).toEqual([0.25, 0.75, 1]);
});

test("the Spectrum panel's options draw the field of values and the pseudospectra", async ({ page }) => {
  const view = { panels: ["spectrum"], spectrum: { as: "plane" } };
  await openLab(page, { problem: { id: "toeplitz", size: 16, alpha: 2 }, runs: [{ solver: { id: "gmres" } }], view });
  await page.getByRole("button", { name: "Options for Spectrum" }).click();
  for (const name of ["Field of values", "Pseudospectra"]) await page.getByRole("checkbox", { name }).click();
  await page.keyboard.press("Escape");
  await solved(page);
  // 3 − (α + 1/α) cos(π/17).
  await expect(panel(page, "Spectrum")).toContainText("Left edge of the field = 0.543");
  await expect(panel(page, "Spectrum")).not.toContainText("Sharpening");
  expect((await tracesOf(panel(page, "Spectrum"))).filter(({ name }) => name?.startsWith("ε ="))).not.toEqual([]);
});
