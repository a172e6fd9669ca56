// Backslash with a sparse or a triangular matrix. numbl factors either anew each time, and a complex one as if it were full.
import { Refusal } from "../../numerics/errors.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { complex, div } from "../../numerics/linalg/complex.ts";
import { bandedCost, factorBanded } from "../../numerics/linalg/dense/banded.ts";
import { gathered } from "../../numerics/linalg/permutation.ts";
import { buildCsr } from "../../numerics/linalg/sparse/builder.ts";
import { diagonalOf, reachOf, type Csr } from "../../numerics/linalg/sparse/csr.ts";
import { submatrix } from "../../numerics/linalg/sparse/submatrix.ts";
import { put, valueAt, type Values } from "../../numerics/linalg/values.ts";
import { finish } from "../../numerics/task.ts";
import { fillOrderOf } from "../../numerics/toolkit/graphs/fill-order.ts";
import { csrFrom, entriesOf, fromEntries, shapeOf } from "../convert.ts";
import { hook, isKind, override, type Runtime, type RuntimeValue } from "../numbl.ts";
import { fromColumns, isSparse, kept, rowsOf, type Sparse } from "./sparse.ts";

interface Solver {
  /** Writes x over b. */
  readonly solve: (b: Values) => void;
  /** What it holds, for the count of a script's memory. */
  readonly held: unknown;
  /** Of a diagonal matrix. */
  readonly diagonal?: Values;
}

/** A real band that takes more is left to numbl, whose factors are sparse. */
const MOST_FLOPS = 2e9;

function substitution(A: Csr, isLower: boolean, isDiagonal: boolean): Solver | undefined {
  const [{ rows, rowStart, column, re, im }, d] = [A, finish(diagonalOf(A))];
  if (d.re.some((entry, i) => entry === 0 && !d.im?.[i])) return undefined;
  function solve({ re: xRe, im: xIm }: Values): void {
    for (let k = 0; k < rows; k++) {
      const i = isLower ? k : rows - 1 - k;
      let real = xRe[i];
      let imaginary = xIm ? xIm[i] : 0;
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
        const j = column[at];
        if (j === i) continue;
        real -= im ? re[at] * xRe[j] - im[at] * xIm![j] : re[at] * xRe[j];
        if (xIm) imaginary -= re[at] * xIm[j] + (im ? im[at] * xRe[j] : 0);
      }
      if (xIm) put({ re: xRe, im: xIm }, i, div(complex(real, imaginary), valueAt(d, i)));
      else xRe[i] = real / d.re[i];
    }
  }
  return { solve, held: d, diagonal: isDiagonal ? d : undefined };
}

