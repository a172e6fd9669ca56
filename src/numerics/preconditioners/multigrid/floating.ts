// A piece of a graph floats if nothing ties it to a wall, so that all its rows add up to zero. On a coarse level it
// shrinks to a few nodes, whose rows add up to the rounding of all the fine ones: that has any sign, and may be all there is.
import type { Interpolation, Kernels } from "../../linalg/kernels/kernels.ts";
import { inStretches, positionOf, type Csr } from "../../linalg/sparse/csr.ts";
import { modulusIn, partsOf, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";

/** A row's sum is rounding if it is below this share of its mass. */
const ROUNDING = 1e-13;

/** The mass of a node of the finest level is the size of its diagonal entry. */
export function massesOf({ re, im }: Values): Float64Array {
  const masses = new Float64Array(re.length);
  for (let i = 0; i < re.length; i++) masses[i] = modulusIn(re, im, i);
  return masses;
}

/** A coarse node has the mass of those that it stands for. */
export function coarseMasses(kernels: Kernels, { R, cols }: Interpolation, masses: Float64Array): Float64Array {
  const fine = kernels.allocate(masses.length, true);
  try {
    const coarse = kernels.allocate(cols, true);
    kernels.view(fine).set(masses);
    R.apply(fine, coarse);
    const sums = massesOf({ re: kernels.view(coarse) });
    kernels.free(coarse);
    return sums;
  } finally {
    kernels.free(fine);
  }
}

/**
 * Takes that rounding off the diagonal of each row with at most `longest` entries, so that a direct solve sees what is
 * singular. A piece that has become one node has nothing to solve, and gets its mass with this `sign` to divide by.
 */
export function* settleFloating(A: Csr, masses: Float64Array, sign: number, longest: number): Task {
  const { rowStart } = A;
  function settle(i: number): void {
    const sums = partsOf(A).map((part) => part.subarray(rowStart[i], rowStart[i + 1]).reduce((sum, z) => sum + z, 0));
    const at = positionOf(A, i, i);
    if (at < 0 || !sums.every((sum) => Math.abs(sum) <= ROUNDING * masses[i])) return;
    partsOf(A).forEach((part, k) => (part[at] -= sums[k]));
    if (rowStart[i + 1] - rowStart[i] === 1) A.re[at] = sign * masses[i];
  }
  yield* inStretches(A, (from, to) => {
    for (let i = from; i < to; i++) if (rowStart[i + 1] - rowStart[i] <= longest) settle(i);
  });
}
