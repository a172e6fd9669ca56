import type { Pencil } from "../analysis/pencil.ts";
import type { MethodDescriptor } from "../descriptor.ts";
import { Refusal } from "../errors.ts";
import type { MatrixFacts, Sign } from "../linalg/facts.ts";
import type { Backend } from "../linalg/kernels/kernels.ts";
import type { Operator, Workspace } from "../linalg/operator.ts";
import type { Space } from "../linalg/space.ts";
import type { Values } from "../linalg/values.ts";
import type { Work } from "../linalg/work.ts";
import type { Interval, ParameterSet, Spec, ValuesOf } from "../parameters.ts";
import type { Design } from "../polynomials/family.ts";
import type { LinearMap } from "../polynomials/polynomial.ts";
import type { Eigensystem, Problem } from "../problems/problem.ts";
import type { Task } from "../task.ts";

/** What a solver may know of its preconditioner M. A replay keeps these, so that it takes the same branches. */
export interface Traits {
  readonly isIdentity?: boolean;
  /** M⁻¹ is a polynomial in A, and so commutes with it. */
  readonly isPolynomialInA?: boolean;
  /** −1 if M is meant to be negative definite, because A is. */
  readonly sign: Sign;
}

/** A preconditioner as a solver sees it. */
export interface Preconditioner extends Traits {
  /** z = M⁻¹r. */
  readonly apply: LinearMap;
  /** r ↦ M⁻ᴴr. */
  readonly adjoint: () => Task<LinearMap>;
}

/** A preconditioner that is set up for one matrix. It is cached, and several runs may use it at once. */
export interface Plan extends Traits {
  readonly isComplex: boolean;
  readonly isHermitian: boolean;
  /** r ↦ M⁻¹r, with scratch vectors from a run's space. */
  bind(space: Space, A: Operator): LinearMap;
  /** r ↦ M⁻ᴴr. A Hermitian M needs none. */
  bindAdjoint?(space: Space, A: Operator): Task<LinearMap>;
  /** The eigenvalues of M⁻¹A from those of A, if M is a function of A. */
  readonly image?: (eigenvalues: Values) => Task<Values>;
  /** Bounds on the real parts of the eigenvalues of M⁻¹A that need no iteration. The lower one may be −∞. */
  readonly enclosure?: () => Task<Interval>;
  /** For a polynomial: its design, and the preconditioner under it. */
  readonly design?: Design;
  readonly base?: Plan;
  readonly setup?: Work;
  /** Gives back the kernels' memory that it holds. */
  free?(): void;
}

/** A matrix, loaded and examined. */
export interface System {
  readonly problem: Problem;
  readonly facts: MatrixFacts;
  readonly workspace: Workspace;
  readonly backend: Backend;
  /** The problem's eigenvalues from its formula, computed once. */
  closedForm(): Task<Eigensystem | undefined>;
}

export interface SetUpContext extends System {
  /** Sets up another preconditioner, or none, and gives access to the spectrum that it leaves. */
  pencil(spec: Spec | undefined): Task<Pencil>;
}

export interface PreconditionerDescriptor<P extends ParameterSet = ParameterSet> extends MethodDescriptor<P> {
  readonly isPolynomial?: boolean;
  readonly onlyForWaves?: boolean;
  /** Throws a `Refusal` if it cannot be computed for this matrix. */
  setUp(values: ValuesOf<P>, context: SetUpContext): Task<Plan>;
}

export function definePreconditioner<const P extends ParameterSet>(
  descriptor: PreconditionerDescriptor<P>,
): PreconditionerDescriptor<P> {
  return descriptor;
}

export function traitsOf({ isIdentity, isPolynomialInA, sign }: Traits): Traits {
  return { isIdentity, isPolynomialInA, sign };
}

export function* adjointMap(plan: Plan, space: Space, A: Operator): Task<LinearMap> {
  if (plan.isHermitian) return plan.bind(space, A);
  if (plan.bindAdjoint) return yield* plan.bindAdjoint(space, A);
  throw new Refusal(
    "This solver needs the adjoint of the preconditioner, which this one cannot give. Pick another, or use GMRES.",
  );
}

/** For a plan with Mᵀ = M, as a diagonal or a complex symmetric one: M⁻ᴴr is the conjugate of M⁻¹r̄. */
export function withSymmetricAdjoint(plan: Plan): Plan {
  return {
    ...plan,
    *bindAdjoint(space, A) {
      const [solve, mirrored] = [plan.bind(space, A), space.vector()];
      return function* (r, z) {
        space.conjugate(r, mirrored);
        yield* solve(mirrored, z);
        space.conjugate(z, z);
      };
    },
  };
}
