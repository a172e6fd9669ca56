// A panel's CSV holds its data, whole, under named columns.
import { expect, exported, openLab, SAAD, test } from "./support.ts";

const [CG, GMRES] = [{ solver: { id: "cg" } }, { solver: { id: "gmres" } }];

/** By column. A cell that is a number becomes one. */
async function csvOf(page, title) {
  const lines = (await exported(page, `${title} as CSV`)).toString().replace("\uFEFF", "").trimEnd().split("\n");
  const [names, ...rows] = lines.map((line) =>
    line.replace(/"[^"]*"/g, (text) => text.replaceAll(",", ";")).split(","),
  );
  const read = (cell) => (cell === "" ? undefined : Number.isNaN(Number(cell)) ? cell : Number(cell));
  return Object.fromEntries(names.map((name, j) => [name, rows.map((row) => read(row[j]))]));
}

const ascending = (list) => list.toSorted((p, q) => p - q);

function expectClose(found, wanted, tolerance = 1e-12) {
  expect(found).toHaveLength(wanted.length);
  expect(wanted.reduce((most, value, i) => Math.max(most, Math.abs(found[i] - value)), 0)).toBeLessThan(tolerance);
}

test("Jacobi's iteration on Poisson's matrix: every eigenvalue, entry and component", async ({ page }) => {
  const panels = ["iteration-matrix", "pattern", "spectrum", "eigenvectors", "polynomial"];
  const view = { panels, enlarged: "pattern", step: 3 };
  const runs = [{ solver: { id: "jacobi-iteration" } }];
  await openLab(page, { problem: SAAD.problem, stop: { maxIterations: 5 }, runs, view });
  const cosines = (n) => Array.from({ length: n }, (_, i) => Math.cos(((i + 1) * Math.PI) / (n + 1)));
  const exact = ascending(cosines(40).flatMap((x) => cosines(30).map((y) => (x + y) / 2)));
  expectClose(ascending((await csvOf(page, "Iteration matrix")).real), exact, 1e-10);
  expect((await csvOf(page, "Spectrum")).real).toHaveLength(2 * 1200);

  const { row, column, entry } = await csvOf(page, "Matrix pattern");
  expect(entry).toHaveLength(5860);
  expect([0, 1, 2].map((i) => [row[i], column[i], entry[i]])).toEqual([
    [1, 1, 4],
    [1, 2, -1],
    [1, 41, -1],
  ]);

  const components = await csvOf(page, "Error by eigenvector");
  const damped = components.lambda.map((lambda, i) => Math.abs(1 - lambda / 4) ** 3 * components["error at step 0"][i]);
  expect(damped).toHaveLength(1200);
  expectClose(components["error at step 3"], damped, 1e-10);
  const { lambda, R } = await csvOf(page, "Residual polynomial");
  expectClose(
    R,
    lambda.map((each) => (1 - each) ** 3),
  );
});

test("a field has every unknown, also where its picture has fewer cells", async ({ page }) => {
  await openLab(page, {
    problem: { id: "poisson", grid: [300, 3, 2] },
    rhs: { id: "point" },
    stop: { maxIterations: 2 },
    runs: [CG],
    view: { panels: ["solution"], step: 0, solution: { field: "residual" } },
  });
  const field = await csvOf(page, "Solution");
  expect(ascending(field.residual)).toEqual([...Array(1799).fill(0), 1]);
  expect(["x", "y", "z"].map((axis) => field[`node along ${axis}`][1202])).toEqual([3, 2, 2]);
});

test("Ritz values and iterates are there for every step, whatever the slider says", async ({ page }) => {
  await openLab(page, {
    problem: { id: "diagonal", eigenvalues: [1, 3] },
    rhs: { id: "ones" },
    runs: [CG],
    view: { panels: ["ritz", "path", "convergence"], step: 0, convergence: { y: "energy-error" } },
  });
  const ritz = await csvOf(page, "Ritz values");
  expect(ritz.step).toEqual([1, 2, 2]);
  expectClose([ritz.real[0], ...ascending(ritz.real.slice(1))], [2, 1, 3]);
  const { x1, x2 } = await csvOf(page, "Path");
  expectClose([...x1, ...x2], [0, 1 / 2, 1, 0, 1 / 2, 1 / 3]);
  const bound = Object.entries(await csvOf(page, "Convergence")).find(([name]) => name.startsWith("bound "))[1];
  expectClose(
    bound,
    [0, 1, 2].map((k) => 2 * (2 - Math.sqrt(3)) ** k),
  );
});

test("a sweep over two numbers has both, and tells an invalid point from a run that failed", async ({ page }) => {
  const x = { path: "runs.0.preconditioner.degree", from: 500, to: 501 };
  const y = { path: "stop.maxIterations", from: 0, to: 1 };
  await openLab(page, {
    problem: { id: "diagonal", eigenvalues: [1, 2, 3] },
    runs: [{ ...GMRES, preconditioner: { id: "chebyshev", interval: [1, 3] } }],
    view: { panels: ["sweep"], sweep: { x, y } },
  });
  expect(await csvOf(page, "Sweep")).toMatchObject({
    [x.path]: [500, 500, 501, 501],
    [y.path]: [0, 1, 0, 1],
    status: ["limit", "converged", "invalid", "invalid"],
    iterations: [0, 1, undefined, undefined],
    message: [undefined, undefined, expect.stringContaining("at most 500"), expect.anything()],
  });
});

test("a restoration has its grey levels, and a filter its values", async ({ page }) => {
  await openLab(page, {
    problem: { id: "blur" },
    runs: [{ solver: { id: "richardson", omega: 1 } }],
    stop: { tolerance: 0, maxIterations: 2 },
    view: { panels: ["restorations", "filter"], step: 1 },
  });
  // One such step from zero gives the data, and restores the share λ of each eigenvector.
  const pictures = await csvOf(page, "Restorations");
  expectClose(pictures["run 1"], pictures["data b"]);
  expect(["pixel x", "pixel y"].map((name) => pictures[name][1])).toEqual([1.5, 0.5]);
  expect(pictures.truth).not.toEqual(pictures["data b"]);
  const { lambda, filter } = await csvOf(page, "Filter");
  expectClose(filter, lambda);
});
