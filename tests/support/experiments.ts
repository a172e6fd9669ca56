// Random valid experiments, drawn from the registries' descriptors.
import { greatest } from "d3-array";
import fc from "fast-check";
import { CATALOGUE } from "../../src/experiment/catalogue.ts";
import { initialSpec } from "../../src/experiment/openings.ts";
import { preconditioners } from "../../src/experiment/registries/preconditioners.ts";
import { problems, rightHandSides } from "../../src/experiment/registries/problems.ts";
import { solvers } from "../../src/experiment/registries/solvers.ts";
import { readSpec } from "../../src/experiment/schema/read.ts";
import { MEASURES } from "../../src/numerics/core/measures.ts";
import { SOURCES } from "../../src/numerics/core/parameters.ts";
import { finish } from "../../src/numerics/task.ts";
import { lotOf } from "./draw.ts";
import { orNone } from "./methods.ts";

const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const oneOf = (list) => fc.constantFrom(...list);
const listOf = (entry, minLength, maxLength = minLength) => fc.array(entry, { minLength, maxLength });
const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((i) => low + ((high - low) * i) / 1000);
const whole = (min, max) => fc.integer({ min, max });

/** Small whole numbers make exact zeros, ties and singular matrices likely. */
const ordinary = weighted([3, whole(-2, 4)], [2, between(-2, 10)]);
const extreme = oneOf([1e-320, 1e-300, -1e-160, 1e-17, 1e-9, -1e9, 1e17, 1e160, -1e300, 1e308]);
const real = weighted([25, ordinary], [1, extreme]);
const scalar = weighted([12, real], [1, fc.tuple(real, real)]);
const interval = fc.tuple(real, real).map((ends) => ends.sort((a, b) => a - b));
const sourceOr = (kind, byHand) => weighted([2, oneOf(Object.keys(SOURCES[kind]))], [1, byHand]);

function number({ integer, min, max, above, below, slider: [low, high] }) {
  const edges = [min, max, above + 1e-9, below - 1e-9].filter(Number.isFinite);
  const usual = integer ? whole(low, Math.min(high, low + 8)) : between(low, high);
  return weighted([20, usual], [1, oneOf([low, high, ...edges])]);
}

const square = whole(1, 6).chain((n) =>
  fc
    .tuple(listOf(listOf(fc.oneof(scalar, fc.constant(0)), n), n), oneOf([0, 1, 1, -1]), oneOf([0, 0, 12, -12]))
    .map(([rows, mirror, shift]) =>
      rows.map((row, i) =>
        row.map((z, j) => {
          if (i === j) return mirror ? [z].flat()[0] * Number(mirror > 0) + shift : z;
          const [x, y = 0] = [rows[j][i]].flat();
          return mirror && i < j ? [mirror * x, -mirror * y] : z;
        }),
      ),
    ),
);

/** Values for each kind of parameter. `size` is the number of axes, or of unknowns. */
const KINDS = {
  number,
  choice: ({ options }) => oneOf(Object.keys(options)),
  flag: () => fc.boolean(),
  grid: (_, { size }) => listOf(whole(1, [24, 6, 3][size - 1]), size),
  "per-axis": (range, { size }) => listOf(weighted([2, number(range)], [1, whole(-12, 12)]), size),
  scalars: (_, { length }) => listOf(scalar, length ?? 1, length ?? 8),
  curve: () => listOf(oneOf([1, 1, 0.5, 0.1, 1e-3, 1e-10]), 1, 6).map((list) => list.sort((a, b) => b - a)),
  spectrum: () => listOf(scalar, 1, 6),
  rows: () => square,
  clusters: () => listOf(fc.record({ at: scalar, width: between(0, 3), count: whole(1, 5) }), 1, 3),
  interval: () => sourceOr("interval", weighted([3, interval], [1, between(0, 1).map((a) => ({ shares: [a, 1] }))])),
  intervals: () => sourceOr("intervals", listOf(interval, 1, 3)),
  ellipse: () => sourceOr("ellipse", fc.record({ centre: real, semiAxes: listOf(real.map(Math.abs), 2) })),
  roots: () =>
    listOf(
      scalar.filter((z) => [z].flat().some(Boolean)),
      1,
      6,
    ),
  // At the last depth, a default that has a base would pass the limit on nesting.
  preconditioner: (parameter, { depth }) =>
    depth > 1 ? specOf(preconditioners, { depth: depth - 1 }) : fc.constant(parameter.default?.base),
  solver: () => specOf(solvers, {}),
};

/** One arbitrary of several, by their ids. A new one takes some draws from the others, and leaves the rest as they were. */
const byLot = (entries) => fc.noBias(fc.nat()).chain((draw) => greatest(entries, ([id]) => lotOf(draw, id))[1]);

