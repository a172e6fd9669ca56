import type { Parameter } from "../../core/parameters.ts";
import type { System } from "../../core/system.ts";
import { diagonalOf } from "../../linalg/sparse/csr.ts";
import { rowSizeOf } from "../../linalg/sparse/facts.ts";
import { modulusAt } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { degree } from "../../toolkit/parameters.ts";

export const GUILLAUME =
  "Ph. Guillaume, Y. Saad and M. Sosonkina, Rational approximation preconditioners for general sparse linear systems";

export const PARAMETERS = {
  degree: {
    ...degree,
    help: "The terms after the first. Each application takes one solve more than this.",
    slider: [0, 15],
  },
  shift: {
    kind: "number",
    label: "Shift α",
    symbol: "α",
    help: "What is added to the diagonal before it is factored, as a share of the median diagonal entry.",
    min: 0,
    max: 1e6,
    slider: [0, 1],
    logarithmic: true,
    default: 0.03,
    safer: (value) => [0.1, 1].filter((shift) => shift > value),
  },
  ratio: {
    kind: "number",
    label: "Next pole",
    symbol: "ratio",
    help: "Each solve takes this multiple of the shift before it, and so a factorisation of its own. At 1 there is one pole.",
    min: 0.001,
    max: 1,
    slider: [0.05, 1],
    logarithmic: true,
    default: 1,
    rare: true,
    applies: ({ degree }) => degree !== 0,
  },
} as const satisfies Record<string, Parameter>;

/** What a shift is a share of: the median size of the diagonal, or of a row if that is zero. */
export function* unitOfShift({ problem: { matrix }, facts }: System): Task<number> {
  const diagonal = yield* diagonalOf(matrix);
  const median = diagonal.re.map((_, i) => modulusAt(diagonal, i)).sort()[matrix.rows >> 1];
  return median || rowSizeOf(facts, matrix);
}
