// What follows from the methods that a run names, before anything is computed.
import { hasCode, mistakeIn } from "../numerics/core/code/script.ts";
import { hasFailed, type ProblemKind } from "../numerics/core/kinds.ts";
import type { RunSpec, Spec } from "../numerics/core/parameters.ts";
import type { Traits } from "../numerics/core/plan.ts";
import type { PreconditionerDescriptor } from "../numerics/core/preconditioner.ts";
import { onKind, ownPreconditioner, type SolverDescriptor } from "../numerics/core/solver.ts";
import type { Theory } from "../numerics/core/theory.ts";
import { CATALOGUE, type Catalogue } from "./catalogue.ts";
import { preconditionerLabel, solverLabel } from "./labels.ts";

export interface Method {
  /** Within its run, as in "preconditioner.base". One that a solver brings has none. */
  readonly path: string | undefined;
  readonly spec: Spec;
  readonly descriptor: SolverDescriptor | PreconditionerDescriptor;
}

/** A run whose methods have been looked up. Whoever has one needs no catalogue. */
export interface Run {
  readonly spec: RunSpec;
  readonly solver: SolverDescriptor;
  readonly solverLabel: string;
  readonly fullLabel: string;
  /** Without `M`, which a run's design has, it is that for any one matrix. */
  readonly theory: (M?: Traits) => Theory;
  /** The one that it names, or the splitting that its solver brings. */
  readonly preconditioner: Spec | undefined;
  /** The descriptor of the one that it names. */
  readonly outermost: PreconditionerDescriptor | undefined;
  readonly hasPolynomial: boolean;
  /** If the one that it names is a cycle through levels: the smoother on each. */
  readonly smoother: Spec | undefined;
  /** The M for which its polynomials are in M⁻¹A: all of its preconditioner but inner solvers and an outermost polynomial. */
  readonly base: Spec | undefined;
  /** Its spectrum is that of a fixed preconditioner within its own, and so not that of its preconditioned matrix. */
  readonly isPicturedIndirectly: boolean;
  /** Its solver and its preconditioner, and every method that they name or bring, from the outside in. */
  readonly methods: readonly Method[];
}

/** Without the `kind` of its problem, the solver is as it is on a square system. */
export function lookUp(spec: RunSpec, catalogue = CATALOGUE, kind?: ProblemKind): Run {
  const [solver, named] = [onKind(catalogue.solvers.of(spec.solver), kind), spec.preconditioner];
  const preconditioner = named ?? ownPreconditioner(solver, spec.solver);
  const outermost = named && catalogue.preconditioners.of(named);
  const changes = (member: Spec): boolean =>
    lookUp({ solver: spec.solver, preconditioner: member }, catalogue).isPicturedIndirectly;
  const [pictured, hasPolynomial] = [outermost?.picturedAs?.(named as never, changes), outermost?.shape !== undefined];
  const under = hasPolynomial ? (named?.base as Spec | undefined) : preconditioner;
  const name = solverLabel(spec.solver, catalogue);
  const helper = preconditioner ? preconditionerLabel(preconditioner, catalogue) : "No preconditioner";
  return {
    spec,
    solver,
    solverLabel: name,
    fullLabel: spec.label ?? (solver.preconditioning.takes === "any" ? `${name} · ${helper}` : name),
    theory: (M) => solver.theory(spec.solver, M),
    preconditioner,
    outermost,
    hasPolynomial,
    smoother: named?.smoother as Spec | undefined,
    base: pictured ? lookUp({ solver: spec.solver, ...pictured }, catalogue).base : under,
    isPicturedIndirectly: pictured !== undefined,
    methods: [
      { path: "solver", spec: spec.solver, descriptor: solver },
      ...methodsWithin(preconditioner, named && "preconditioner", catalogue),
    ],
  };
}

/** Code that fails is for its author to mend, and each try of it might take seconds. */
export function wantsRemedy(
  spec: RunSpec,
  outcome: Parameters<typeof hasFailed>[0] & { readonly message: string },
): boolean {
  const isBeforeCode = outcome.status === "refused" && !mistakeIn(outcome.message);
  return hasFailed(outcome) && (isBeforeCode || !hasCode(spec));
}

function methodsWithin(spec: Spec | undefined, path: string | undefined, catalogue: Catalogue): Method[] {
  if (!spec) return [];
  const descriptor = catalogue.preconditioners.of(spec);
  const named = Object.entries(descriptor.parameters).flatMap(([name, { kind }]) => {
    const [value, within] = [spec[name] as Spec | undefined, path && `${path}.${name}`];
    if (kind !== "solver" || !value) return kind === "preconditioner" ? methodsWithin(value, within, catalogue) : [];
    const [solver, ...brought] = lookUp({ solver: value }, catalogue).methods;
    return [{ ...solver, path: within }, ...brought];
  });
  return [{ path, spec, descriptor }, ...named];
}
