import type { Experiment, Spec } from "../../experiment/experiment.ts";
import { preconditioners } from "../../experiment/registries/preconditioners.ts";
import { problems } from "../../experiment/registries/problems.ts";
import { solvers } from "../../experiment/registries/solvers.ts";
import { hasCode } from "../../numerics/core/code/script.ts";
import { slidersOf } from "../../numerics/core/code/sliders.ts";
import type { Descriptor } from "../../numerics/core/descriptor.ts";
import type { Kind } from "../../numerics/core/parameters.ts";
import type { Registry } from "../../numerics/core/registry.ts";

/** Something on the screen that can be shown or hidden, by its name in `view.controls` and `view.hidden`. */
export interface ListedControl {
  readonly name: string;
  readonly label: string;
  /** A slider, or several, that is not folded away. The editor counts as one. */
  readonly isMainSlider?: boolean;
}

const SLIDING = new Set<Kind>(["number", "grid", "per-axis", "interval", "intervals", "ellipse"]);

function parametersOf(owner: string, registry: Registry<Descriptor>, specs: (Spec | undefined)[]): ListedControl[] {
  const controls = specs.flatMap((spec) =>
    Object.entries(spec ? registry.of(spec).parameters : {}).flatMap(([name, { label, kind, rare }]) => {
      const path = `${owner}.${name}`;
      if (kind === "code") return { name: path, label: `The ${owner.split(".").at(-1)}'s code`, isMainSlider: true };
      if (kind === "constants")
        return slidersOf(spec!.code as string).map((slider) => ({
          name: `${path}.${slider.name}`,
          label: slider.name,
          isMainSlider: true,
        }));
      // What there is to drag in a cycle is its smoother's.
      if (name === "smoother")
        return [{ name: `${path}.id`, label }, ...parametersOf(path, preconditioners, [spec![name] as Spec])];
      return { name: path, label, isMainSlider: (SLIDING.has(kind) && !rare) || hasCode(spec![name]) };
    }),
  );
  return controls.filter(({ name }, i) => controls.findIndex((other) => other.name === name) === i);
}

function named(labels: Record<string, string>): ListedControl[] {
  return Object.entries(labels).map(([name, label]) => ({ name, label }));
}

/** The controls of an experiment, under their headings. Those of all its runs count, since any may be selected. */
export function controlsOf({ problem, runs }: Experiment): Record<"Problem" | "Runs" | "Screen", ListedControl[]> {
  const [ofSolvers, ofPreconditioners] = [runs.map((run) => run.solver), runs.map((run) => run.preconditioner)];
  return {
    Problem: [
      ...named({ "problem.id": "Equation" }),
      ...parametersOf("problem", problems, [problem]),
      ...named({ rhs: "Right-hand side", x0: "Start", stop: "Stopping rule" }),
    ],
    Runs: [
      ...named({ runs: "List of runs", "solver.id": "Solver" }),
      ...parametersOf("solver", solvers, ofSolvers),
      ...named({ "preconditioner.id": "Preconditioner" }),
      ...parametersOf("preconditioner", preconditioners, ofPreconditioners),
    ],
    Screen: named({
      step: "Step slider",
      tabs: "Tabs of the panels",
      panels: "Options of the panels",
      table: "Table",
      explanation: "Explanation",
    }),
  };
}

export function namesOfControls(experiment: Experiment): string[] {
  return Object.values(controlsOf(experiment)).flatMap((controls) => controls.map(({ name }) => name));
}
