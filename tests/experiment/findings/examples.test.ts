// Each finding, on an experiment for which it is the most specific one.
import { describe, expect, test } from "vitest";
import { FINDINGS } from "../../../src/experiment/diagnosis/explanations/explain.ts";
import { CAUSES } from "../../../src/experiment/diagnosis/failures/ending.ts";
import { diagonal, evenly, range, typed } from "../../support/numerics.ts";
import { CHECKS, expectTruth, told } from "./support.ts";

const spec = (method) => (typeof method === "string" ? { id: method } : method);
const one = (problem, solver, preconditioner, more) => ({
  problem,
  runs: [{ solver: spec(solver), preconditioner: spec(preconditioner) }],
  ...more,
});
const stop = (fields) => ({ stop: fields });
const matrix = (rows) => ({ id: "matrix", rows });
const chebyshev = (degree, interval) => ({ id: "chebyshev", degree, interval });
const poisson = { id: "poisson", grid: [9, 7] };
const helmholtz = { id: "helmholtz", grid: [9, 7], wavenumber: 9 };
const flow = (x, y, grid = [9, 9]) => ({ id: "convection-diffusion", grid, velocity: [x, y] });
const shift = (n) => matrix(range(n, (i) => range(n, (j) => Number(i === (j + 1) % n))));
const strakos = diagonal(range(48, (i) => 0.1 + (i / 47) * 999.9 * 0.9 ** (47 - i)));
const blur = { id: "blur", size: 16 };
const quadratic = { id: "quadratic", size: 20 };
/** Ill-conditioned, and not singular: two of its rows are all but equal. */
const twinRows = matrix(
  range(20, (i) => range(20, (j) => (i < 2 && j < 2 ? 1 + 1e-9 * i * j : i === j ? 2 + (i % 3) : 0))),
);

