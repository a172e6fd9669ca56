import { CATALOGUE, registryFor } from "../experiment/catalogue.ts";
import type { Experiment, Spec } from "../experiment/experiment.ts";
import { getAt } from "../experiment/paths.ts";
import { preconditioners } from "../experiment/registries/preconditioners.ts";
import { problems, rightHandSides } from "../experiment/registries/problems.ts";
import { solvers } from "../experiment/registries/solvers.ts";
import { AXIS_NAMES, partsOf } from "../experiment/sweeps/variables.ts";
import type { Descriptor } from "../numerics/core/descriptor.ts";
import type { Registry } from "../numerics/core/registry.ts";
import type { Step } from "./lesson.ts";

const OWNERS = {
  preconditioner: preconditioners,
  solver: solvers,
  problem: problems,
  rhs: rightHandSides,
  x0: CATALOGUE.starts,
};
const STOP = ["stop", "stop.tolerance", "stop.maxIterations", "stop.criterion"];
const SCREEN = [
  "step",
  "runs",
  "panels",
  "by-hand",
  "price",
  "block-price",
  "tabs",
  "table",
  "explanation",
  "problem.dimension",
];

const OWNED = Object.entries(OWNERS).flatMap(([owner, { all }]) => [
  owner,
  ...["id", ...all.flatMap(({ parameters }) => Object.keys(parameters))].map((name) => `${owner}.${name}`),
]);

/** What `view.controls` may name, down to a parameter. */
export const CONTROL_NAMES: readonly string[] = [...new Set([...OWNED, ...STOP, ...SCREEN])];

/** A control that an experiment has, if its view shows it. */
export interface Control {
  readonly path: string;
  /** As it stands beside a slider. */
  readonly label?: string;
  /** Of a menu of methods. */
  readonly registry?: Registry<Descriptor>;
}

const SLIDERS: readonly Control[] = Object.entries({
  "stop.tolerance": "Tolerance",
  "stop.maxIterations": "Most steps",
  "view.step": "Step",
  "view.price": "Reduction price",
  "view.blockPrice": "Further vector",
}).map(([path, label]) => ({ path, label }));

function controlsOfMethod(registry: Registry<Descriptor>, owner: string, experiment: Experiment): Control[] {
  const spec = getAt(experiment, owner) as Spec | undefined;
  const menu = { path: `${owner}.id`, registry };
  if (!spec) return [menu];
  const isReordered = (experiment.problem.ordering ?? "given") !== "given";
  const own = Object.entries(registry.of(spec).parameters).flatMap(([name, parameter]): Control[] => {
    const [path, { kind, label }, value] = [`${owner}.${name}`, parameter, spec[name]];
    if (parameter.applies?.(spec) === false || (parameter.onlyIfReordered && !isReordered)) return [];
    switch (kind) {
      case "number":
      case "grid":
        return [{ path, label }];
      case "per-axis":
        return (value as number[]).map((_, i) => ({ path: `${path}.${i}`, label: `${label} ${AXIS_NAMES[i]}` }));
      case "interval":
      case "intervals":
      case "ellipse": {
        const parts = partsOf(kind, value);
        return [{ path: `${path}.source` }, ...parts.map(([part, end]) => ({ path: `${path}.${part}`, label: end }))];
      }
      case "preconditioner":
      case "solver":
        return controlsOfMethod(registryFor(kind), path, experiment);
      default:
        return [{ path }];
    }
  });
  return [menu, ...own];
}

export function controlsIn(experiment: Experiment): Control[] {
  const owners = Object.entries(OWNERS).flatMap(([owner, registry]) =>
    (owner in experiment ? [owner] : experiment.runs.map((_, i) => `runs.${i}.${owner}`)).flatMap((path) =>
      controlsOfMethod(registry, path, experiment),
    ),
  );
  return [...owners, ...SLIDERS, { path: "stop.criterion" }];
}

/** The number that a slider shows. That of a grid is its first size. */
export function sliderValue(experiment: Experiment, path: string): number | undefined {
  const [value] = [getAt(experiment, path)].flat();
  return typeof value === "number" ? value : undefined;
}

/** The values at which a step's sliders must be able to stop, by their labels: those of its move and its figures. */
export function notchesOf({ experiment: start, move, figures }: Step): Map<string, number[]> {
  const notches = new Map<string, number[]>();
  for (const experiment of new Set([move ?? [], figures].flat().map((each) => each.experiment))) {
    for (const { path, label } of controlsIn(experiment)) {
      const value = sliderValue(experiment, path);
      if (label && value !== undefined && value !== sliderValue(start, path))
        notches.set(label, [...(notches.get(label) ?? []), value]);
    }
  }
  return notches;
}
