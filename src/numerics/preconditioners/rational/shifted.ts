// Approximate solves with a shifted matrix.
import type { Spec } from "../../core/parameters.ts";
import type { Preconditioned, System } from "../../core/system.ts";
import { log10 } from "../../elementary/logarithms.ts";
import { Refusal } from "../../errors.ts";
import type { LoadedMatrix } from "../../linalg/operator.ts";
import { diagonalMatrix, diagonalOf, termSizes, type Csr } from "../../linalg/sparse/csr.ts";
import { withDiagonalChanged } from "../../linalg/sparse/diagonal.ts";
import { productOf } from "../../linalg/sparse/product.ts";
import { modulusAt, moduliOf } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";

export const SHIFTED_ROWS = { alike: "All rows alike", diagonal: "By the diagonal", weak: "Weak rows only" } as const;

/** Which diagonal matrix D the share α multiplies. `unit` is the median size of A's diagonal. */
export interface Shifting {
  readonly rows: keyof typeof SHIFTED_ROWS;
  readonly unit: number;
  readonly factors: Spec;
}

/** M ≈ A + αD. */
export interface Shifted {
  readonly shift: number | LoadedMatrix;
  readonly M: Preconditioned;
}

export function* shiftedBy(share: number, { rows, unit, factors }: Shifting, system: System): Task<Shifted> {
  const A = system.problem.matrix;
  const alpha = system.facts.sign * share;
  // It is cached, so that a drag of the degree does not factor again.
  const { shift, shifted } = yield* system.share(`shifted ${share} ${rows}`, function* (own) {
    const known = { isHermitian: system.facts.isHermitian || undefined };
    if (rows === "alike")
      return {
        shift: alpha * unit,
        shifted: yield* own.derive(yield* withDiagonalChanged(A, 1, alpha * unit), 0, known),
      };
    const D = diagonalMatrix({ re: (yield* weightsOf(A, rows, unit)).map((weight) => alpha * weight) });
    const sum = yield* productOf(D, diagonalMatrix({ re: new Float64Array(A.rows).fill(1) }), A, A.re.length);
    return { shift: yield* own.load(D), shifted: yield* own.derive({ ...sum, grid: A.grid }, 0, known) };
  });
  const M = yield* system.borrow(shifted).setUp(factors);
  if (M.plan.form === "changing")
    throw new Refusal("The factors of a rational preconditioner must be the same at every use.");
  return { shift, M };
}

/** |a_ii|, or the unit where that is zero. A row is weak if the sizes of its other entries add up to more. */
function* weightsOf(A: Csr, rows: "diagonal" | "weak", unit: number): Task<Float64Array> {
  const diagonal = yield* diagonalOf(A);
  const sums = yield* termSizes(A, { re: new Float64Array(A.rows).fill(1) });
  return sums.map((sum, i) => {
    const own = modulusAt(diagonal, i);
    return rows === "weak" && sum <= 2 * own * (1 + 1e-12) ? 0 : own || unit;
  });
}

/** E: the digits that one solve gains on a vector of ones, for a matrix with a unit diagonal. */
export function* indicatorOf({ M: { system, plan } }: Shifted, unit: number): Task<number> {
  const largest = yield* system.lend(plan.isComplex, function* (space, A) {
    const z = space.vector();
    yield* plan.bind(space, A)(space.vectorOf({ re: new Float64Array(space.length).fill(unit) }), z);
    return moduliOf(space.read(z))[1];
  });
  if (!(largest > 0 && largest < Infinity)) throw new Refusal("The solves with these ILU factors overflow.");
  return log10(largest);
}
