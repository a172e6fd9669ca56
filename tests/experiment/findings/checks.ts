// For each finding: whether what it says is so. A check gets the evidence, and the numbers that the finding quotes.
import { randomArray, stream } from "../../../src/numerics/linalg/random.ts";
import {
  adjoint,
  asymmetry,
  condition,
  difference,
  evened,
  frobenius,
  identity,
  isPositiveDefinite,
  product,
  scaled,
  spectralRadius,
} from "../../support/dense.ts";
import { applyPlan } from "../../support/honesty.ts";
import { withPreconditioner } from "../../support/numerics.ts";
import { apply, denseOf, distance, dot, minus, modulus, norm, pairsOf, subtract } from "../../support/oracle.ts";

const near = (one, other, share = 1e-6) => one === other || Math.abs(one - other) <= share * Math.abs(other);
const count = (list, test) => list.filter(test).length;
const least = (list) => list.reduce((a, b) => Math.min(a, b), Infinity);
const most = (list) => list.reduce((a, b) => Math.max(a, b), -Infinity);
const sizeOfR = ({ image }) => modulus(minus([1, 0], image));
const realImages = (e) => e.points.map(({ image }) => image[0]);
const ratioOf = (values) => most(values.map(Math.abs)) / least(values.map(Math.abs));
const moduli = (v) => v.map((z) => [modulus(z), 0]);
const intervalsOf = ({ outcome }) =>
  Object.values(outcome.design.regions).flatMap(({ interval }) => (interval ? [interval] : []));
const isParallel = (u, v) => modulus(dot(scaled(1 / norm(u), [u])[0], scaled(1 / norm(v), [v])[0])) > 1 - 1e-8;
const isMentioned = ({ words }, number) => words.includes(number.toLocaleString("en-US"));
const hasGrown = ({ outcome, residuals }) => outcome.status === "diverged" || residuals.at(-1) > least(residuals);

/** Of M⁻¹A, for each preconditioner that an interval can be meant for. */
const radiiUnder = (e) => [e.run.base, e.run.preconditioner].map((M) => spectralRadius(product(e.A, e.inverseOf(M))));

/** The radius of I − ωAM⁻¹. Gelfand's formula is slow to show that of a defective matrix. */
function hasRadius(e, radius) {
  const interval = e.outcome.design.regions.solver?.interval;
  const sign = e.run.preconditioner ? 1 : e.system.facts.sign;
  const isFree = e.theory.rule === "stationary" && e.run.solver.preconditioning.takes === "any";
  const omega = !isFree ? sign : e.theory.omega === "from-interval" ? 2 / (interval[0] + interval[1]) : e.theory.omega;
  const found = spectralRadius(difference(identity(e.A.length), scaled(omega, e.AM)));
  return !(Math.abs(found - radius) > (e.run.spectrum?.isNormal ? 1e-4 : 0.05) * Math.max(1, radius));
}

const isChanging = (e) => e.outcome.design.traits.form === "changing";

/** What one application of the preconditioner leaves of a vector. */
function gainOn(e, v) {
  const z = withPreconditioner(e.setting, e.run.preconditioner, (preconditioned) => applyPlan(preconditioned, v));
  return distance(v, apply(e.A, z)) / norm(v);
}

/** The norm that the solver minimises falls by `factor` over each span of steps, until rounding takes over. */
function gainsEvery(e, span, factor, spans = Infinity) {
  const curve = e.curve(e.theory.norm)?.slice(e.spec.solver.sweeps ?? 0) ?? [];
  const starts = curve.map((_, k) => k).filter((k) => k % span === 0 && k / span < spans && k + span < curve.length);
  return starts.every((k) => curve[k + span] <= factor * curve[k] * (1 + 1e-6) + 1e-7);
}

function hasKappa(e, kappa) {
  const images = realImages(e);
  return near(ratioOf(images), kappa) && new Set(images.map(Math.sign)).size === 1;
}

