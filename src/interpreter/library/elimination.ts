// The elimination under `ichol` and `ilu`. It works on the lab's own rows, and drops by Octave's rules.
import { abs, add, complex, div, type Complex } from "../../numerics/linalg/complex.ts";
import { positionOf } from "../../numerics/linalg/sparse/csr.ts";
import { put, valueAt } from "../../numerics/linalg/values.ts";
import { Triangle } from "../../numerics/preconditioners/incomplete/growing.ts";
import { WorkingRow } from "../../numerics/preconditioners/incomplete/working-row.ts";
import { csrFrom, entriesOf, fromEntries } from "../convert.ts";
import { RTV, type RuntimeValue } from "../numbl.ts";
import { fromColumns } from "./sparse.ts";

/**
 * `[L, d, R, q] = lab_eliminate(C, limits, modified, threshold)` gives C(:, q) ≈ (I + L)(diag(d) + R(:, q)). It ends at
 * a zero pivot. An entry (i, j) is dropped below limits(i, 1) + limits(j, 2) before the diagonal, and below
 * limits(i, 3) + limits(j, 4) behind it. Without limits, it is dropped where C has none.
 */
export function eliminate([matrix, given, modified, pivoting]: RuntimeValue[]): RuntimeValue[] {
  const [C, limits] = [csrFrom(matrix), entriesOf(given).re];
  const n = C.rows;
  const [w, L] = [new WorkingRow(C), new Triangle(C)];
  const { R, columnAt } = w;
  const d = { re: new Float64Array(n), im: C.im && new Float64Array(n) };
  const [threshold] = entriesOf(pivoting).re as Iterable<number | undefined>;
  // With pivoting, Octave drops an entry only after it has served in the elimination.
  const dropsLate = threshold !== undefined && !modified;
  let dropped: Complex;

  function isKept(i: number, j: number): boolean {
    const [size, side] = [w.sizeIn(j), j < i ? 0 : 2 * n];
    const stays = limits.length > 0 ? !(size < limits[side + i] + limits[side + n + j]) : positionOf(C, i, j) >= 0;
    if (!stays && modified) dropped = add(dropped, complex(w.re, w.im));
    return stays && size !== 0;
  }

  function exchange(i: number, pivot: Complex): Complex {
    let best = R.rowStart[i];
    for (let at = best; at < R.count; at++) if (abs(valueAt(R, at)) > abs(valueAt(R, best))) best = at;
    if (best === R.count || !(threshold! * abs(valueAt(R, best)) > abs(pivot))) return pivot;
    const [column, larger] = [R.column[best], valueAt(R, best)];
    put(R, best, pivot);
    R.column[best] = columnAt[i];
    w.exchange(i, column);
    return larger;
  }

  for (let i = 0, isStuck = false; i < n; i++) {
    if (!isStuck) {
      dropped = complex(0);
      w.load(i, 0);
      for (let k = w.take(); k < i; k = w.take()) {
        const stays = isKept(i, k);
        if (!stays && !dropsLate) continue;
        const l = d.im ? div(complex(w.re, w.im), valueAt(d, k)) : complex(w.re / d.re[k]);
        if (stays) L.push(k, l.re, l.im);
        w.subtract(l.re, l.im, k, R.rowStart[k], 0);
      }
      const onDiagonal = complex(w.re, w.im);
      while (!w.isEmpty) {
        const k = w.take();
        if (isKept(i, k)) R.push(columnAt[k], w.re, w.im);
      }
      put(d, i, add(threshold ? exchange(i, onDiagonal) : onDiagonal, dropped));
      isStuck = abs(valueAt(d, i)) === 0;
    }
    w.end(i, undefined);
    L.endRow(i);
  }
  // Exchanges leave the rows of R out of order, and `csrFrom` sorts them.
  const [lower, upper] = [L, R].map(({ matrix: rows }) => fromColumns(csrFrom(fromColumns(rows))));
  return [lower, fromEntries(d), upper, RTV.row(Array.from(columnAt, (j) => j + 1))];
}
