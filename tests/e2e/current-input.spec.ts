// What is on the screen belongs to the experiment that is in the controls.
import { run } from "../../dist/library/index.js";
import {
  addPanel,
  centreOf,
  column,
  dragBy,
  expect,
  experimentInAddress,
  linkTo,
  openLab,
  panel,
  pick,
  pixelsOf,
  SAAD,
  slider,
  solved,
  test,
  type,
} from "./support.ts";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const sweepOf = (x, experiment = SAAD, more = {}) => ({
  ...experiment,
  view: { panels: ["sweep"], sweep: { x, ...more } },
});

/** Keeps the workers from hearing of new jobs, so that a computation lasts as long as the test needs. */
async function holdJobs(page) {
  await page.evaluate(() => {
    // oxlint-disable-next-line typescript/unbound-method
    const [send, held] = [Worker.prototype.postMessage, []];
    Worker.prototype.postMessage = function (message) {
      held.push([this, message]);
    };
    window.letGo = () => {
      Worker.prototype.postMessage = send;
      for (const [worker, message] of held) worker.postMessage(message);
    };
  });
  return () => page.evaluate(() => window.letGo());
}

test("while another grid is built, nothing that is said is of the old one", async ({ page }) => {
  await openLab(page);
  const letGo = await holdJobs(page);
  await type(page, "Grid", "50");
  await expect(column(page, "Status")).toHaveText(Array(3).fill("Solving…"));
  await expect(column(page, "Iterations")).toHaveText(Array(3).fill("–"));
  await expect(page.getByRole("main")).not.toContainText(/n = 1,200|eigenvalues lie|p\(λ\) =|of 102/);
  await expect(page.getByRole("img", { name: /^A faint plot of what was there before/ })).toHaveCount(3);
  await letGo();
  await solved(page);
  await expect(page.getByText("n = 2,500")).toBeVisible();
  await expect(page.getByRole("img", { name: /^A faint plot/ })).toHaveCount(0);
});

test("a run that is solved anew loses its verdict, also under a hand that rests, and the others keep theirs", async ({
  page,
}) => {
  await openLab(page, SAAD);
  await holdJobs(page);
  const { x, y } = await centreOf(slider(page, "Degree"));
  await page.mouse.move(x, y);
  await page.mouse.down();
  await expect(column(page, "Status")).toHaveText(["✓ Converged", "Solving…", "✓ Converged"]);
  await expect(column(page, "Iterations")).toHaveText(["65", "–", "16"]);
  await expect(page.getByText("Run 2: Solving…")).toBeVisible();
});

test("the table and every plot are busy from the moment of a key, and no key is lost meanwhile", async ({ page }) => {
  await openLab(page, SAAD);
  const letGo = await holdJobs(page);
  const busy = await slider(page, "Degree").evaluate(async (element) => {
    for (const type of ["keydown", "keyup", "keydown", "keydown", "keyup"])
      element.dispatchEvent(new KeyboardEvent(type, { key: "ArrowRight", bubbles: true }));
    await Promise.resolve();
    return [...document.querySelectorAll("table, .plot")].map(({ ariaBusy }) => ariaBusy);
  });
  expect(busy).toEqual(Array(4).fill("true"));
  await expect(slider(page, "Degree")).toHaveValue("7");
  await letGo();
  await solved(page);
  await expect(page.locator('.plot[aria-busy="false"]')).toHaveCount(3);
});

test("when a handle rests under the pointer, its field and the table catch up", async ({ page }) => {
  await openLab(page, SAAD);
  const handle = slider(page, "Interval end a");
  const { x, y } = await centreOf(handle);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 40, y, { steps: 20 });
  await solved(page);
  const a = Number(await handle.getAttribute("aria-valuenow"));
  expect(a).toBeGreaterThan(1);
  await expect(page.getByRole("textbox", { name: "a, typed" })).toHaveValue(String(a));
  const preconditioner = { ...SAAD.runs[1].preconditioner, interval: [a, 7.984] };
  const { runs } = run({ version: 1, ...SAAD, runs: [{ ...SAAD.runs[1], preconditioner }] });
  await expect(column(page, "Iterations").nth(1)).toHaveText(String(runs[0].iterations));
});

