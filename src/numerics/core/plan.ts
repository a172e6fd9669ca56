import { Refusal } from "../errors.ts";
import { Operator, type LoadedMatrix } from "../linalg/operator.ts";
import type { LinearMap, Space } from "../linalg/space.ts";
import type { Csr } from "../linalg/sparse/csr.ts";
import type { MatrixFacts, Sign } from "../linalg/sparse/facts.ts";
import type { Interval, Values } from "../linalg/values.ts";
import type { Design, Region } from "../polynomials/design.ts";
import type { Task } from "../task.ts";
import type { Spec } from "./parameters.ts";

/**
 * What M⁻¹ is. "commuting": a polynomial or a rational function of A. "factored": it has triangular factors, and can be
 * split between the two sides of A. "fixed": any other one matrix. "changing": not the same at every use, or no matrix.
 */
export type Form = "identity" | "commuting" | "factored" | "fixed" | "changing";

/** What a solver may know of its preconditioner M. A replay keeps these, so that it takes the same branches. */
export interface Traits {
  readonly form: Form;
  /** −1 if M is meant to be negative definite, because A is. */
  readonly sign: Sign;
}

export function commutes({ form }: Traits): boolean {
  return form === "identity" || form === "commuting";
}

/** M = M₁M₂. An even split gives each half the root of the pivots; the other gives them all to M₂. */
export type Halves<T> = Readonly<Record<"left" | "right", T>>;

/** A preconditioner as a solver sees it. */
export interface Preconditioner extends Traits {
  readonly isIdentity: boolean;
  /** z = M⁻¹r. */
  readonly apply: LinearMap;
  /** r ↦ M⁻ᴴr. */
  readonly adjoint: () => Task<LinearMap>;
  /** Only for a factored one. */
  readonly halves: (isEven: boolean) => Task<Halves<Preconditioner>>;
  /** A solver that restarts calls this between two cycles, for a preconditioner that has a schedule. */
  readonly restart: () => void;
}

export interface Factoring {
  halves(isEven: boolean): Task<Halves<Plan>>;
  /** M₁⁻¹, M₂⁻¹ and M₁⁻¹AM₂⁻¹, if that last needs no product with A. A polynomial on top then takes none. */
  readonly bindAround?: (space: Space, A: Operator) => Halves<LinearMap> & { readonly both: LinearMap };
}

/** Short cuts to the spectrum of M⁻¹A. */
export interface Known {
  /** Its eigenvalues from those of A, if M is a function of A. */
  readonly image: (eigenvalues: Values) => Task<Values>;
  /** Or all of them by a way of its own, which may reach beyond the sizes of a dense computation. */
  readonly eigenvalues: () => Task<Values | undefined>;
  /** Bounds on their real parts that need no iteration. The lower one may be −∞. */
  readonly enclosure: () => Task<Interval>;
  /** ‖I − AM⁻¹‖₁, from the entries. */
  readonly columnNorm: () => Task<number>;
}

/** What a method tells the user of itself, on one matrix. */
export interface Report {
  readonly notes: readonly string[];
  /** Numbers that describe it, such as its fill, for results and lessons. */
  readonly figures: Readonly<Record<string, number>>;
  /** For a picture: the strict triangles of its factors, in their own order, and the level of each column. */
  readonly factor: {
    readonly upper: Csr;
    readonly lower?: Csr;
    /** The matrix that was factored, in that same order. */
    readonly of?: () => Task<Csr>;
    readonly levelOf?: Int32Array;
  };
  /** What a user's code has printed. */
  readonly output: string;
  /** For a picture: M is the entries of A within this distance of the diagonal. */
  readonly band: number;
}

/** A solver that serves as a preconditioner, as plain data. */
export interface InnerSolve {
  readonly solver: Spec;
  readonly region: Region;
  readonly sign: Sign;
  /** For the residual as the solver knows it, against the first. Nothing is recomputed. */
  readonly tolerance: number;
  readonly maxIterations: number;
  /** If its residual is no polynomial, neither is that of the solver around it. */
  readonly hasPolynomial: boolean;
}

/** A preconditioner that is set up for one matrix. It is cached, and several runs may use it at once. */
export interface Plan extends Traits {
  readonly isComplex: boolean;
  readonly isHermitian: boolean;
  /** r ↦ M⁻¹r, with scratch vectors from a run's space. */
  bind(this: void, space: Space, A: Operator): LinearMap & { readonly restart?: () => void };
  /** r ↦ M⁻ᴴr. A Hermitian M needs none. */
  bindAdjoint?(space: Space, A: Operator): Task<LinearMap>;
  /** M⁻¹ if it is diagonal: a number if it is a real multiple of the identity. */
  readonly diagonal?: number | LoadedMatrix;
  readonly factoring?: Factoring;
  readonly known?: Partial<Known>;
  readonly report?: Partial<Report>;
  /** For a polynomial its design, for an inner solver its settings, and for both the preconditioner under it. */
  readonly design?: Design;
  readonly inner?: InnerSolve;
  readonly base?: Plan;
}

/** One matrix M that is complex, Hermitian or negative just when A is. */
export function likeMatrix({ isComplex, isHermitian, sign }: MatrixFacts): Omit<Plan, "bind"> {
  return { form: "fixed", isComplex, isHermitian, sign };
}

/** A plan as the solver of one run sees it. A replay follows an inner solver, and takes any other base for the identity. */
export function bindPlan(plan: Plan, space: Space, A: Operator): Preconditioner {
  const [apply, isIdentity] = [plan.bind(space, A), plan.form === "identity"];
  const bound: { adjoint?: LinearMap; true?: Halves<Preconditioner>; false?: Halves<Preconditioner> } = {};
  const asSeen = (map: LinearMap): LinearMap => (plan.inner || isIdentity ? map : (r, z) => space.untaped(map(r, z)));
  function* bindHalves(isEven: boolean): Task<Halves<Preconditioner>> {
    const { left, right } = yield* plan.factoring!.halves(isEven);
    return { left: bindPlan(left, space, A), right: bindPlan(right, space, A) };
  }
  return {
    form: plan.form,
    sign: plan.sign,
    isIdentity,
    apply: asSeen(apply),
    restart: () => apply.restart?.(),
    *adjoint() {
      return (bound.adjoint ??= asSeen(yield* adjointMap(plan, space, A)));
    },
    *halves(isEven) {
      return (bound[`${isEven}`] ??= yield* bindHalves(isEven));
    },
  };
}

export function* adjointMap(plan: Plan, space: Space, A: Operator): Task<LinearMap> {
  if (plan.isHermitian) return plan.bind(space, A);
  if (plan.bindAdjoint) return yield* plan.bindAdjoint(space, A);
  throw new Refusal("This solver needs the adjoint of the preconditioner, which this one cannot give.");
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
