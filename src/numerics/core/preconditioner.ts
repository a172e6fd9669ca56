import type { Interval, Values } from "../linalg/values.ts";
import type { Polynomial } from "../polynomials/polynomial.ts";
import type { Task } from "../task.ts";
import type { Counter, MethodDescriptor } from "./descriptor.ts";
import { ALL_KINDS, type ProblemKind } from "./kinds.ts";
import type { ParameterSet, RunSpec, Shares, Spec, ValuesOf } from "./parameters.ts";
import type { Plan } from "./plan.ts";
import { Registry } from "./registry.ts";
import type { SolverDescriptor } from "./solver.ts";
import { System, type Preconditioned } from "./system.ts";

export type Solvers = Registry<SolverDescriptor>;

/** The methods that a spec can name. */
export interface Methods {
  readonly solvers: Solvers;
  readonly preconditioners: Registry<PreconditionerDescriptor>;
  /** Those that any of them declares. */
  readonly counters: readonly Counter[];
}

/** What the file of a preconditioner states. */
export interface PreconditionerDefinition<P extends ParameterSet = ParameterSet> extends MethodDescriptor<P> {
  /** The kinds of problem that it takes, if not all. */
  readonly kinds?: readonly ProblemKind[];
  /** What `space.count` adds to. A table shows the first, with the others under it. */
  readonly counters?: readonly Counter[];
  /** The function p of M⁻¹A that it applies. A rational one is drawn as a polynomial is, but has no roots. */
  readonly shape?: "polynomial" | "rational";
  /** Its name in a run's label, if the parameters belong there. `labelOf` names a solver with its preconditioner. */
  label?(values: ValuesOf<P>, labelOf: (solver: Spec | undefined, preconditioner?: Spec) => string): string;
  /** If it changes from step to step it has no spectrum. This names the fixed method whose spectrum is shown for it. */
  picturedAs?(values: ValuesOf<P>, changes: (member: Spec) => boolean): Partial<RunSpec> | undefined;
  /** If it spoils another on purpose, and the drift from a run with that one is wanted: that one. */
  driftsFrom?(values: ValuesOf<P>): Pick<RunSpec, "preconditioner"> | undefined;
  /** If it takes the unknowns one after another: the same in the opposite order. */
  reversed?(values: ValuesOf<P>): Partial<Spec>;
  /** The shares of the spectrum on which it damps rough modes best, if not the upper three quarters. */
  readonly smoothsOn?: Interval;
  /** If it cuts a grid into boxes: the nodes of their borders along each axis, from 0, and the layers taken beyond those. */
  boxes?(values: ValuesOf<P>, grid: readonly number[]): { cuts: number[][]; overlap: number };
  /** If it is several that take turns: those. */
  members?(values: ValuesOf<P>): Spec[];
  /** If it picks a polynomial for each vector: the one for v, on this base. Null for v = 0. */
  choose?(values: ValuesOf<P>, base: Preconditioned, v: Values, solvers: Solvers): Task<Polynomial | null>;
  /** Throws a `Refusal` if it cannot be computed for this matrix. What it takes from `system` lives as long as the plan. */
  setUp(values: ValuesOf<P>, system: System, methods: Methods): Task<Plan>;
}

export interface PreconditionerDescriptor<P extends ParameterSet = ParameterSet> extends PreconditionerDefinition<P> {
  readonly kinds: readonly ProblemKind[];
  readonly counters: readonly Counter[];
}

/** A smoother need only be good where the rough modes lie: for Poisson's equation on two axes, in the upper three quarters. */
export function autoInSmoother({ smoothsOn = [0.25, 1] }: Pick<PreconditionerDefinition, "smoothsOn">): Shares {
  return { shares: smoothsOn };
}

export function definePreconditioner<const P extends ParameterSet>(
  definition: PreconditionerDefinition<P>,
): PreconditionerDescriptor<P> {
  return { kinds: ALL_KINDS, counters: [], ...definition };
}
