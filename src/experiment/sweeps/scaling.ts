// One experiment on finer and finer grids.
import { mean, sum } from "d3-array";
import { sizeField } from "../../numerics/core/problem-descriptor.ts";
import { log10 } from "../../numerics/elementary/logarithms.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { pointsOf, spacingOf } from "../../numerics/toolkit/grids/grid.ts";
import type { Catalogue } from "../catalogue.ts";
import type { Experiment, Spec } from "../experiment.ts";
import { getAt } from "../paths.ts";
import { resized, variablesOf } from "./variables.ts";

/** By dimension: the fewest points along the longest axis, and the most nodes unless the user asks for more. */
const RANGES = [
  { fewest: 12, usual: 1000 },
  { fewest: 7, usual: 80_000 },
  { fewest: 4, usual: 260_000 },
];

/** The problem's own grid, if it is a setting. */
export function gridSetting({ problem }: Experiment, { problems }: Catalogue): readonly number[] | undefined {
  const descriptor = problems.of(problem);
  const name = sizeField(descriptor);
  if (!name) return undefined;
  const each = descriptor.parameters[name];
  return each.kind === "number" ? Array<number>(each.axes!).fill(problem[name] as number) : (problem[name] as number[]);
}

/** Twice as fine. An odd size stays odd, so that 2ᵏ − 1 stays of that form. */
function doubled(first: number): number {
  return 2 * first + (first % 2);
}

/** Halvings and doublings of a grid, smallest first, with at most `largest` points along the first axis. */
export function gridsAround(grid: readonly number[], largest?: number, reach = 1): number[][] {
  const { fewest, usual } = RANGES[grid.length - 1];
  const at = (first: number): number[] => resized(grid, first);
  const sizes = [grid[0]];
  while (sizes[0] > 1 && Math.max(...at(sizes[0] >> 1)) >= fewest) sizes.unshift(sizes[0] >> 1);
  while (pointsOf(at(doubled(sizes.at(-1)!))) <= LIMITS.unknowns) sizes.push(doubled(sizes.at(-1)!));
  const isWanted = (first: number): boolean => (largest ? first <= largest : pointsOf(at(first)) <= reach * usual);
  return sizes.filter((first, i) => i < 2 || isWanted(first)).map(at);
}

/** A setting, such as a wavenumber, that the matrix knows only as a product with h. */
export interface InverseLength {
  readonly name: string;
  readonly symbol: string;
  readonly value: number;
}

export function inverseLengthOf({ problem }: Experiment, { problems }: Catalogue): InverseLength | undefined {
  for (const [name, each] of Object.entries(problems.of(problem).parameters))
    if (each.kind === "number" && each.inverseLength)
      return { name, symbol: each.inverseLength, value: problem[name] as number };
  return undefined;
}

/** `held` names a setting whose product with h stays as it is. */
export function problemOn(experiment: Experiment, catalogue: Catalogue, grid: readonly number[], held?: string): Spec {
  const { problem } = experiment;
  const name = sizeField(catalogue.problems.of(problem))!;
  const finer = spacingOf(gridSetting(experiment, catalogue)!) / spacingOf(grid);
  const size = Array.isArray(problem[name]) ? grid : grid[0];
  return { ...problem, [name]: size, ...(held && { [held]: (problem[held] as number) * finer }) };
}

/** Why an experiment cannot be repeated on other grids. */
export function whyUnscalable(experiment: Experiment, catalogue: Catalogue): string | undefined {
  if (!gridSetting(experiment, catalogue))
    return "This problem has no Grid setting to refine. Poisson and the other model problems have one.";
  const isListed = (spec: Spec): boolean =>
    Object.values(catalogue.rightHandSides.of(spec).parameters).some(({ kind }) => ["scalars", "path"].includes(kind));
  const listed = isListed(experiment.rhs) ? "right side b" : isListed(experiment.x0) ? "start x₀" : undefined;
  return listed && `The ${listed} is given entry by entry, so it fits only this grid. A random one fits any.`;
}

/** Whether a run has an interval that is given as numbers, and so is the same on every grid. */
export function hasManualInterval(experiment: Experiment, run: number, catalogue: Catalogue): boolean {
  return variablesOf(experiment, [run], catalogue).some(
    ({ partOf }) => partOf && Array.isArray(getAt(experiment, `${partOf.owner}.${partOf.kind}`)),
  );
}

/** The power p of y = c xᵖ, by least squares on the logarithms of the last `count` points that have a positive y. */
export function slopeOf(x: readonly number[], y: readonly number[], count: number): number | undefined {
  const kept = [...y.keys()].filter((i) => y[i] > 0).slice(-count);
  if (kept.length < 2) return undefined;
  const [u, v] = [x, y].map((values) => {
    const logarithms = kept.map((i) => log10(values[i]));
    return logarithms.map((each) => each - mean(logarithms)!);
  });
  return sum(u, (each, i) => each * v[i]) / sum(u, (each) => each * each);
}
