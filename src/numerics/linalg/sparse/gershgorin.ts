import type { Task } from "../../task.ts";
import { modulusIn, type Interval, type Values } from "../values.ts";
import { inStretches, type Csr } from "./csr.ts";

/**
 * Bounds on the real parts of the eigenvalues of A, or of D⁻¹A given the inverse of its diagonal D. That matrix is
 * similar to D^(−½) A D^(−½), whose discs are often smaller, so the better of the two bounds is taken.
 */
export function* gershgorinInterval(A: Csr, inverseDiagonal?: Values): Task<Interval> {
  const scales = inverseDiagonal && new Float64Array(A.rows);
  if (scales) yield* inStretches(A, (from, to) => takeRoots(inverseDiagonal, from, to, scales));
  const ends = Float64Array.of(Infinity, Infinity, -Infinity, -Infinity);
  yield* inStretches(A, (from, to) => widen(A, scales, from, to, ends));
  return [Math.max(ends[0], ends[1]), Math.min(ends[2], ends[3])];
}

function takeRoots({ re, im }: Values, from: number, to: number, roots: Float64Array): void {
  for (let i = from; i < to; i++) roots[i] = Math.sqrt(modulusIn(re, im, i));
}

/** `ends` has the lower ends of the two forms, and then the upper. */
function widen(A: Csr, scales: Float64Array | undefined, from: number, to: number, ends: Float64Array): void {
  const { rowStart, column, re, im } = A;
  for (let i = from; i < to; i++) {
    const own = scales ? scales[i] : 1;
    let centre = 0;
    let byRow = 0;
    let symmetric = 0;
    for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++) {
      const j = column[at];
      if (j === i) centre = scales ? 1 : re[at];
      else {
        const size = modulusIn(re, im, at);
        byRow += size * own;
        symmetric += scales ? size * scales[j] : size;
      }
    }
    include(ends, 0, centre, own * byRow);
    include(ends, 1, centre, own * symmetric);
  }
}

function include(ends: Float64Array, form: number, centre: number, radius: number): void {
  if (centre - radius >= ends[form] && centre + radius <= ends[form + 2]) return;
  ends[form] = Math.min(ends[form], centre - radius);
  ends[form + 2] = Math.max(ends[form + 2], centre + radius);
}
