// Proofs that a matrix is singular. Units prove nothing, so each holds after rows and columns have been equilibrated.
import { isFoundSingular } from "../../../numerics/core/conditioning.ts";
import { closedFormOf, exactSpectrum } from "../../../numerics/core/spectra/exact.ts";
import { eigenvalueRatio, type Spectrum } from "../../../numerics/core/spectra/spectrum.ts";
import type { Preconditioned, System } from "../../../numerics/core/system.ts";
import { multiply, termSizes, type Csr } from "../../../numerics/linalg/sparse/csr.ts";
import { equilibrate } from "../../../numerics/linalg/sparse/equilibration.ts";
import { rowSizeOf } from "../../../numerics/linalg/sparse/facts.ts";
import { difference, modulusAt, normOf, times, weighted, type Values } from "../../../numerics/linalg/values.ts";
import type { Task } from "../../../numerics/task.ts";
import type { Failure } from "./failure.ts";

/** Up to this many unknowns, it is worth computing every eigenvalue to explain a failure. */
const QUICK = 200;
/** A matrix whose condition number is above this is singular, or nearly. */
export const SINGULAR_RATIO = 1e12;

export function quickSpectrum(preconditioned: Preconditioned): Task<Spectrum | undefined> {
  return (preconditioned.system.matrix.rows <= QUICK ? exactSpectrum : closedFormOf)(preconditioned);
}

/** max |λ| / min |λ|, which is at most κ. NaN if it would take long to find. */
export function* quickRatio(preconditioned: Preconditioned): Task<number> {
  const spectrum = yield* quickSpectrum(preconditioned);
  return spectrum ? eigenvalueRatio(spectrum.values) : NaN;
}

/** ‖A‖‖v‖/‖Av‖ or less, which is at most κ. */
function* shrinkage(A: Csr, v: Values, isAdjoint = false): Task<number> {
  const unit = times(1 / normOf(v), v);
  return rowSizeOf({ frobeniusNorm: normOf(A) }, A) / normOf(yield* multiply(A, unit, isAdjoint));
}

const dividedBy = (v: Values, factors: Float64Array): Values =>
  weighted(
    v,
    factors.map((factor) => 1 / factor),
  );

/** What its rows show, in words. */
function* singularRows({ problem: { matrix } }: System): Task<string | undefined> {
  const ones = { re: new Float64Array(matrix.cols).fill(1) };
  const [sums, sizes] = [yield* multiply(matrix, ones), yield* termSizes(matrix, ones)];
  return sizes.every((size, i) => modulusAt(sums, i) * SINGULAR_RATIO < size) ? "Every row adds up to zero" : undefined;
}

function* isNullVector(A: Csr, x: Values): Task<boolean> {
  if (!((yield* shrinkage(A, x)) > SINGULAR_RATIO)) return false;
  const { matrix, columns } = yield* equilibrate(A);
  return (yield* shrinkage(matrix, dividedBy(x, columns))) > SINGULAR_RATIO;
}

/** If the matrix is shown to be singular or nearly so: with what its rows show of that, if anything. */
export function* singularity({ system, x, isCutShort }: Failure): Task<{ rows?: string } | undefined> {
  const rows = yield* system.once("singular rows", () => singularRows(system));
  if (rows) return { rows };
  const known = system.facts.rowSpread < 10 && system.facts.isNormal && (yield* system.with(undefined, closedFormOf));
  if (known) return eigenvalueRatio(known.values) > SINGULAR_RATIO ? {} : undefined;
  if (isCutShort && system.matrix.rows > QUICK) return undefined;
  return (yield* isFoundSingular(system)) || (yield* isNullVector(system.problem.matrix, x)) ? {} : undefined;
}

/** A residual that Aᴴ all but annihilates gives a lower bound on κ. Only a large one is returned. */
export function* conditionByResidual({ system, b, x }: Failure): Task<number | undefined> {
  const A = system.problem.matrix;
  const r = difference(b, yield* multiply(A, x));
  if (!((yield* shrinkage(A, r, true)) > 1e6)) return undefined;
  const { matrix, rows } = yield* equilibrate(A);
  const kappa = Math.min(SINGULAR_RATIO, yield* shrinkage(matrix, dividedBy(r, rows), true));
  return kappa > 1e6 ? kappa : undefined;
}
