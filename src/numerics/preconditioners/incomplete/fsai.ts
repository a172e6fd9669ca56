import { definePreconditioner } from "../../core/preconditioner.ts";
import { Refusal } from "../../errors.ts";
import { formatCount } from "../../format.ts";
import { adjointOf, type Csr } from "../../linalg/sparse/csr.ts";
import type { Sign } from "../../linalg/sparse/facts.ts";
import { OrderedSet } from "../../linalg/sparse/ordered-set.ts";
import { triangleOf } from "../../linalg/sparse/submatrix.ts";
import { framed } from "../framed.ts";
import { rowByRow, type RowByRow } from "../row-by-row.ts";
import { arrange, framingOf, rowNumber, type Arranged } from "./arrangement.ts";
import { LEAST_PIVOT, requireHermitian } from "./cholesky.ts";
import { reorder } from "./fields.ts";
import { mostEntries, pastTheLimit, Triangle } from "./growing.ts";
import { ilut } from "./ilut.ts";
import { productPlan } from "./inverse-factors.ts";

/** The dense system of a row takes a sixth of its size cubed in multiplications, without a pause. */
const LONGEST_ROW = 1000;

export const fsai = definePreconditioner({
  id: "fsai",
  name: "FSAI",
  family: "Incomplete factorisations",
  summary: "A sparse approximate inverse in two factors: products, and no triangular solve.",
  parameters: {
    power: {
      kind: "number",
      label: "Power",
      help: "G has entries where this power of A has them, on and below the diagonal.",
      integer: true,
      min: 1,
      max: 10,
      slider: [1, 5],
      default: 1,
    },
    reorder,
  },
  about: {
    idea: "Approximate the inverse of Cholesky's factor by a sparse triangle G, so that GAGᴴ is near the identity. Each row of G comes from one small dense system, and needs no other row. Like a polynomial it is built and applied in parallel, and for a definite matrix it cannot break down.",
    formulas: [
      String.raw`M^{-1} = G^HG, \qquad A[J,J]\,y = (0,\dots,0,1)^T, \qquad G[i,J] = \bar y^T/\sqrt{y_{\text{last}}}`,
    ],
    fails:
      "An inverse decays slowly, so it takes more steps than incomplete Cholesky with as many entries. The work for a row grows as the cube of its length.",
    cost: "Two products with G, as much arithmetic as “fill” products with A.",
    sources: ["L. Yu. Kolotilina and A. Yu. Yeremin, Factorized sparse approximate inverse preconditionings I. Theory"],
    trial: {
      problem: { id: "poisson", grid: [32, 32] },
      runs: [
        { solver: { id: "cg" } },
        { solver: { id: "cg" }, preconditioner: { id: "ic" } },
        { solver: { id: "cg" }, preconditioner: { id: "fsai", power: 2 } },
      ],
    },
  },
  nameWith: (name, { power = 1 }) => (power === 1 ? name : `${name}(${power as number})`),

  *setUp(values, system) {
    requireHermitian("FSAI", system.facts, ilut);
    const arranged = yield* arrange(values, system);
    const B = arranged.matrix;
    const pattern = new PowerPattern(arranged, values.power);
    yield* rowByRow("finding the pattern", B.rows, pattern);
    const G = pattern.G.matrix;
    const rows = new InverseRows(arranged, G, system.facts.sign);
    yield* rowByRow("factorising", B.rows, rows);
    system.countFlops((B.im ? 8 : 2) * rows.updates);
    const adjoint = yield* adjointOf(G);
    return {
      ...(yield* framed(yield* productPlan(G, adjoint, system), framingOf(arranged), system)),
      report: {
        figures: { fill: (2 * G.re.length - B.rows) / system.matrix.nonzeros },
        factor: {
          lower: yield* triangleOf(G, -1),
          upper: yield* triangleOf(adjoint, 1),
          *of() {
            return B;
          },
        },
      },
    };
  },
});

/** Zeros at the columns j ≤ i of each row i of Bᵖ: the nodes that lie at most p steps from i. */
class PowerPattern implements RowByRow {
  readonly G: Triangle;
  private readonly found: OrderedSet;
  private readonly queue: Int32Array;

  constructor(
    private readonly arranged: Arranged,
    private readonly power: number,
  ) {
    const B = arranged.matrix;
    [this.G, this.found, this.queue] = [new Triangle(B), new OrderedSet(B.rows), new Int32Array(B.rows)];
  }

