import type { Scalar } from "../linalg/complex.ts";
import type { Vector } from "../linalg/kernels/kernels.ts";
import type { Values } from "../linalg/values.ts";
import { finish, type Task } from "../task.ts";
import type { Trace } from "./descriptor.ts";

export type Status =
  | "converged"
  | "limit"
  | "stagnated"
  | "diverged"
  | "breakdown"
  | "indefinite-matrix"
  | "indefinite-preconditioner"
  | "refused";

/** A column of the small matrix that a solver projects M⁻¹A to. Its eigenvalues are the Ritz values. */
export interface ProjectedColumn {
  /** Its entries down to the diagonal. A single one starts a new matrix. */
  readonly entries: readonly Scalar[];
  /** The entry to the left of its diagonal one. */
  readonly subdiagonal: number;
  /** The entry under its diagonal one, if the basis is orthonormal and the column is whole. */
  readonly below?: number;
}

/** The vector by which a step extends the solver's basis. In exact arithmetic it is orthogonal to those before. */
export interface BasisVector {
  /** Of any length. */
  readonly v: Vector;
  /** For the inner product vᴴNw: N times it. */
  readonly dual?: Vector;
  /** It starts a new basis. The first of a run always does. */
  readonly isFirst?: boolean;
  /** Its product with the preconditioned matrix, in terms of these vectors at the lengths that they have. */
  readonly column?: ProjectedColumn;
  /** The columns speak of v₁, −v₂, v₃, … */
  readonly alternates?: boolean;
}

/** The solution for a right-hand side besides b. */
export interface Further {
  readonly x: Values;
  readonly trueResidual: number;
}

/** The driver traces it, for a solver that lists it. */
export const FURTHER_RESIDUAL: Trace = {
  id: "further-residual",
  name: "Other right-hand sides",
  axis: "largest ‖b − Ax‖ / ‖b‖ of the others",
  meaning: "The run goes on until this too is below the tolerance.",
  reportedBy: "block GMRES",
  range: "logarithmic",
};

export interface Step {
  readonly residualNorm: number;
  /** Forms the latest iterate, for a solver that does not keep x current. */
  readonly solution?: (out: Vector) => Task;
  /** It counts as a step only if the run ends here. */
  readonly isHalfway?: boolean;
  /** It has taken all the steps that it meant to, and the run ends as at its limit. */
  readonly isLast?: boolean;
  /** Makes the solver go on from a recomputed residual. The driver calls it if `residualNorm` proves too small. */
  readonly restart?: () => void;
  readonly column?: ProjectedColumn;
  /** For a solver with further right-hand sides. The run goes on while their largest relative residual is above the tolerance. */
  readonly further?: { readonly residual: number; finish(): Task<Further[]> };
}

/** Why a solver cannot go on. It yields this before it changes x. */
export interface Trouble {
  readonly status: Status;
  /** What happened, and no guess at why. */
  readonly message: string;
  /** The driver marks the step and goes on. */
  readonly isSurvivable?: boolean;
  /** A user's code has ended, or has gone wrong. That is the whole cause. */
  readonly isOfCode?: boolean;
}

/** What a solver yields that cannot pause, as a script cannot. It takes all its steps within one call. */
export interface Driving {
  /** `take` returns whether the run ends with that step. If none does, the solver says why it has stopped. */
  drive(take: (step: Step) => boolean): Trouble;
}

/** A solver yields its steps, and nothing where the worker may pause. It returns only if no step can gain any more. */
export type Iteration = Generator<Step | Trouble | Driving | undefined, void, undefined>;

/**
 * Runs a solver until a step gives `until` a reason to end. Returns that reason, or the trouble that came first, or
 * nothing if the solver returned.
 */
export function* follow<Reason>(
  iteration: Iteration,
  until: (step: Step) => Task<Reason | false>,
  onSurvived?: (trouble: Trouble) => void,
): Task<Reason | Trouble | undefined> {
  for (const event of iteration) {
    if (event && "drive" in event) {
      let reason = false as Reason | false;
      const trouble = event.drive((step) => (reason = finish(until(step))) !== false);
      return reason === false ? trouble : reason;
    }
    if (event && "residualNorm" in event) {
      const reason = yield* until(event);
      if (reason !== false) return reason;
    } else if (event?.isSurvivable) onSurvived?.(event);
    else if (event) return event;
    yield;
  }
  return undefined;
}
