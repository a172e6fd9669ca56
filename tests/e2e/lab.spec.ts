import {
  centreOf,
  column,
  dragBy,
  expect,
  experimentInAddress,
  iterations,
  linkTo,
  openLab,
  panel,
  pick,
  pixelsOf,
  SAAD,
  slider,
  solved,
  table,
  test,
  tracesOf,
  type,
} from "./support.ts";

const PLOTS = ["Convergence", "Residual polynomial", "Spectrum"];

function expectAbout(found, counts) {
  expect(found).toHaveLength(counts.length);
  counts.forEach((count, i) =>
    expect(Math.abs(found[i] - count), `run ${i + 1}: ${found[i]}`).toBeLessThanOrEqual(Math.max(1, 0.03 * count)),
  );
}

test("a first visit opens three solved runs, with everything in view", async ({ page }) => {
  await openLab(page);
  expectAbout(await iterations(page), [102, 23, 25]);
  for (const name of PLOTS) await expect(panel(page, name).getByRole("img")).toBeInViewport({ ratio: 1 });
  await expect(page.getByText("16 eigenvalues lie below a")).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole("link", { name: "How it works" })).toBeInViewport({ ratio: 1 });
});

test("Saad's experiment takes 65, 15 and 16 iterations, and Plotly draws them", async ({ page }) => {
  await openLab(page, SAAD);
  expect(await iterations(page)).toEqual([65, 15, 16]);
  await expect(column(page, "Products with A")).toHaveText(["65", "75", "80"]);
  await expect(column(page, "κ")).toHaveText(["495", "24", "30.7"]);
  const curve = (await tracesOf(panel(page, "Convergence"))).find(({ name }) => name.includes("Least squares"));
  expect(curve.y[10]).toBeCloseTo(6.4967078e-3, 9);
});

test("dragging a from 0.016 to 0.2 moves the plots under the hand, and 27 becomes 15", async ({ page }) => {
  const experiment = structuredClone(SAAD);
  experiment.runs[1].preconditioner.interval = [0.016, 7.984];
  await openLab(page, experiment);
  expect((await iterations(page))[1]).toBe(27);
  const before = await Promise.all(PLOTS.map((name) => pixelsOf(panel(page, name))));
  const [a, b] = await Promise.all(["a", "b"].map((end) => centreOf(slider(page, `Interval end ${end}`))));
  await page.mouse.move(a.x, a.y);
  await page.mouse.down();
  await page.mouse.move(a.x + ((b.x - a.x) * (0.2 - 0.016)) / (7.984 - 0.016), a.y, { steps: 5 });
  await expect(column(page, "Iterations").nth(1)).toHaveText("15");
  await solved(page);
  for (const [i, name] of PLOTS.entries()) {
    expect(await pixelsOf(panel(page, name)), name).not.toBe(before[i]);
    await expect(panel(page, name).locator(".plot > canvas")).toBeVisible();
  }
  await expect(page.getByText("Faint: run 2 before your last change.")).toBeVisible();
  await page.mouse.up();
  expect((await experimentInAddress(page)).runs[1].preconditioner.interval[0]).toBeCloseTo(0.2, 1);

  await page.keyboard.press("Control+z");
  await expect(column(page, "Iterations").nth(1)).toHaveText("27");
  await expect(page.getByRole("button", { name: "Undo" })).toBeDisabled();
  await page.getByRole("button", { name: "Redo" }).click();
  await expect(column(page, "Iterations").nth(1)).toHaveText("15");
});

test("Shift makes a drag ten times finer", async ({ page }) => {
  await openLab(page, SAAD);
  const [a, b] = await Promise.all(["a", "b"].map((end) => centreOf(slider(page, `Interval end ${end}`))));
  await page.keyboard.down("Shift");
  await dragBy(page, slider(page, "Interval end a"), 40);
  const moved = (await experimentInAddress(page)).runs[1].preconditioner.interval[0];
  expect(moved).toBeCloseTo(0.2 + (4 * 7.784) / (b.x - a.x), 2);
});

test("the degree moves by key, by mouse and by typing", async ({ page }) => {
  await openLab(page, { ...SAAD, view: { run: 2 } });
  await slider(page, "Degree").press("ArrowRight");
  await expect(column(page, "Iterations").nth(2)).toHaveText("14");
  await type(page, "Degree", "2");
  await expect(column(page, "Iterations").nth(2)).toHaveText("26");
  await dragBy(page, slider(page, "Degree"), -400);
  await expect(column(page, "Iterations").nth(2)).toHaveText("65");
  await type(page, "Degree", "501");
  await expect(page.getByRole("alert")).toContainText("at most 500");
  await expect(slider(page, "Degree")).toHaveValue("0");
});

