import {
  centreOf,
  column,
  dragBy,
  expect,
  experimentInAddress,
  iterations,
  openLab,
  panel,
  SAAD,
  slider,
  solved,
  test,
  tracesOf,
} from "./support.ts";

const preconditionerOf = async (page, run = 0) => (await experimentInAddress(page)).runs[run].preconditioner;

async function press(locator, key, times) {
  for (let i = 0; i < times; i++) await locator.press(key);
  // The address follows once the keys have rested, and a page's timers fire in order.
  await locator.page().evaluate(() => new Promise((resume) => setTimeout(resume, 400)));
}

/** Central differences with cell Péclet numbers 2 and ½, and the interval that suits Poisson. */
const STALLED = {
  problem: { id: "convection-diffusion", grid: [50, 50], velocity: [204, 51] },
  rhs: { id: "random", seed: 12345 },
  stop: { tolerance: 1e-8, maxIterations: 300 },
  runs: [
    {
      solver: { id: "gmres", restart: 30 },
      preconditioner: { id: "chebyshev-ellipse", degree: 9, ellipse: { centre: 4, semiAxes: [3.99, 0] } },
    },
  ],
};

for (const by of ["mouse", "keyboard"]) {
  const move = async (page, handle, dx, dy = 0) => {
    if (by === "mouse") await dragBy(page, handle, dx, dy);
    else
      await press(
        handle,
        dx ? (dx > 0 ? "ArrowRight" : "ArrowLeft") : dy < 0 ? "ArrowUp" : "ArrowDown",
        Math.round(Math.abs(dx || dy) / 5),
      );
    await solved(page);
  };

  test(`by ${by}, the ellipse goes from a stall to convergence`, async ({ page }) => {
    await openLab(page, STALLED);
    await expect(column(page, "Status")).toContainText("✗");
    await move(page, slider(page, "Height of the ellipse"), 0, -100);
    await move(page, slider(page, "Width of the ellipse"), -30);
    await expect(column(page, "Status")).toHaveText("✓ Converged");
    const [wide, tall] = (await preconditionerOf(page)).ellipse.semiAxes;
    expect(tall).toBeGreaterThan(wide);
  });

  test(`by ${by}, a root moves and the solve follows`, async ({ page }) => {
    await openLab(page, { ...SAAD, runs: [SAAD.runs[1]] });
    await page.getByRole("button", { name: "Move its roots by hand" }).click();
    await expect(column(page, "Run")).toHaveText("CG · By hand, 5 roots");
    expect(await iterations(page)).toEqual([15]);
    const { roots } = await preconditionerOf(page);
    roots.forEach((root, j) => expect(root).toBeCloseTo(4.092 - 3.892 * Math.cos(((2 * j + 1) * Math.PI) / 10), 4));
    await move(page, slider(page, "Root 1"), 60);
    expect((await preconditionerOf(page)).roots).toEqual([expect.closeTo(2.4, 0), ...roots.slice(1)]);
    expect((await iterations(page))[0]).toBeGreaterThan(15);
    if (by === "mouse") await slider(page, "Root 3").dblclick();
    else await slider(page, "Root 3").press("Delete");
    await expect(column(page, "Run")).toHaveText("CG · By hand, 4 roots");
    if (by === "mouse")
      await panel(page, "Residual polynomial")
        .getByRole("img")
        .click({ position: { x: 200, y: 60 } });
    else await page.getByRole("button", { name: "+ Root" }).press("Enter");
    await expect(column(page, "Run")).toHaveText("CG · By hand, 5 roots");
  });

  test(`by ${by}, an outlier moves in the Spectrum panel`, async ({ page }) => {
    const clusters = [
      { at: 1.5, width: 1, count: 50 },
      { at: 10, width: 0, count: 1 },
    ];
    await openLab(page, { problem: { id: "clusters", clusters }, runs: [{ solver: { id: "cg" } }] });
    await expect(column(page, "κ")).toHaveText("10");
    await move(page, slider(page, "Outlier 2"), -50);
    const { at } = (await experimentInAddress(page)).problem.clusters[1];
    expect(at).toBeLessThan(9);
    await expect(column(page, "κ")).toHaveText(String(Number(at.toPrecision(3))));
  });

  test(`by ${by}, the best point of a sweep is adopted`, async ({ page }) => {
    const sweep = { x: { path: "preconditioner.degree", from: 0, to: 8 } };
    await openLab(page, { ...SAAD, runs: [SAAD.runs[2]], view: { panels: ["sweep"], sweep } });
    const region = panel(page, "Sweep");
    expect((await tracesOf(region))[0].y).toEqual([65, 37, 26, 20, 16, 14, 12, 11, 9]);
    if (by === "keyboard") await region.getByRole("button", { name: "Adopt the best" }).press("Enter");
    else await page.mouse.click(...Object.values(await centreOf(region.locator(".annotation", { hasText: "best" }))));
    await expect(column(page, "Run")).toHaveText("CG · Least squares, degree 8");
    expect(await iterations(page)).toEqual([9]);
  });
}

