// What is done to A before it is factored. It stays inside M: the problem, x and the residual do not change.
import type { System } from "../../core/system.ts";
import { indices } from "../../linalg/permutation.ts";
import { diagonalMatrix, inStretches, type Csr } from "../../linalg/sparse/csr.ts";
import { withDiagonalChanged } from "../../linalg/sparse/diagonal.ts";
import { permuted, withRowsPermuted } from "../../linalg/sparse/permuted.ts";
import { Stopwatch } from "../../stopwatch.ts";
import type { Task } from "../../task.ts";
import { balanceOf } from "../../toolkit/balancing/balance.ts";
import { fillOrderOf } from "../../toolkit/graphs/fill-order.ts";
import type { Framing } from "../framed.ts";
import type { balance, reorder } from "./fields.ts";

export interface Arranging {
  readonly shift?: number;
  readonly balance?: keyof typeof balance.options;
  readonly reorder: keyof typeof reorder.options;
}

/** B = P diag(r) A diag(c) Q. The scales go by the rows and columns of A. */
export interface Arranged {
  readonly matrix: Csr;
  /** The row and the column of A that each one of B is. They are absent if B is A. */
  readonly rowOf?: Int32Array;
  readonly columnOf?: Int32Array;
  readonly rowScale?: Float64Array;
  readonly columnScale?: Float64Array;
}

/** A balance and an ordering are cached, so that a drag of the level or the drop tolerance leaves them alone. */
export function* arrange({ shift = 0, balance = "none", reorder }: Arranging, system: System): Task<Arranged> {
  const shifted = (): Task<Csr> => withDiagonalChanged(system.problem.matrix, 1, system.facts.sign * shift);
  if (balance === "none" && reorder === "none") return { matrix: yield* shifted() };
  return yield* system.share(`arranged ${shift} ${balance} ${reorder}`, function* (own) {
    if (balance !== "none") own.leaveUncounted(balance === "matching" ? balance : "scaling");
    if (reorder !== "none") own.leaveUncounted("ordering");
    const A = yield* shifted();
    const arranged = balance === "none" ? { matrix: A } : yield* balanced(A, balance);
    if (reorder === "none") return arranged;
    Stopwatch.report({ name: "ordering" });
    return yield* reordered(arranged, yield* fillOrderOf(arranged.matrix, reorder));
  });
}

function* balanced(A: Csr, how: "equilibrate" | "matching"): Task<Arranged> {
  Stopwatch.report({ name: how === "matching" ? how : "equilibrating" });
  const columnOf = indices(A.rows);
  const { rowScale, columnScale, rowOf = columnOf } = yield* balanceOf(A, how);
  const matrix = yield* withRowsPermuted(A, rowOf);
  const { rowStart, column, re, im } = matrix;
  yield* inStretches(matrix, (from, to) => {
    for (let i = from; i < to; i++) {
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
        re[at] = re[at] * rowScale[rowOf[i]] * columnScale[column[at]];
        if (im) im[at] = im[at] * rowScale[rowOf[i]] * columnScale[column[at]];
      }
    }
  });
  return { matrix, rowOf, columnOf, rowScale, columnScale };
}

function* reordered({ matrix, rowOf, columnOf, ...scales }: Arranged, order: Int32Array): Task<Arranged> {
  return {
    matrix: yield* permuted(matrix, order),
    rowOf: moved(rowOf, order),
    columnOf: moved(columnOf, order),
    ...scales,
  };
}

function moved(list: Int32Array | undefined, order: Int32Array): Int32Array {
  return list ? order.map((k) => list[k]) : order;
}

/** Row i of B, as the user counts the rows of A. */
export function rowNumber({ rowOf }: Arranged, i: number): number {
  return (rowOf?.[i] ?? i) + 1;
}

/** M⁻¹ = diag(c) Q · F⁻¹ · P diag(r), where F approximates B with its columns in the order `columnAt`. */
export function framingOf(arranged: Arranged, columnAt?: Int32Array): Framing | undefined {
  const { matrix, rowScale, columnScale } = arranged;
  const columnOf = columnAt ? moved(arranged.columnOf, columnAt) : arranged.columnOf;
  if (!columnOf) return undefined;
  const n = matrix.rows;
  const [rowOf, placeOf, weights] = [arranged.rowOf ?? indices(n), new Int32Array(n), new Float64Array(n)];
  for (let k = 0; k < n; k++) {
    placeOf[columnOf[k]] = k;
    weights[k] = rowScale ? rowScale[rowOf[k]] : 1;
  }
  return {
    before: { ...diagonalMatrix({ re: weights }), column: rowOf },
    after: { ...diagonalMatrix({ re: columnScale ?? weights }), column: placeOf },
    multiplications: rowScale ? n : 0,
  };
}
