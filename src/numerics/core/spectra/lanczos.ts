import { randomArray, stream } from "../../linalg/random.ts";
import type { Vector } from "../../linalg/space.ts";
import type { Values } from "../../linalg/values.ts";
import type { Work } from "../../linalg/work.ts";
import type { Task } from "../../task.ts";
import type { Plan } from "../plan.ts";
import type { System } from "../system.ts";

/** AM⁻¹V = VT, but for a last column whose size is the last entry of `offDiagonal`. */
export interface Tridiagonal {
  readonly diagonal: readonly number[];
  readonly offDiagonal: readonly number[];
  /** The vectors M⁻¹v, if the basis is complete. */
  readonly duals: readonly Values[];
  readonly work: Work;
}

/**
 * What is left of a vector that shrinks this much is no longer orthogonal to the last two. Without more passes T would
 * then be wrong by up to √ε‖A‖, and a definite matrix with a few huge entries would have Ritz values of both signs.
 */
const CANCELLED = 1e-3;

/** A Lanczos vector, and z = ±M⁻¹v with the sign that makes vᴴz positive. */
interface Pair {
  readonly v: Vector;
  readonly z: Vector;
}

/**
 * The Lanczos process for Hermitian A and definite M, from a random vector. Asked for n steps or more, it keeps the
 * basis orthogonal and goes on past invariant subspaces, so that T has every eigenvalue. Undefined if M is indefinite.
 * `isDone` may end a shorter process early.
 */
export function lanczos(
  system: System,
  plan: Plan,
  wanted: number,
  isDone?: (diagonal: readonly number[], offDiagonal: readonly number[]) => Task<boolean>,
): Task<Tridiagonal | undefined> {
  return system.lend(plan.isComplex, function* (space, A) {
    const [steps, isComplete] = [Math.min(wanted, space.length), wanted >= space.length];
    const solve = plan.form === "identity" ? undefined : plan.bind(space, A);
    const random = stream(1);
    const basis: Pair[] = [];
    const [diagonal, offDiagonal]: number[][] = [[], []];

    function pair(): Pair {
      if (!isComplete && basis.length > 2) return basis.shift()!;
      const v = space.vector();
      return { v, z: solve ? space.vector() : v };
    }
    function project(w: Vector, pairs: readonly Pair[]): { last: number; norm: number } {
      const [vs, zs] = [pairs.map(({ v }) => v), pairs.map(({ z }) => z)];
      const h = space.dots(zs, w);
      return { last: h[h.length - 1].re, norm: space.subtract(h, vs, w) };
    }
    function* normOf({ v, z }: Pair): Task<number> {
      if (!solve) return space.norm(v);
      yield* solve(v, z);
      return Math.sqrt(plan.sign * space.realDot(v, z));
    }

    let next = pair();
    let [norm, size] = [0, 0];
    while (diagonal.length < steps) {
      if (norm === 0) {
        space.write({ re: randomArray(space.length, random) }, next.v);
        for (let pass = 0; pass < 2 && basis.length > 0; pass++) project(next.v, basis);
        norm = yield* normOf(next);
      }
      if (!(norm > 0 && norm < Infinity)) return undefined;
      space.scale(1 / norm, next.v);
      if (solve) space.scale(plan.sign / norm, next.z);
      basis.push(next);
      const current = next;
      next = pair();
      A.apply(current.z, next.v);
      const { last, norm: before } = project(next.v, basis.slice(-2));
      if (isComplete && project(next.v, basis).norm < before / 2) project(next.v, basis);
      norm = yield* normOf(next);
      size = Math.max(size, Math.abs(last), norm);
      const rounding = 8 * Number.EPSILON * size;
      for (let suspect = isComplete ? 0 : CANCELLED * size; norm < suspect && norm > rounding;) {
        suspect = norm / 2;
        project(next.v, basis.slice(-2));
        norm = yield* normOf(next);
      }
      if (norm <= rounding) norm = 0;
      diagonal.push(plan.sign * last);
      offDiagonal.push(plan.sign * norm);
      if (Number.isNaN(norm + last)) return undefined;
      if (!isComplete && (norm === 0 || (isDone && (yield* isDone(diagonal, offDiagonal))))) break;
      yield;
    }
    const duals = isComplete ? basis.map(({ z }) => space.read(z)) : [];
    return { diagonal, offDiagonal, duals, work: { ...space.work } };
  });
}
