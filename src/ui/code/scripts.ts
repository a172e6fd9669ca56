// The scripts in an experiment, and what an edit of one does to it.
import type { Experiment, Spec } from "../../experiment/experiment.ts";
import { registryFor } from "../../experiment/catalogue.ts";
import type { View } from "../../experiment/schema/view.ts";
import { controlName, isShown, selectedRun } from "../../experiment/shown.ts";
import type { Role, Script } from "../../numerics/core/code/script.ts";
import { slidersOf } from "../../numerics/core/code/sliders.ts";

/** A script, and where it stands. */
export interface Placed extends Script {
  /** Of its spec, such as `runs.1.preconditioner.base`. */
  readonly path: string;
  readonly role: Role;
  /** What the controls call that place, such as "Smoother". */
  readonly label: string;
  /** Absent for the problem's. */
  readonly run?: number;
}

function scriptsIn(spec: Spec | undefined, place: Omit<Placed, keyof Script>): Placed[] {
  if (!spec) return [];
  if (typeof spec.code === "string") return [{ ...place, code: spec.code, values: spec.values as Script["values"] }];
  if (place.role === "problem") return [];
  return Object.entries(registryFor(place.role).of(spec).parameters).flatMap(([name, { kind, label, applies }]) =>
    (kind === "solver" || kind === "preconditioner") && applies?.(spec) !== false
      ? scriptsIn(spec[name] as Spec | undefined, { ...place, path: `${place.path}.${name}`, role: kind, label })
      : [],
  );
}

export function scriptsOf({ problem, runs }: Experiment): Placed[] {
  return [
    ...scriptsIn(problem, { path: "problem", role: "problem", label: "Problem" }),
    ...runs.flatMap(({ solver, preconditioner }, run) => [
      ...scriptsIn(solver, { path: `runs.${run}.solver`, role: "solver", label: "Solver", run }),
      ...scriptsIn(preconditioner, {
        path: `runs.${run}.preconditioner`,
        role: "preconditioner",
        label: "Preconditioner",
        run,
      }),
    ]),
  ];
}

export function scriptAt(experiment: Experiment, path: string): Placed | undefined {
  return scriptsOf(experiment).find((script) => script.path === path);
}

/**
 * Those of the problem and of the selected run. If that has none, another run's stay in sight, so that a look at the
 * lab's own CG does not take the editor away: the run of the script that was asked for, or else the first.
 */
export function offeredScripts(experiment: Experiment, view: View, asked?: string): Placed[] {
  const shown = scriptsOf(experiment).filter(({ path }) => isShown(view, `${path}.code`));
  const [ofRuns, selected] = [shown.filter(({ run }) => run !== undefined), selectedRun(experiment)];
  const chosen = ofRuns.find(({ run }) => run === selected) ?? ofRuns.find(({ path }) => path === asked) ?? ofRuns[0];
  return shown.filter(({ run }) => run === undefined || run === chosen.run);
}

/** Of those, the one in the editor. */
export function shownScript(offered: readonly Placed[], asked?: string): Placed | undefined {
  return (
    offered.find(({ path }) => path === asked) ??
    offered.find(({ path }) => asked && controlName(path) === controlName(asked)) ??
    offered.find(({ run }) => run !== undefined) ??
    offered.at(0)
  );
}

/** The script with other code. A slider stays where it is only while its line has the number that it had. */
export function edited(before: Script, code: string): Script {
  if (code === before.code) return { code, values: before.values };
  const [old, next] = [before.code, code].map(
    (each) => new Map(slidersOf(each).map(({ name, value }) => [name, value])),
  );
  const kept = Object.entries(before.values ?? {}).filter(([name]) => old.get(name) === next.get(name));
  return { code, values: kept.length > 0 ? Object.fromEntries(kept) : undefined };
}
