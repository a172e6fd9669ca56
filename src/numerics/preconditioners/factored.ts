import { likeMatrix, type Plan } from "../core/plan.ts";
import type { System } from "../core/system.ts";
import { Refusal } from "../errors.ts";
import { div, mul, type Scalar } from "../linalg/complex.ts";
import type { FactorKernel, Factors } from "../linalg/kernels/kernels.ts";
import { adjointOf, diagonalOf, inStretches, type Csr } from "../linalg/sparse/csr.ts";
import { triangleOf } from "../linalg/sparse/submatrix.ts";
import { conjugateOf, modulusIn, put, valueAt, type Values } from "../linalg/values.ts";
import { ROWS_PER_PAUSE, type Task } from "../task.ts";
import { splitFactors } from "./halves.ts";

/** 1/a_ii for every row. `method` names who needs it. */
export function* inverseDiagonalOf(A: Csr, method: string): Task<Values> {
  const diagonal = yield* diagonalOf(A);
  yield* inStretches(A, (from, to) => invert(diagonal, from, to, method));
  return diagonal;
}

function invert(diagonal: Values, from: number, to: number, method: string): void {
  const { re, im } = diagonal;
  for (let i = from; i < to; i++) {
    if (!Number.isFinite(1 / modulusIn(re, im, i)))
      throw new Refusal(`${method} divides by the diagonal, and the diagonal entry of row ${i + 1} is zero.`);
    if (im) put(diagonal, i, div(1, valueAt(diagonal, i)));
    else re[i] = 1 / re[i];
  }
}

/** ωLD⁻¹ (side −1) or ωD⁻¹U (side 1), for A = L + D + U. A complex ω needs a complex A. */
export function* relaxedTriangle(A: Csr, side: -1 | 1, inverseDiagonal: Values, omega: Scalar): Task<Csr> {
  const T = yield* triangleOf(A, side);
  for (let i = 0; i < A.rows; i++) {
    if ((i + 1) % ROWS_PER_PAUSE === 0) yield;
    for (let at = T.rowStart[i]; at < T.rowStart[i + 1]; at++)
      put(T, at, mul(omega, mul(valueAt(T, at), valueAt(inverseDiagonal, side < 0 ? T.column[at] : i))));
  }
  return T;
}

/** A half counts as no solve, so that the two together count as one. */
function solving(kernel: FactorKernel, { lower, inverseDiagonal, upper }: Factors, solves: number): Plan["bind"] {
  const entries = lower.re.length + lower.rows / 2 + upper.re.length;
  return (space) =>
    function* (r, z) {
      kernel.solve(r, z);
      space.countSolve(entries, inverseDiagonal.im !== undefined, solves);
      yield;
    };
}

function* wholePlan(factors: Factors, system: System, solves: number): Task<Plan> {
  const adjoint = system.lazily(function* () {
    const [lower, upper] = [yield* adjointOf(factors.upper), yield* adjointOf(factors.lower)];
    return yield* system.loadFactors({ lower, inverseDiagonal: conjugateOf(factors.inverseDiagonal), upper });
  });
  return {
    ...likeMatrix(system.facts),
    isComplex: factors.inverseDiagonal.im !== undefined,
    isHermitian: false,
    bind: solving(yield* system.loadFactors(factors), factors, solves),
    *bindAdjoint(space, A) {
      return solving(yield* adjoint(), factors, solves)(space, A);
    },
  };
}

/** Lets a plan be split between the two sides of A. The halves are loaded when a run first asks for them. */
export function withHalves(plan: Plan, factors: () => Factors, system: System): Plan {
  const [uneven, even] = [false, true].map((isEven) =>
    system.lazily(function* () {
      const [left, right] = splitFactors(factors(), isEven);
      return { left: yield* wholePlan(left, system, 0), right: yield* wholePlan(right, system, 1) };
    }),
  );
  return { ...plan, form: "factored", factoring: { halves: (isEven) => (isEven ? even() : uneven()) } };
}

/** The plan for an M = (I + L) D (I + U) that is Hermitian whenever A is. */
export function* factoredPlan(factors: Factors, system: System): Task<Plan> {
  const plan = { ...(yield* wholePlan(factors, system, 1)), isHermitian: system.facts.isHermitian };
  return withHalves(plan, () => factors, system);
}
