import { likeMatrix } from "../../core/plan.ts";
import { definePreconditioner } from "../../core/preconditioner.ts";
import { Refusal } from "../../errors.ts";
import { formatNumber } from "../../format.ts";
import { eachPart } from "../../linalg/space.ts";
import { positionOf, type Csr } from "../../linalg/sparse/csr.ts";
import type { Task } from "../../task.ts";
import { requireGrid } from "../../toolkit/grids/grid.ts";
import type { Modification } from "../elimination.ts";
import { AXELSSON_LINDSKOG, exactOn, modificationOf, relaxation } from "./fields.ts";

export const lineIc = definePreconditioner({
  id: "line-ic",
  name: "Line-block IC",
  family: "Incomplete factorisations",
  summary: "Eliminates whole grid lines, plain or relaxed: about half the steps of IC(0).",
  parameters: { omega: relaxation, vector: exactOn },
  about: {
    idea: "Cholesky's factorisation by blocks, one for each line of the grid. The inverse of a block is full, so only its tridiagonal part H is kept. Relaxation moves the share ω of the rest to the diagonal: ω = 1 is the modified factorisation, and with the smoothest sine for v the generalised one.",
    formulas: [
      String.raw`M = (G+L)\,G^{-1}(G+L^T), \qquad G_j = A_{jj} - L_j H_{j-1} L_j^T - \omega\,\operatorname{diag}(z_j / v_j)`,
      String.raw`H_j = \operatorname{tridiag}(G_j^{-1}), \qquad z_j = L_j\,(G_{j-1}^{-1} - H_{j-1})\,L_j^T v_j`,
    ],
    fails:
      "It needs a real symmetric stencil in one or two dimensions. Positive pivots are certain only for an M-matrix with Av > 0.",
    cost: "Two tridiagonal solves for each line, about twice the arithmetic of IC(0).",
    sources: [AXELSSON_LINDSKOG],
  },

  *setUp(values, system) {
    const { problem, facts } = system;
    const grid = requireGrid(problem, "Line-block IC");
    if (grid.length > 2 || !facts.isHermitian || facts.isComplex) {
      throw new Refusal("Line-block IC needs a real symmetric stencil in one or two dimensions.");
    }
    const lines = yield* factorLines(problem.matrix, grid[0], facts.sign, yield* modificationOf(values, system));
    system.keep(lines);
    system.leaveUncounted("factors of lines");
    return {
      ...likeMatrix(facts),
      bind(space) {
        const { kernels } = space;
        const scratch = new Float64Array(grid[0]);
        return function* (r, z) {
          eachPart(r, z, z, (from, to) => substitute(lines, kernels.view(from), kernels.view(to), scratch));
          space.countSolve(8 * space.length);
          yield;
        };
      },
    };
  },
});

/** Each G_j as (I + l) d (I + l)ᵀ, by unknown. Lines have m unknowns, and `below` joins each to the line before. */
interface Lines {
  readonly m: number;
  readonly inversePivot: Float64Array;
  /** The multiplier between an unknown and the next on its line. */
  readonly l: Float64Array;
  readonly below: Float64Array;
}

function* factorLines(A: Csr, m: number, sign: number, { omega = 0, vector }: Modification): Task<Lines> {
  const entry = (i: number, j: number): number => A.re[positionOf(A, i, j)] ?? 0;
  const v = vector ?? new Float64Array(A.rows).fill(1);
  const [inversePivot, l, below] = [0, 0, 0].map(() => new Float64Array(A.rows));
  const lines = { m, inversePivot, l, below };
  // Of the line before: the diagonal of H and the one beside it, w = Lᵀv, and G⁻¹w.
  const [h, beside, w, solved] = [0, 0, 0, 0].map(() => new Float64Array(m));
  for (let start = 0; start < A.rows; start += m) {
    if (start > 0) {
      for (let k = m - 1; k >= 0; k--) {
        const before = start - m + k;
        beside[k] = k < m - 1 ? -l[before] * h[k + 1] : 0;
        h[k] = inversePivot[before] - l[before] * beside[k];
        below[start + k] = entry(start + k, before);
        solved[k] = w[k] = below[start + k] * v[start + k];
      }
      solveLine(lines, start - m, solved, 0);
    }
    for (let k = 0, i = start; k < m; k++, i++) {
      const kept = h[k] * w[k] + (k > 0 ? beside[k - 1] * w[k - 1] : 0) + (k < m - 1 ? beside[k] * w[k + 1] : 0);
      let pivot = entry(i, i) - below[i] * (h[k] * below[i] + (omega * (solved[k] - kept)) / v[i]);
      if (k > 0) pivot -= l[i - 1] ** 2 / inversePivot[i - 1];
      if (!(sign * pivot > 4 * Number.EPSILON * Math.abs(entry(i, i)))) {
        throw new Refusal(
          `Line-block IC met the pivot ${formatNumber(pivot)} in row ${i + 1}, and needs a ${sign > 0 ? "positive" : "negative"} one.`,
        );
      }
      inversePivot[i] = 1 / pivot;
      if (k < m - 1) l[i] = (entry(i, i + 1) - below[i] * beside[k] * below[i + 1]) / pivot;
    }
    yield;
  }
  return lines;
}

/** Applies G⁻¹ of the line that begins at `start` to the m entries of x from `at`. */
function solveLine({ m, inversePivot, l }: Lines, start: number, x: Float64Array, at: number): void {
  for (let k = 1; k < m; k++) x[at + k] -= l[start + k - 1] * x[at + k - 1];
  for (let k = m - 1, next = 0; k >= 0; k--)
    next = x[at + k] = inversePivot[start + k] * x[at + k] - l[start + k] * next;
}

/** y_j = G_j⁻¹(r_j − L_j y_(j−1)) upwards, then z_j = y_j − G_j⁻¹L_(j+1)ᵀ z_(j+1) downwards. */
function substitute(lines: Lines, r: Float64Array, z: Float64Array, scratch: Float64Array): void {
  const { m, below } = lines;
  for (let start = 0; start < r.length; start += m) {
    for (let i = start; i < start + m; i++) z[i] = start > 0 ? r[i] - below[i] * z[i - m] : r[i];
    solveLine(lines, start, z, start);
  }
  for (let start = r.length - 2 * m; start >= 0; start -= m) {
    for (let k = 0; k < m; k++) scratch[k] = below[start + m + k] * z[start + m + k];
    solveLine(lines, start, scratch, 0);
    for (let k = 0; k < m; k++) z[start + k] -= scratch[k];
  }
}