const EXAMPLES = {
  "solution-too-large": one(diagonal([1e-200, 2e-200]), "cg", undefined, { rhs: typed([1e200, 1e200]) }),
  "solution-too-small": one(diagonal([1e200, 2e200]), "cg", undefined, { rhs: typed([1e-200, 1e-200]) }),
  "at-rounding": one(poisson, "cg", undefined, stop({ tolerance: 1e-18 })),
  "rounding-of-peak": one(poisson, "cg", undefined, { x0: typed(range(63, (i) => 1e14 * Math.sin(i))) }),
  "matrix-not-symmetric": one(flow(80, 40), "cg"),
  "solver-not-flexible": one(poisson, "gmres", { id: "noise", size: 0.5 }, stop({ maxIterations: 15 })),
  "preconditioner-not-symmetric": one(poisson, "cg", "sor"),
  "preconditioner-not-polynomial": one(
    { id: "weighted-grid", grid: [9, 7] },
    "cg-transformed",
    "jacobi",
    stop({ maxIterations: 9 }),
  ),
  "wild-preconditioner": one(poisson, "gmres", chebyshev(60, [0.1, 1])),
  "matrix-indefinite": one(helmholtz, "cg"),
  "smoother-amplifies": one(poisson, "cg", { id: "multigrid", smoother: chebyshev(1, { shares: [0.25, 0.6] }) }),
  "interval-contains-zero": one(poisson, { id: "chebyshev-iteration", interval: [-8, 8] }),
  "interval-too-short": one(poisson, { id: "chebyshev-iteration", interval: [0.2, 6] }),
  "structurally-singular": one(
    matrix([
      [0, 2, 0],
      [1, 4, 3],
      [0, 5, 0],
    ]),
    "gmres",
  ),
  singular: one(
    matrix([
      [1, 2],
      [2, 4],
    ]),
    "gmres",
  ),
  "interval-reaches-zero": one(poisson, { id: "chebyshev-iteration", interval: [0, 8] }),
  "interval-too-long": one(
    poisson,
    { id: "chebyshev-iteration", interval: [0.2, 800] },
    undefined,
    stop({ maxIterations: 50 }),
  ),
  "diagonal-has-both-signs": one(
    matrix([
      [1, 3],
      [3, -1],
    ]),
    "minres",
    "jacobi",
  ),
  "preconditioner-singular": one(diagonal([1, 1.5, 3]), "gmres", { id: "roots", roots: [1, 2] }),
  "least-squares-floor": one(twinRows, { id: "richardson", omega: 0.3 }),
  "badly-scaled": one(diagonal(range(40, (i) => 1.4 ** i)), "cg", undefined, stop({ maxIterations: 30 })),
  "unstable-solver": one({ id: "heat", points: 5 }, "bdf2"),
  "radius-not-below-one": one(poisson, { id: "richardson", omega: 1 }),
  "radius-sets-the-pace": one(
    { id: "poisson", grid: [63] },
    "jacobi-iteration",
    undefined,
    stop({ maxIterations: 100 }),
  ),
  "polynomial-exceeds-one": one(poisson, { id: "ellipse-iteration", ellipse: { centre: 2, semiAxes: [1, 0.5] } }),
  wandering: one({ id: "bratu", points: 15, height: 1.4 }, "fixed-point"),
  relapsed: one(
    diagonal([...evenly(1, 2, 9), 3.2]),
    { id: "ellipse-iteration", ellipse: { centre: 1.5, semiAxes: [0.5, 0] } },
    undefined,
    { rhs: typed([...range(9, () => 1), 1e-6]), ...stop({ maxIterations: 50 }) },
  ),
  growing: one(
    flow(60, 60),
    { id: "ellipse-iteration", ellipse: { centre: 4, semiAxes: [1, 0] } },
    undefined,
    stop({ maxIterations: 20 }),
  ),
  "residuals-have-parted": one(
    diagonal([1e-3, 1.1e-3, 1e4]),
    { id: "gmres", orthogonalisation: "modified" },
    undefined,
    { rhs: { id: "ones" }, ...stop({ tolerance: 1e-14 }) },
  ),
  "past-the-last-step": one(diagonal(range(40, (i) => 1.8 ** i)), "cg", undefined, stop({ maxIterations: 60 })),
  "sees-another-norm": one(
    flow(30, 30),
    { id: "bicgstab", side: "left" },
    { id: "sor", omega: 1.99 },
    stop({ tolerance: 1e-14 }),
  ),
  stalled: one(helmholtz, { id: "gmres", restart: 2 }, undefined, stop({ maxIterations: 14 })),
  extrapolated: one(poisson, "cg", undefined, stop({ maxIterations: 12 })),

  "harmful-sweeps": one(poisson, { id: "cg", sweeps: 3 }),
  "done-in-sweeps": one({ id: "poisson", grid: [9] }, { id: "cg", sweeps: 3 }, "ic"),
  flexible: one(poisson, "fgmres", "inner-solver"),
  inflexible: one(poisson, "cg", { id: "noise", size: 0.01 }),
  "fixed-inner-solver": one(poisson, "cg", {
    id: "inner-solver",
    solver: { id: "chebyshev-iteration" },
    until: "steps",
  }),
  "wrong-signs": one(helmholtz, { id: "cg", continueIndefinite: true }),
  "needs-not-met": one(flow(0.1, 0), "cg"),
  "zero-in-interval": one(poisson, "gmres", chebyshev(4, [-1, 8])),
  "one-step": one(shift(5), "cgnr"),
  "deflated-radius": one(poisson, "rpm"),
  "spectral-radius": one(poisson, "jacobi-iteration"),
  "radius-above-one": one({ id: "poisson", grid: [15, 14] }, { id: "richardson", omega: 1 }, "schwarz"),
  "final-rate": one({ id: "variable-diffusion", grid: [21, 21] }, "sor-iteration"),
  levels: one(poisson, "cg", "multigrid"),
  "fixed-polynomial": one(poisson, "chebyshev-iteration"),
  "normal-equations": one(poisson, "cgne"),
  "eigenvalues-mislead": one(flow(18, 18), "gmres", chebyshev(4, [2, 6])),
  gain: one(flow(2, 1), "gmres", "gmres-polynomial"),
  "still-indefinite": one(helmholtz, "minres", "two-intervals"),
  "beyond-the-interval": one(poisson, "cg", chebyshev(4, [0.2, 7])),
  stragglers: one(poisson, "cg", chebyshev(4, [0.9, 8])),
  overshoot: one(poisson, "gmres", { id: "roots", roots: [3.5] }),
  clustered: one(poisson, "cg", chebyshev(8, "exact")),
  "far-from-one": one(poisson, "cg", { id: "least-squares", degree: 1 }),
  "wrong-sign": one(poisson, "cg", chebyshev(3, [0.2, 6])),
  "delayed-by-rounding": one(strakos, "cg", undefined, stop({ tolerance: 1e-8 })),
  "a-root-for-each": one(diagonal([2, 2, 5, 5, 9]), "cg"),
  "space-stops-growing": one({ id: "stokes", cells: 4 }, "gmres", { id: "block", form: "triangular" }),
  "short-memory": one(poisson, { id: "gmres", restart: 5 }),
  indefinite: one(diagonal([...evenly(-3, -1, 40), ...evenly(1, 4, 40)]), "minres"),
  complex: one(diagonal(range(40, (i) => [3 + Math.cos(i), Math.sin(i)])), "gmres"),
  "chebyshev-bound": one(poisson, "cg"),
  kappa: one(poisson, "two-sided-lanczos"),
  "eigenvectors-decide": one(flow(18, 18), "gmres"),
  "like-a-normal-matrix": one(flow(2, 1), "gmres"),
  "near-the-identity": one(flow(18, 18), "bicgstab", "ilu"),
  rises: one(flow(80, 40), "bicg"),
  plateau: one(flow(50, 0, [40, 12]), "fom", undefined, { rhs: { id: "solution-ones" } }),
  pace: one(flow(2, 1), "fom"),
  "best-fit": one({ id: "levelling", stations: 6 }, "cgls"),
  "at-rest": one({ id: "heat", points: 5 }, "bdf2", "ssor"),
  settled: one({ id: "airfoil", rings: 2 }, "pseudo-time", "block-sgs"),
  explicit: one({ id: "heat", points: 5 }, "runge-kutta"),
  "filter-with-a-note": one(blur, { id: "polynomial-filter", top: 0.9 }, undefined, stop({ maxIterations: 10 })),
  damped: one(blur, "tikhonov"),
  undamped: one(blur, "cg", undefined, stop({ maxIterations: 10 })),
  restoration: one(blur, "cg", "jacobi", stop({ maxIterations: 10 })),
  "changing-metric": one(quadratic, "gradient", "krylov"),
  "descent-kappa": one(quadratic, "fast-gradient", "symmetric"),
  "descent-work": one(quadratic, "gradient", "sor"),
  "at-fixed-point": one({ id: "bratu", points: 7 }, "fixed-point"),
};

