import { hypot } from "../../elementary/powers.ts";
import { hessenbergEigenvalues, schurProjection } from "../../linalg/dense/hessenberg.ts";
import type { Dense } from "../../linalg/dense/matrix.ts";
import { tridiagonalEigenvalues } from "../../linalg/dense/tridiagonal.ts";
import { stream } from "../../linalg/random.ts";
import { conjugateOf, dotOf, largestPart, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import type { Plan } from "../plan.ts";
import type { System } from "../system.ts";
import { arnoldi, hessenbergOf } from "./arnoldi.ts";
import { lanczos } from "./lanczos.ts";
import type { Spectrum } from "./spectrum.ts";

/** The most unknowns for which every eigenvalue is computed. Each takes about a second. */
export const DENSE_LIMITS = { hermitian: 1280, general: 400 } as const;

/** Every eigenvalue of M⁻¹A, by reducing it to tridiagonal or Hessenberg form. Undefined if it is too large. */
export function* denseSpectrum(system: System, plan: Plan): Task<Spectrum | undefined> {
  const own = plan.known?.eigenvalues && (yield* plan.known?.eigenvalues());
  if (own) return { source: "dense", isNormal: false, values: own };
  const n = system.problem.matrix.rows;
  const isHermitian = system.facts.isHermitian && plan.isHermitian;
  const T = isHermitian && n <= DENSE_LIMITS.hermitian ? yield* lanczos(system, plan, n) : undefined;
  if (T) {
    system.keep(T);
    return {
      source: "dense",
      isNormal: true,
      values: { re: yield* tridiagonalEigenvalues(T.diagonal, T.offDiagonal) },
      *project(v) {
        const y = yield* coefficients(T.duals, v);
        yield* tridiagonalEigenvalues(T.diagonal, T.offDiagonal, v.im || T.duals[0].im ? [y.re, y.im] : [y.re]);
        return y;
      },
    };
  }
  if (n > DENSE_LIMITS.general) return undefined;
  const { columns, basis } = yield* arnoldi(system, plan, "complete", 1);
  const H = hessenbergOf(columns);
  if (!system.facts.isNormal || !plan.known?.image) {
    const values = yield* hessenbergEigenvalues(H);
    return { source: "dense", isNormal: false, values, isSensitive: yield* movesWhenPerturbed(H, values) };
  }
  system.keep([H, basis]);
  return {
    source: "dense",
    isNormal: true,
    values: yield* schurProjection(H, []),
    *project(v) {
      // Zᴴy is the conjugate of ȳᵀZ.
      const row = conjugateOf(yield* coefficients(basis, v));
      yield* schurProjection(H, [row]);
      return conjugateOf(row);
    },
  };
}

/** basis[j]ᴴv for every j. */
function* coefficients(basis: readonly Values[], v: Values): Task<Required<Values>> {
  const y = { re: new Float64Array(basis.length), im: new Float64Array(basis.length) };
  const dot = (p?: Float64Array, q?: Float64Array): number => (p && q ? dotOf(p, q) : 0);
  for (const [j, u] of basis.entries()) {
    y.re[j] = dot(u.re, v.re) + dot(u.im, v.im);
    y.im[j] = dot(u.re, v.im) - dot(u.im, v.re);
    if (j % 64 === 63) yield;
  }
  return y;
}

/** Whether a change of 1e-13 in the entries moves an eigenvalue far enough to show in a plot. */
function* movesWhenPerturbed(H: Dense, values: Values): Task<boolean> {
  const [random, size] = [stream(1), largestPart(H)];
  const moved = yield* hessenbergEigenvalues({ ...H, re: H.re.map((entry) => entry + 1e-13 * size * random()) });
  const distance = (i: number, j: number): number =>
    hypot(values.re[i] - moved.re[j], (values.im?.[i] ?? 0) - (moved.im?.[j] ?? 0));
  return values.re.some((_, i) => moved.re.every((__, j) => distance(i, j) > 1e-3 * size));
}