/** Nothing, if the matrix is singular or its band too wide. */
function solverOf(A: Csr): Solver | undefined {
  const [lower, upper] = reachOf(A);
  if (lower === 0 || upper === 0) return substitution(A, upper === 0, lower === upper);
  const order = finish(fillOrderOf(A, "reverse-cuthill-mckee"));
  const banded = finish(submatrix(A, order));
  const { bytes, flops } = bandedCost(banded);
  if (bytes > LIMITS.scriptBytes / 2 || (!A.im && flops > MOST_FLOPS)) return undefined;
  try {
    const factors = finish(factorBanded(banded, complex(0)));
    function solve(b: Values): void {
      const x = gathered(b, order);
      finish(factors.solve(x, x));
      for (let k = 0; k < order.length; k++) {
        b.re[order[k]] = x.re[k];
        if (b.im) b.im[order[k]] = x.im![k];
      }
    }
    return { solve, held: factors };
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function solvedSparse({ solve, diagonal }: Solver, B: Sparse, isComplex: boolean): Sparse {
  const x = { re: new Float64Array(B.m), im: isComplex ? new Float64Array(B.m) : undefined };
  const columns = buildCsr({ rows: B.n, cols: B.m, isComplex }, (column, j) => {
    if (!diagonal) for (const part of [x.re, x.im]) part?.fill(0);
    for (let at = B.jc[j]; at < B.jc[j + 1]; at++) {
      const [i, entry] = [B.ir[at], complex(B.pr[at], B.pi?.[at])];
      if (!diagonal) put(x, i, entry);
      else if (!isComplex) column.add(i, entry.re / diagonal.re[i]);
      else column.add(i, div(entry, valueAt(diagonal, i)).re, div(entry, valueAt(diagonal, i)).im);
    }
    if (diagonal) return;
    solve(x);
    for (let i = 0; i < B.m; i++) if (x.re[i] !== 0 || x.im?.[i]) column.add(i, x.re[i], x.im?.[i]);
  });
  return fromColumns(finish(columns));
}

/** Of a full square matrix. */
function isTriangular({ re, im }: Values, n: number): boolean {
  let [hasLower, hasUpper] = [false, false];
  for (let j = 0; j < n && !(hasLower && hasUpper); j++) {
    for (let i = 0; i < n; i++) {
      if (re[j * n + i] === 0 && !im?.[j * n + i]) continue;
      hasLower ||= i > j;
      hasUpper ||= i < j;
    }
  }
  return !(hasLower && hasUpper);
}

const isSingle = (value: RuntimeValue): boolean => isKind(value, "tensor") && value.cls === "single";

/** Nothing, where numbl is to do it. */
function solved(A: RuntimeValue, B: RuntimeValue): RuntimeValue | undefined {
  const [[rows, cols], [m, n]] = [shapeOf(B) ?? [0, 0], shapeOf(A) ?? [0, 0]];
  if (m !== n || rows !== n || n < 2 || isSingle(A) || isSingle(B)) return undefined;
  if (!isSparse(A) && !isTriangular(entriesOf(A), n)) return undefined;
  const matrix = isSparse(A) ? rowsOf(A) : csrFrom(A);
  const solver = isSparse(A) ? kept(A, "solver", () => solverOf(matrix)) : solverOf(matrix);
  if (!solver) return undefined;
  if (isSparse(A) && isSparse(B)) return solvedSparse(solver, B, Boolean(matrix.im ?? B.pi));
  const { re, im } = entriesOf(B);
  const X = { re: re.slice(), im: im?.slice() ?? (matrix.im && new Float64Array(re.length)) };
  for (let at = 0; at < re.length; at += rows)
    solver.solve({ re: X.re.subarray(at, at + rows), im: X.im?.subarray(at, at + rows) });
  return fromEntries(X, rows, cols);
}

export function solveQuickly(runtime: Runtime): void {
  // A script writes L'\r at every step, so the adjoint is kept too, with what is known of it.
  hook(runtime, "ctranspose", (usual) => (A) => {
    if (!isSparse(A) || A.m !== A.n || A.n < 2) return usual(A);
    const adjoint = kept(A, "adjoint", () => usual(A) as Sparse);
    kept(adjoint, "adjoint", () => A);
    return adjoint;
  });
  hook(runtime, "binop", (usual) => (operator, left, right) => {
    if (operator === "Div" && isSparse(right) && shapeOf(left)) {
      const adjoint = solved(runtime.ctranspose(right), runtime.ctranspose(left));
      if (adjoint) return runtime.ctranspose(adjoint);
    }
    // numbl takes no complex number on the left.
    if (operator === "LeftDiv" && isKind(left, "complex_number")) return usual("Div", right, left);
    return (operator === "LeftDiv" && solved(left, right)) || usual(operator, left, right);
  });
  override(runtime, "mldivide", (usual) => (outputs, values) => solved(values[0], values[1]) ?? usual(outputs, values));
  override(runtime, "inv", (usual) => (outputs, values) => {
    const [A] = values;
    const identity = runtime.callBuiltin("speye", 1, [shapeOf(A)?.[0] ?? 0]) as RuntimeValue;
    return solved(A, identity) ?? usual(outputs, values);
  });
}
