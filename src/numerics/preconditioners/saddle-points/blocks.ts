// A = [F E; B −C], and the matrices that can stand for its Schur complement.
import type { Problem } from "../../core/problem.ts";
import type { System } from "../../core/system.ts";
import { Refusal, unlessRefused } from "../../errors.ts";
import { formatCount } from "../../format.ts";
import { complex, div } from "../../linalg/complex.ts";
import { factorBanded } from "../../linalg/dense/banded.ts";
import { indices } from "../../linalg/permutation.ts";
import { buildCsr } from "../../linalg/sparse/builder.ts";
import { diagonalMatrix, diagonalOf, multiply, type Csr } from "../../linalg/sparse/csr.ts";
import { productOf } from "../../linalg/sparse/product.ts";
import { submatrix } from "../../linalg/sparse/submatrix.ts";
import { listOf, unitVector, valuesOf, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";

/** The largest order of an exact Schur complement, which is dense. */
const MOST_DENSE = 1024;

export interface Blocks {
  /** The unknowns of each of the two sets, by their places. */
  readonly sets: readonly [Int32Array, Int32Array];
  readonly F: Csr;
  readonly E: Csr;
  readonly B: Csr;
  readonly minusC: Csr;
  /** That of a₁₁. */
  readonly sign: 1 | -1;
  /** A fixes the second set only up to a constant. */
  readonly hasFreeConstant: boolean;
}

/** The leading rows whose diagonal entries have the sign of the first. */
function splitBySigns({ re }: Values): number {
  const sign = Math.sign(re[0]);
  const split = re.findIndex((entry) => Math.sign(entry) !== sign);
  const unclear = "The lab cannot tell where the first block ends";
  if (sign === 0) throw new Refusal(`${unclear}: the first diagonal entry is 0.`);
  if (split < 0) throw new Refusal(`${unclear}: all diagonal entries have one sign, as in no saddle point.`);
  const later = re.findIndex((entry, i) => i > split && Math.sign(entry) === sign);
  if (later < 0) return split;
  throw new Refusal(
    `${unclear}: the diagonal loses its sign in row ${formatCount(split + 1)}, and has it again in row ${formatCount(later + 1)}.`,
  );
}

/** `wanted` counts the unknowns in their given order, whatever the problem's ordering is. */
export function* blocksOf(problem: Problem, wanted: number | undefined): Task<Blocks> {
  const { matrix: A, reordering } = problem;
  const saddle = problem.kind === "system" ? problem.saddle : undefined;
  const diagonal = yield* diagonalOf(reordering?.given.matrix ?? A);
  const split = wanted ?? saddle?.split ?? splitBySigns(diagonal);
  if (split >= A.rows)
    throw new Refusal(
      `A first block of order ${formatCount(split)} leaves none of the ${formatCount(A.rows)} unknowns for the second.`,
    );
  const isFirst = (place: number): boolean => (reordering ? reordering.order[place] : place) < split;
  const [first, second] = [indices(A.rows).filter(isFirst), indices(A.rows).filter((place) => !isFirst(place))];
  return {
    sets: [first, second],
    F: yield* submatrix(A, first),
    E: yield* submatrix(A, first, second),
    B: yield* submatrix(A, second, first),
    minusC: yield* submatrix(A, second),
    sign: diagonal.re[0] < 0 ? -1 : 1,
    hasFreeConstant: saddle?.hasFreeConstant === true && split === saddle.split,
  };
}

/** C + P, with the free constant fixed. */
function plusC(P: Csr, { minusC, hasFreeConstant }: Blocks): Task<Csr> {
  return buildCsr({ ...P, isComplex: Boolean(P.im ?? minusC.im), room: P.re.length }, (row, i) => {
    for (const [{ rowStart, column, re, im }, factor] of [
      [P, 1],
      [minusC, -1],
    ] as const)
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++)
        row.add(column[at], factor * re[at], factor * (im?.[at] ?? 0));
    if (hasFreeConstant && i === P.rows - 1) row.add(i, 1);
  });
}

/** C + BF⁻¹E. */
export function* exactSchur(blocks: Blocks, system: System): Task<Csr> {
  const [{ F, E, B }, m] = [blocks, blocks.E.cols];
  if (m > MOST_DENSE) {
    throw new Refusal(
      `The exact Schur complement is dense, and of order ${formatCount(m)} here. The limit is ${formatCount(MOST_DENSE)}.`,
      {
        words: "Take the identity for the Schur complement",
        changes: { "preconditioner.schur": "identity" },
      },
    );
  }
  let cause = "";
  const factors = yield* unlessRefused(factorBanded(F, complex(0)), ({ message }) => (cause = message));
  if (!factors) throw new Refusal(`In the first block: ${cause}`);
  const columns: Values[] = [];
  for (let j = 0; j < m; j++) {
    const y = yield* multiply(E, unitVector(m, j));
    yield* factors.solve(y, y);
    columns.push(yield* multiply(B, y));
  }
  system.countFlops(factors.flops + (F.im ? 8 : 2) * m * (factors.entries + B.re.length));
  const product = yield* buildCsr({ rows: m, cols: m, isComplex: Boolean(F.im), room: m * m }, (row, i) =>
    columns.forEach(({ re, im }, j) => row.add(j, re[i], im?.[i])),
  );
  return yield* plusC(product, blocks);
}

/** C + B diag(F)⁻¹E. */
export function* diagonalSchur(blocks: Blocks, system: System): Task<Csr> {
  const diagonal = listOf(yield* diagonalOf(blocks.F));
  if (diagonal.some(({ re, im }) => re === 0 && im === 0))
    throw new Refusal("The first block has a zero on its diagonal.");
  const scaled = yield* productOf(diagonalMatrix(valuesOf(diagonal.map((entry) => div(1, entry)))), blocks.E);
  system.leaveUncounted("the Schur complement");
  return yield* plusC(yield* productOf(blocks.B, scaled), blocks);
}
