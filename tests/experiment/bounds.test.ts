// Every bound that claims a run must lie above its curve, in each measure that it claims.
import { expect, test } from "vitest";
import { CATALOGUE } from "../../src/experiment/catalogue.ts";
import { enclosingInterval, measuresFor, promiseOf } from "../../src/experiment/diagnosis/bounds.ts";
import { lookUp } from "../../src/experiment/run-spec.ts";
import { seenBy } from "../../src/experiment/running/edges.ts";
import { readExperiment, readRun } from "../../src/experiment/schema/read.ts";
import { unlessRefused } from "../../src/numerics/errors.ts";
import { finish } from "../../src/numerics/task.ts";
import { testHandlers } from "../support/handlers.ts";
import { lotOf } from "../support/draw.ts";
import { bringsItsOwn, everySolver, nameOf, variantsOf } from "../support/methods.ts";

const handlers = testHandlers();
const job = (kind, input) => finish(unlessRefused(handlers[kind](input, () => {})));

/** The forecasts and conjectures say what they are, and an estimate of the steps draws no curve. */
const THEOREMS = CATALOGUE.bounds.all.filter(
  ({ name, summary }) => !/not a bound/i.test(summary) && !/estimate/i.test(name),
);
/** Under this, rounding decides. */
const FLOOR = 1e-7;

/** S T S, for a tridiagonal T near the identity. Jacobi undoes S, and its norm is far from the Euclidean one. */
const scaled = (scales) => scales.map((s, i) => scales.map((t, j) => s * t * ([1, -0.1][Math.abs(i - j)] ?? 0)));

const PROBLEMS = [
  { id: "poisson", grid: [5, 4] },
  { id: "matrix", rows: scaled([1, 6, 0.7, 3, 8, 1.5, 0.5, 4]) },
  { id: "diagonal", eigenvalues: [-1, -1.2, -1.5, -2, -2.2, -3, -9] },
  { id: "diagonal", eigenvalues: [-1.5, -1, 1, 1.1, 1.2, 1.4, 1.6, 1.8, 2] },
  { id: "diagonal", eigenvalues: [[1, 0.2], [1, -0.2], [1.2, 0.1], [0.8, -0.3], [0.9, 0.1], 1.1, 0.7] },
  { id: "convection-diffusion", grid: [4, 4], velocity: [6, 3], reaction: 100 },
];

const JACOBI = { id: "jacobi" };
const INNER = {
  id: "inner-solver",
  solver: { id: "richardson", omega: 0.02 },
  until: "steps",
  steps: 2,
  preconditioner: JACOBI,
};
const PRECONDITIONERS = [
  undefined,
  JACOBI,
  { id: "ssor" },
  { id: "ilu" },
  { id: "sor" },
  { id: "chebyshev", degree: 2 },
  { id: "neumann", degree: 2, base: JACOBI },
  { id: "roots", roots: [1.1, 3] },
  { id: "rational", degree: 1, shift: 0.5 },
  { id: "rational", degree: 2, shift: 2, ratio: 0.5 },
  { id: "noise", size: 0.2 },
  INNER,
];

function known(source, spec) {
  const design = job("design", { source, run: spec });
  const spectrum = design && job("spectrum", { source, base: lookUp(spec).base });
  const { polynomial } = design ?? {};
  const image = polynomial && spectrum ? job("image", { polynomial, points: spectrum.values }) : spectrum?.values;
  return { ...lookUp(spec), design, spectrum, image };
}

/** What a bound `asks` for. */
const ASKED = {
  edges: (source, run) => ({ edges: job("edges", { source, ...seenBy(run) }) }),
  ritz(_, __, { recording }) {
    const values = recording && job("ritz", { recording })[3];
    return { ritz: values && { step: 3, values } };
  },
  interval(_, run) {
    const [breaks, { polynomial }] = [enclosingInterval(run), run.design];
    const curve = breaks && job("curve", { subject: { polynomial }, breaks, degree: 32 });
    return { onInterval: curve && { re: curve.values.re.map((p, i) => p * curve.points[i]) } };
  },
};

