import { abs, add, type Complex } from "./complex.ts";
import type { Space, Vector } from "./space.ts";

/** A column of a Hessenberg matrix: A v_k = Σ h[j]·v_j + norm·v_{k+1}. */
export interface Column {
  readonly h: Complex[];
  readonly norm: number;
  /** ‖A v_k‖. */
  readonly size: number;
  /** Nothing but rounding is left of A v_k: the Krylov space is invariant. */
  readonly isLast: boolean;
}

/**
 * Classical Gram–Schmidt for one growing basis. It takes two reductions however long the basis is, but each step
 * multiplies the loss of orthogonality by up to ‖h‖/norm. Once that bound passes `allowedLoss`, it runs twice.
 */
export function gramSchmidt(space: Space, allowedLoss: number): (basis: readonly Vector[], w: Vector) => Column {
  let loss = 0;
  return (basis, w) => {
    let h = space.dots(basis, w);
    let norm = space.subtract(h, basis, w);
    const removed = h.reduce((sum, entry) => Math.hypot(sum, abs(entry)), 0);
    if (loss <= allowedLoss) loss = (loss + Number.EPSILON) * Math.max(1, removed / norm);
    if (!(loss <= allowedLoss)) {
      const again = space.dots(basis, w);
      norm = space.subtract(again, basis, w);
      h = h.map((entry, j) => add(entry, again[j]));
    }
    const size = Math.hypot(removed, norm);
    return { h, norm, size, isLast: norm <= 8 * Number.EPSILON * size };
  };
}