/** GMRES on a diagonal matrix with the same eigenvalues. */
function twinSteps(e, values) {
  const first = e.residuals[0];
  const tolerance =
    e.stop.criterion === e.outcome.history.measure ? e.stop.tolerance / first : e.residuals.at(-1) / first;
  return e.rerun({
    problem: { id: "diagonal", eigenvalues: pairsOf(e.run.image) },
    rhs: values,
    x0: { id: "zero" },
    stop: { tolerance, criterion: "residual", maxIterations: 1000 },
    runs: [{ solver: { id: "gmres" } }],
  }).iterations;
}

/** The Krylov space of AM⁻¹ and r₀ has at most so many dimensions: no more eigenvalues than that count. */
function hasAtMostDistinct(e, wanted) {
  if (wanted === e.outcome.design.unknowns) return true;
  const values = e.points.map(({ value }) => value);
  return count(values, (z, i) => values.slice(0, i).every((y) => modulus(minus(y, z)) > 1e-12 * modulus(z))) <= wanted;
}

const isOptimalOverAll = ({ theory }) => theory.rule === "minimises" && theory.over === Infinity;

export const OF_CAUSES = {
  "solution-too-large": (e) => Math.log10(norm(e.b)) - Math.log10(frobenius(e.A)) > 304,
  "solution-too-small": (e) => Math.log10(norm(e.b)) - Math.log10(frobenius(e.A)) < -304,
  "at-rounding"(e) {
    if (e.outcome.kind !== "system") return e.outcome.trueResidual < 1e-6;
    const terms = (x) => norm(apply(e.A.map(moduli), moduli(x)));
    const level = Number.EPSILON * (1 + terms(e.x) / (norm(e.b) || terms(pairsOf(e.system.x0))));
    return !(e.outcome.trueResidual > 1001 * level);
  },
  "rounding-of-peak": (e) => e.outcome.trueResidual <= 1000 * Number.EPSILON * most(e.residuals),
  "matrix-not-symmetric": (e) => asymmetry(e.A) > 0,
  "solver-not-flexible": (e) => isChanging(e) && !e.theory.isFlexible,
  "preconditioner-not-symmetric": (e) => !e.outcome.design.isHermitian,
  "preconditioner-not-polynomial": (e) => e.run.base !== undefined,
  "wild-preconditioner"(e, { gain }) {
    const found = gainOn(e, pairsOf({ re: randomArray(e.A.length, stream(1)) }));
    return gain >= 1e6 && !(found < 1e3);
  },
  "matrix-indefinite": (e) => !isPositiveDefinite(e.A) && !isPositiveDefinite(scaled(-1, e.A)),
  "smoother-amplifies": (e, { level, growth }) =>
    withPreconditioner(e.setting, e.spec.preconditioner, function* ({ plan }) {
      const { smoother } = plan.levels[level];
      const A = denseOf(smoother.system.problem.matrix);
      const first = pairsOf({ re: randomArray(A.length, stream(1)) });
      let error = first;
      for (let step = 0; step < 20; step++) error = subtract(error, yield* applyPlan(smoother, apply(A, error)));
      return !(growth < 100) && !(norm(error) < 50 * norm(first));
    }),
  "interval-contains-zero": (e) => intervalsOf(e).some(([a, b]) => a < 0 && b > 0),
  "interval-too-short": (e, { interval: [a, b], end }) =>
    (end < a || end > b) && radiiUnder(e).some((radius) => !(radius < Math.abs(end) * (1 - 1e-4))),
  "structurally-singular"(e, { of, members, within }) {
    const A = of === "row" ? e.A : adjoint(e.A);
    const isWithin = (i) => A[i].every((entry, j) => modulus(entry) === 0 || within.includes(j));
    return new Set(members).size > within.length && members.every(isWithin);
  },
  singular: (e) => condition(e.A) > 1e10 && condition(evened(e.A)) > 1e8,
  "interval-reaches-zero": (e) => e.outcome.design.regions.solver.interval.includes(0),
  "interval-too-long": (e, { interval, end }) =>
    most(interval.map(Math.abs)) > 1.4 * Math.abs(end) &&
    radiiUnder(e).some((radius) => near(radius, Math.abs(end), 0.2)),
  "diagonal-has-both-signs": (e) => [1, -1].every((sign) => e.A.some((row, i) => sign * row[i][0] > 0)),
  "preconditioner-singular": (e) => condition(e.AM) > 1e10,
  "least-squares-floor"(e, kappa) {
    const [A, r] = [e.A, subtract(e.b, apply(e.A, e.x))];
    return (
      condition(A) > 1e5 &&
      condition(evened(A)) > kappa / 1000 &&
      !(norm(apply(adjoint(A), r)) > 1e-5 * frobenius(A) * norm(r))
    );
  },
  "badly-scaled"(e) {
    const sizes = e.A.map(norm).filter(Boolean);
    return most(sizes) / least(sizes) > 100;
  },
  "unstable-solver": hasGrown,
  "radius-not-below-one": (e, { radius }) => radius >= 1 && hasRadius(e, radius),
  "radius-sets-the-pace"(e, { radius, more }) {
    const isExact = e.outcome.design.commutes && e.system.facts.isNormal && e.stop.criterion === "residual";
    if (!hasRadius(e, radius) || radius >= 1) return false;
    if (!isExact || more > 20_000)
      return e.rerun({ stop: { maxIterations: 2 * e.steps + 50 } }).status !== "diverged" || !isExact;
    return Math.abs(e.rerun({ stop: { maxIterations: 30_000 } }).iterations - e.steps - more) <= 1 + 0.01 * more;
  },
  "polynomial-exceeds-one": (e) => e.theory.rule === "fixed-polynomial" && e.residuals.at(-1) > e.residuals[0],
  wandering: (e) =>
    e.outcome.status === "limit" &&
    e.residuals.slice(e.steps >> 1).some((value) => value > 0.99 * least(e.residuals.slice(0, (e.steps >> 1) + 1))),
  relapsed: (e) => e.residuals.at(-1) > 10 * least(e.residuals),
  growing: (e) => e.residuals.at(-1) > e.residuals[0],
  "residuals-have-parted": (e) =>
    e.rerun().trueResidual > 10 * e.residuals.at(-1) && (!isChanging(e) || e.theory.isFlexible),
  "past-the-last-step": (e) => isOptimalOverAll(e) && e.steps > e.A.length && condition(evened(e.AM)) < Infinity,
  "sees-another-norm": (e) => e.run.preconditioner !== undefined && e.outcome.trueResidual > 10 * e.residuals.at(-1),
  stalled(e) {
    const half = e.residuals.length >> 1;
    return least(e.residuals.slice(-half)) >= 0.9 * least(e.residuals.slice(0, -half)) && isMentioned(e, half);
  },
  extrapolated: (e) =>
    e.outcome.status === "limit" && e.words.includes("If it kept") && least(e.residuals) < e.residuals[0],
};

