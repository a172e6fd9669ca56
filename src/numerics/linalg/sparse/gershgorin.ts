import { hypot } from "../../elementary/powers.ts";
import type { Task } from "../../task.ts";
import { modulusIn, type Interval, type Values } from "../values.ts";
import { inStretches, type Csr } from "./csr.ts";

/**
 * Bounds on the real parts of the eigenvalues of A, or of D⁻¹A given the inverse of its diagonal D. That matrix is
 * similar to D^(−½) A D^(−½), whose discs are often smaller, so the better of the two bounds is taken.
 */
export function* gershgorinInterval(A: Csr, inverseDiagonal?: Values): Task<Interval> {
  const scales = new Float64Array(A.rows);
  yield* inStretches(A, (from, to) =>
    inverseDiagonal ? takeRoots(inverseDiagonal, from, to, scales) : scales.fill(1, from, to),
  );
  const ends = Float64Array.of(Infinity, Infinity, -Infinity, -Infinity);
  const { rowStart, column, re, im } = A;
  yield* inStretches(A, (from, to) => {
    const [first, end] = [rowStart[from], rowStart[to]];
    // Off the diagonal only the size of an entry counts.
    const sizes = im ? re.subarray(first, end).map((part, k) => hypot(part, im[first + k])) : re.subarray(first, end);
    widen(rowStart, column, sizes, inverseDiagonal ? undefined : re, scales, from, to, ends);
  });
  return [Math.max(ends[0], ends[1]), Math.min(ends[2], ends[3])];
}

function takeRoots({ re, im }: Values, from: number, to: number, roots: Float64Array): void {
  for (let i = from; i < to; i++) roots[i] = Math.sqrt(modulusIn(re, im, i));
}

/** `sizes` begin with row `from`. Without `centres` the diagonal is 1. `ends` has the lower ends of the two forms, then the upper. */
// prettier-ignore
function widen(
  rowStart: Int32Array, column: Int32Array, sizes: Float64Array, centres: Float64Array | undefined, scales: Float64Array,
  from: number, to: number, ends: Float64Array,
): void {
  for (let i = from, at = rowStart[from], k = 0; i < to; i++) {
    const own = scales[i];
    let centre = 0;
    let byRow = 0;
    let symmetric = 0;
    for (const end = rowStart[i + 1]; at < end; at++, k++) {
      const j = column[at];
      if (j === i) centre = centres ? centres[at] : 1;
      else {
        const size = Math.abs(sizes[k]);
        byRow += size * own;
        symmetric += size * scales[j];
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
