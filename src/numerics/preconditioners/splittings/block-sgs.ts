import { likeMatrix, type Plan } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import type { System } from "../../core/system.ts";
import { buildCsr } from "../../linalg/sparse/builder.ts";
import { adjointOf, type Csr } from "../../linalg/sparse/csr.ts";
import type { Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { GEURTS } from "../../toolkit/trials.ts";
import { splitInBlocks, sweepTwice, type BlockSplitting } from "./block-sweeps.ts";

/** M = (D + L) D⁻¹ (D + U), for A = L + D + U with a block diagonal D. */
export const blockSgs = definePreconditioner({
  id: "block-sgs",
  name: "Block SGS",
  family: "Splittings",
  summary: "Symmetric Gauss–Seidel that solves for all the unknowns of a cell at once.",
  parameters: {
    size: {
      kind: "number",
      label: "Block size",
      help: "So many consecutive unknowns make a block. The airfoil has four in each cell.",
      symbol: "size",
      integer: true,
      min: 1,
      max: 128,
      slider: [1, 16],
      default: 4,
    },
  },
  about: {
    idea: "Where a cell has several unknowns, they are tied more closely to one another than to the next cell. So sweep down the cells and back up, and solve exactly with each cell's small block. With blocks of one this is SSOR at ω = 1. A zero on the diagonal does no harm, as long as its block has an inverse.",
    formulas: [
      String.raw`A = L + D + U, \qquad M = (D + L)\,D^{-1}(D + U), \qquad D = \operatorname{diag}(A_{11}, A_{22}, \dots)`,
    ],
    fails:
      "It cannot be formed if a diagonal block is singular. The unknowns of a cell must be numbered one after another, and an ordering tears them apart. Each block waits for the one before.",
    cost: "The inverse of each block, once. Then a little more arithmetic than one product with A.",
    sources: [GEURTS],
  },

  *setUp({ size }, system) {
    const { matrix } = system.problem;
    const bind = yield* sweepsOn(matrix, size, system);
    system.countFlops(2 * matrix.rows * Math.min(size, matrix.rows) ** 2 * (matrix.im ? 8 : 1));
    const adjoint = system.lazily(function* () {
      return yield* sweepsOn(yield* adjointOf(matrix), size, system);
    });
    return {
      ...likeMatrix(system.facts),
      bind,
      *bindAdjoint(space, A) {
        return (yield* adjoint())(space, A);
      },
    };
  },
});

function* sweepsOn(A: Csr, size: number, system: System): Task<Plan["bind"]> {
  const [parts, width] = [A.im ? 2 : 1, Math.min(size, A.rows)];
  const splitting = system.keep(yield* splitInBlocks(A.im ? yield* asReal(A) : A, parts * width, parts));
  const paired = A.im && system.keep(new Float64Array(2 * A.rows));
  const entries = entriesOf(splitting) / parts ** 2;
  return (space) =>
    function* (r, z) {
      const [from, to] = [space.view(r), space.view(z)];
      if (paired) sweepPairs(splitting, from, paired, to);
      else {
        sweepTwice(splitting, from.re, to.re);
        if (from.im) sweepTwice(splitting, from.im, to.im!);
      }
      space.countSolve(entries, parts > 1);
      yield;
    };
}

/** Those of L and U, and those of D⁻¹ twice. */
function entriesOf({ A, cuts, inverses }: BlockSplitting): number {
  let entries = A.rowStart[A.rows] + 2 * inverses.length;
  for (let at = 0; at < cuts.length; at += 2) entries -= cuts[at + 1] - cuts[at];
  return entries;
}

/** The real matrix that acts on real and imaginary parts side by side. */
function asReal({ rows, rowStart, column, re, im }: Csr): Task<Csr> {
  return buildCsr({ rows: 2 * rows, cols: 2 * rows, room: 4 * rowStart[rows] }, (row, i) => {
    for (let at = rowStart[i >> 1]; at < rowStart[(i >> 1) + 1]; at++) {
      row.add(2 * column[at], i % 2 === 0 ? re[at] : im![at]);
      row.add(2 * column[at] + 1, i % 2 === 0 ? -im![at] : re[at]);
    }
  });
}

function sweepPairs(splitting: BlockSplitting, r: Values, paired: Float64Array, z: Values): void {
  for (let i = 0; i < r.re.length; i++) {
    paired[2 * i] = r.re[i];
    paired[2 * i + 1] = r.im![i];
  }
  sweepTwice(splitting, paired, paired);
  for (let i = 0; i < r.re.length; i++) {
    z.re[i] = paired[2 * i];
    z.im![i] = paired[2 * i + 1];
  }
}
