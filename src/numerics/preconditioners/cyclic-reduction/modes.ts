import { pow } from "../../elementary/powers.ts";
import { Schur } from "../../linalg/dense/schur.ts";
import { tridiagonalEigenvalues } from "../../linalg/dense/tridiagonal.ts";
import { listOf, valuesOf, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { levelsOf, type Settings } from "./forms.ts";
import type { LineSystem } from "./line-system.ts";
import { buneman } from "./reduction.ts";

/** n·m³, which takes about a second. */
const MOST_WORK = 4e6;

/**
 * Every eigenvalue of M⁻¹A, where A is the line system itself. All its blocks are functions of B, so it falls apart into one
 * matrix of order m for each eigenvalue of B. Undefined if those are not real, or if it would take long.
 */
export function* eigenvaluesByModes({ B, levels: count }: LineSystem, settings: Settings): Task<Values | undefined> {
  const [n, m] = [B.lower.length, pow(2, count) - 1];
  const below = B.lower.subarray(1).map((entry, i) => Math.sqrt(entry * B.upper[i]));
  if (B.diagonal.im || below.some(Number.isNaN) || n * Math.max(pow(m, 3), n) > MOST_WORK) return undefined;
  const modes = yield* tridiagonalEigenvalues(B.diagonal.re, below);
  const D = { lower: new Float64Array(n), diagonal: { re: modes }, upper: new Float64Array(n) };
  const levels = yield* levelsOf(D, count, settings);
  const columns: Float64Array[] = [];
  for (let j = 0; j < m; j++) {
    const y = new Float64Array(n * m).fill(1, Math.max(0, j - 1) * n, (j + 2) * n);
    y.set(modes, j * n);
    columns.push((yield* buneman(D, levels, { re: y })).re);
  }
  const all = [];
  for (let mode = 0; mode < n; mode++) {
    const block = new Float64Array(m * m).map((_, at) => columns[at % m][Math.floor(at / m) * n + mode]);
    all.push(...listOf((yield* Schur.of({ size: m, re: block })).eigenvalues()));
  }
  return valuesOf(all);
}
