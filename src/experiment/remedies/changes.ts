// The changes that remedies are made of, each with its words.
import { autoInSmoother, type PreconditionerDescriptor } from "../../numerics/core/preconditioner.ts";
import type { MethodDescriptor } from "../../numerics/core/descriptor.ts";
import { SOURCES, type Parameter } from "../../numerics/core/parameters.ts";
import { withDefaults } from "../../numerics/core/registry.ts";
import { log10 } from "../../numerics/elementary/logarithms.ts";
import type { Remedy } from "../../numerics/errors.ts";
import { formatCount, formatNumber, round } from "../../numerics/format.ts";
import { LIMITS } from "../../numerics/limits.ts";
import type { Catalogue } from "../catalogue.ts";
import { DEFAULTS, isSame, type Experiment, type RunSpec, type Spec } from "../experiment.ts";
import { solverLabel } from "../labels.ts";
import { setAt } from "../paths.ts";
import { lookUp, type Run } from "../run-spec.ts";
import { readExperiment, readRun } from "../schema/read.ts";

/** Throws an `InputError` if the result is no valid experiment. */
export function withRemedy(
  experiment: Experiment,
  run: number,
  { changes }: Remedy,
  catalogue?: Catalogue,
): Experiment {
  const changed = Object.entries(changes).reduce(
    (next, [path, value]) => setAt(next, /^(solver|preconditioner)\b/.test(path) ? `runs.${run}.${path}` : path, value),
    experiment,
  );
  return readExperiment(changed, catalogue);
}

export const WITHOUT_PRECONDITIONER: Remedy = {
  words: "Run without a preconditioner",
  changes: { preconditioner: undefined },
};

export const WITH_JACOBI: Remedy = { words: "Precondition with Jacobi", changes: { preconditioner: { id: "jacobi" } } };

export const FROM_ZERO: Remedy = { words: "Start from zero", changes: { x0: DEFAULTS.x0 } };

/** The preconditioner stays, also one that the old solver brought, unless the new one takes none. */
export function toSolver({ preconditioner, spec }: Run, named: Spec, catalogue: Catalogue): Remedy {
  const solver = withDefaults(catalogue.solvers.of(named), named);
  const label = solverLabel(solver, catalogue);
  const words = `Switch to ${solver.id === spec.solver.id && label === catalogue.solvers.of(solver).name ? "plain " : ""}${label}`;
  if (preconditioner && catalogue.solvers.of(solver).preconditioning.takes !== "any")
    return toRun({ solver }, catalogue);
  if (!preconditioner || spec.preconditioner) return { words, changes: { solver } };
  return toRun({ solver, preconditioner }, catalogue);
}

export function toRun({ solver, preconditioner }: RunSpec, catalogue: Catalogue): Remedy {
  const { fullLabel, solverLabel: alone } = lookUp(readRun({ solver, preconditioner }, [], catalogue), catalogue);
  const name = preconditioner ? fullLabel.replace(" · ", " with ") : `${alone} alone`;
  return { words: `Switch to ${name}`, changes: { solver, preconditioner } };
}

/** To a round number of at least so many steps. */
export function toLimit(steps: number): Remedy {
  const unit = Number(`1e${Math.floor(log10(Math.max(100, steps)))}`);
  const limit = Math.min(LIMITS.iterations, Math.ceil(steps / unit) * unit || unit);
  return { words: `Raise the limit to ${formatCount(limit)}`, changes: { "stop.maxIterations": limit } };
}

/** To the power of ten above a level that was reached, unless so little would be no solution. */
export function toTolerance(reached: number): Remedy[] {
  const tolerance = Number(`1e${Math.ceil(log10(2 * Math.max(reached, Number.EPSILON)))}`);
  const words = `Loosen the tolerance to ${formatNumber(tolerance)}`;
  return tolerance <= 1e-3 ? [{ words, changes: { "stop.tolerance": tolerance } }] : [];
}

function saferThan(value: unknown, parameter: Parameter, unit: number): readonly unknown[] {
  if (parameter.kind === "choice") return parameter.safer ?? [];
  if (parameter.kind !== "number" || typeof value !== "number") return [];
  const numbers = (parameter.safer?.(value, unit) ?? []).map((x) => (parameter.integer ? x : round(x, 1)));
  return parameter.auto ? ["auto", ...numbers] : numbers;
}

/** Its safer values, and then its default. */
function alternativesOf(parameter: Parameter, value: unknown, unit: number): unknown[] {
  const safer = saferThan(value, parameter, unit);
  const hasUsual = parameter.absent !== undefined || !["undefined", "object"].includes(typeof parameter.default);
  return [...safer, ...(hasUsual ? [parameter.default] : [])].filter((other) => !isSame(other, value));
}

function wordsFor(parameter: Parameter, { name }: MethodDescriptor, value: unknown): string {
  // The run's level need not be the one in the name of ILU(0).
  const field = `“${parameter.label}” of ${name.replace(/\(0\)$/, "")}`;
  if (typeof value === "boolean") return `Turn ${value ? "on" : "off"} ${field}`;
  if (typeof value === "number") return `Set ${field} to ${formatNumber(value)}`;
  const names: Readonly<Record<string, string>> = parameter.kind === "choice" ? parameter.options : SOURCES.interval;
  return `Set ${field} to “${value === undefined ? parameter.absent : names[value as string]}”`;
}

/** One field of one of a run's methods at a time, for the paths that are wanted. `unit` is the size of a row of A. */
export function retunings({ methods }: Run, unit: number, wanted = /./): Remedy[] {
  return methods.flatMap(({ path, spec, descriptor }) =>
    Object.entries(descriptor.parameters).flatMap(([name, parameter]) => {
      if (!path || !wanted.test(`${path}.${name}`) || parameter.applies?.(spec) === false) return [];
      if (path.includes(".smoother") && isSame(spec[name], autoInSmoother(descriptor as PreconditionerDescriptor)))
        return [];
      return alternativesOf(parameter, spec[name], unit).map((value) => ({
        words: wordsFor(parameter, descriptor, value),
        changes: { [`${path}.${name}`]: value },
      }));
    }),
  );
}