export const OF_EXPLANATIONS = {
  "harmful-sweeps": (e) => e.residuals[Math.min(e.spec.solver.sweeps, e.steps)] > 2 * e.residuals[0],
  "done-in-sweeps": (e) => e.steps <= e.spec.solver.sweeps,
  flexible: (e) => isChanging(e) && e.theory.isFlexible,
  inflexible: (e) => isChanging(e) && !e.theory.isFlexible,
  "fixed-inner-solver"(e) {
    const v = e.A.map((_, i) => [Math.cos(i), 0]);
    const z = withPreconditioner(e.setting, e.run.preconditioner, (preconditioned) => applyPlan(preconditioned, v));
    const M = e.inverseOf(e.run.preconditioner);
    return !(distance(z, apply(M, v)) > 1e-6 * frobenius(M) * norm(v));
  },
  "wrong-signs": (e) =>
    e
      .rerun({ runs: [{ ...e.spec, solver: { ...e.spec.solver, continueIndefinite: false } }] })
      .status.startsWith("indefinite"),
  "needs-not-met": (e) => !e.outcome.design.isHermitian,
  "zero-in-interval": (e) => intervalsOf(e).some(([a, b]) => a < 0 && b > 0),
  "one-step"(e, { acts }) {
    const [A, H, r] = [e.A, adjoint(e.A), e.r0];
    const [K, v] = acts.startsWith("AᴴA")
      ? [product(H, A), apply(H, r)]
      : acts.startsWith("AAᴴ")
        ? [product(A, H), r]
        : [e.AM, r];
    const image = apply(K, v);
    return !(norm(image) > 0 && norm(image) < Infinity) || isParallel(v, image);
  },
  "deflated-radius": (e, { radius, rate }) => hasRadius(e, radius) && rate <= radius,
  "spectral-radius": (e, { radius }) => hasRadius(e, radius),
  "radius-above-one": (e, { radius }) => radius > 1 && hasRadius(e, radius),
  "final-rate"(e, { seen }) {
    const span = Math.ceil(e.steps / 4);
    return near(seen ** span, e.residuals.at(-1) / e.residuals.at(-1 - span));
  },
  levels(e, { sizes, complexity }) {
    const stored = withPreconditioner(e.setting, e.spec.preconditioner, function* ({ plan }) {
      return plan.levels.map(({ system }) => system.problem.matrix);
    });
    const entries = stored.reduce((sum, { column }) => sum + column.length, 0);
    return (
      String(sizes) === String(stored.map(({ rows }) => rows)) && near(complexity, entries / e.system.A.column.length)
    );
  },
  // It takes no inner product but the one that watches the residual, so it has nothing to adapt by.
  "fixed-polynomial": (e) => e.outcome.work.innerProducts <= e.steps + 2,
  "normal-equations": (e, { polynomialIn }) =>
    polynomialIn === { cgnr: "AᴴA", lsqr: "AᴴA", cgne: "AAᴴ" }[e.spec.solver.id],
  "eigenvalues-mislead": (e, { largest, gain }) =>
    near(gainOn(e, e.r0), gain, 1e-3) && near(most(e.points.map(sizeOfR)), largest) && !e.system.facts.isNormal,
  gain: (e, { largest, gain }) =>
    Math.abs(gainOn(e, e.r0) - gain) <= 1e-3 * gain + 1e-9 && near(most(e.points.map(sizeOfR)), largest),
  "still-indefinite": (e, found) => count(realImages(e), (x) => x < -1e-12) === found.count && most(realImages(e)) > 0,
  "beyond-the-interval"(e, found) {
    const [a, b] = e.outcome.design.regions.preconditioner.interval;
    return (
      count(e.points, ({ value: [x] }) =>
        found.side === "above b" ? x > b + 1e-12 * Math.abs(b) : x < a - 1e-12 * Math.abs(a),
      ) === found.count
    );
  },
  stragglers(e, found) {
    const [a, b] = e.outcome.design.regions.preconditioner.interval;
    const isOut = ({ value: [x] }) =>
      found.side === "above b" ? x > b + 1e-12 * Math.abs(b) : x < a - 1e-12 * Math.abs(a);
    const [out, rest] = [true, false].map((wanted) =>
      e.points.filter((point) => isOut(point) === wanted).map(({ image }) => image[0]),
    );
    return out.length === found.count && most(out) <= least(rest) && !(e.steps >= found.bound);
  },
  overshoot: (e, { largest }) => largest > 1 && near(most(e.points.map(sizeOfR)), largest),
  clustered: (e, { largest, isPromised }) =>
    near(most(e.points.map(sizeOfR)), largest) && (!isPromised || gainsEvery(e, 1, largest)),
  "far-from-one": (e, found) =>
    count(e.points, (point) => sizeOfR(point) > 0.5) === found.count && e.points.length === found.total,
  "wrong-sign": (e, found) => count(realImages(e), (x) => x < -1e-12) === found.count,
  "delayed-by-rounding": (e, found) =>
    isOptimalOverAll(e) && e.steps > found.count && hasAtMostDistinct(e, found.count),
  "a-root-for-each": (e) => hasAtMostDistinct(e, e.steps),
  "space-stops-growing"(e, { isOne }) {
    const left = norm(subtract(e.b, apply(e.A, e.x)));
    const isFar = () => frobenius(difference(e.AM, identity(e.A.length))) > 1e-3;
    return left <= 1e-10 * norm(e.r0) && (!isOne || isFar());
  },
  "short-memory"(e, { over, kappa, factor }) {
    // Only a solver whose cycles are just that long starts each of them at a known step.
    const spans = (e.theory.basis?.cycle ?? over) === over && !("corrections" in e.spec.solver) ? Infinity : 1;
    return e.steps > over && (!kappa || (hasKappa(e, kappa) && gainsEvery(e, over, factor, spans)));
  },
  indefinite: (e, found) =>
    near(least(realImages(e).map(Math.abs)), found.nearest) && least(realImages(e)) < 0 && most(realImages(e)) > 0,
  complex: (e) => asymmetry(e.AM) > 0,
  "chebyshev-bound"(e, { kappa, bound }) {
    const curve = e.curve(e.theory.norm, { stop: { tolerance: 0, maxIterations: Math.min(bound, 3 * e.steps + 20) } });
    const isKept = !curve || curve.length <= bound || least(curve) <= Math.max(e.stop.tolerance, 1e-13 * kappa);
    return hasKappa(e, kappa) && e.steps <= bound && isKept;
  },
  kappa: (e, { kappa }) => hasKappa(e, kappa),
  "eigenvectors-decide": (e, { atMost }) =>
    atMost < e.steps && [1, 2].every((seed) => twinSteps(e, { id: "random", seed }) <= atMost),
  "like-a-normal-matrix": (e, { typical }) => twinSteps(e, { id: "ones" }) === typical,
  "near-the-identity": (e, { radius }) => near(most(e.points.map(sizeOfR)), radius) && radius < 1,
  rises: (e, { rises }) => count(e.residuals.slice(1), (value, k) => value > e.residuals[k]) >= rises,
  plateau: (e, { flat }) => least(e.residuals.slice(0, flat + 1)) >= 0.1 * e.residuals[0],
  pace: (e) => e.steps === 1 || isMentioned(e, e.steps),
  "best-fit": (e, { misfit }) => e.rerun().misfit === misfit,
  "at-rest": (e, { each }) => near(each * e.steps, e.rerun().inner[0].iterations),
  settled: (e) => e.rerun().inner[0].iterations === e.steps,
  explicit: (e) => e.rerun().work.evaluations === 4 * e.steps + 1 && e.rerun().work.solves === 0,
  "filter-with-a-note": (e) => e.words.includes(e.rerun().notes[0]),
  damped: (e, { damped }) => damped > 0 && damped <= 1 && e.theory.rule === "filters",
  undamped: (e, { gain }) =>
    gain <= (1 + 1e-6) * most(e.points.map(({ value }) => 1 / modulus(value))) || e.run.spectrum.shares !== undefined,
  restoration: (e) => isMentioned(e, e.steps),
  "changing-metric": isChanging,
  "descent-kappa": (e, { kappa }) => kappa >= 1 && e.rerun().figures.kappa === kappa,
  "descent-work": (e) => isMentioned(e, e.rerun().work.gradients),
  "at-fixed-point": (e, { factor }) => near(factor * e.rerun().residuals.at(-2), e.rerun().residuals.at(-1)),
};
