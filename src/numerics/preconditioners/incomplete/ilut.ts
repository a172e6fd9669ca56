import { definePreconditioner } from "../../core/preconditioner.ts";
import type { System } from "../../core/system.ts";
import { Refusal } from "../../errors.ts";
import { plural } from "../../format.ts";
import { complex, div } from "../../linalg/complex.ts";
import { indices } from "../../linalg/permutation.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import { withDiagonalChanged } from "../../linalg/sparse/diagonal.ts";
import { permuted } from "../../linalg/sparse/permuted.ts";
import { modulusAt, modulusIn, put, valueAt, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { BadFactors } from "../elimination.ts";
import { rowByRow, type RowByRow } from "../row-by-row.ts";
import { arrange, rowNumber, type Arranged } from "./arrangement.ts";
import { incompletePlan, type Factorised } from "./factorisation.ts";
import { balance, diagonalShift, dropTolerance, fill, relativeShift, reorder, SAAD } from "./fields.ts";
import { divideRows, mostEntries, pastTheLimit, requireCompleteToFit, Triangle, type Dropping } from "./growing.ts";
import { WorkingRow } from "./working-row.ts";

export const ilut = definePreconditioner({
  id: "ilut",
  name: "ILUT",
  family: "Incomplete factorisations",
  summary: "Incomplete LU that keeps entries by their size. With a matching and pivoting it takes nearly any matrix.",
  commonFor: ["nonsymmetric", "indefinite"],
  parameters: {
    dropTolerance,
    balance,
    reorder,
    fill,
    pivot: {
      kind: "number",
      label: "Pivoting",
      symbol: "pivot",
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
      return yield* thresholdFactors(yield* withDiagonalChanged(B, 1 + alpha), values, arranged, system);
    }
    const method = { name: "ILUT", kind: "LU", isHermitian: false, factor } as const;
    return yield* incompletePlan(method, arranged, values.relativeShift, system);
  },
});

type Rules = Dropping & { readonly pivot: number };

/** `arranged` says which rows of A those of C are. */
export function* thresholdFactors(C: Csr, rules: Rules, arranged: Arranged, system: System): Task<Factorised> {
  const elimination = new Elimination(C, rules, arranged);
  try {
    yield* rowByRow("factorising", C.rows, elimination);
  } finally {
    system.countFlops((C.im ? 8 : 2) * elimination.w.updates);
  }
  return yield* elimination.factors();
}

/** C ≈ (I + L)R, with the pivots d on the diagonal of R. */
class Elimination implements RowByRow {
  readonly w: WorkingRow;
  private readonly L: Triangle;
  private readonly d: Values;
  private exchanges = 0;
  private replacedPivots = 0;

  constructor(
    private readonly C: Csr,
    private readonly rules: Rules,
    private readonly arranged: Arranged,
  ) {
    [this.w, this.L] = [new WorkingRow(C), new Triangle(C)];
    this.d = { re: new Float64Array(C.rows), im: C.im && new Float64Array(C.rows) };
  }

  row(i: number): number {
    const { w, L, d, rules } = this;
    const { R, columnAt, updates } = w;
    const norm = this.normOf(i);
    const least = rules.dropTolerance * norm;
    w.load(i, 0);
    // An entry is tested before the division, so the units of A do not matter.
    for (let k = w.take(); k < i; k = w.take()) if (!(w.sizeIn(k) <= least)) this.eliminate(k, least);
    d.re[i] = w.re;
    if (d.im) d.im[i] = w.im;
    const mayExchange = rules.pivot > 0;
    if (mayExchange && rules.pivot * least > modulusAt(d, i)) w.openAll(i + 1);
    while (!w.isEmpty) R.push(columnAt[w.take()], w.re, w.im);
    const reached = R.count - R.rowStart[i];
    if (mayExchange) this.exchange(i);
    const pivot = modulusAt(d, i);
    if (!(pivot < Infinity)) throw new BadFactors("The factors of ILUT overflow.");
    if (pivot <= Number.EPSILON * norm) {
      put(d, i, Math.max(rules.dropTolerance, 1e-8) * norm);
      this.replacedPivots++;
    }
    R.dropUpTo(R.rowStart[i], least);
    w.end(i, rules.fill);
    if (rules.fill !== undefined) L.keepLargest(L.rowStart[i], rules.fill, (at) => modulusAt(L, at));
    L.endRow(i);
    if (L.count + R.count + d.re.length > mostEntries(this.C)) throw pastTheLimit("ILUT", this.C, "grow to");
    return w.updates - updates + reached;
  }

  private normOf(i: number): number {
    const { rowStart, re, im } = this.C;
    let largest = 0;
    let sum = 0;
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) largest = Math.max(largest, modulusIn(re, im, at));
    if (largest === 0)
      throw new Refusal(`Row ${rowNumber(this.arranged, i)} has only zeros, so ILUT has no pivot for it.`);
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) sum += (modulusIn(re, im, at) / largest) ** 2;
    return largest * Math.sqrt(sum);
  }

  /** l = w_k/d_k, and w −= l·(row k of R). */
  private eliminate(k: number, least: number): void {
    const { w, L, d } = this;
    const l = d.im ? div(complex(w.re, w.im), valueAt(d, k)) : undefined;
    const lRe = l ? l.re : w.re / d.re[k];
    const lIm = l ? l.im : 0;
    L.push(k, lRe, lIm);
    w.updates++;
    w.subtract(lRe, lIm, k, w.R.rowStart[k], least);
  }

  /** Brings the largest entry of the row to the diagonal, if that on the diagonal is too small beside it. */
  private exchange(i: number): void {
    const { w, d } = this;
    const { R } = w;
    let best = -1;
    let largest = 0;
    for (let at = R.rowStart[i]; at < R.count; at++) {
      const size = modulusIn(R.re, R.im, at);
      if (size <= largest) continue;
      best = at;
      largest = size;
    }
    if (!(this.rules.pivot * largest > modulusAt(d, i))) return;
    const [column, entry] = [R.column[best], valueAt(d, i)];
    put(d, i, valueAt(R, best));
    put(R, best, entry);
    R.column[best] = w.columnAt[i];
    w.exchange(i, column);
    this.exchanges++;
  }

  *factors(): Task<Factorised> {
    const { w, d, exchanges, replacedPivots } = this;
    const columnAt = exchanges > 0 ? w.columnAt : undefined;
    const upper = columnAt ? yield* permuted(w.R.matrix, indices(d.re.length), columnAt) : w.R.matrix;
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
