// What the panels may say, and where they must decline.
import { describe, expect, test } from "vitest";
import { describeCondition, describeMatrix, describeSpan } from "../../src/experiment/diagnosis/matrix.ts";
import { extent } from "../../src/numerics/linalg/values.ts";
import { COUNTEREXAMPLES } from "../../src/numerics/problems/examples/counterexamples.ts";
import { columnOf, panelOf, stateOf, TestLab } from "./support.ts";

const diagonal = (...eigenvalues) => ({ id: "diagonal", eigenvalues });
const matrix = (...rows) => ({ id: "matrix", rows });
const solvedBy = (id, problem, view) => ({ problem, runs: [{ solver: { id } }], view });
const penalised = matrix([1e30, -1, 0], [-1, 2, -1], [0, -1, 2]);
const triangle = matrix([1, 5], [0, 4]);

test.each([
  ["symmetric positive definite", diagonal(1, 2)],
  ["symmetric negative definite", diagonal(-1, -2)],
  ["symmetric positive semidefinite", matrix([1, -1], [-1, 1])],
  ["symmetric indefinite", matrix([1, 2], [2, 1])],
  ["symmetric positive semidefinite", diagonal(0, 1)],
  ["symmetric negative semidefinite", diagonal(0, -1)],
  ["symmetric positive definite", penalised],
  ["symmetric, badly scaled", matrix([1e30, 0, 0], [0, 1, 2], [0, 2, 5])],
  ["symmetric, positive semidefinite up to rounding", matrix([1, 2], [2, 4])],
  ["nonsymmetric, normal", matrix([2, -1], [1, 2])],
  ["nonsymmetric, not normal", triangle],
  ["least squares", matrix([1], [2])],
])("a matrix is called %s", (words, problem) => {
  const { scene } = new TestLab().settle(stateOf(solvedBy("gmres", problem)));
  expect(describeMatrix(scene.problem, scene.spectrum)).toBe(words);
});

test("κ is infinite only where an eigenvalue is known to be zero", () => {
  const descriptionOf = (problem) => panelOf("spectrum", solvedBy("gmres", problem)).figure.description;
  expect(descriptionOf(diagonal(0, 1))).toContain("κ = ∞");
  for (const problem of [penalised, diagonal(1e-20, 1)]) expect(descriptionOf(problem)).toContain("κ > 1e14");
});

test("the ratio of the eigenvalues is called κ only for a normal matrix", () => {
  expect(panelOf("spectrum", solvedBy("gmres", diagonal(1, 4))).figure.description).toContain("κ = 4.");
  expect(panelOf("spectrum", solvedBy("gmres", triangle)).figure.description).toContain("|λ| ratio = 4.");
});

test("an indefinite matrix has no energy norm", () => {
  const view = { convergence: { y: "energy-error" } };
  expect(panelOf("convergence", solvedBy("minres", diagonal(1, 2), view)).figure).toBeDefined();
  expect(panelOf("convergence", solvedBy("minres", diagonal(-1, 2), view)).message).toContain(
    "only for a matrix whose symmetric part is definite",
  );
});

test("a polynomial in AᴴA is drawn over λ only for a normal matrix", () => {
  expect(panelOf("polynomial", solvedBy("cgnr", diagonal(1, 4))).figure).toBeDefined();
  expect(panelOf("polynomial", solvedBy("cgnr", triangle)).message).toContain("AᴴA");
});

test("an iteration with ρ = 0.1 gains a digit a step, and one with ρ = 2 diverges", () => {
  const captionOf = (problem) =>
    panelOf("iteration-matrix", { problem, runs: [{ solver: { id: "richardson", omega: 1 } }] }).caption;
  expect(captionOf(diagonal(0.9, 1))).toMatch(/ρ = 0\.1\..*about 1 step\./);
  expect(captionOf(diagonal(1, 3))).toMatch(/ρ = 2\..*diverges/);
});

test("a start that solves the system has no components", () => {
  const experiment = { ...solvedBy("cg", diagonal(1, 2)), rhs: { id: "zero" } };
  expect(panelOf("eigenvectors", experiment).message).toContain("The start solves the system");
});

