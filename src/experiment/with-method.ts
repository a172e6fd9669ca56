import type { Descriptor, Preset } from "../numerics/core/descriptor.ts";
import { CATALOGUE } from "./catalogue.ts";
import type { Experiment, Spec } from "./experiment.ts";
import { initialSpec } from "./openings.ts";
import { getAt, setAt } from "./paths.ts";

/** An interval is not among them: the best one differs from family to family, and "auto" knows how. The column norm is the same for all. */
const CARRIED = new Set(["degree", "base", "restart", "beta", "sweeps", "side", "adaptive", "level", "reorder"]);

/** Puts another method at a path, or none. It keeps the values, such as the degree, that the new one also has. */
export function withMethod(
  experiment: Experiment,
  path: string,
  descriptor: Descriptor | undefined,
  preset?: Preset,
  { solvers, preconditioners } = CATALOGUE,
): Experiment {
  if (!descriptor) return setAt(experiment, path, undefined);
  const given = getAt(experiment, path) as Spec | undefined;
  // A polynomial that follows another kind of method starts like the usual one in its place, such as the default smoother.
  const [, holder, field] = /^(.*)\.(\w+)$/.exec(path) ?? [];
  const usual = holder && preconditioners.find(getAt(experiment, `${holder}.id`))?.parameters[field]?.default;
  const old = given && !("degree" in given) ? { ...(usual as Spec | undefined), ...given } : given;
  const shared = Object.entries(descriptor.parameters).filter(
    ([name, parameter]) =>
      (CARRIED.has(name) || old?.[name] === "column-norm") &&
      old?.[name] !== undefined &&
      (parameter.kind !== "choice" || (old[name] as string) in parameter.options),
  );
  const kept = Object.fromEntries(shared.map(([name]) => [name, old?.[name]]));
  const changed = setAt(experiment, path, { ...initialSpec(descriptor), ...kept, ...preset?.values });
  // The iteration of a splitting brings its own preconditioner.
  const isSplitting = path.endsWith("solver") && solvers.of(descriptor).preconditioning.takes !== "any";
  return isSplitting ? setAt(changed, path.replace(/solver$/, "preconditioner"), undefined) : changed;
}
