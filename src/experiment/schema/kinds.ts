import * as z from "zod/mini";
import { SOURCES, type Kind, type Parameter } from "../../numerics/core/parameters.ts";
import { formatCount, formatNumber } from "../../numerics/format.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { abs, fromJson, type JsonScalar } from "../../numerics/linalg/complex.ts";
import { pointsOf } from "../../numerics/toolkit/grids/grid.ts";
import { expecting, flag, keyOf, list, number, record, text, type Schema } from "./fields.ts";

const isPair = (value: unknown): boolean => Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);

const scalar = z.custom<JsonScalar>(
  (value) => Number.isFinite(value) || isPair(value),
  expecting("a finite number or [re, im]"),
);

const interval = z.custom<[number, number]>(isPair, expecting("two finite numbers, the lower end and the upper")).check(
  z.refine(([a, b]) => a <= b, {
    error: ({ input }) => {
      const [a, b] = (input as number[]).map((end) => formatNumber(end, 10));
      return `the lower end, ${a}, must not be greater than the upper end, ${b}.`;
    },
  }),
);

const shares = record({
  shares: interval.check(
    z.refine(([a, b]) => a >= 0 && b > 0, "shares cannot be negative, and the upper one must be above 0."),
  ),
});

const grid = list(number({ integer: true, min: 1 }), "a list of one, two or three sizes", 1, 3).check(
  z.refine((sizes) => pointsOf(sizes) <= LIMITS.unknowns, {
    error: ({ input }) =>
      `this grid has ${formatCount(pointsOf(input as number[]))} unknowns, and the limit is ${formatCount(LIMITS.unknowns)}.`,
  }),
);

const MOST_CLUSTERS = 50;
const cluster = record({ at: scalar, width: number({ min: 0 }), count: number({ integer: true, min: 1, max: 2000 }) });
const ellipse = record({
  centre: number(),
  semiAxes: list(number({ min: 0 }), "[along the real axis, along the imaginary]", 2, 2),
});
const root = scalar.check(z.refine((value) => abs(fromJson(value)) > 0, "a root cannot be 0, where R must be 1."));

type Nested = "preconditioner" | "solver";

/** The schema for a value of each kind of parameter. Text selects a source, so that each form has its own message. */
const SCHEMAS: { [K in Exclude<Kind, Nested>]: (parameter: Parameter<K>, value: unknown) => Schema } = {
  number: (parameter, value) =>
    parameter.auto && typeof value === "string" ? keyOf({ auto: "Auto" }) : number(parameter),
  choice: ({ options }) => keyOf(options),
  flag: () => flag,
  path: () => text.check(z.minLength(1, "must name a file.")),
  name: (_, value) => (typeof value === "number" ? number({ integer: true, min: 1 }) : text),
  grid: () => grid,
  "per-axis": (range) => list(number(range), "a list with one number per axis", 1, 3),
  scalars: () => list(scalar, `a list of 1 to ${formatCount(LIMITS.unknowns)} numbers`, 1, LIMITS.unknowns),
  rows: () => list(list(scalar, "a list of numbers"), "a list of rows"),
  clusters: () => list(cluster, `a list of 1 to ${MOST_CLUSTERS} clusters`, 1, MOST_CLUSTERS),
  curve: ({ longest }) => list(number(), `a list of 1 to ${longest} numbers`, 1, longest),
  spectrum: () => list(scalar, "a list of numbers"),
  interval: (_, value) =>
    typeof value === "string"
      ? keyOf(SOURCES.interval)
      : value && typeof value === "object" && !Array.isArray(value)
        ? shares
        : interval,
  intervals: (_, value) =>
    typeof value === "string" ? keyOf(SOURCES.intervals) : list(interval, "a list of 1 to 8 intervals", 1, 8),
  ellipse: (_, value) => (typeof value === "string" ? keyOf(SOURCES.ellipse) : ellipse),
  // The GMRES polynomial adds roots beyond its degree, and must convert to this form.
  roots: () => list(root, `a list of 1 to ${formatCount(2 * LIMITS.degree)} roots`, 1, 2 * LIMITS.degree),
  code: () =>
    text.check(
      z.maxLength(LIMITS.scriptCharacters, `the limit is ${formatCount(LIMITS.scriptCharacters)} characters.`),
    ),
  constants: () => z.record(text, number(), expecting('numbers by their names, as in {"omega": 1.5}')),
};

export function schemaOf(parameter: Exclude<Parameter, { kind: Nested }>, value: unknown): Schema {
  return SCHEMAS[parameter.kind](parameter as never, value);
}
