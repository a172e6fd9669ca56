import { closedFormOf, exactSpectrum } from "../../core/spectra/exact.ts";
import type { Preconditioned } from "../../core/system.ts";
import { add, complex, mul, sub, type Complex } from "../../linalg/complex.ts";
import { Pace } from "../../linalg/dense/pace.ts";
import { indices } from "../../linalg/permutation.ts";
import { positionOf, type Csr } from "../../linalg/sparse/csr.ts";
import { productOf } from "../../linalg/sparse/product.ts";
import { keepEntries, selection } from "../../linalg/sparse/submatrix.ts";
import { largestPart, times, unitNear, valueAt, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";

const [MOST_ROWS, ENTRIES_AT_A_TIME] = [1024, 100_000];
/** A row is a hub if it has more entries than this, and so many times those of the average row. */
const HUB = { entries: 100, times: 8 };

/** `sums[i]` is the trace of (M⁻¹A/unit)^(i+1). */
export interface PowerSums {
  readonly unit: number;
  readonly sums: readonly Complex[];
}

/** The exact traces of the first powers: from the entries of A, or from eigenvalues where a formula or a base calls for them. */
export function* powerSums(preconditioned: Preconditioned, count: number): Task<PowerSums | undefined> {
  const { plan, system } = preconditioned;
  const known = yield* plan.form === "identity" ? closedFormOf(preconditioned) : exactSpectrum(preconditioned);
  if (!known && plan.form !== "identity") return undefined;
  if (!known) preconditioned.uncounted.add("traces");
  const unit = unitNear(largestPart(known?.values ?? system.problem.matrix));
  const sums = yield* known ? ofEigenvalues(known.values, unit, count) : ofEntries(system.problem.matrix, unit, count);
  const isReal = preconditioned.isHermitian || !(system.facts.isComplex || plan.isComplex);
  return { unit, sums: isReal ? sums.map(({ re }) => complex(re)) : sums };
}

function* ofEigenvalues({ re, im }: Values, unit: number, count: number): Task<Complex[]> {
  const [sums, pace] = [Array.from({ length: count }, () => complex(0)), new Pace()];
  for (let i = 0; i < re.length; i++) {
    const lambda = complex(re[i] / unit, (im?.[i] ?? 0) / unit);
    for (let k = 0, power = lambda; k < count; k++, power = mul(power, lambda)) sums[k] = add(sums[k], power);
    if (pace.isDueAfter(20 * count)) yield;
  }
  return sums;
}

/** A whole power of A may be dense, so only some rows of it are formed at a time: fewer, the more that they fill. */
function* ofEntries(matrix: Csr, unit: number, count: number): Task<Complex[]> {
  const all = indices(matrix.rows);
  const sums = Array.from({ length: count }, () => complex(0));
  let A: Csr = { ...matrix, ...times(1 / unit, matrix) };
  // A hub would fill every row of A², so it is taken out first. With g(t) = Σ (Aᵏ)ₕₕ tᵏ, the traces lose t g′/g.
  const most = Math.max(HUB.entries, (HUB.times * A.re.length) / A.rows);
  for (const h of all.filter((i) => A.rowStart[i + 1] - A.rowStart[i] > most)) {
    const [g, lost] = [sums.map(() => complex(0)), [] as Complex[]];
    yield* addDiagonals(A, all.subarray(h, h + 1), g);
    for (let k = 0; k < count; k++) {
      lost.push(lost.reduce((rest, each, j) => sub(rest, mul(each, g[k - 1 - j])), mul(k + 1, g[k])));
      sums[k] = add(sums[k], lost[k]);
    }
    A = yield* keepEntries(A, (i, j) => i !== h && j !== h);
  }
  for (let from = 0, size = 1; from < A.rows;) {
    const entries = yield* addDiagonals(A, all.subarray(from, from + size), sums);
    from += size;
    size = Math.min(2 * size, MOST_ROWS, Math.ceil((size * ENTRIES_AT_A_TIME) / entries));
  }
  return sums;
}

/** Adds the diagonal entries of these rows of A^(k+1) to `sums[k]`. Returns the entries that they have in the last. */
function* addDiagonals(A: Csr, rows: Int32Array, sums: Complex[]): Task<number> {
  let power = selection([rows], A.cols);
  for (let k = 0; k < sums.length; k++) {
    power = yield* productOf(power, A);
    for (let i = 0; i < power.rows; i++) {
      const at = positionOf(power, i, rows[i]);
      if (at >= 0) sums[k] = add(sums[k], valueAt(power, at));
    }
    yield;
  }
  return power.re.length;
}
