import type { Region } from "../polynomials/design.ts";
import type { Task } from "../task.ts";
import type { SolverContext } from "./context.ts";
import type { Counter, MethodDescriptor, Trace } from "./descriptor.ts";
import type { Iteration } from "./iteration.ts";
import { SQUARE_KINDS, type ProblemKind } from "./kinds.ts";
import type { ParameterSet, Spec, ValuesOf } from "./parameters.ts";
import type { Report, Traits } from "./plan.ts";
import { withDefaults } from "./registry.ts";
import { effectiveSide, type Side } from "./sides.ts";
import { sweeps, sweepsThen } from "./sweeps.ts";
import type { Preconditioned } from "./system.ts";
import type { Properties, Rule, Theory } from "./theory.ts";

/** What a solver's guarantees rest on. The lab warns where they fail, and runs it all the same. */
export interface Needs {
  readonly matrix?: "definite" | "hermitian";
  /** "commuting": a real polynomial in A. */
  readonly preconditioner?: "definite" | "definite-or-commuting" | "commuting";
}

/** Which preconditioner a solver works with. */
export type Preconditioning<Values = Spec> =
  /** That of its run. If the run names none, it may fall back on one that it cannot do without. */
  | { readonly takes: "any"; readonly fallback?: Spec }
  /** It is the iteration of one splitting. */
  | { readonly takes: "its-own"; spec(values: Values): Spec }
  | { readonly takes: "none" };

/** What a solver works out from the spectrum of M⁻¹A before its first step. */
export interface Preparation extends Partial<Pick<Report, "notes" | "figures">> {
  readonly region?: Region;
}

/** What the core asks of a solver. `Values` are those of its parameters. */
interface Parts<Values> {
  readonly kinds: readonly ProblemKind[];
  readonly preconditioning: Preconditioning<Values>;
  /** What `space.count` adds to. A table shows the first, with the others under it. */
  readonly counters: readonly Counter[];
  readonly traces: readonly Trace[];
  /** The id of the solver that does the same, and bears a preconditioner that changes. */
  readonly flexibleTwin: string;
  /** A known way in which its residual can grow with these values. */
  caveat(this: void, values: Values): string | undefined;
  /** Its name in a run's label. */
  label(this: void, values: Values): string;
  prepare(this: void, values: Values, preconditioned: Preconditioned): Task<Preparation>;
}

/** What the file of a solver states. `defineSolver` has a default for each of the `Parts`. */
export interface SolverDefinition<P extends ParameterSet, K extends ProblemKind>
  extends MethodDescriptor<P>, Partial<Parts<ValuesOf<P>>> {
  readonly kinds?: readonly K[];
  readonly needs: Needs;
  theory(this: void, values: ValuesOf<P>, M: Traits): Rule & Partial<Properties>;
  iterate(this: void, context: SolverContext<NoInfer<K>>, values: ValuesOf<P>): Iteration;
}

export interface SolverDescriptor extends MethodDescriptor, Parts<Spec> {
  readonly needs: Needs;
  /** Without an M: for any one matrix. */
  theory(values: Spec, M?: Traits): Theory;
  iterate(context: SolverContext, values: Spec): Iteration;
  /** What it is on some of its kinds of problem, if its needs and its theory differ there. */
  readonly variant?: SolverDescriptor;
}

/** The solver as it is on one kind of problem. */
export function onKind(solver: SolverDescriptor, kind: ProblemKind | undefined): SolverDescriptor {
  return kind && solver.variant?.kinds.includes(kind) ? solver.variant : solver;
}

/** Lets a solver without parameters take further kinds of problem, in another way. */
export function withVariants<K extends ProblemKind>(
  solver: SolverDescriptor,
  differences: Required<Pick<SolverDefinition<ParameterSet, K>, "kinds" | "needs" | "theory" | "iterate">>,
): SolverDescriptor {
  const variant = defineSolver({ ...(solver as MethodDescriptor), ...differences, parameters: {} });
  return { ...solver, kinds: [...solver.kinds, ...variant.kinds], variant };
}

/** The preconditioner that a solver uses when it is given none. */
export function ownPreconditioner({ preconditioning }: SolverDescriptor, values: Spec): Spec | undefined {
  if (preconditioning.takes === "its-own") return preconditioning.spec(values);
  return preconditioning.takes === "any" ? preconditioning.fallback : undefined;
}

const ANY_MATRIX: Traits = { form: "fixed", sign: 1 };

/** Completes a solver. One that takes square systems and any preconditioner can also start with some sweeps. */
export function defineSolver<const P extends ParameterSet, K extends ProblemKind = "system">(
  definition: SolverDefinition<P, K>,
): SolverDescriptor {
  // A spec has been checked against the parameters, and the problem against the kinds, before either comes here.
  const given = definition as unknown as Omit<SolverDescriptor, keyof Parts<Spec>> & Partial<Parts<Spec>>;
  const { kinds = SQUARE_KINDS, preconditioning = { takes: "any" }, parameters } = given;
  const hasSweeps = preconditioning.takes === "any" && kinds.includes("system");
  function theory(spec: Spec, M = ANY_MATRIX): Theory {
    const values = withDefaults(given, spec);
    const stated = given.theory(values, M);
    const side = effectiveSide(stated.side ?? (values.side as Side | undefined) ?? "right", M);
    const usual = { polynomialIn: "A", isFlexible: false, isGalerkin: false, attainable: 0, basis: undefined } as const;
    const whole = { ...usual, ...stated, side };
    // If M changes there is no one matrix for a best polynomial to be in.
    return whole.rule === "minimises" && M.form === "changing" ? { ...whole, rule: "adapts" } : whole;
  }
  return {
    kinds,
    preconditioning,
    counters: [],
    traces: [],
    flexibleTwin: "fgmres",
    caveat: () => undefined,
    label: () => given.name,
    *prepare() {
      return {};
    },
    ...given,
    parameters: hasSweeps ? { ...parameters, sweeps } : parameters,
    theory,
    iterate(context, values) {
      const [solver, count] = [given.iterate(context, values), values.sweeps as number];
      return count > 0 ? sweepsThen(context, count, theory(values, context.M).side, solver) : solver;
    },
  };
}
