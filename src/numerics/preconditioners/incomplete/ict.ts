import { definePreconditioner } from "../../core/preconditioner.ts";
import { adjointOf, diagonalOf, type Csr } from "../../linalg/sparse/csr.ts";
import { withDiagonalChanged } from "../../linalg/sparse/diagonal.ts";
import type { Sign } from "../../linalg/sparse/facts.ts";
import type { Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { BadFactors } from "../elimination.ts";
import { rowByRow, type RowByRow } from "../row-by-row.ts";
import { arrange, rowNumber, type Arranged } from "./arrangement.ts";
import { LEAST_PIVOT, requireHermitian, wrongPivot } from "./cholesky.ts";
import { incompletePlan, type Factorised } from "./factorisation.ts";
import { diagonalShift, dropTolerance, fill, MANTEUFFEL, relativeShift, reorder, SAAD } from "./fields.ts";
import { divideRows, mostEntries, pastTheLimit, requireCompleteToFit, type Dropping } from "./growing.ts";
import { ilut } from "./ilut.ts";
import { WorkingRow } from "./working-row.ts";

export const ict = definePreconditioner({
  id: "ict",
  name: "ICT",
  family: "Incomplete factorisations",
  summary: "Incomplete Cholesky that keeps entries by their size, for hard definite matrices.",
  commonFor: ["definite"],
  parameters: {
    dropTolerance: {
      ...dropTolerance,
      help: "An entry (i, j) is dropped if it is at most this share of √|a_ii a_jj|. At 0 the factorisation is complete.",
    },
    reorder,
    fill,
    shift: diagonalShift,
    relativeShift,
  },
  about: {
    idea: "Run Cholesky's factorisation, and drop whatever is small against the two diagonal entries that it joins. That test does not change when the unknowns change their units. As τ falls, the factor grows towards the complete one, and the steps fall to 1. An ordering that keeps the complete factor small then pays.",
    formulas: [
      String.raw`w_j = a_{ij} - \sum_{k<i} \bar r_{ki}\,r_{kj}/d_k, \qquad d_i = w_i, \qquad r_{ij} = w_j \text{ unless } |w_j| \le \tau\sqrt{|a_{ii}a_{jj}|}`,
    ],
    fails:
      "Its fill is not known beforehand. Dropping can make a pivot negative even for a positive definite matrix. A relative shift repairs that, and “auto” finds one.",
    cost: "Two triangular solves, as much arithmetic as “fill” products with A. The set-up often costs more than all the steps.",
    sources: [SAAD, MANTEUFFEL],
  },

  *setUp(values, system) {
    requireHermitian("ICT", system.facts, ilut);
    const arranged = yield* arrange(values, system);
    const B = arranged.matrix;
    yield* requireCompleteToFit("ICT", B, values);
    function* factor(alpha: number): Task<Factorised> {
      const C = yield* withDiagonalChanged(B, 1 + alpha);
      const cholesky = new Cholesky(C, yield* diagonalOf(C), system.facts.sign, values, arranged);
      try {
        yield* rowByRow("factorising", B.rows, cholesky);
      } finally {
        system.countFlops((B.im ? 8 : 2) * cholesky.w.updates);
      }
      const upper = cholesky.w.R.matrix;
      const inverseDiagonal = yield* divideRows(upper, cholesky.d);
      return { lower: yield* adjointOf(upper), inverseDiagonal, upper };
    }
    const method = { name: "ICT", kind: "Cholesky", isHermitian: true, factor } as const;
    return yield* incompletePlan(method, arranged, values.relativeShift, system);
  },
});

/** C ≈ RᴴD⁻¹R, from the upper triangle of C. The pivots d are the diagonal of R. */
class Cholesky implements RowByRow {
  readonly w: WorkingRow;
  readonly d: Values;
  /** √|c_jj|. */
  private readonly roots: Float64Array;
  /** Each finished row waits, in a list, at the column of its first entry that has not been used yet. */
  private readonly unused: Int32Array;
  private readonly firstAt: Int32Array;
  private readonly next: Int32Array;

  constructor(
    private readonly C: Csr,
    private readonly diagonal: Values,
    private readonly sign: Sign,
    private readonly rules: Dropping,
    private readonly arranged: Arranged,
  ) {
    const n = C.rows;
    this.roots = diagonal.re.map((entry) => Math.sqrt(Math.abs(entry)));
    [this.w, this.d] = [new WorkingRow(C, this.roots), { re: new Float64Array(n), im: C.im && new Float64Array(n) }];
    [this.unused, this.firstAt, this.next] = [new Int32Array(n), new Int32Array(n).fill(-1), new Int32Array(n)];
  }

  row(i: number): number {
    const { C, w, d, rules } = this;
    const { R, updates } = w;
    const least = rules.dropTolerance * this.roots[i];
    w.load(i, i);
    for (let k = this.firstAt[i]; k >= 0;) k = this.subtract(k, least);
    w.take();
    d.re[i] = w.re;
    const rounding = LEAST_PIVOT * Math.abs(this.diagonal.re[i]);
    if (!(this.sign * w.re > rounding)) {
      if (!Number.isFinite(w.re)) throw new BadFactors("The factors of ICT overflow.");
      throw new BadFactors(
        wrongPivot("ICT", Math.abs(w.re) > rounding ? w.re : 0, rowNumber(this.arranged, i), this.sign),
      );
    }
    let reached = 0;
    for (; !w.isEmpty; reached++) {
      const j = w.take();
      if (!(w.sizeIn(j) <= least)) R.push(j, w.re, w.im);
    }
    w.end(i, rules.fill);
    this.wait(i, R.rowStart[i]);
    if (2 * R.count + C.rows > mostEntries(C)) throw pastTheLimit("ICT", C, "grow to");
    return w.updates - updates + reached;
  }

  /** w −= conj(r_ki)/d_k · (row k of R, from column i on). Returns the next row that waits at column i. */
  private subtract(k: number, least: number): number {
    const { w, d } = this;
    const { re, im } = w.R;
    const at = this.unused[k];
    const following = this.next[k];
    w.subtract(re[at] / d.re[k], im ? -im[at] / d.re[k] : 0, k, at, least);
    this.wait(k, at + 1);
    return following;
  }

  private wait(k: number, at: number): void {
    const { rowStart, column } = this.w.R;
    if (at === rowStart[k + 1]) return;
    this.unused[k] = at;
    this.next[k] = this.firstAt[column[at]];
    this.firstAt[column[at]] = k;
  }
}