/** For each bound and measure that is drawn: the most by which the curve exceeds it, as a factor. */
function excesses(experiment) {
  const { stop, runs: specs, ...setting } = readExperiment({ version: 1, ...experiment });
  const source = { ...setting, files: {} };
  const runs = specs.map((spec) => known(source, spec));
  const [run, { sign }] = [runs[0], job("problem", { source }).facts];
  const solves = {};
  return THEOREMS.flatMap((bound) =>
    measuresFor(bound, run).flatMap((measure) => {
      const solved = (solves[measure] ??= job("solve", { source, stop, run: run.spec, curves: [measure] }));
      const curve = solved.history.curves[measure];
      const given = { measure, curve, sign, runs, tolerance: stop.tolerance };
      const promised = curve && promiseOf(bound, run, { ...given, ...ASKED[bound.asks]?.(source, run, solved) });
      if (typeof promised?.bound !== "function") return [];
      const factors = curve.map((value, step) => (value > FLOOR * curve[0] && value / promised.bound(step)) || 0);
      return { id: bound.id, measure, factor: Math.max(...factors) };
    }),
  );
}

/** A run, beside one with roots placed by hand on the same base. */
function experimentOf(problem, solver, preconditioner) {
  const byHand = { id: "roots", roots: [0.9, 1.1], base: lookUp(readRun({ solver, preconditioner })).base };
  return {
    problem,
    rhs: { id: "random", seed: 1 + (lotOf(solver, problem, preconditioner) % 1000) },
    stop: { maxIterations: 25 },
    runs: [
      { solver, preconditioner },
      { solver: { id: "gmres" }, preconditioner: byHand },
    ],
  };
}

const GRADIENT_RUNS = ["gradient", "fast-gradient"].flatMap((id) =>
  variantsOf(CATALOGUE.solvers.of({ id })).flatMap((solver) =>
    [undefined, { id: "chebyshev", degree: 2 }].map((preconditioner) => ({
      problem: { id: "quadratic" },
      stop: { maxIterations: 60 },
      runs: [{ solver, preconditioner }],
    })),
  ),
);

test("each bound is drawn for some runs, and never falls below their curves", () => {
  const experiments = [...everySolver, { id: "richardson", omega: 1 }].flatMap((solver) =>
    PROBLEMS.flatMap((problem) =>
      (bringsItsOwn(solver) ? [undefined] : PRECONDITIONERS).map((each) => experimentOf(problem, solver, each)),
    ),
  );
  const found = [...experiments, ...GRADIENT_RUNS].flatMap((experiment) =>
    excesses(experiment).map((excess) => ({ ...excess, experiment })),
  );
  const faults = found.filter(({ factor }) => factor > 1 + 1e-6);
  expect(faults.map(nameOf)).toEqual([]);
  const undrawn = THEOREMS.filter((bound) => !found.some(({ id }) => id === bound.id));
  expect(undrawn.map(({ id }) => id)).toEqual([]);
}, 120_000);

const drawnFor = (...setting) => excesses(experimentOf(...setting)).map(({ id, measure }) => `${id} ${measure}`);

test("the eigenvalues of M⁻¹A bound ‖r‖ only if M commutes with A", () => {
  const [poisson, uneven] = PROBLEMS;
  expect(drawnFor(poisson, { id: "gmres" }, JACOBI)).toContain("kappa residual");
  expect(drawnFor(uneven, { id: "gmres" }, JACOBI)).not.toContain("kappa residual");
  expect(drawnFor(uneven, { id: "gmres", side: "weighted" }, JACOBI)).toContain("kappa weighted-residual");
});

test("a run with an inner solver gets no bound from the spectrum that stands in for its own", () => {
  expect(drawnFor(PROBLEMS[0], { id: "cg" }, JACOBI)).toContain("kappa energy-error");
  expect(drawnFor(PROBLEMS[0], { id: "cg" }, INNER)).toEqual([]);
});
