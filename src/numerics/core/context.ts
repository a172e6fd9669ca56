import type { Vector } from "../linalg/kernels/kernels.ts";
import { Operator } from "../linalg/operator.ts";
import { Space } from "../linalg/space.ts";
import type { Sign } from "../linalg/sparse/facts.ts";
import type { Values } from "../linalg/values.ts";
import type { Region } from "../polynomials/design.ts";
import type { Task } from "../task.ts";
import type { Trace } from "./descriptor.ts";
import type { BasisVector } from "./iteration.ts";
import type { ProblemKind } from "./kinds.ts";
import type { Preconditioner } from "./plan.ts";
import type { Evolution, FixedPoint, Objective, SteadyFlow } from "./problem.ts";
import { System, type Preconditioned } from "./system.ts";

/** The rectangular A of a least-squares problem, and its b. The context's own A and b are AᴴA and Aᴴb. */
export interface Tall {
  readonly b: Vector;
  /** w = A p. */
  apply(p: Vector, w: Vector): void;
  /** s = Aᴴr. */
  applyAdjoint(r: Vector, s: Vector): void;
}

/** What each kind of problem hands its solvers, beside its square matrix. */
interface Given {
  system: unknown;
  deblurring: unknown;
  "least-squares": { readonly tall: Tall };
  "fixed-point": { readonly problem: FixedPoint };
  /** A replay has none, and takes the values of f from the tape. */
  minimisation: { readonly objective: Objective | undefined };
  "time-stepping": { readonly flow: Evolution };
  "steady-flow": { readonly flow: SteadyFlow };
}

interface Common {
  readonly space: Space;
  readonly A: Operator;
  readonly M: Preconditioner;
  readonly b: Vector;
  /** The start, and r = b − A x. The solver may overwrite both. */
  readonly x: Vector;
  readonly r: Vector;
  /** The driver has divided b, x and r by this. An inner solve has none. */
  readonly unit?: number;
  /** −1 if A is to be taken as negative definite. */
  readonly sign: Sign;
  /** From `prepare`. */
  readonly region: Region;
  /** What A and M came from. A replay has none, so a solver that uses it has no residual polynomial. */
  readonly preconditioned?: Preconditioned;
  /** Reports a number for the latest step. It is absent where nobody looks, and what it takes to compute goes `aside`. */
  readonly trace?: (trace: Trace, value: number) => void;
  /** Takes the basis vector of the step under way, from a solver that has one. It too is absent where nobody looks. */
  readonly showBasis?: (vector: BasisVector) => void;
}

export type SolverContext<K extends ProblemKind = "system"> = Common & Given[K];

/** `tallB` is the b of a least-squares problem. */
export function* givenBy(
  system: System,
  space: Space,
  tallB: Values | undefined,
): Task<Given[Exclude<ProblemKind, "system" | "deblurring">] | undefined> {
  const { problem } = system;
  if (problem.kind === "fixed-point") return { problem };
  if (problem.kind === "minimisation") return { objective: problem.objective };
  if (problem.kind === "time-stepping") return { flow: problem.flow };
  if (problem.kind === "steady-flow") return { flow: problem.flow };
  if (problem.kind !== "least-squares") return undefined;
  const A = new Operator(space, system.given);
  const adjoint = yield* A.adjoint();
  return {
    tall: { b: space.vectorOf(tallB!), apply: (p, w) => A.apply(p, w), applyAdjoint: (r, s) => adjoint.apply(r, s) },
  };
}
