import { slidersOf } from "../../numerics/core/code/sliders.ts";
import type { Descriptor } from "../../numerics/core/descriptor.ts";
import { isShares, type NumberRange } from "../../numerics/core/parameters.ts";
import type { Registry } from "../../numerics/core/registry.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Region } from "../../numerics/polynomials/design.ts";
import { CATALOGUE, registryFor, type Catalogue } from "../catalogue.ts";
import type { Experiment, Spec } from "../experiment.ts";
import { getAt, setAt } from "../paths.ts";
import { suggest } from "../schema/fields.ts";
import { readExperiment } from "../schema/read.ts";

/** A number in an experiment that a sweep can vary. */
export interface Variable {
  readonly path: string;
  readonly label: string;
  /** Absent for a part of an interval or ellipse, whose range depends on the spectrum. */
  readonly range?: NumberRange;
  /** Its value where the experiment has none: that of its line in a script. */
  readonly given?: number;
  /** The interval, intervals or ellipse that it is a part of. */
  readonly partOf?: { readonly owner: string; readonly kind: keyof Region };
}

export const GRID_RANGE: NumberRange = { integer: true, min: 1, slider: [4, 1024], logarithmic: true };
export const TOLERANCE_RANGE: NumberRange = { min: 0, slider: [1e-16, 1e-1], logarithmic: true };
export const SHARE_RANGE: NumberRange = { min: 0, slider: [0, 1.25] };
export const AXIS_NAMES = ["x", "y", "z"];

/** The numbers in a region, by their paths within it. One that is given by its source has the usual ones. */
export function partsOf(kind: keyof Region, value?: unknown): [path: string, label: string][] {
  if (isShares(value)) return partsOf(kind).map(([part, end]) => [`shares.${part}`, `Share ${end}`]);
  if (kind === "ellipse")
    return [
      ["centre", "Centre"],
      ["semiAxes.0", "Half-width"],
      ["semiAxes.1", "Half-height"],
    ];
  if (kind === "interval")
    return [
      ["0", "a"],
      ["1", "b"],
    ];
  const intervals = Array.isArray(value) ? value.length : 2;
  return Array.from({ length: 2 * intervals }, (_, i) => [`${i >> 1}.${i % 2}`, `${"ab"[i % 2]}${"₁₂₃₄₅₆₇₈"[i >> 1]}`]);
}

function variablesIn(
  catalogue: Catalogue,
  registry: Registry<Descriptor>,
  spec: Spec,
  owner: string,
  suffix = "",
): Variable[] {
  return Object.entries(registry.of(spec).parameters).flatMap(([name, parameter]): Variable[] => {
    const [path, label, value] = [`${owner}.${name}`, parameter.label + suffix, spec[name]];
    if (parameter.applies?.(spec) === false) return [];
    switch (parameter.kind) {
      case "number":
        return [{ path, label, range: parameter }];
      case "grid":
        return [{ path, label, range: { ...GRID_RANGE, slider: [4, 64] } }];
      case "per-axis":
        return (value as number[]).map((_, i) => ({
          path: `${path}.${i}`,
          label: `${label} ${AXIS_NAMES[i]}`,
          range: parameter,
        }));
      case "interval":
      case "intervals":
      case "ellipse":
        return partsOf(parameter.kind, value).map(([part, partLabel]) => ({
          path: `${path}.${part}`,
          label: partLabel + suffix,
          ...(isShares(value) ? { range: SHARE_RANGE } : { partOf: { owner, kind: parameter.kind } }),
        }));
      case "constants":
        return slidersOf(spec.code as string).map(({ name: constant, range, value: given }) => ({
          path: `${path}.${constant}`,
          label: constant + suffix,
          range,
          given,
        }));
      case "preconditioner":
      case "solver":
        return value
          ? variablesIn(
              catalogue,
              registryFor(parameter.kind, catalogue),
              value as Spec,
              path,
              name === "base" ? " (base)" : ` (${parameter.label.toLowerCase()})`,
            )
          : [];
      default:
        return [];
    }
  });
}

/** Those of some runs first, then those that all runs share. */
export function variablesOf(
  experiment: Experiment,
  runs = [...experiment.runs.keys()],
  catalogue = CATALOGUE,
): Variable[] {
  const { problems, solvers, preconditioners, rightHandSides, starts } = catalogue;
  return [
    ...runs.flatMap((i) => {
      const { solver, preconditioner } = experiment.runs[i];
      return [
        ...(preconditioner ? variablesIn(catalogue, preconditioners, preconditioner, `runs.${i}.preconditioner`) : []),
        ...variablesIn(catalogue, solvers, solver, `runs.${i}.solver`, preconditioner ? " (solver)" : ""),
      ];
    }),
    ...variablesIn(catalogue, problems, experiment.problem, "problem"),
    ...variablesIn(catalogue, rightHandSides, experiment.rhs, "rhs", " of b"),
    ...variablesIn(catalogue, starts, experiment.x0, "x0", " of x₀"),
    { path: "stop.tolerance", label: "Tolerance", range: TOLERANCE_RANGE },
  ];
}

/** Any other number in the experiment can be varied too, such as one eigenvalue or one axis of the grid. */
export function variableAt(experiment: Experiment, path: string, catalogue = CATALOGUE): Variable | undefined {
  const variables = variablesOf(experiment, undefined, catalogue);
  const [found, value] = [variables.find((variable) => variable.path === path), getAt(experiment, path)];
  if (found || typeof value !== "number" || /^(version|view)/.test(path)) return found;
  const grid = variables.find((variable) => path.startsWith(`${variable.path}.`));
  if (grid) return { ...grid, path, label: `${grid.label} ${AXIS_NAMES[Number(path.at(-1))]}` };
  if (path === "stop.maxIterations") return { path, label: "Most steps", range: { integer: true, slider: [1, value] } };
  const reach = Math.abs(value) || 1;
  return { path, label: path, range: { slider: [value - reach, value + reach] } };
}

export function findVariable(experiment: Experiment, path: string, catalogue = CATALOGUE): Variable {
  const [found, variables] = [variableAt(experiment, path, catalogue), variablesOf(experiment, undefined, catalogue)];
  if (found) return found;
  throw new InputError(
    `${path}: the experiment has no such number. ${suggest(
      path,
      variables.map((each) => each.path),
    )}`,
  );
}

/** The grid of the same shape with `first` points along its first axis. */
export function resized(shape: readonly number[], first: number): number[] {
  return shape.map((points) => Math.max(1, Math.round((points * first) / shape[0])));
}

/** Sets numbers, and validates the outcome. One number for a whole grid goes to every axis. */
export function withNumbers(
  experiment: Experiment,
  numbers: readonly (readonly [path: string, value: number | readonly number[]])[],
  catalogue = CATALOGUE,
): Experiment {
  const changed = numbers.reduce((each, [path, value]) => {
    const old = getAt(each, path);
    return setAt(each, path, Array.isArray(old) && typeof value === "number" ? old.map(() => value) : value);
  }, experiment);
  return readExperiment(changed, catalogue);
}

/** To vary one end of an automatic interval, the other must first be fixed where it is. */
export function withRegionFixed(
  experiment: Experiment,
  { partOf }: Variable,
  regions: Readonly<Record<string, Region>>,
): Experiment {
  const region = partOf && regions[partOf.owner.replace(/^runs\.\d+\./, "")]?.[partOf.kind];
  const path = `${partOf?.owner}.${partOf?.kind}`;
  return region && typeof getAt(experiment, path) === "string" ? setAt(experiment, path, region) : experiment;
}
