import type { Pencil } from "../analysis/pencil.ts";
import type { MethodDescriptor } from "../descriptor.ts";
import type { Sign } from "../linalg/facts.ts";
import type { Operator } from "../linalg/operator.ts";
import type { Space, Vector } from "../linalg/space.ts";
import type { ParameterSet, Region, ValuesOf } from "../parameters.ts";
import type { Preconditioner, Traits } from "../preconditioners/preconditioner.ts";
import type { Task } from "../task.ts";

export type Status =
  | "converged"
  | "limit"
  | "stagnated"
  | "diverged"
  | "breakdown"
  | "indefinite-matrix"
  | "indefinite-preconditioner"
  | "refused";

export interface Step {
  readonly residualNorm: number;
  /** Forms the latest iterate, for a solver that does not keep x current. */
  readonly solution?: (out: Vector) => Task;
  /** It counts as a step only if the run ends here. */
  readonly isHalfway?: boolean;
  /** Makes the solver go on from a recomputed residual. The driver calls it if `residualNorm` proves too small. */
  readonly restart?: () => void;
}

/** Why a solver cannot go on. It yields this before it changes x. */
export interface Trouble {
  readonly status: Status;
  /** What happened. */
  readonly message: string;
  /** The likeliest cause and a remedy. */
  readonly advice: string;
  /** The driver marks the step and goes on. */
  readonly isSurvivable?: boolean;
}

/** A solver yields its steps, and nothing where the worker may pause. It returns only if its residual is zero. */
export type Iteration = Generator<Step | Trouble | undefined, void, undefined>;

export interface SolverContext {
  readonly space: Space;
  readonly A: Operator;
  readonly M: Preconditioner;
  readonly b: Vector;
  /** The start, and r = b − A x. The solver may overwrite both. */
  readonly x: Vector;
  readonly r: Vector;
  /** −1 if A is to be taken as negative definite. */
  readonly sign: Sign;
  /** What `prepare` returned. */
  readonly region?: Region;
}

/** What a solver's guarantees rest on. The lab warns where they fail, and runs it all the same. */
export interface Needs {
  readonly matrix?: "definite" | "hermitian";
  /** "commuting": a real polynomial in A. */
  readonly preconditioner?: "definite" | "definite-or-commuting" | "commuting";
}

export interface SolverDescriptor<P extends ParameterSet = ParameterSet> extends MethodDescriptor<P> {
  readonly needs: Needs;
  /** It makes the energy norm of the error as small as it can be, so the bounds on that norm hold. */
  readonly minimisesEnergy?: boolean;
  /** Its name in a run's label, if the parameters belong there. */
  label?(values: ValuesOf<P>): string;
  /** Whether its `residualNorm` is that of M⁻¹r. */
  monitorsPreconditioned?(values: ValuesOf<P>, M: Traits): boolean;
  /** For a solver with a growing basis: the steps after which it starts afresh. */
  cycle?(values: ValuesOf<P>): number;
  /** What to do if its residual grows, where its own settings are the likeliest cause. */
  remedy?(values: ValuesOf<P>): string | undefined;
  /** Works out the interval or ellipse that it needs, from the spectrum of M⁻¹A. */
  prepare?(values: ValuesOf<P>, pencil: Pencil): Task<Region>;
  iterate(context: SolverContext, values: ValuesOf<P>): Iteration;
}

export function defineSolver<const P extends ParameterSet>(descriptor: SolverDescriptor<P>): SolverDescriptor<P> {
  return descriptor;
}