test("conjugate roots are added, moved and removed together", async ({ page }) => {
  await openLab(page, {
    ...STALLED,
    runs: [{ solver: { id: "gmres", restart: 30 }, preconditioner: { id: "roots", roots: [4] } }],
  });
  await panel(page, "Residual polynomial")
    .getByRole("img")
    .click({ position: { x: 200, y: 60 } });
  await dragBy(page, slider(page, "Root 2"), 10, 15);
  const { roots } = await preconditionerOf(page);
  expect(roots).toEqual([4, [roots[1][0], roots[1][1]], [roots[1][0], -roots[1][1]]]);
  expect(roots[1][1]).toBeGreaterThan(0);
  await slider(page, "Root 3").press("Delete");
  expect((await preconditionerOf(page)).roots).toEqual([4]);
});

test("what auto picks for two intervals becomes four handles that do not cover one another", async ({ page }) => {
  const run = { solver: { id: "minres" }, preconditioner: { id: "two-intervals", degree: 19 } };
  await openLab(page, { problem: { id: "helmholtz", grid: [50, 50], wavenumber: 20 }, runs: [run] });
  const handles = ["a₁", "b₁", "a₂", "b₂"].map((end) => slider(page, `Interval end ${end}`));
  const places = await Promise.all(handles.map(centreOf));
  places
    .slice(1)
    .forEach((place, i) => expect(Math.hypot(place.x - places[i].x, place.y - places[i].y)).toBeGreaterThan(24));
  expect(await handles[0].boundingBox()).toMatchObject({ width: 44, height: 44 });
  await dragBy(page, handles[2], 20);
  const [[a1, b1], [a2, b2]] = (await preconditionerOf(page)).intervals;
  expect([a1, b2]).toEqual([expect.closeTo(-0.14620032, 6), expect.closeTo(7.83862631, 6)]);
  expect(a2).toBeGreaterThan(-b1);
});

test("a heat map of degree against a fills in, and a click adopts a cell", async ({ page }) => {
  const sweep = {
    x: { path: "preconditioner.degree", from: 2, to: 9 },
    y: { path: "preconditioner.interval.0" },
    measure: "cost",
  };
  await openLab(page, {
    ...SAAD,
    runs: [{ solver: { id: "cg" }, preconditioner: { id: "chebyshev" } }],
    view: { panels: ["sweep"], sweep },
  });
  await expect(page.getByRole("button", { name: "Adopt the best" })).toBeVisible();
  await panel(page, "Sweep")
    .getByRole("img")
    .click({ position: { x: 100, y: 20 } });
  expect(await preconditionerOf(page)).toEqual({
    id: "chebyshev",
    degree: 2,
    interval: [4, expect.closeTo(7.98387, 4)],
  });
});

