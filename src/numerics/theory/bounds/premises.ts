// What the theorems ask of a run.
import type { MatrixClass } from "../../core/descriptor.ts";
import type { Measure } from "../../core/measures.ts";
import type { Traits } from "../../core/plan.ts";
import type { Needs } from "../../core/solver.ts";
import type { Theory } from "../../core/theory.ts";

/** What is known of a run before its first step. */
export interface RunTraits {
  readonly matrixClass?: MatrixClass;
  /** A and M both are. */
  readonly isHermitian: boolean;
  readonly theory: Theory;
  readonly needs: Needs;
  /** The stationary steps that come before the solver's. */
  readonly sweeps: number;
  readonly M: Traits & {
    /** It is a function of A. So is a constant diagonal, whatever its form. */
    readonly commutes: boolean;
    /** Its outermost part is a polynomial or a rational function. */
    readonly isPolynomial: boolean;
    /** It is a rational function of A that undoes a shift. */
    readonly isRational: boolean;
    /** It was made for an interval. */
    readonly hasInterval: boolean;
    readonly takesTurns: boolean;
  };
  /** The numbers that describe its solver and its preconditioner. */
  readonly figures: Readonly<Record<string, number>>;
}

export type Premise = (run: RunTraits) => boolean;

/** Of the polynomials in the preconditioned matrix, up to the degree `over`, it finds the best in this norm. */
function optimumOf({ theory, needs, isHermitian }: RunTraits): { norm: Measure; over: number } | undefined {
  // A short recurrence minimises nothing without symmetry.
  if (needs.matrix && !isHermitian) return undefined;
  return theory.rule === "minimises" && theory.polynomialIn === "A" ? theory : undefined;
}

/**
 * No polynomial of the same degree does better, in a norm in which the eigenvalues can tell what a polynomial does.
 * Unless M commutes with A, that norm must come from A or M: in ‖r‖ a bound can fail by the factor √κ(M).
 */
export const isOptimal: Premise = (run) => {
  const { norm, over } = optimumOf(run) ?? {};
  const isEvenSplit = norm === "own-residual" && run.theory.side === "split";
  return (
    over === Infinity && (run.M.commutes || norm === "energy-error" || norm === "weighted-residual" || isEvenSplit)
  );
};

/** In exact arithmetic it solves a regular system by the step at which the Krylov space stops growing. */
export const endsWithTheSpace: Premise = (run) => optimumOf(run)?.over === Infinity && run.sweeps === 0;

/** It has the iterates of CG. */
export const isOptimalInEnergy: Premise = (run) => isOptimal(run) && optimumOf(run)?.norm === "energy-error";

export const isSteepestDescent: Premise = (run) =>
  optimumOf(run)?.over === 1 && optimumOf(run)?.norm === "energy-error";

/** Each step does as well as the best of degree one, whatever the matrix. */
export const gainsOnAnyMatrix: Premise = (run) => optimumOf(run) !== undefined && !run.needs.matrix;

export const onMatrices =
  (wanted: MatrixClass): Premise =>
  ({ matrixClass }) =>
    matrixClass === wanted;

export const always: Premise = () => true;

const RESIDUALS: readonly Measure[] = ["residual", "first-residual", "preconditioned-residual", "weighted-residual"];

/** The norm that a run minimises, and the measures that differ from it only by a factor. */
export function minimisedMeasures(run: RunTraits): readonly Measure[] {
  const norm = optimumOf(run)?.norm;
  if (!norm) return [];
  if (RESIDUALS.includes(norm) && run.M.form === "identity") return RESIDUALS;
  return norm === "residual" ? RESIDUALS.slice(0, 2) : [norm];
}
