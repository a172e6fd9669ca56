import { definePreconditioner } from "../../core/preconditioner.ts";
import { Refusal } from "../../errors.ts";
import { plural } from "../../format.ts";
import { complex, div } from "../../linalg/complex.ts";
import { indices } from "../../linalg/permutation.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import { withDiagonalChanged } from "../../linalg/sparse/diagonal.ts";
import { OrderedSet } from "../../linalg/sparse/ordered-set.ts";
import { submatrix } from "../../linalg/sparse/submatrix.ts";
import { modulusAt, modulusIn, put, valueAt, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { BadFactors } from "../elimination.ts";
import { arrange, rowNumber, type Arranged } from "./arrangement.ts";
import { incompletePlan, type Factorised } from "./factorisation.ts";
import { balance, diagonalShift, dropTolerance, fill, relativeShift, reorder, SAAD } from "./fields.ts";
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

export const ilut = definePreconditioner({
  id: "ilut",
  name: "ILUT",
  family: "Incomplete factorisations",
  summary: "Incomplete LU that keeps entries by their size. With a matching and pivoting it takes nearly any matrix.",
  commonFor: ["nonsymmetric", "indefinite"],
  parameters: {
    dropTolerance,
    reorder,
    balance,
    fill,
    pivot: {
      kind: "number",
      label: "Pivoting",
      symbol: "pivoting",
      help: "Two columns are exchanged when the diagonal entry is less than this share of the largest in its row. 0 never exchanges, and 1 always takes the largest.",
      min: 0,
      max: 1,
      slider: [0, 1],
      default: 0,
      rare: true,
      safer: (value) => (value < 0.1 ? [0.1] : []),
    },
    shift: diagonalShift,
    relativeShift,
  },
  about: {
    idea: "Run Gaussian elimination row by row, and drop whatever is small against the norm of its row. So the factors have entries where they matter, not where A happens to have them, and τ runs from the diagonal to the complete LU. A matching first puts large entries on the diagonal, an ordering keeps the fill low, and pivoting catches what is left.",
    formulas: [
      String.raw`(I+L)\,D\,(I+U) \approx P\,\operatorname{diag}(r)\,A\,\operatorname{diag}(c)\,Q`,
      String.raw`\text{an entry } w_j \text{ of row } i \text{ is dropped if } |w_j| \le \tau\,\|a_{i*}\|_2`,
    ],
    fails:
      "Its fill is not known beforehand. A large τ can give unstable factors, and so can a zero pivot, which it replaces by a small number. M is not symmetric even if A is, so it suits neither CG nor MINRES.",
    cost: "Two triangular solves, as much arithmetic as “fill” products with A. The set-up often costs more than all the steps.",
    sources: [
      SAAD,
      "D. Ruiz, A scaling algorithm to equilibrate both rows and columns norms in matrices",
      "M. Olschowka and A. Neumaier, A new pivoting strategy for Gaussian elimination",
      "I. S. Duff and J. Koster, On algorithms for permuting large entries to the diagonal of a sparse matrix",
    ],
  },

  *setUp(values, system) {
    const arranged = yield* arrange(values, system);
    const B = arranged.matrix;
    if (values.pivot === 0) yield* requireCompleteToFit("ILUT", B, values);
    function* factor(alpha: number): Task<Factorised> {
      const elimination = new Elimination(yield* withDiagonalChanged(B, 1 + alpha), values, arranged);
      try {
        yield* rowByRow("factorising", B.rows, elimination);
      } finally {
        system.countFlops((B.im ? 8 : 2) * elimination.updates);
      }
      return yield* elimination.factors();
    }
    const method = { name: "ILUT", kind: "LU", isHermitian: false, factor } as const;
    return yield* incompletePlan(method, arranged, values.relativeShift, system);
  },
});

/** C ≈ (I + L)R. While it runs, w and R go by the columns of C, so that an exchange moves no entry. */
class Elimination implements RowByRow {
  updates = 0;
  private exchanges = 0;
  private replacedPivots = 0;
  private readonly L: Triangle;
  /** Without its diagonal d. */
  private readonly R: Triangle;
  private readonly d: Values;
  private readonly w: Values;
  /** The places at which w has an entry. */
  private readonly pending: OrderedSet;
  private readonly columnAt: Int32Array;
  private readonly placeOf: Int32Array;

  constructor(
    private readonly C: Csr,
    private readonly rules: Dropping & { readonly pivot: number },
    private readonly arranged: Arranged,
  ) {
    const n = C.rows;
    const zeros = (): Values => ({ re: new Float64Array(n), im: C.im && new Float64Array(n) });
    [this.L, this.R, this.d, this.w] = [new Triangle(C), new Triangle(C), zeros(), zeros()];
    [this.pending, this.columnAt, this.placeOf] = [new OrderedSet(n), indices(n), indices(n)];
  }

  row(i: number): number {
    const { L, R, d, rules } = this;
    const [before, norm] = [this.updates, this.load(i)];
    const least = rules.dropTolerance * norm;
    for (let k = this.pending.take(); k < i; k = this.pending.take()) this.eliminate(k, least);
    this.gather(i);
    if (rules.pivot > 0) this.exchange(i);
    const pivot = modulusAt(d, i);
    if (!(pivot < Infinity)) throw new BadFactors("The factors of ILUT overflow.");
    if (pivot <= Number.EPSILON * norm) {
      put(d, i, Math.max(rules.dropTolerance, 1e-8) * norm);
      this.replacedPivots++;
    }
    const reached = R.count - R.rowStart[i];
    R.dropUpTo(R.rowStart[i], least);
    for (const T of [L, R]) {
      if (rules.fill !== undefined) T.keepLargest(T.rowStart[i], rules.fill, (at) => modulusAt(T, at));
      T.endRow(i);
    }
    if (L.count + R.count + d.re.length > mostEntries(this.C)) throw pastTheLimit("ILUT", this.C, "grow to");
    return this.updates - before + reached;
  }

  /** w = row i of C. Returns its norm. */
  private load(i: number): number {
    const { w, pending, placeOf } = this;
    const { rowStart, column, re, im } = this.C;
    let [largest, sum] = [0, 0];
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      pending.add(placeOf[column[at]]);
      w.re[column[at]] = re[at];
      if (im) w.im![column[at]] = im[at];
      largest = Math.max(largest, modulusIn(re, im, at));
    }
    if (largest === 0)
      throw new Refusal(`Row ${rowNumber(this.arranged, i)} has only zeros, so the matrix is structurally singular.`);
    pending.add(i);
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) sum += (modulusIn(re, im, at) / largest) ** 2;
    return largest * Math.sqrt(sum);
  }

  /** l = w_k/d_k and w −= l·(row k of R), unless w_k is dropped. It is tested before the division, so units do not matter. */
  private eliminate(k: number, least: number): void {
    const { L, R, d, pending, placeOf } = this;
    const { re: wRe, im: wIm } = this.w;
    const { rowStart, column, re, im } = R;
    const own = this.columnAt[k];
    const isDropped = modulusIn(wRe, wIm, own) <= least;
    let lRe = wRe[own] / d.re[k];
    let lIm = 0;
    if (wIm) {
      ({ re: lRe, im: lIm } = div(complex(wRe[own], wIm[own]), valueAt(d, k)));
      wIm[own] = 0;
    }
    wRe[own] = 0;
    if (isDropped) return;
    L.push(k, lRe, lIm);
    for (let at = rowStart[k], end = rowStart[k + 1]; at < end; at++) {
      const j = column[at];
      if (wRe[j] === 0) pending.add(placeOf[j]);
      if (im) {
        wRe[j] -= lRe * re[at] - lIm * im[at];
        wIm![j] -= lRe * im[at] + lIm * re[at];
      } else wRe[j] -= lRe * re[at];
    }
    this.updates += 1 + rowStart[k + 1] - rowStart[k];
  }

  /** Moves what is left of w to d and R, in the order of the places. */
  private gather(i: number): void {
    const { R, d, pending, columnAt } = this;
    const { re, im } = this.w;
    for (let place = i; place >= 0; place = pending.size > 0 ? pending.take() : -1) {
      const j = columnAt[place];
      if (place > i) R.push(j, re[j], im ? im[j] : 0);
      else put(d, i, valueAt(this.w, j));
      re[j] = 0;
      if (im) im[j] = 0;
    }
  }

  /** Brings the largest entry of the row to the diagonal, if that on the diagonal is too small beside it. */
  private exchange(i: number): void {
    const { R, d, columnAt, placeOf } = this;
    let [best, largest] = [-1, 0];
    for (let at = R.rowStart[i]; at < R.count; at++) {
      const size = modulusIn(R.re, R.im, at);
      if (size <= largest) continue;
      best = at;
      largest = size;
    }
    if (!(this.rules.pivot * largest > modulusAt(d, i))) return;
    const [own, other, entry] = [columnAt[i], R.column[best], valueAt(d, i)];
    put(d, i, valueAt(R, best));
    put(R, best, entry);
    R.column[best] = own;
    columnAt[(placeOf[own] = placeOf[other])] = own;
    columnAt[(placeOf[other] = i)] = other;
    this.exchanges++;
  }

  *factors(): Task<Factorised> {
    const { d, exchanges, replacedPivots } = this;
    const columnAt = exchanges > 0 ? this.columnAt : undefined;
    const upper = columnAt ? yield* submatrix(this.R.matrix, indices(d.re.length), columnAt) : this.R.matrix;
    return {
      lower: this.L.matrix,
      inverseDiagonal: yield* divideRows(upper, d),
      upper,
      columnAt,
      figures: { exchanges, replacedPivots },
      notes:
        replacedPivots > 0 ? [`ILUT met ${plural(replacedPivots, "zero pivot")}, and put a small number there.`] : [],
    };
  }
}