function specOf(registry, context) {
  const needsFile = ({ id, parameters }) => id === "supplied" || "path" in parameters || "code" in parameters;
  const choices = registry.all.filter((descriptor) => !needsFile(descriptor));
  return byLot(
    choices.map(({ id, parameters, picturedAs, check }) => {
      const fields = Object.entries(parameters).map(([name, parameter]) => {
        // The steps of solvers within solvers multiply, and a whole number of a problem is its size.
        const value =
          (picturedAs || context.isSmall) && parameter.kind === "number" && parameter.integer
            ? whole(parameter.slider[0], Math.min(parameter.slider[1], parameter.slider[0] + 3))
            : KINDS[parameter.kind](parameter, context);
        return [name, parameter.absent ? fc.option(value, { nil: undefined, freq: 2 }) : value];
      });
      return [id, fc.record({ id: fc.constant(id), ...Object.fromEntries(fields) }).filter((spec) => !check?.(spec))];
    }),
  );
}

const run = fc
  .record({
    solver: specOf(solvers, {}),
    preconditioner: fc.option(specOf(preconditioners, { depth: 3 }), { nil: undefined, freq: 4 }),
  })
  .map(({ solver, preconditioner }) => ({ solver, preconditioner: orNone(solver, preconditioner) }));

const stop = fc.record({
  tolerance: oneOf([1e-6, 1e-6, 1e-2, 1e-10, 1e-14, 1e-18, 0, 2]),
  maxIterations: oneOf([60, 60, 300, 5, 1, 0]),
  criterion: weighted([1, fc.constant("residual")], [1, oneOf(Object.keys(MEASURES))]),
});

const lengthOf = (problem) => finish(problems.of(problem).create(readSpec(problems, problem, []))).matrix.cols;

/** Small square systems, with any values that the fields allow. */
export function experiments() {
  return (
    fc
      .oneof(...[1, 2, 3].map((size) => specOf(problems, { size, isSmall: true })))
      // The oracle is dense, and knows only square systems.
      .filter((problem) => !problems.of(problem).kind && lengthOf(problem) <= 100)
      .chain((problem) => {
        const length = lengthOf(problem);
        const x0 = weighted([2, fc.constant({ id: "zero" })], [1, specOf(CATALOGUE.starts, { length })]);
        const rhs = specOf(rightHandSides, { length });
        return fc.record({ problem: fc.constant(problem), rhs, x0, stop, runs: listOf(run, 1, 4) });
      })
  );
}

/** As a menu gives it. */
function fromMenu(descriptors) {
  const entries = descriptors.flatMap((descriptor) =>
    [{ name: "" }, ...(descriptor.presets ?? [])].map(({ name, values }) => [
      descriptor.id + name,
      fc.constant({ ...initialSpec(descriptor), ...values }),
    ]),
  );
  return byLot(entries);
}

/** What a student builds: a problem of any kind, and methods from the menus, of which some suit it. */
export function studentExperiments() {
  const onGrid = (problem) =>
    "grid" in problem
      ? oneOf([
          [7, 7],
          [9, 6],
          [10, 8],
        ]).map((grid) => ({ ...problem, grid }))
      : fc.constant(problem);
  const anyProblem = fc.oneof(...[1, 2, 3].map((size) => specOf(problems, { size, isSmall: true })));
  return weighted(
    [
      2,
      byLot(
        problems.all
          .filter(({ parameters, kind }) => "grid" in parameters && !kind)
          .map((each) => [each.id, onGrid(initialSpec(each))]),
      ),
    ],
    [1, anyProblem.filter((problem) => !problems.of(problem).kind)],
    [1, anyProblem.filter((problem) => problems.of(problem).kind)],
  )
    .filter((problem) => lengthOf(problem) <= (problems.of(problem).kind ? 1100 : 100))
    .chain((problem) => {
      const suiting = solvers.all.filter(({ kinds }) => kinds.includes(problems.of(problem).kind ?? "system"));
      const solver = weighted([10, fromMenu(suiting)], [1, fromMenu(solvers.all)]);
      const polynomials = preconditioners.all.filter(({ shape }) => shape);
      const preconditioner = weighted(
        [2, fc.constant(undefined)],
        [2, fromMenu(preconditioners.all)],
        [1, fromMenu(polynomials)],
      );
      return fc.record({
        problem: fc.constant(problem),
        rhs: oneOf([{ id: "random" }, { id: "random" }, { id: "solution-ones" }]),
        stop: fc.record({ tolerance: oneOf([1e-6, 1e-6, 1e-10]), maxIterations: oneOf([300, 300, 20]) }),
        runs: listOf(
          fc.tuple(solver, preconditioner).map(([one, other]) => ({ solver: one, preconditioner: orNone(one, other) })),
          1,
        ),
      });
    });
}
