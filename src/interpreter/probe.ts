import type { Plan } from "../numerics/core/plan.ts";
import { hypot } from "../numerics/elementary/powers.ts";
import { randomArray, stream } from "../numerics/linalg/random.ts";
import { difference, dotOf, normOf, times, type Values } from "../numerics/linalg/values.ts";
import type { Task } from "../numerics/task.ts";
import type { PlainMap } from "./maps.ts";

/** Rounding stays below this share, even in single precision. */
const CLOSE = 1e-6;

/** What three random vectors show of a map that cannot be seen into. */
export function* probe(apply: PlainMap, n: number): Task<Pick<Plan, "form" | "sign" | "isComplex" | "isHermitian">> {
  const random = stream(20_011);
  const [u, v] = [randomArray(n, random), randomArray(n, random)];
  const images: Values[] = [];
  for (const re of [u.slice(), v.slice(), u.map((entry, i) => entry - 2 * v[i])]) {
    // The script may return an array that it goes on to change.
    images.push(times(1, apply({ re })));
    yield;
  }
  const [ofU, ofV, ofBoth] = images;
  const size = normOf(ofU) + normOf(ofV);
  const isLinear = normOf(difference(difference(ofU, times(2, ofV)), ofBoth)) <= CLOSE * size;
  const imaginary = (x: Float64Array, { im }: Values): number => (im ? dotOf(x, im) : 0);
  // vᴴM⁻¹u against the conjugate of uᴴM⁻¹v. For random vectors either is about as large as an image's norm.
  const asymmetry = hypot(dotOf(v, ofU.re) - dotOf(u, ofV.re), imaginary(v, ofU) + imaginary(u, ofV));
  return {
    form: isLinear ? "fixed" : "changing",
    sign: dotOf(u, ofU.re) + dotOf(v, ofV.re) < 0 ? -1 : 1,
    isComplex: images.some(({ im }) => im !== undefined),
    isHermitian: isLinear && asymmetry <= CLOSE * size,
  };
}