for (const [name, counts, regime] of [
  ["Helmholtz", [153, 23, 39], "13 negative · 13.8 points per wavelength"],
  ["Convection-diffusion", [119, 13, 11], "cell Péclet number 1.52"],
]) {
  test(`${String(name)} opens from the menu with runs that converge`, async ({ page }) => {
    await openLab(page);
    await pick(page, "Equation", name);
    expectAbout(await iterations(page), counts);
    await expect(column(page, "Status")).toHaveText(Array(3).fill("✓ Converged"));
    await expect(page.getByText(regime)).toBeVisible();
    await expect(page.getByRole("link", { name: "How it works" })).toBeInViewport();
  });
}

test("every other problem, dimension and kind of wall opens with runs that converge", async ({ page }) => {
  await openLab(page);
  const expectConverged = async () => {
    await solved(page);
    await expect(column(page, "Status")).toHaveText(Array(3).fill("✓ Converged"));
  };
  for (const name of ["Variable diffusion", "Spectrum designer", "Diagonal", "Typed matrix", "Helmholtz"]) {
    await pick(page, "Equation", name);
    await expectConverged();
  }
  await page.getByRole("combobox", { name: "Walls" }).selectOption("Absorbing");
  await expectConverged();
  await expect(page.getByRole("radio", { name: "Complex plane" })).toBeChecked();
  for (const name of ["Poisson", "Convection-diffusion", "Helmholtz"]) {
    for (const dimension of ["3D", "1D"]) {
      await pick(page, "Equation", name);
      await page.getByRole("combobox", { name: "Dimension" }).selectOption(dimension);
      await expectConverged();
    }
  }
});

test("runs of one's own stay when the problem changes, with a suggestion", async ({ page }) => {
  await openLab(page);
  await type(page, "Degree", "7");
  await pick(page, "Equation", "Helmholtz");
  await expect(column(page, "Run").nth(1)).toHaveText("CG · Chebyshev, degree 7");
  await expect(column(page, "Status").first()).toHaveText("✗ Indefinite matrix");
  await page.getByRole("button", { name: "Use runs that suit it" }).click();
  expectAbout(await iterations(page), [153, 23, 39]);
});

test("a manual interval is flagged when the base changes under it, and Refit mends it", async ({ page }) => {
  await openLab(page, SAAD);
  await pick(page, "On top of", "IC(0)");
  await page.getByRole("button", { name: "Refit" }).click();
  await solved(page);
  await expect(page.getByRole("button", { name: "Refit" })).toHaveCount(0);
  await expect(column(page, "Status").nth(1)).toHaveText("✓ Converged");
  expect(Number(await slider(page, "b").inputValue())).toBeLessThan(1.5);
});

test("an interval that is too short shows where p stops being positive", async ({ page }) => {
  const preconditioner = { id: "chebyshev", degree: 3, interval: [0.2, 7.5] };
  await openLab(page, { problem: SAAD.problem, runs: [{ solver: { id: "cg" }, preconditioner }] });
  await expect(panel(page, "Residual polynomial")).toContainText("p(λ) ≤ 0 at 25 eigenvalues");
  await expect(column(page, "Status")).toHaveText("✗ Indefinite preconditioner");
});

test("the whole solve's polynomial follows the step slider", async ({ page }) => {
  const run = { solver: { id: "richardson", omega: 0.25 } };
  await openLab(page, { problem: SAAD.problem, stop: { maxIterations: 20 }, runs: [run], view: { step: 2 } });
  await slider(page, "Step").press("ArrowRight");
  await expect(page.getByRole("radio", { name: "Whole solve at step 3" })).toBeChecked();
  await solved(page);
  const [{ x, y }] = await tracesOf(panel(page, "Residual polynomial"));
  expect(Math.max(...x.map((lambda, i) => Math.abs(y[i] - Math.abs(1 - lambda / 4) ** 3)))).toBeLessThan(1e-12);
  await page.getByRole("button", { name: "Play Step", exact: true }).click();
  await expect(page.getByText(/^Step ([5-9]|1\d|20) of 20$/)).toBeVisible();
});

