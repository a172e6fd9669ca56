// A recurrence on top of a diagonal M⁻¹, which takes far fewer passes over the vectors than one on any other base.
import { add, mul, type Scalar } from "../linalg/complex.ts";
import type { RecurrenceStep } from "../linalg/kernels/kernels.ts";
import { Operator, type LoadedMatrix } from "../linalg/operator.ts";
import { eachPart, type LinearMap, type Space } from "../linalg/space.ts";
import { unitNear } from "../linalg/values.ts";
import type { Recurrence } from "./polynomial.ts";

/** v ↦ p(M⁻¹A)M⁻¹v. */
export function onDiagonal(p: Recurrence, inverse: number | LoadedMatrix, space: Space, A: Operator): LinearMap {
  if (typeof inverse === "number") return onMultiple(p, inverse, space, A);
  const [{ first, steps }, D] = [p, new Operator(space, inverse)];
  const [scratch, t] = space.vectors(steps.length > 0 ? 2 : 0);
  return function* (v, out) {
    space.countSolve(0, false, steps.length + 1);
    let [z, older] = steps.length % 2 === 0 ? [out, scratch] : [scratch, out];
    D.recur({ a: first, b: 0, c: 0, d: 0 }, v, v, z);
    for (const [j, { a, b, c, d }] of steps.entries()) {
      A.recur({ a, b: 0, c: 0, d }, z, v, t); // t = a·Az + d·v
      D.recur({ a: 1, b: 0, c: j === 0 ? 0 : c, d: b }, t, z, older); // M⁻¹t + b·z + c·z₋
      [z, older] = [older, z];
      yield;
    }
  };
}

/** v ↦ p(σA)σv, for the base M⁻¹ = σI. That goes into the coefficients, and so does the first z, a multiple of v. */
function onMultiple({ first, steps }: Recurrence, sigma: number, space: Space, A: Operator): LinearMap {
  // Where σ² might leave the range of doubles, a power of two goes into v instead, which changes no digit.
  const unit = Math.abs(sigma) > 1e50 || Math.abs(sigma) < 1e-50 ? unitNear(Math.abs(sigma)) : 1;
  const start = mul(first, sigma / unit);
  const folded = steps.map(({ a, b, c, d }, j): RecurrenceStep<Scalar> => {
    const [ofProduct, ofV] = [mul(a, sigma), mul(d, sigma / unit)];
    if (j === 0) return { a: mul(ofProduct, start), b: add(mul(b, start), ofV), c: 0, d: 0 };
    return j === 1 ? { a: ofProduct, b, c: 0, d: add(mul(c, start), ofV) } : { a: ofProduct, b, c, d: ofV };
  });
  const [scratch, rescaled] = [steps.length > 1 ? space.vector() : undefined, unit === 1 ? undefined : space.scratch()];
  return function* (given, out) {
    const v = rescaled ?? given;
    if (rescaled) eachPart(given, v, v, (from, to) => space.kernels.scale(unit, from, to));
    space.countSolve(0, false, steps.length + 1);
    if (steps.length === 0) space.scale(start, v, out);
    // The z take turns between two vectors, and the last lands in `out`.
    for (let j = 0, z = v; j < folded.length; j++) {
      const next = (folded.length - j) % 2 === 1 ? out : scratch!;
      A.recur(folded[j], z, v, next);
      z = next;
      yield;
    }
  };
}