test("in a drag, every count that the table shows is that of the degree in its row", async ({ page }) => {
  await openLab(page, SAAD);
  await page.evaluate(() => {
    window.seen = new Set();
    const note = () =>
      window.seen.add([...document.querySelector("tr.selected").cells].map((cell) => cell.textContent).join("|"));
    new MutationObserver(note).observe(document.querySelector("tbody"), { subtree: true, characterData: true });
  });
  const { x, y } = await centreOf(slider(page, "Degree"));
  await page.mouse.move(x - 60, y);
  await page.mouse.down();
  await page.mouse.move(x + 20, y, { steps: 60 });
  await page.mouse.up();
  await solved(page);
  const rows = (await page.evaluate(() => [...window.seen])).map((row) => row.split("|"));
  const verdicts = rows.filter(([, status]) => status.startsWith("✓"));
  expect(verdicts.length).toBeGreaterThan(0);
  for (const [label, , steps] of verdicts) {
    const preconditioner = { ...SAAD.runs[1].preconditioner, degree: Number(/\d+$/.exec(label)[0]) };
    const { runs } = run({ version: 1, ...SAAD, runs: [{ ...SAAD.runs[1], preconditioner }] });
    expect(Number(steps), label).toBe(runs[0].iterations);
  }
});

test("Stop, pressed before there is a matrix, keeps the runs and says why the plots are empty", async ({ page }) => {
  await openLab(page);
  const letGo = await holdJobs(page);
  await pick(page, "Equation", "Variable diffusion");
  await button(page, "Stop").click();
  await expect(column(page, "Status")).toHaveText(Array(3).fill("Stopped"));
  await expect(page.getByText("You stopped it before this was computed.")).toHaveCount(3);
  await letGo();
  await button(page, "Solve again").click();
  await expect(column(page, "Status")).toHaveText(Array(3).fill("✓ Converged"));
});

test("no panel of a refused run is empty without a reason", async ({ page }) => {
  const panels = ["polynomial", "ritz", "iteration-matrix", "solution", "eigenvectors", "sweep", "trace", "path"];
  const runs = [{ solver: { id: "gmres" }, preconditioner: { id: "jacobi" } }];
  await openLab(page, {
    problem: {
      id: "matrix",
      rows: [
        [0, 1],
        [1, 0],
      ],
    },
    runs,
    view: { panels },
  });
  for (const name of ["Ritz values", "Iteration matrix"])
    await expect(panel(page, name)).toContainText(/Run 1 was refused.*diagonal/);
  await expect(page.locator(".area:not(:has(.plot, .message))")).toHaveCount(0);
});

test("a zoom lasts through a change of degree, and not through one of the grid or of the base", async ({ page }) => {
  await openLab(page, SAAD);
  const region = panel(page, "Residual polynomial");
  const reset = region.getByRole("button", { name: "Reset zoom" });
  await expect(region.getByRole("img")).toHaveAttribute("data-settled", "true");
  await dragBy(page, region.getByRole("img"), -60, -60);
  await expect(reset).toBeVisible();
  for (const [change, count] of [
    [() => type(page, "Degree", "6"), 1],
    [() => type(page, "Grid", "20"), 0],
    [() => button(page, "Undo").click(), 1],
    [() => pick(page, "On top of", "Jacobi"), 0],
  ]) {
    await change();
    await solved(page);
    await expect(reset).toHaveCount(count);
  }
});

