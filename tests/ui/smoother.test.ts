// The smoother's view, against closed forms.
import { expect, test } from "vitest";
import { multigrid, onJacobi, onLines, poisson, SOR } from "../papers/multigrid.ts";
import { panelOf, seriesOf } from "./support.ts";

const shown = (problem, fields, polynomial) =>
  panelOf("polynomial", {
    problem,
    runs: [{ solver: { id: "gmres" }, preconditioner: multigrid(fields) }],
    view: { polynomial },
  });
const muOf = (content) => seriesOf(content, "μ");
const handlesOf = ({ figure }) => figure.frames[0].handles;

// The grid's own modes come within O(h²) of the limit.
test.each([
  [[255], onJacobi(0, [0.5, 1]), 1 / 3],
  [[255, 255], { id: "jacobi" }, 1],
  [[255, 255], onJacobi(0), 3 / 5],
  [[255, 255], undefined, 9 / 41],
  [[255, 255], onJacobi(2), 27 / 365],
  [[255, 255], onJacobi(1, [0, 1], "least-squares"), 1 / 4],
])("the smoothing factor on %j with %j", (grid, smoother, mu) => {
  const { x, y } = muOf(shown(poisson(...grid), { smoother }));
  expect(y[0]).toBeCloseTo(mu, 3);
  expect(x).toEqual([expect.closeTo(1 / grid.length, 3), expect.closeTo(2, 3)]);
});

test("the caption has μ and the rate", () => {
  expect(shown(poisson(31, 31), { smoother: onJacobi(2) }).caption).toBe(
    "Smoothing factor μ = 0.074. The cycle's true rate is 0.059.",
  );
});

test("Gauss–Seidel has μ = ½ far from the walls, and a coarse level that ends unevenly has one too", () => {
  expect(shown(poisson(40, 40), { smoother: SOR }).caption).toMatch(/^Far from the walls, .* μ = 0\.5\. Ritz values/);
  expect(shown(poisson(40, 40), {}, { level: 2 }).caption).toMatch(/^Far from the walls/);
});

test("under anisotropy rough modes reach down to 1/(1 + ratio), and on lines they stay above ½", () => {
  const problem = { id: "anisotropic", grid: [127, 127], ratio: 9 };
  expect(muOf(shown(problem, {})).x[0]).toBeCloseTo(1 / 10, 3);
  expect(muOf(shown(problem, { smoother: onLines("x") })).x[0]).toBeGreaterThan(0.5);
});

test("the second level of Poisson's equation has the symbol of its nine points", () => {
  // (3 − cos θ − cos φ − cos θ cos φ)/3 on rough modes lies between 2/3 and 4/3.
  const { x } = muOf(shown(poisson(255, 255), {}, { level: 2 }));
  expect(x).toEqual([expect.closeTo(2 / 3, 3), expect.closeTo(4 / 3, 3)]);
});

test("an assembled matrix has no marked modes, and nothing is claimed of their shape", () => {
  const even = { id: "variable-diffusion", grid: [12, 12], contrast: 1 };
  expect(shown(even, { coarsening: "geometric" }).caption).toMatch(/^Rough modes are not marked on this level\./);
});

test("an algebraic level has handles, and no rough modes", () => {
  const content = shown(poisson(12, 12), { coarsening: "classical" });
  expect(content.caption).toMatch(/^Without coarse grids, no mode is marked rough/);
  expect(handlesOf(content).map(({ x }) => x)).toEqual([0.5, 2]);
});

test("shares of a negative spectrum lie on its side, with a nearer to zero", () => {
  const preconditioner = { id: "chebyshev", interval: { shares: [0.25, 1] } };
  const runs = [{ solver: { id: "cg" }, preconditioner }];
  const content = panelOf("polynomial", { problem: { id: "diagonal", eigenvalues: [-8, -3, -1] }, runs });
  expect(handlesOf(content).map(({ id, x }) => [id, x])).toEqual([
    ["b", -8],
    ["a", -2],
  ]);
});

test.each([
  [{ levels: 1 }, "only one level"],
  [{ smoother: { id: "inner-solver" } }, "holds a solver"],
  [{ coarsening: "classical", smoother: { id: "bpx" } }, "refused"],
])("%j says why there is no picture", (fields, words) => {
  expect(shown(poisson(12, 12), fields).message).toContain(words);
});

test.each([
  [[0.25, 1], "μ"],
  [[0, 1], "μ"],
  [[0.25, 0.7], "−μ"],
])("with the shares %j, a line that is in the plot is named %s", (shares, name) => {
  const { labels } = shown(poisson(15, 15), { smoother: onJacobi(2, shares) }).figure.frames[0];
  expect(labels.map(({ text }) => text)).toContain(name);
});