test("degree 500 is drawn without aliasing, and a low degree as a formula", async ({ page }) => {
  const runWith = (preconditioner) => ({ problem: SAAD.problem, runs: [{ solver: { id: "cg" }, preconditioner }] });
  await openLab(page, runWith({ id: "chebyshev", degree: 500, interval: [0, 8] }));
  const [{ x, y }] = await tracesOf(panel(page, "Residual polynomial"));
  // T₅₀₁ swings between ±1, so the curve must do so in every small stretch.
  for (let from = 0; from < 7.9; from += 0.1) {
    const stretch = y.filter((_, i) => x[i] >= from && x[i] <= from + 0.1);
    expect([Math.min(...stretch), Math.max(...stretch)]).toEqual([expect.closeTo(-1, 1), expect.closeTo(1, 1)]);
  }
  await openLab(page, {
    ...runWith({ id: "least-squares", degree: 1, interval: [0, 4] }),
    problem: { id: "poisson", grid: [20] },
  });
  await expect(panel(page, "Residual polynomial")).toContainText("p(λ) = 1 − 0.2λ");
});

test("the energy error stays under the κ bound", async ({ page }) => {
  await openLab(page, SAAD);
  await page.getByRole("button", { name: "Options for Convergence" }).click();
  await page.getByRole("combobox", { name: "Measure" }).selectOption("Energy error");
  await page.keyboard.press("Escape");
  await solved(page);
  const traces = await tracesOf(panel(page, "Convergence"));
  const [bound, error] = ["κ bound", "Chebyshev"].map((part) => traces.find(({ name }) => name.includes(part)).y);
  expect(bound[1]).toBeCloseTo((2 * (Math.sqrt(23.9675) - 1)) / (Math.sqrt(23.9675) + 1), 4);
  error.forEach((value, step) => expect(value).toBeLessThan(bound[step]));
});

test("the price of a reduction stretches the cost axis", async ({ page }) => {
  await openLab(page, SAAD);
  await page.getByRole("radio", { name: "Modelled cost" }).check();
  await dragBy(page, slider(page, "Reduction price"), -300);
  await solved(page);
  const ends = (await tracesOf(panel(page, "Convergence"))).map(({ x }) => x.at(-1));
  expect(ends.sort((p, q) => p - q)).toEqual([65, 75, 80]);
});

test("the error by eigenvector shows R multiplying each component, and says when it cannot", async ({ page }) => {
  const experiment = {
    rhs: { id: "solution-ones" },
    runs: [{ solver: { id: "richardson", omega: 0.25 } }],
    view: { step: 2 },
  };
  await openLab(page, { ...experiment, problem: { id: "diagonal", eigenvalues: [1, 2, 3] } });
  await page.getByRole("button", { name: "+ Panel" }).click();
  await page.getByRole("menuitem", { name: "Error by eigenvector" }).click();
  await solved(page);
  const [first, now] = await tracesOf(panel(page, "Error by eigenvector"));
  expect(first.y).toEqual([1, 1, 1]);
  expect(now.y).toEqual([9 / 16, 4 / 16, 1 / 16]);
  await openLab(page, { ...STALLED, view: { panels: ["eigenvectors"] } });
  await expect(panel(page, "Error by eigenvector")).toContainText("not normal");
});

test("the Solution panel shows the iterate at the chosen step", async ({ page }) => {
  const problem = { id: "poisson", grid: [7] };
  await openLab(page, {
    problem,
    rhs: { id: "ones" },
    runs: [{ solver: { id: "cg" } }],
    view: { panels: ["solution"], step: 9 },
  });
  const [{ y }] = await tracesOf(panel(page, "Solution"));
  expect(y).toEqual([1, 2, 3, 4, 5, 6, 7].map((i) => expect.closeTo((i * (8 - i)) / 2, 9)));
});