  row(i: number): number {
    const { G, found, queue, arranged } = this;
    const { rowStart, column } = arranged.matrix;
    let [head, work] = [0, 0];
    found.add((queue[0] = i));
    for (let step = 0; step < this.power; step++) {
      for (const end = found.size; head < end; head++) {
        const k = queue[head];
        for (let at = rowStart[k]; at < rowStart[k + 1]; at++)
          if (found.add(column[at])) queue[found.size - 1] = column[at];
        work += rowStart[k + 1] - rowStart[k];
      }
    }
    while (found.size > 0) {
      const j = found.take();
      if (j <= i) G.push(j, 0, 0);
    }
    G.endRow(i);
    const length = G.count - G.rowStart[i];
    if (length > LONGEST_ROW) {
      throw new Refusal(
        `For row ${rowNumber(arranged, i)}, FSAI would solve a dense system of ${formatCount(length)} unknowns, and the limit is ${formatCount(LONGEST_ROW)}.`,
      );
    }
    if (2 * G.count > mostEntries(arranged.matrix)) throw pastTheLimit("FSAI", arranged.matrix, "would have");
    return work;
  }
}

/** Fills in G. With s·B[J, J] = KKᴴ, row i is the last row of K⁻¹. */
class InverseRows implements RowByRow {
  updates = 0;
  /** The lower triangle of K, row after row. */
  private readonly re: Float64Array;
  private readonly im: Float64Array | undefined;
  /** For each column in J, one more than its place. */
  private readonly placeOf: Int32Array;

  constructor(
    private readonly arranged: Arranged,
    private readonly G: Csr,
    private readonly sign: Sign,
  ) {
    let longest = 0;
    for (let i = 0; i < G.rows; i++) longest = Math.max(longest, G.rowStart[i + 1] - G.rowStart[i]);
    this.re = new Float64Array(startOf(longest));
    this.im = G.im && new Float64Array(startOf(longest));
    this.placeOf = new Int32Array(G.rows);
  }

  row(i: number): number {
    const [from, m, before] = [this.G.rowStart[i], this.G.rowStart[i + 1] - this.G.rowStart[i], this.updates];
    this.gather(from, m);
    for (let a = 0; a < m; a++) {
      if (this.factorRow(a)) continue;
      throw new Refusal(
        `FSAI needs a definite matrix, and the block that it took for row ${rowNumber(this.arranged, i)} is singular or indefinite.`,
      );
    }
    this.invertLastRow(from, m);
    return this.updates - before;
  }

  private gather(from: number, m: number): void {
    const { re, im, placeOf, sign } = this;
    const [B, J] = [this.arranged.matrix, this.G.column];
    re.fill(0, 0, startOf(m));
    im?.fill(0, 0, startOf(m));
    for (let a = 0; a < m; a++) {
      const k = J[from + a];
      placeOf[k] = a + 1;
      for (let at = B.rowStart[k]; at < B.rowStart[k + 1] && B.column[at] <= k; at++) {
        const b = placeOf[B.column[at]] - 1;
        if (b < 0) continue;
        re[startOf(a) + b] = sign * B.re[at];
        if (im) im[startOf(a) + b] = sign * B.im![at];
      }
    }
    for (let a = 0; a < m; a++) placeOf[J[from + a]] = 0;
  }

  /** k_ab = (b_ab − Σ k_ac conj(k_bc))/k_bb. Returns whether the pivot is positive. */
  private factorRow(a: number): boolean {
    const { re, im } = this;
    const own = startOf(a);
    const rounding = LEAST_PIVOT * Math.abs(re[own + a]);
    for (let b = 0; b <= a; b++) {
      const other = startOf(b);
      let real = re[own + b];
      let imaginary = im ? im[own + b] : 0;
      for (let c = 0; c < b; c++) {
        real -= re[own + c] * re[other + c];
        if (!im) continue;
        real -= im[own + c] * im[other + c];
        imaginary -= im[own + c] * re[other + c] - re[own + c] * im[other + c];
      }
      if (b === a && !(real > rounding)) return false;
      re[own + b] = b < a ? real / re[other + b] : Math.sqrt(real);
      if (im) im[own + b] = b < a ? imaginary / re[other + b] : 0;
    }
    this.updates += startOf(a + 1);
    return true;
  }

  /** Solves g K = (0, …, 0, 1). */
  private invertLastRow(from: number, m: number): void {
    const { re, im } = this;
    const { re: gRe, im: gIm } = this.G;
    gRe[from + m - 1] = 1;
    for (let a = m - 1; a >= 0; a--) {
      const own = startOf(a);
      const real = (gRe[from + a] /= re[own + a]);
      const imaginary = gIm ? (gIm[from + a] /= re[own + a]) : 0;
      for (let b = 0; b < a; b++) {
        gRe[from + b] -= real * re[own + b] - (im ? imaginary * im[own + b] : 0);
        if (im) gIm![from + b] -= real * im[own + b] + imaginary * re[own + b];
      }
    }
    this.updates += startOf(m);
  }
}

/** Where a row of a packed triangle starts. */
function startOf(row: number): number {
  return (row * (row + 1)) >> 1;
}
