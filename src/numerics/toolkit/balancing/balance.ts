import { Refusal } from "../../errors.ts";
import { inStretches, type Csr } from "../../linalg/sparse/csr.ts";
import { equilibration, type Scales } from "../../linalg/sparse/equilibration.ts";
import { moduliOf, modulusIn } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { crowdOf, describeCrowd } from "../graphs/structural-rank.ts";
import { heaviestMatching } from "./matching.ts";

/** The scales go by A's own rows and columns. After a matching, row `rowOf[j]` of A becomes row j. */
export interface Balance {
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
  readonly rowOf?: Int32Array;
}

const PASSES = 10;
/** Once all sizes are this near 1, further passes would change the scales only by rounding. */
const SLACK = 1 + 4 * Number.EPSILON;

/**
 * Equilibration brings the largest modulus of each row and column near 1. A matching then puts the entries with the
 * largest product on the diagonal, and scales them to 1 and all others to at most 1: see M. Olschowka and A. Neumaier,
 * A new pivoting strategy for Gaussian elimination.
 */
export function* balanceOf(A: Csr, how: "equilibrate" | "matching"): Task<Balance> {
  const scales = yield* equilibration(A, PASSES, SLACK);
  const { rows: rowScale, columns: columnScale, hasEmptyLine } = scales;
  if (hasEmptyLine) throw yield* refusalOf(A);
  expectInRange(rowScale, columnScale);
  if (how === "equilibrate") return { rowScale, columnScale };

  const { rows, cols, rowStart, column } = A;
  const E = { rows, cols, rowStart, column, re: new Float64Array(rowStart[rows]) };
  yield* inStretches(A, (from, to) => scaleModuli(A, scales, from, to, E.re));
  const matching = yield* heaviestMatching(E);
  if (!matching) throw yield* refusalOf(A);
  for (let i = 0; i < rows; i++) {
    rowScale[i] *= matching.r[i];
    columnScale[i] *= matching.c[i];
  }
  expectInRange(rowScale, columnScale);
  return { rowScale, columnScale, rowOf: matching.rowOf };
}

function scaleModuli(A: Csr, { rows, columns }: Scales, from: number, to: number, moduli: Float64Array): void {
  const { rowStart, column, re, im } = A;
  for (let i = from; i < to; i++) {
    for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++)
      moduli[at] = modulusIn(re, im, at) * rows[i] * columns[column[at]];
  }
}

const OUT_OF_RANGE = "Balancing this matrix needs scales beyond the range of floating-point numbers.";

function expectInRange(...scales: Float64Array[]): void {
  for (const [least, greatest] of scales.map((re) => moduliOf({ re })))
    if (!(least >= 1 / 2 ** 1022 && greatest < Infinity)) throw new Refusal(OUT_OF_RANGE);
}

/** If the pattern is not to blame, a scaled entry has underflowed. */
function* refusalOf(A: Csr): Task<Refusal> {
  const crowd = yield* crowdOf(A);
  return new Refusal(crowd ? describeCrowd(crowd) : OUT_OF_RANGE);
}
