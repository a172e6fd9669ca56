import { Refusal } from "../../errors.ts";
import { formatCount } from "../../format.ts";
import { requireMemory } from "../../limits.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import { swap } from "../../linalg/values.ts";
import { ENTRIES_PER_PAUSE, type Task } from "../../task.ts";

/** A real A = L + D + U, where D is its diagonal blocks. The last of them takes the rows that are left. */
export interface BlockSplitting {
  readonly A: Csr;
  readonly size: number;
  /** Each row's `size` entries of D⁻¹. */
  readonly inverses: Float64Array;
  /** For each row, where its entries of L end and where those of U begin. */
  readonly cuts: Int32Array;
  /** One block of a vector. */
  readonly held: Float64Array;
}

/** `parts` rows of A make one row for the user, who is told of a singular block. */
export function* splitInBlocks(A: Csr, size: number, parts: number): Task<BlockSplitting> {
  requireMemory(8 * A.rows * size, "The inverses of the diagonal blocks");
  const [inverses, cuts] = [new Float64Array(A.rows * size), new Int32Array(2 * A.rows)];
  const splitting = { A, size, inverses, cuts, held: new Float64Array(size) };
  const stretch = size * Math.ceil((4 * ENTRIES_PER_PAUSE) / (size * size * size + 16 * size));
  for (let from = 0; from < A.rows; from += stretch) {
    const singular = invertBlocks(splitting, from, Math.min(A.rows, from + stretch));
    if (singular >= 0) {
      const [first, last] = [singular / parts + 1, Math.min(A.rows, singular + size) / parts];
      const rows = first < last ? `rows ${formatCount(first)} to ${formatCount(last)}` : `row ${formatCount(first)}`;
      throw new Refusal(`Block Gauss–Seidel solves with the diagonal blocks, and that of ${rows} is singular.`);
    }
    yield;
  }
  return splitting;
}

/** Returns the first row of a singular block, or −1. */
function invertBlocks({ A, size, inverses, cuts, held }: BlockSplitting, from: number, to: number): number {
  const { rowStart, column, re } = A;
  const pivots = new Int32Array(size);
  for (let first = from; first < to; first += size) {
    const end = Math.min(to, first + size);
    for (let i = first; i < end; i++) {
      const last = rowStart[i + 1];
      let at = rowStart[i];
      let largest = 0;
      while (at < last && column[at] < first) at++;
      cuts[2 * i] = at;
      for (; at < last && column[at] < end; at++) {
        inverses[i * size + column[at] - first] = re[at];
        if (Math.abs(re[at]) > largest) largest = Math.abs(re[at]);
      }
      cuts[2 * i + 1] = at;
      held[i - first] = 1 / largest;
    }
    if (!invert(inverses, first * size, size, end - first, held, pivots)) return first;
  }
  return -1;
}

/** Gauss–Jordan in place, on n rows that lie `stride` apart. A pivot is the largest in the `units` of its row. */
// prettier-ignore
function invert(a: Float64Array, start: number, stride: number, n: number, units: Float64Array, pivots: Int32Array): boolean {
  for (let k = 0; k < n; k++) {
    const row = start + k * stride;
    let best = k;
    for (let i = k, most = 0; i < n; i++) {
      const share = Math.abs(a[start + i * stride + k]) * units[i];
      if (share > most) {
        most = share;
        best = i;
      }
    }
    pivots[k] = best;
    if (best !== k) {
      for (let j = 0; j < n; j++) swap(a, row + j, start + best * stride + j);
      swap(units, k, best);
    }
    const inverse = 1 / a[row + k];
    if (!Number.isFinite(inverse)) return false;
    a[row + k] = 1;
    for (let j = 0; j < n; j++) a[row + j] *= inverse;
    for (let i = 0, other = start; i < n; i++, other += stride) {
      const factor = a[other + k];
      if (i === k || factor === 0) continue;
      a[other + k] = 0;
      for (let j = 0; j < n; j++) a[other + j] -= factor * a[row + j];
    }
  }
  for (let k = n - 1; k >= 0; k--) {
    if (pivots[k] !== k) for (let i = 0; i < n; i++) swap(a, start + i * stride + k, start + i * stride + pivots[k]);
  }
  return true;
}

/** z = (D + U)⁻¹ D (D + L)⁻¹ r. They may be one vector. */
export function sweepTwice({ A, size, inverses, cuts, held }: BlockSplitting, r: Float64Array, z: Float64Array): void {
  const { rows, rowStart, column, re } = A;
  let first = 0;
  // z = D⁻¹(r − Lz), downwards.
  for (; first < rows; first += size) {
    const n = Math.min(size, rows - first);
    for (let k = 0, i = first; k < n; k++, i++) {
      let sum = r[i];
      for (let at = rowStart[i], end = cuts[2 * i]; at < end; at++) sum -= re[at] * z[column[at]];
      held[k] = sum;
    }
    for (let i = first; i < first + n; i++) {
      let sum = 0;
      for (let k = 0, at = i * size; k < n; k++) sum += inverses[at + k] * held[k];
      z[i] = sum;
    }
  }
  // z −= D⁻¹Uz, upwards. The last block has no U.
  for (first -= 2 * size; first >= 0; first -= size) {
    for (let k = 0, i = first; k < size; k++, i++) {
      let sum = 0;
      for (let at = cuts[2 * i + 1], end = rowStart[i + 1]; at < end; at++) sum += re[at] * z[column[at]];
      held[k] = sum;
    }
    for (let i = first; i < first + size; i++) {
      let sum = z[i];
      for (let k = 0, at = i * size; k < size; k++) sum -= inverses[at + k] * held[k];
      z[i] = sum;
    }
  }
}