test("every finding has an example and a check", () => {
  const ids = [...CAUSES, ...FINDINGS].map(({ id }) => id).sort();
  expect(Object.keys(EXAMPLES).sort()).toEqual(ids);
  expect(Object.keys(CHECKS).sort()).toEqual(ids);
});

test.each(Object.entries(EXAMPLES))("%s", (id, experiment) => {
  const said = told(experiment);
  expect(
    said.findings.map((finding) => finding.id),
    said.words,
  ).toContain(id);
  expectTruth(said);
});

describe("of Poisson's problem on 40 × 30 points", () => {
  const wordsFor = (solver, more) => told(one({ id: "poisson", grid: [40, 30] }, solver, undefined, more)).words;

  test("the Chebyshev bound is promised to CG, and not across restarts", () => {
    // ½√495 · ln(2·10⁶) = 161.4.
    expect(wordsFor("cg")).toMatch("allows 162 steps");
    for (const solver of [{ id: "gmres", restart: 5 }, "minimum-residual"]) {
      const words = wordsFor(solver, stop({ maxIterations: 3000 }));
      expect(words).toMatch("the Chebyshev bound does not cover");
      expect(words).not.toMatch("allows");
    }
  });

  test("two-sided Lanczos is not said to be fixed in advance", () => {
    expect(wordsFor("two-sided-lanczos")).not.toMatch("fixed");
  });
});

test("eigenvalues are not called a good guide where GMRES stands still until its last step", () => {
  const companion = one({ id: "companion", size: 10 }, "gmres", undefined, { rhs: { id: "first-unit" } });
  expect(told(companion).words).not.toMatch("good guide");
});

describe("on the textbook matrices", () => {
  const wordsFor = (name, solver = "gmres") =>
    told(one({ id: "gallery", name }, solver, undefined, { rhs: { id: "supplied" }, ...stop({ tolerance: 1e-10 }) }))
      .words;

  test("the identity, which is the normal twin of Jordan blocks, is not said to take two steps", () => {
    expect(wordsFor("nrt-b1")).not.toMatch("against 2");
  });

  test("no factor is quoted from a step that leaves only rounding", () => {
    expect(wordsFor("nrt-r")).toMatch("to the level of rounding");
    expect(wordsFor("nrt-b1", "cgs")).not.toMatch("on average");
  });
});

test.each([
  ["space-stops-growing", "Every eigenvalue of M⁻¹A is 1 to five digits"],
  // Four boxes share a corner.
  ["radius-above-one", "spectral radius is 3."],
  ["one-step", "AᴴA acts on"],
  ["normal-equations", "CG on AAᴴ"],
  ["delayed-by-rounding", "would end within 48 steps"],
  // cos(π/64).
  ["radius-sets-the-pace", "is 0.9988"],
  ["radius-sets-the-pace", "9,366 more steps"],
  ["residuals-have-parted", "rounding errors have parted it from b − Ax"],
])("%s says “%s”", (id, words) => {
  expect(told(EXAMPLES[id]).words).toMatch(words);
});