test("a picture is called meaningless only if the experiment's b really takes the place of the problem's", () => {
  const captionOf = (problem, solver) => panelOf("solution", { problem, runs: [{ solver }] }).caption;
  expect(captionOf({ id: "blur" }, { id: "tikhonov" })).not.toContain("not the problem's own");
  expect(captionOf({ id: "eddy-current" }, { id: "gmres" })).toContain("not the problem's own");
});

const poisson = (...grid) => ({ id: "poisson", grid });
/** Too large for all eigenvalues, and without a formula for them. */
const uneven = { id: "variable-diffusion", grid: [40, 40] };

test.each([
  ["Jacobi's M = 2I", poisson(63), { solver: { id: "jacobi-iteration" } }, "commutes with A"],
  ["lines of a rectangle", poisson(8, 5), { solver: { id: "cg" }, preconditioner: { id: "line-jacobi" } }, "commutes"],
  ["Gauss–Seidel", poisson(63), { solver: { id: "gauss-seidel" } }, "mixes the eigenvectors"],
  ["an uneven diagonal", matrix([1, 1], [1, 5]), { solver: { id: "jacobi-iteration" } }, "mixes the eigenvectors"],
])("only an M that does not commute with A mixes eigenvectors: %s", (_, problem, run, words) => {
  expect(panelOf("eigenvectors", { problem, runs: [run] }).caption).toContain(words);
});

test("the error by eigenvector of a blurred picture is against the sharp one", async () => {
  const lab = new TestLab();
  const view = { panels: ["eigenvectors"], step: 40 };
  const problem = { id: "blur", size: 12, noise: 0.3 };
  const stop = { tolerance: 0, maxIterations: 40 };
  const { scene, contents } = lab.settle(
    stateOf({ problem, stop, runs: [{ solver: { id: "tikhonov", rho: 0 } }], view }),
  );
  const table = await contents.eigenvectors.table(lab.fetch);
  const [before, after] = table[0].slice(-2).map((name) => Math.hypot(...columnOf(table, name)));
  // The eigenvectors are orthonormal, and the start is zero.
  expect(after / before).toBeCloseTo(scene.selected.solved.error, 10);
  expect(contents.eigenvectors.caption).toContain("sharp picture");
});

test("a heat map's scale goes as low as its errors", () => {
  const sweep = { x: { path: "runs.0.solver.edge" }, y: { path: "problem.noise", from: 0.001, to: 0.05 } };
  const view = { sweep, panels: ["sweep"] };
  const experiment = { ...solvedBy("polynomial-filter", { id: "blur", size: 8 }, view), stop: { maxIterations: 3 } };
  const { raster, shade } = panelOf("sweep", experiment).figure.frames[0].marks.find(({ kind }) => kind === "picture");
  const [least, greatest] = extent(raster.cells);
  expect(least).toBeLessThan(0.4);
  expect([least, Math.sqrt(least * greatest), greatest].map((value) => shade(value).toFixed(6))).toEqual([
    "0.000000",
    "0.500000",
    "1.000000",
  ]);
});

test("no error is given along an eigenvector whose eigenvalue is zero", () => {
  expect(panelOf("eigenvectors", solvedBy("minres", matrix([1, -1], [-1, 1]))).caption).toContain("left out");
});

describe("the iteration matrix", () => {
  const captionOf = (id, problem) => panelOf("iteration-matrix", solvedBy(id, problem)).caption;

  test("Gauss–Seidel on Poisson has the square of Jacobi's radius, at any size", () => {
    const rho = ((Math.cos(Math.PI / 41) + Math.cos(Math.PI / 31)) / 2) ** 2;
    expect(captionOf("gauss-seidel", poisson(40, 30))).toContain(`ρ = ${Number(rho.toFixed(4))}.`);
  });

  test("Ritz values are called so, and give no radius and no pace", () => {
    const { caption, figure } = panelOf("iteration-matrix", solvedBy("gauss-seidel", uneven));
    expect(caption).toBe("Crosses: Ritz values, not eigenvalues. They do not tell the spectral radius ρ.");
    expect(figure.frames[0].marks.filter(({ dash }) => dash?.length)).toEqual([]);
    expect(captionOf("jacobi-iteration", uneven)).toMatch(/show only that ρ ≥ 0\.9\d+\.$/);
  });

  test.each(["cg", "gmres", "chebyshev-iteration"])("its radius does not decide for %s", (id) => {
    expect(captionOf(id, poisson(9))).toMatch(/is not this iteration, so ρ does not set its speed\.$/);
    expect(captionOf(id, poisson(9))).not.toMatch(/diverges|digit/);
  });

  test("a radius of 1 neither converges nor diverges, and one just below is not printed as 1", () => {
    expect(captionOf("jacobi-iteration", matrix([1, -1], [-1, 1]))).toContain("does not shrink");
    expect(captionOf("jacobi-iteration", matrix([1, 0.999996], [0.999996, 1]))).toContain("ρ = 0.999996.");
  });
});