test("an eigenvalue that the solver has found is drawn as a root, not as a spike", async ({ page }) => {
  const eigenvalues = [...Array.from({ length: 300 }, (_, i) => 0.01 + i / 40), 100];
  await openLab(page, {
    problem: { id: "diagonal", eigenvalues },
    runs: [{ solver: { id: "gmres" } }],
    view: { step: 40 },
  });
  await expect(panel(page, "Residual polynomial")).toContainText("too steep to evaluate at 1 eigenvalue");
});

test("a matrix that is far from normal is not explained by its eigenvalues", async ({ page }) => {
  const run = {
    solver: { id: "gmres", restart: 30 },
    preconditioner: { id: "chebyshev", degree: 9, interval: [0.2, 8] },
  };
  await openLab(page, { problem: { id: "convection-diffusion", grid: [32, 32], velocity: [66, 33] }, runs: [run] });
  await expect(column(page, "Status")).toContainText("✗");
  await expect(page.getByText(/≤ 0\.083 on every eigenvalue.*far from normal/)).toBeVisible();
  await expect(table(page).getByRole("columnheader", { name: "κ" })).toHaveCount(0);
});

test("there may be eight runs, and each keeps its colour when another goes", async ({ page }) => {
  await openLab(page);
  for (let runs = 3; runs < 8; runs++) await page.getByRole("button", { name: "+ Compare" }).click();
  await expect(column(page, "Run")).toHaveCount(8);
  await expect(page.getByRole("button", { name: "+ Compare" })).toHaveCount(0);
  const colours = () =>
    table(page)
      .locator("tbody path")
      .evaluateAll((paths) => paths.map((path) => path.getAttribute("stroke")));
  const before = await colours();
  await page.getByRole("button", { name: "Run 2", exact: true }).click();
  await page.getByRole("button", { name: "Remove run 2" }).click();
  await expect(column(page, "Run")).toHaveCount(7);
  expect(await colours()).toEqual(before.toSpliced(1, 1));
  expect(new Set(before).size).toBe(8);
});

test("a menu can be searched", async ({ page }) => {
  await openLab(page);
  await page.getByRole("button", { name: /Preconditioner$/ }).click();
  await page.getByRole("combobox", { name: "Search" }).fill("fourth");
  await expect(page.getByRole("listbox").getByRole("option")).toHaveCount(1);
  await page.keyboard.press("Enter");
  await expect(column(page, "Run").nth(1)).toHaveText("CG · Fourth-kind Chebyshev, degree 4");
});

test("a link pasted into an open lab replaces the experiment, and undo brings that back", async ({ page }) => {
  await openLab(page);
  await page.goto(linkTo(SAAD));
  await expect(column(page, "Iterations")).toHaveText(["65", "15", "16"]);
  await page.getByRole("button", { name: "Undo" }).click();
  await expect(column(page, "Iterations").first()).toHaveText("102");
});

test("a plot zooms, samples its curve afresh, and resets", async ({ page }) => {
  await openLab(page, SAAD);
  const region = panel(page, "Residual polynomial");
  const reach = async () => Math.max(...(await tracesOf(region))[0].x);
  expect(await reach()).toBeGreaterThan(8);
  await dragBy(page, region.getByRole("img"), -60, -60);
  await expect(region.getByRole("button", { name: "Reset zoom" })).toBeVisible();
  await expect.poll(reach).toBeLessThan(5);
  await region.getByRole("button", { name: "Reset zoom" }).click();
  await expect.poll(reach).toBeGreaterThan(8);
});

test("a long solve streams its curve, and Stop keeps what there is", async ({ page }) => {
  await page.goto(
    linkTo({
      problem: { id: "poisson", grid: [400, 400] },
      stop: { tolerance: 0, maxIterations: 100_000 },
      runs: [{ solver: { id: "richardson" } }],
    }),
  );
  await expect(column(page, "Status")).toHaveText("Solving…");
  await expect(column(page, "Iterations")).toHaveText(/^[1-9][\d,]+$/);
  await expect(page.getByRole("progressbar")).toBeVisible();
  await expect(page.getByText(/^up to \d+ (s|min|h) left/)).toBeVisible();
  await page.getByRole("button", { name: "Stop" }).click();
  await expect(column(page, "Status")).toHaveText("Stopped");
  expect((await iterations(page))[0]).toBeGreaterThan(10);
  await page.getByRole("button", { name: "Solve again" }).click();
  await expect(column(page, "Status")).toHaveText("Solving…");
});
