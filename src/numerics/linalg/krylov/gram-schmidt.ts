import { hypot } from "../../elementary/powers.ts";
import type { Task } from "../../task.ts";
import { abs, add, neg, type Complex } from "../complex.ts";
import type { LinearMap, Space, Vector } from "../space.ts";

/** A column of a Hessenberg matrix: A v_k = Σ h[j]·v_j + norm·v_{k+1}. */
export interface Column {
  readonly h: Complex[];
  readonly norm: number;
  /** ‖A v_k‖. */
  readonly size: number;
  /** Nothing but rounding is left of A v_k: the Krylov space is invariant. */
  readonly isLast: boolean;
}

/** Makes w orthogonal to a basis. */
type Orthogonalise = (basis: readonly Vector[], w: Vector) => Column;

/** The two passes of classical Gram–Schmidt over a basis, as a space makes them. */
export interface Passes {
  dots(basis: readonly Vector[], w: Vector): Complex[];
  /** `isFinal` says that no second round is foreseen. */
  subtract(h: readonly Complex[], basis: readonly Vector[], w: Vector, isFinal: boolean): number;
}

/** The loss of orthogonality that the automatic choice allows. */
export const AUTO_LOSS = 1e-6;

/**
 * Classical Gram–Schmidt for one growing basis. It takes two reductions however long the basis is, but each step
 * multiplies the loss of orthogonality by up to ‖h‖/norm. Once that bound passes `allowedLoss`, it runs twice, and
 * again for as long as a round removes far more than it leaves.
 */
export function gramSchmidt(passes: Passes, allowedLoss: number): Orthogonalise {
  let [loss, growth] = [0, 1];
  return (basis, w) => {
    let h = passes.dots(basis, w);
    let norm = passes.subtract(h, basis, w, growth * loss <= allowedLoss);
    const removed = sizeOf(h);
    growth = Math.max(1, removed / norm);
    if (loss <= allowedLoss) loss = (loss + Number.EPSILON) * growth;
    for (let isAtRisk = !(loss <= allowedLoss); isAtRisk;) {
      const again = passes.dots(basis, w);
      norm = passes.subtract(again, basis, w, true);
      h = h.map((entry, j) => add(entry, again[j]));
      // Twice is enough only for a basis that is orthogonal to rounding. This one has lost a little.
      isAtRisk = sizeOf(again) > 10 * norm && !columnOf(h, norm, removed).isLast;
    }
    return columnOf(h, norm, hypot(removed, norm));
  };
}

/** Modified Gram–Schmidt: each coefficient comes from what the ones before have left, so each is a reduction. */
function modifiedGramSchmidt(space: Space, repeats: (size: number, norm: number) => boolean): Orthogonalise {
  function pass(basis: readonly Vector[], w: Vector): { h: Complex[]; norm: number } {
    const h = basis.map((v) => {
      const entry = space.dot(v, w);
      space.axpy(neg(entry), v, w);
      return entry;
    });
    return { h, norm: space.norm(w) };
  }
  return (basis, w) => {
    const first = pass(basis, w);
    const size = first.h.reduce((sum, entry) => hypot(sum, abs(entry)), first.norm);
    const { h, norm } = repeats(size, first.norm) ? pass(basis, w) : { h: [], norm: first.norm };
    return columnOf(
      first.h.map((entry, j) => add(entry, h[j] ?? 0)),
      norm,
      size,
    );
  };
}

/** Classical Gram–Schmidt, twice, in the inner product in which `duals[j]` picks out the part along `basis[j]`. */
export function removeAlong(space: Space, basis: readonly Vector[], duals: readonly Vector[], w: Vector): Complex[] {
  const [once, again] = [0, 1].map(() => {
    const h = space.dots(duals, w);
    space.combine(h.map(neg), basis, w);
    return h;
  });
  return once.map((entry, j) => add(entry, again[j]));
}

export function sizeOf(list: readonly Complex[]): number {
  return list.reduce((sum, entry) => hypot(sum, abs(entry)), 0);
}

export function columnOf(h: Complex[], norm: number, size: number): Column {
  return { h, norm, size, isLast: norm <= 8 * Number.EPSILON * size };
}

export const ORTHOGONALISATIONS = {
  auto: (space: Space): Orthogonalise => gramSchmidt(space, AUTO_LOSS),
  classical: (space: Space): Orthogonalise => gramSchmidt(space, Infinity),
  modified: (space: Space): Orthogonalise => modifiedGramSchmidt(space, () => false),
  // It repeats if a thousandth of what is left of Av is lost when added to ‖Av‖.
  selective: (space: Space): Orthogonalise => modifiedGramSchmidt(space, (size, norm) => size + 1e-3 * norm === size),
  twice: (space: Space): Orthogonalise => modifiedGramSchmidt(space, () => true),
};

/** The inner product that a basis is orthonormal in. */
export interface InnerProduct {
  /** Makes w orthogonal to a basis, and measures what is left. An empty basis is the start of a new one. */
  orthogonalise(basis: readonly Vector[], w: Vector): Task<Column>;
  /** For ⟨v, w⟩ = vᴴNw: N times each vector of the basis, and then times what is left of w. */
  readonly duals?: readonly Vector[];
}

/** ⟨v, w⟩ = vᴴw. */
export function euclidean(space: Space, method: (space: Space) => Orthogonalise): InnerProduct {
  let orthogonalise: Orthogonalise;
  return {
    *orthogonalise(basis, w) {
      if (basis.length > 0) return orthogonalise(basis, w);
      orthogonalise = method(space);
      return columnOf([], space.norm(w), 0);
    },
  };
}

/** ⟨v, w⟩ = vᴴNw for N = sign·M⁻¹, by one solve for each vector. A negative norm says that N is not definite. */
export function weightedBy(space: Space, solve: LinearMap, sign: number): Required<InnerProduct> {
  const duals: Vector[] = [];
  return {
    duals,
    *orthogonalise(basis, w) {
      const h = basis.length > 0 ? removeAlong(space, basis, duals.slice(0, basis.length), w) : [];
      const dual = (duals[basis.length] ??= space.vector());
      yield* solve(w, dual);
      if (sign < 0) space.scale(-1, dual);
      const square = space.realDot(dual, w);
      const norm = Math.sqrt(Math.abs(square));
      const column = columnOf(h, norm, hypot(sizeOf(h), norm));
      return square < 0 && !column.isLast ? { ...column, norm: -norm } : column;
    },
  };
}
