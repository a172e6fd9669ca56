import { log } from "../../elementary/logarithms.ts";
import { exp } from "../../elementary/powers.ts";
import { Refusal } from "../../errors.ts";
import { inStretches, type Csr } from "../../linalg/sparse/csr.ts";
import { equilibration } from "../../linalg/sparse/equilibration.ts";
import { extent } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { crowdOf, describeCrowd } from "../graphs/structural-rank.ts";
import { cheapestAssignment } from "./assignment.ts";

/** The scales go by A's own rows and columns. After a matching, row `rowOf[j]` of A becomes row j. */
export interface Balance {
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
  readonly rowOf?: Int32Array;
}

const PASSES = 10;

/**
 * Equilibration brings the largest modulus of each row and column near 1. A matching then puts the entries with the
 * largest product on the diagonal, and scales them to 1 and all others to at most 1: see M. Olschowka and A. Neumaier,
 * A new pivoting strategy for Gaussian elimination.
 */
export function* balanceOf(A: Csr, how: "equilibrate" | "matching"): Task<Balance> {
  const { rows: rowScale, columns: columnScale, moduli, hasEmptyLine } = yield* equilibration(A, PASSES);
  if (hasEmptyLine) throw yield* refusalOf(A);
  expectInRange(rowScale, columnScale);
  if (how === "equilibrate") return { rowScale, columnScale };

  yield* inStretches(A, (from, to) => turnIntoCosts(moduli, A.rowStart[from], A.rowStart[to]));
  const assignment = yield* cheapestAssignment({ ...A, re: moduli, im: undefined });
  if (!assignment) throw yield* refusalOf(A);
  multiplyByExp(rowScale, assignment.u);
  multiplyByExp(columnScale, assignment.v);
  expectInRange(rowScale, columnScale);
  return { rowScale, columnScale, rowOf: assignment.rowOf };
}

/** The least sum of −ln |e| is the largest product. A stored zero costs ∞. */
function turnIntoCosts(moduli: Float64Array, from: number, to: number): void {
  for (let at = from; at < to; at++) moduli[at] = -log(moduli[at]);
}

function multiplyByExp(scales: Float64Array, exponents: Float64Array): void {
  for (let i = 0; i < scales.length; i++) if (exponents[i] !== 0) scales[i] *= exp(exponents[i]);
}

const OUT_OF_RANGE = "Balancing this matrix needs scales beyond the range of floating-point numbers.";

function expectInRange(...scales: Float64Array[]): void {
  for (const [least, greatest] of scales.map(extent))
    if (!(least >= 2 ** -1022 && greatest < Infinity)) throw new Refusal(OUT_OF_RANGE);
}

/** If the pattern is not to blame, a scaled entry has underflowed. */
function* refusalOf(A: Csr): Task<Refusal> {
  const crowd = yield* crowdOf(A);
  return new Refusal(crowd ? describeCrowd(crowd) : OUT_OF_RANGE);
}
