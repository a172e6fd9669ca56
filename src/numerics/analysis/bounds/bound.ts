import type { Values } from "../../linalg/values.ts";

/** What a bound may know of a CG run on a definite matrix. */
export interface BoundInput {
  /** The eigenvalues of the preconditioned matrix, if all are known. */
  readonly eigenvalues?: Values;
  /** λ p(λ) on the preconditioner's interval, if that interval holds the whole spectrum. */
  readonly onInterval?: Values;
}

/** A bound on the energy error, relative to the first. */
export interface BoundDescriptor {
  readonly id: string;
  readonly name: string;
  readonly summary: string;
  /** The bound at each step, or why its assumptions do not hold. */
  curve(input: BoundInput): ((step: number) => number) | string;
}
