// What the incomplete Cholesky factorisations ask of a matrix and of a pivot.
import { Refusal } from "../../errors.ts";
import { formatNumber } from "../../format.ts";
import type { MatrixFacts, Sign } from "../../linalg/sparse/facts.ts";
import { lackOfSymmetry } from "../../toolkit/symmetry.ts";

/** `instead` takes any matrix. */
export function requireHermitian(method: string, facts: MatrixFacts, instead: { id: string; name: string }): void {
  if (facts.isHermitian) return;
  throw new Refusal(`${method} needs ${lackOfSymmetry(facts)}.`, {
    words: `Switch to ${instead.name}`,
    changes: { preconditioner: { id: instead.id } },
  });
}

export function wrongPivot(method: string, pivot: number, row: number, sign: Sign): string {
  return `${method} met the pivot ${formatNumber(pivot)} in row ${row}, and needs a ${sign > 0 ? "positive" : "negative"} one.`;
}

/** A pivot of at most this share of its diagonal entry is what rounding has left of zero. */
export const LEAST_PIVOT = 8 * Number.EPSILON;
