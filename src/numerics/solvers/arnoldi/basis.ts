import type { SolverContext } from "../../core/context.ts";
import { effectiveSide, sidedSystem, type Side, type SidedSystem } from "../../core/sides.ts";
import type { Complex } from "../../linalg/complex.ts";
import { ArnoldiAhead, gainsAhead } from "../../linalg/krylov/arnoldi-ahead.ts";
import { Arnoldi } from "../../linalg/krylov/arnoldi.ts";
import { euclidean, ORTHOGONALISATIONS, sizeOf, weightedBy, type Column } from "../../linalg/krylov/gram-schmidt.ts";
import type { Vector } from "../../linalg/space.ts";
import type { Task } from "../../task.ts";

type Orthogonalisation = keyof typeof ORTHOGONALISATIONS;

/** What a cycle searches: an orthonormal basis v₀, v₁, … that Arnoldi's process grows with the preconditioned matrix K. */
export interface Basis {
  /** Starts afresh from `context.r`, and returns its size β. A negative one says that M is not definite. */
  start(this: void): Task<number>;
  /** K v_k = Σ h_j v_j + norm·v_(k+1). A step may bring `further` columns. */
  extend(k: number): Task<Column & { readonly further?: readonly Column[] }>;
  /** Adds to `x` the correction that these coefficients of the basis stand for. */
  correct(y: readonly Complex[], x: Vector): Task<unknown>;
  /** In place of `correct` at the end of a cycle, for a basis that remembers the correction. */
  close?(y: readonly Complex[], x: Vector): Task;
  /** It does not grow from the residual alone, so H is not Arnoldi's. */
  readonly isAugmented?: boolean;
  /** Where a step adds one vector: v₀, v₁, … and, for an inner product vᴴNw, N times each. */
  readonly V?: readonly Vector[];
  readonly duals?: readonly Vector[];
  /** v₀, before it is divided by β. */
  readonly first: Vector;
  /** For a textbook Gram–Schmidt, whose faults are there to be seen: whether v_k lies mostly in the span of those before. */
  readonly isDependent?: (k: number) => boolean;
}

interface Sided extends Pick<Basis, "start" | "first"> {
  readonly arnoldi: Arnoldi;
  readonly K: SidedSystem;
  /** Room for M₂⁻¹v. With nothing on the right it is `context.r`, and nothing is written to it. */
  readonly z: Vector;
  /** x += M₂⁻¹u, for u = Σ y_j directions_j. Returns u, which is in `context.r`. */
  readonly move: (y: readonly Complex[], directions: readonly Vector[], x: Vector) => Task<Vector>;
}

function plainProcess({ space }: SolverContext, method: Orthogonalisation): Arnoldi {
  return new Arnoldi(space, euclidean(space, ORTHOGONALISATIONS[method]));
}

/** Arnoldi's process for K = M₁⁻¹AM₂⁻¹, from M₁⁻¹r. */
export function* onSide(context: SolverContext, side: Side, arnoldi = plainProcess(context, "auto")): Task<Sided> {
  const { space, r } = context;
  const K = yield* sidedSystem(context, side);
  const z = K.right ? space.vector() : r;
  let starts = 0;
  return {
    arnoldi,
    K,
    z,
    first: K.residual,
    *start() {
      if (starts++ > 0) yield* K.refresh();
      return yield* arnoldi.start(K.residual);
    },
    *move(y, directions, x) {
      space.zero(r);
      space.combine(y, directions, r);
      if (K.right) yield* K.right(r, z);
      space.axpy(1, z, x);
      return r;
    },
  };
}

/** The Krylov space of K, and nothing more, for cycles of so many steps. */
export function* krylovBasis(
  context: SolverContext,
  side: Side,
  steps: number,
  method: Orthogonalisation = "auto",
): Task<Basis> {
  const { space, A, M } = context;
  if (effectiveSide(side, M) === "weighted") return weightedBasis(context);
  const looksAhead = method === "auto" && M.isIdentity && gainsAhead(space, A);
  const arnoldi = looksAhead ? new ArnoldiAhead(space, A, steps) : plainProcess(context, method);
  const { K, z, first, start, move } = yield* onSide(context, side, arnoldi);
  const { V } = arnoldi;
  return {
    V,
    first,
    start,
    extend: () => arnoldi.step((v, w) => K.apply(v, z, w)),
    *correct(y, x) {
      if (K.right && y.length > 0) yield* move(y, V, x);
      else space.combine(y, V, x);
    },
    isDependent: method === "auto" ? undefined : (k) => k > 0 && sizeOf(space.dots(V.slice(0, k), V[k])) > 0.5,
  };
}

/** Starke's: K = AM⁻¹ in the inner product of M⁻¹. That leaves each z_j = M⁻¹v_j at hand, for K and for x. */
function weightedBasis({ space, A, M, r }: SolverContext): Basis {
  const inner = weightedBy(space, M.apply, M.sign);
  const [arnoldi, Z] = [new Arnoldi(space, inner), inner.duals];
  return {
    V: arnoldi.V,
    duals: Z,
    first: r,
    start: () => arnoldi.start(r),
    extend: () =>
      arnoldi.step(function* (_, w, k) {
        A.apply(Z[k], w);
      }),
    *correct(y, x) {
      space.combine(y, Z, x);
    },
  };
}
