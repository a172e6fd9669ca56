import type { Experiment, Spec } from "../experiment/experiment.ts";
import { preconditioners, problems, rightHandSides, solvers, starts, type Registry } from "../experiment/registries.ts";
import { partsOf } from "../experiment/sweeps/variables.ts";
import type { Descriptor } from "../numerics/descriptor.ts";

const OWNERS: Readonly<Record<string, { label: string; registry: Registry<Descriptor> }>> = {
  preconditioner: { label: "Preconditioner", registry: preconditioners },
  solver: { label: "Solver", registry: solvers },
  problem: { label: "Equation", registry: problems },
  rhs: { label: "Right side b", registry: rightHandSides },
  x0: { label: "Start x₀", registry: starts },
};

const OTHERS = {
  "stop.tolerance": "Tolerance",
  step: "Step slider",
  runs: "Adding runs",
  panels: "Adding panels",
};

/** What `view.controls` may name, down to a parameter. */
export function controlNames(): string[] {
  const owned = Object.entries(OWNERS).flatMap(([owner, { registry }]) => [
    owner,
    ...["id", ...registry.all.flatMap(({ parameters }) => Object.keys(parameters))].map((name) => `${owner}.${name}`),
  ]);
  const rare = ["problem.dimension", "stop", "stop.maxIterations", "stop.criterion", "by-hand"];
  return [...new Set([...owned, ...Object.keys(OTHERS), ...rare])];
}

/** The controls that an experiment has for one run, as labels by their names. */
export function controlsOf({ problem, rhs, x0, runs }: Experiment, run: number): Record<string, string> {
  const specs: Record<string, Spec | undefined> = {
    problem,
    rhs,
    x0,
    solver: runs[run]?.solver,
    preconditioner: runs[run]?.preconditioner,
  };
  const owned = Object.entries(OWNERS).flatMap(([owner, { label, registry }]) => {
    const spec = specs[owner];
    const parameters = Object.entries(spec ? registry.of(spec).parameters : {})
      .filter(([, { rare, applies }]) => !rare && applies?.(spec!) !== false)
      .flatMap(([name, parameter]) =>
        parameter.kind === "interval"
          ? partsOf("interval").map(([part, end]) => [`${owner}.${name}.${part}`, `${parameter.label} end ${end}`])
          : [[`${owner}.${name}`, parameter.label]],
      );
    return [...parameters, [`${owner}.id`, label]];
  });
  return { ...Object.fromEntries(owned), ...OTHERS };
}