describe("where there are only Ritz values", () => {
  const run = { solver: { id: "cg" }, preconditioner: { id: "chebyshev" } };

  test.each([
    ["spectrum", {}],
    ["spectrum", { spectrum: { as: "plane" } }],
    ["polynomial", {}],
    ["polynomial", { polynomial: { over: "plane" } }],
    ["iteration-matrix", {}],
  ])("the %s panel says so, with %j", (id, view) => {
    const { caption, figure } = panelOf(id, { problem: uneven, runs: [run], view });
    expect(`${figure.frames[0].x.options.title} ${caption}`).toContain("Ritz values");
    expect(figure.description).not.toMatch(/[Tt]he eigenvalues/);
  });

  test("a run's Ritz values are not set against others as if those were eigenvalues", () => {
    expect(panelOf("ritz", solvedBy("cg", uneven)).caption).toMatch(/The eigenvalues are not known|computed up to/);
  });

  test("κ and the facts say how little they know", () => {
    const { problem, spectrum } = new TestLab().settle(stateOf(solvedBy("cg", uneven))).scene;
    expect(describeCondition(spectrum, spectrum.values).value).toMatch(/^≥ [\d,]+\tmaybe far more$/);
    expect(describeSpan(problem, spectrum)).toMatch(/^Ritz values from .*; λ may come far closer to 0$/);
  });

  test("those of a narrow spectrum raise no such doubt", () => {
    const runs = [{ solver: { id: "cg" }, preconditioner: { id: "multigrid" } }];
    const { spectrum } = new TestLab().settle(stateOf({ problem: uneven, runs })).scene.selected;
    expect(describeCondition(spectrum, spectrum.values).value).toMatch(/^≥ 1\.\d+\tof Ritz values$/);
  });
});

test("the example of Gram–Schmidt ends as its summary says", () => {
  const { summary, values, rhs, x0, stop, runs } = COUNTEREXAMPLES.find(({ name }) => name.startsWith("Gram"));
  const { scene } = new TestLab().settle(stateOf({ problem: { id: "matrix", ...values }, rhs, x0, stop, runs }));
  const [classical, modified, twice] = scene.runs.map(({ solved }) => Math.log10(solved.trueResidual));
  expect(summary).toMatch(/near 1e-9 if it orthogonalises once, and reaches 1e-14 if it does so twice/);
  expect(Math.max(Math.abs(classical + 9), Math.abs(modified + 9))).toBeLessThan(1);
  expect(twice).toBeLessThan(-14);
});

test("only a grid has a middle node", () => {
  expect(panelOf("solution", solvedBy("cg", diagonal(1, 2, 4))).caption).toMatch(/ Unknown 2: /);
  expect(panelOf("solution", solvedBy("cg", { id: "poisson", grid: [5] })).caption).toMatch(/ Middle node: /);
});

test("a sweep offers the seed of b only where the problem takes a b", () => {
  const offers = (id, problem) => JSON.stringify(panelOf("sweep", solvedBy(id, problem)).menus).includes("Seed of b");
  expect(offers("cg", diagonal(1, 2))).toBe(true);
  expect(offers("fixed-point", { id: "bratu", points: 5 })).toBe(false);
});

test("the spectrum under a preconditioner that changes has a caption of two lines", () => {
  const inner = { id: "inner-solver", solver: { id: "cg" }, preconditioner: { id: "ic" } };
  const runs = [{ solver: { id: "fcg" }, preconditioner: inner }];
  const { caption } = panelOf("spectrum", {
    problem: { id: "poisson", grid: [40, 40] },
    runs,
    view: { stretch: false },
  });
  expect(caption).toMatch(/Ritz values.*changes/);
  expect(caption.length).toBeLessThan(95);
});
