// The powers r, Kr, K²r, … span a Krylov subspace, and are a poor basis of it.
import { atan } from "../elementary/trigonometry.ts";
import { abs, type Complex } from "../linalg/complex.ts";
import { largestEigenvalue } from "../linalg/dense/largest-eigenvalue.ts";
import { removeAlong } from "../linalg/krylov/gram-schmidt.ts";
import type { LinearMap, Space, Vector } from "../linalg/space.ts";
import { dotOf } from "../linalg/values.ts";
import type { Task } from "../task.ts";

/** Both by k, from 0. */
export interface Powers {
  /** Between the lines of Kᵏr and Kᵏ⁺¹r, in degrees. They end early if a power vanishes. */
  readonly angles: number[];
  /** Of the first k powers at length 1. They end where rounding would decide them. */
  readonly conditions: number[];
}

/** Beyond this, the errors of the products are a few per cent of the least singular value. */
const WORST_CONDITION = 1e14;

/** out = v/‖v‖. Returns whether v has a direction. */
function normalise(space: Space, v: Vector, out = v): boolean {
  const norm = space.norm(v);
  if (!(1 / norm > 0 && 1 / norm < Infinity)) return false;
  space.scale(1 / norm, v, out);
  return true;
}

/** Turns r into Kᵏr at length 1, or into zero. */
export function* raise(space: Space, K: LinearMap, r: Vector, k: number): Task {
  const next = space.vector();
  for (let j = 0; normalise(space, r) && j < k; j++) {
    yield* K(r, next);
    space.copy(next, r);
    yield;
  }
}

/** Up to k = `last`. It writes over r. */
export function* powersOf(space: Space, K: LinearMap, r: Vector, last: number): Task<Powers> {
  const [angles, conditions, [next, rest]] = [[] as number[], [1], space.vectors(2)];
  const [Q, triangle] = [[] as Vector[], new Triangle(space.isComplex)];
  if (!normalise(space, r)) return { angles, conditions };
  for (let k = 0; k <= last; k++) {
    if (k < last && conditions.length > k) {
      const q = space.vector();
      space.copy(r, q);
      triangle.add(k > 0 ? removeAlong(space, Q, Q, q) : [], space.norm(q));
      const condition = normalise(space, q) ? yield* triangle.condition() : Infinity;
      if (condition <= WORST_CONDITION) conditions.push(condition);
      Q.push(q);
    }
    yield* K(r, next);
    if (!normalise(space, next)) break;
    space.copy(next, rest);
    const cosine = space.dot(r, next);
    angles.push((atan(space.subtract([cosine], [r], rest) / abs(cosine)) * 180) / Math.PI);
    space.copy(next, r);
    yield;
  }
  return { angles, conditions };
}

/** The R of a QR factorisation and its inverse, by columns. A complex entry is a real block of 2 × 2. */
class Triangle {
  private readonly columns: Float64Array[] = [];
  private readonly inverse: Float64Array[] = [];

  constructor(private readonly isComplex: boolean) {}

  add(above: readonly Complex[], diagonal: number): void {
    if (!this.isComplex)
      return this.addReal(
        above.map(({ re }) => re),
        diagonal,
      );
    this.addReal(
      above.flatMap(({ re, im }) => [re, im]),
      diagonal,
    );
    this.addReal([...above.flatMap(({ re, im }) => [-im, re]), 0], diagonal);
  }

  *condition(): Task<number> {
    return (yield* normOfColumns(this.columns)) * (yield* normOfColumns(this.inverse));
  }

  private addReal(above: readonly number[], diagonal: number): void {
    const inverted = new Float64Array(above.length + 1).fill(1 / diagonal, -1);
    this.inverse.forEach((column, j) => column.forEach((entry, i) => (inverted[i] -= (entry * above[j]) / diagonal)));
    this.columns.push(Float64Array.of(...above, diagonal));
    this.inverse.push(inverted);
  }
}

/** The 2-norm of an upper triangle. */
function* normOfColumns(columns: readonly Float64Array[]): Task<number> {
  const { length } = columns;
  function apply(x: Float64Array, out: Float64Array): void {
    out.fill(0);
    for (const column of columns) {
      const share = dotOf(column, x);
      for (let i = 0; i < column.length; i++) out[i] += share * column[i];
    }
  }
  return Math.sqrt(yield* largestEigenvalue({ length, flops: 2 * length ** 2, apply }, 1e-8));
}
