import { definePreconditioner } from "../../core/preconditioner.ts";
import { adjointOf, diagonalOf, type Csr } from "../../linalg/sparse/csr.ts";
import { withDiagonalChanged } from "../../linalg/sparse/diagonal.ts";
import type { Sign } from "../../linalg/sparse/facts.ts";
import { OrderedSet } from "../../linalg/sparse/ordered-set.ts";
import { modulusAt, modulusIn, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { BadFactors } from "../elimination.ts";
import { arrange, rowNumber, type Arranged } from "./arrangement.ts";
import { LEAST_PIVOT, requireHermitian, wrongPivot } from "./cholesky.ts";
import { incompletePlan, type Factorised } from "./factorisation.ts";
import { diagonalShift, dropTolerance, fill, MANTEUFFEL, relativeShift, reorder, SAAD } from "./fields.ts";
import {
  divideRows,
  mostEntries,
  pastTheLimit,
  requireCompleteToFit,
  rowByRow,
  Triangle,
  type Dropping,
  type RowByRow,
} from "./growing.ts";
import { ilut } from "./ilut.ts";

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
        system.countFlops((B.im ? 8 : 2) * cholesky.updates);
      }
      const upper = cholesky.R.matrix;
      const inverseDiagonal = yield* divideRows(upper, cholesky.d);
      return { lower: yield* adjointOf(upper), inverseDiagonal, upper };
    }
    const method = { name: "ICT", kind: "Cholesky", isHermitian: true, factor } as const;
    return yield* incompletePlan(method, arranged, values.relativeShift, system);
  },
});

/** C ≈ RᴴD⁻¹R, from the upper triangle of C. */
class Cholesky implements RowByRow {
  updates = 0;
  /** Without its diagonal d. */
  readonly R: Triangle;
  readonly d: Values;
  private readonly w: Values;
  private readonly pending: OrderedSet;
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
    const zeros = (): Values => ({ re: new Float64Array(n), im: C.im && new Float64Array(n) });
    [this.R, this.d, this.w, this.pending] = [new Triangle(C), zeros(), zeros(), new OrderedSet(n)];
    this.roots = diagonal.re.map((entry) => Math.sqrt(Math.abs(entry)));
    [this.unused, this.firstAt, this.next] = [new Int32Array(n), new Int32Array(n).fill(-1), new Int32Array(n)];
  }

  row(i: number): number {
    const { C, R, d, w, pending, roots, rules } = this;
    const before = this.updates;
    for (let at = C.rowStart[i + 1] - 1; at >= C.rowStart[i] && C.column[at] > i; at--) {
      pending.add(C.column[at]);
      w.re[C.column[at]] = C.re[at];
      if (w.im) w.im[C.column[at]] = C.im![at];
    }
    d.re[i] = this.diagonal.re[i];
    for (let k = this.firstAt[i]; k >= 0;) k = this.subtract(k, i);
    const rounding = LEAST_PIVOT * Math.abs(this.diagonal.re[i]);
    if (!(this.sign * d.re[i] > rounding)) {
      if (!Number.isFinite(d.re[i])) throw new BadFactors("The factors of ICT overflow.");
      const pivot = Math.abs(d.re[i]) > rounding ? d.re[i] : 0;
      throw new BadFactors(wrongPivot("ICT", pivot, rowNumber(this.arranged, i), this.sign));
    }
    const reached = pending.size;
    while (pending.size > 0) {
      const j = pending.take();
      const isDropped = modulusIn(w.re, w.im, j) <= rules.dropTolerance * roots[i] * roots[j];
      if (!isDropped) R.push(j, w.re[j], w.im ? w.im[j] : 0);
      w.re[j] = 0;
      if (w.im) w.im[j] = 0;
    }
    if (rules.fill !== undefined)
      R.keepLargest(R.rowStart[i], rules.fill, (at) => modulusAt(R, at) / roots[R.column[at]]);
    R.endRow(i);
    this.wait(i, R.rowStart[i]);
    if (2 * R.count + C.rows > mostEntries(C)) throw pastTheLimit("ICT", C, "grow to");
    return this.updates - before + reached;
  }

  /** w −= conj(r_ki)/d_k · (row k of R). Returns the next row that waits at column i. */
  private subtract(k: number, i: number): number {
    const { d, pending } = this;
    const { re: wRe, im: wIm } = this.w;
    const { rowStart, column, re, im } = this.R;
    const [first, end, following] = [this.unused[k], rowStart[k + 1], this.next[k]];
    const lRe = re[first] / d.re[k];
    const lIm = im ? -im[first] / d.re[k] : 0;
    d.re[i] -= lRe * re[first] - (im ? lIm * im[first] : 0);
    for (let at = first + 1; at < end; at++) {
      const j = column[at];
      if (wRe[j] === 0) pending.add(j);
      if (im) {
        wRe[j] -= lRe * re[at] - lIm * im[at];
        wIm![j] -= lRe * im[at] + lIm * re[at];
      } else wRe[j] -= lRe * re[at];
    }
    this.updates += end - first;
    this.wait(k, first + 1);
    return following;
  }

  private wait(k: number, at: number): void {
    const { rowStart, column } = this.R;
    if (at === rowStart[k + 1]) return;
    this.unused[k] = at;
    this.next[k] = this.firstAt[column[at]];
    this.firstAt[column[at]] = k;
  }
}
