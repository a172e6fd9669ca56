import type { SolverContext } from "../../core/context.ts";
import type { Trouble } from "../../core/iteration.ts";
import type { Vector } from "../../linalg/space.ts";
import { dotOf, largestPart } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { UPHILL } from "./descent.ts";

/** An entry of the new point counts as 0 below this share of the largest. */
const ROUNDING = 1e-13;

/**
 * Moves `point` from x to the y with the least ⟨g, y⟩ + w‖y‖₁ + (M/2)‖y − x‖², in the norm of P⁻¹, and sets
 * z = M(x − y). Returns what takes the place of ⟨g, Pg⟩ in the test of M.
 */
export type CompositeStep = (
  point: Vector,
  g: Vector,
  M: number,
  z: Vector,
) => Generator<Trouble | undefined, number, undefined>;

/**
 * The step for an f with an ℓ₁ term. It needs no P⁻¹: y = x − P(g + s)/M, where s minimises a quadratic with the Hessian
 * P/M and the gradient −y over the box |sⱼ| ≤ w. CG does that on one face of the box after another, from the last s.
 */
export function compositeStepOf({ space, M: P, objective }: SolverContext<"minimisation">): CompositeStep | undefined {
  const w = objective?.l1;
  if (!w) return undefined;
  const input = space.vector();
  let s: Float64Array = new Float64Array(space.view(input).re.length);
  const clipped = (d: Float64Array, length: number): Float64Array =>
    s.map((entry, j) => Math.max(-w, Math.min(w, entry + length * d[j])));
  function dot(u: Float64Array, v: Float64Array): number {
    space.work.innerProducts++;
    space.work.reductions++;
    space.work.flops += 2 * u.length;
    return dotOf(u, v);
  }

  return function* (point, gradient, M, z) {
    function* hessianTimes(v: Float64Array): Task<Float64Array> {
      space.view(input).re.set(v);
      yield* P.apply(input, z);
      // With the updates of s, y and the direction that go with it.
      space.work.flops += 7 * v.length;
      return space.view(z).re.map((entry) => entry / M);
    }
    const [x, g] = [point, gradient].map((v) => space.view(v).re.slice());
    const y = (yield* hessianTimes(g.map((entry, j) => entry + s[j]))).map((entry, j) => x[j] - entry);
    const least = ROUNDING * (largestPart({ re: x }) + largestPart({ re: y }));
    const isHeld = (j: number): boolean => Math.abs(s[j]) === w && s[j] * y[j] >= 0;
    function advance(to: Float64Array, image: Float64Array, length: number): void {
      s = to;
      for (let j = 0; j < y.length; j++) y[j] -= length * image[j];
    }

    let [d, before, held] = [y, Infinity, [] as boolean[]];
    for (let k = 0; k < 100 + 100 * y.length; k++) {
      const r = y.map((entry, j) => (isHeld(j) ? 0 : entry));
      if (!(largestPart({ re: r }) > least)) break;
      const face = Array.from(y, (_, j) => isHeld(j));
      const [size, last, isSameFace] = [dot(r, r), d, face.every((each, j) => each === held[j])];
      d = r.map((entry, j) => entry + (isSameFace ? (size / before) * last[j] : 0));
      [before, held] = [size, face];
      const image = yield* hessianTimes(d);
      const curvature = dot(d, image);
      if (curvature <= 0) yield UPHILL;
      const rooms = d.map((entry, j) => (entry === 0 ? Infinity : (Math.sign(entry) * w - s[j]) / entry));
      const [length, room] = [size / curvature, Math.min(...rooms)];
      if (length <= room) {
        advance(clipped(d, length), image, length);
        continue;
      }
      // Stop at the first wall, unless it gains more to take the whole step and clip it.
      const whole = clipped(d, length);
      const change = whole.map((entry, j) => entry - s[j]);
      const moved = yield* hessianTimes(change);
      const wall = clipped(d, room).map((entry, j) => (rooms[j] === room ? Math.sign(d[j]) * w : entry));
      if (dot(y, change) - dot(change, moved) / 2 > room * (size - (room * curvature) / 2)) advance(whole, moved, 1);
      else advance(wall, image, room);
      before = Infinity;
    }
    const end = y.map((entry) => (Math.abs(entry) > least ? entry : 0));
    const direction = end.map((entry, j) => M * (x[j] - entry));
    space.view(point).re.set(end);
    space.view(z).re.set(direction);
    return dot(
      direction,
      g.map((entry, j) => entry - s[j]),
    );
  };
}