test("text on a canvas is set again when its typeface comes, also with no event to say so", async ({ page }) => {
  await page.addInitScript(() =>
    document.fonts.addEventListener("loadingdone", (event) => event.stopImmediatePropagation()),
  );
  let letGo;
  const held = new Promise((resolve) => (letGo = resolve));
  await page.route("**/*.woff2", (route) => held.then(() => route.continue()));
  await page.goto(linkTo({ ...SAAD, view: { panels: ["convergence"], hidden: ["table"] } }), { waitUntil: "commit" });
  const region = panel(page, "Convergence");
  await expect(region.getByRole("img", { name: /after 65 steps.*after 15 steps.*after 16 steps/ })).toBeVisible();
  const before = await pixelsOf(region);
  letGo();
  await expect.poll(() => pixelsOf(region)).not.toBe(before);
});

test("a panel that is added comes into view", async ({ page }) => {
  await openLab(page, {
    ...SAAD,
    view: { panels: ["convergence", "polynomial", "spectrum", "pattern", "ritz", "trace"] },
  });
  await addPanel(page, "Solution");
  await expect(panel(page, "Solution")).toBeInViewport({ ratio: 0.99 });
});

test.describe("a sweep", () => {
  test("varies any number that its path names, and says so if there is none", async ({ page }) => {
    const experiment = {
      problem: { id: "diagonal", eigenvalues: [1, 2] },
      rhs: { id: "values", values: [1, 1] },
      runs: [{ solver: { id: "gmres" } }],
    };
    await openLab(page, sweepOf({ path: "rhs.values.0", from: 0, to: 2 }, experiment));
    // With a zero there, b is an eigenvector.
    await expect(panel(page, "Sweep")).toContainText("from 1 at rhs.values.0 = 0 to 2 at");
    await page.goto(linkTo(sweepOf({ path: "rhs.values.7" }, experiment)));
    await expect(panel(page, "Sweep")).toContainText("Run 1 has no “rhs.values.7” to vary.");
  });

  test("over the grid keeps its shape, and calls no size the best", async ({ page }) => {
    await openLab(page, sweepOf({ path: "problem.grid", from: 4, to: 40 }, { ...SAAD, runs: [SAAD.runs[0]] }));
    const region = panel(page, "Sweep");
    await expect(region).toContainText(/at grid = 4 × 3 to 65 at grid = 40 × 30\./);
    await expect(region).not.toContainText("best");
    const { width, height } = await region.getByRole("img").boundingBox();
    await region.getByRole("img").click({ position: { x: width / 2, y: height / 2 } });
    const [across, up] = (await experimentInAddress(page)).problem.grid;
    expect(across).toBeLessThan(30);
    expect(up).toBe(Math.round(0.75 * across));
  });

  test("over a setting that makes no difference calls no value the best", async ({ page }) => {
    const experiment = { problem: { id: "diagonal", eigenvalues: [1, 2] }, runs: [{ solver: { id: "gmres" } }] };
    await openLab(page, sweepOf({ path: "runs.0.solver.restart", from: 2, to: 5 }, experiment));
    await expect(panel(page, "Sweep")).toContainText("Run 1, iterations: 2 at every point");
    await expect(panel(page, "Sweep")).not.toContainText("best");
  });

  test("that is stopped names no best point", async ({ page }) => {
    await openLab(page, SAAD);
    await holdJobs(page);
    await addPanel(page, "Sweep");
    await button(page, "Stop").click();
    await expect(panel(page, "Sweep")).toContainText("Stopped after 0 of 41 points.");
  });

  test("in time counts the iterations within the steps, and says which it counts", async ({ page }) => {
    const runs = [{ solver: { id: "bdf2" }, preconditioner: { id: "neumann", base: { id: "jacobi" } } }];
    const degrees = { path: "runs.0.preconditioner.degree", from: 2, to: 3 };
    await openLab(page, sweepOf(degrees, { problem: { id: "heat" }, runs }));
    const region = panel(page, "Sweep");
    await expect(region).toContainText(/best at degree = \d+ \(inner iterations: /);
    await region.getByRole("combobox", { name: "Measure" }).selectOption("Products");
    await expect(region).toContainText("products with A, inner solves included");
    await region.getByRole("combobox", { name: "Measure" }).selectOption("Time steps");
    await expect(region).toContainText("Run 1, time steps: ");
  });
});
