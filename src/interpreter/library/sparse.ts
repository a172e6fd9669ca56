// Keeps a sparse matrix sparse where numbl would write out all its zeros, and finds its rows quickly.
import { plural } from "../../numerics/format.ts";
import { buildCsr } from "../../numerics/linalg/sparse/builder.ts";
import type { Csr } from "../../numerics/linalg/sparse/csr.ts";
import { extent } from "../../numerics/linalg/values.ts";
import { finish } from "../../numerics/task.ts";
import { csrFrom, entriesOf, fromEntries, shapeOf } from "../convert.ts";
import { hook, isKind, override, RTV, RuntimeError, type Kinded, type Runtime, type RuntimeValue } from "../numbl.ts";

export type Sparse = Kinded<"sparse_matrix">;

export const isSparse = (value: unknown): value is Sparse => isKind(value, "sparse_matrix");

/** Its transpose, on the same arrays. */
export function columnsOf({ m, n, ir, jc, pr, pi }: Sparse): Csr {
  return { rows: n, cols: m, rowStart: jc, column: ir, re: pr, im: pi };
}

export function fromColumns({ rows, cols, rowStart, column, re, im }: Csr): Sparse {
  return RTV.sparseMatrix(cols, rows, column, rowStart, re, im);
}

/** What is worked out once for a matrix. It hangs on the matrix, where it counts against the script's memory. */
export function kept<T>(A: Sparse, name: string, work: () => T): T {
  const known = ((A as { known?: Record<string, unknown> }).known ??= {});
  return (name in known ? known[name] : (known[name] = work())) as T;
}

export const rowsOf = (A: Sparse): Csr => kept(A, "rows", () => csrFrom(A));

/** They leave a zero as it is. */
const ENTRYWISE = [
  "abs",
  "real",
  "imag",
  "conj",
  "sqrt",
  "sign",
  "round",
  "floor",
  "ceil",
  "fix",
  "sin",
  "tan",
  "sinh",
  "tanh",
];

function mapped(A: Sparse, map: (entries: RuntimeValue) => unknown): Sparse {
  const { re, im } = entriesOf(map(fromEntries({ re: A.pr.slice(), im: A.pi?.slice() })) as RuntimeValue);
  const columns = buildCsr({ rows: A.n, cols: A.m, isComplex: im !== undefined, room: re.length }, (column, j) => {
    for (let at = A.jc[j]; at < A.jc[j + 1]; at++) if (re[at] !== 0 || im?.[at]) column.add(A.ir[at], re[at], im?.[at]);
  });
  return fromColumns(finish(columns));
}

const isIndex = (i: unknown, most: number): i is number =>
  Number.isInteger(i) && (i as number) >= 1 && (i as number) <= most;

/** A(i, :) and A(i, from:to), at a cost that does not grow with the entries of other rows. */
function partOfRow(A: Sparse, i: number, columns: unknown): Sparse | undefined {
  const list = isKind(columns, "tensor") && columns.cls === "double" && !columns.imag ? columns.data : undefined;
  if (typeof columns !== "symbol" && !list) return undefined;
  const [first, count] = list ? [list[0] - 1, list.length] : [0, A.n];
  if (count < 2 || !isIndex(first + 1, A.n - count + 1)) return undefined;
  if (list) for (let k = 1; k < count; k++) if (list[k] !== first + k + 1) return undefined;
  const { rowStart, column, re, im } = rowsOf(A);
  let [from, to] = [rowStart[i], rowStart[i + 1]];
  while (from < to && column[from] < first) from++;
  while (to > from && column[to - 1] >= first + count) to--;
  const starts = new Int32Array(count + 1);
  for (let at = from; at < to; at++)
    starts.fill(at - from + 1, column[at] - first + 1, at + 1 < to ? column[at + 1] - first + 1 : undefined);
  return RTV.sparseMatrix(1, count, new Int32Array(to - from), starts, re.slice(from, to), im?.slice(from, to));
}

/** A copy, for a script that fills a matrix entry by entry. */
function withEntry({ m, n, ir, jc, pr }: Sparse, i: number, j: number, entry: number): Sparse {
  let at = jc[j];
  while (at < jc[j + 1] && ir[at] < i) at++;
  const added = at < jc[j + 1] && ir[at] === i ? 0 : 1;
  const [rows, starts, entries] = [new Int32Array(jc[n] + added), jc.slice(), new Float64Array(jc[n] + added)];
  for (const [from, to, value] of [
    [ir, rows, i],
    [pr, entries, entry],
  ] as const) {
    to.set(from.subarray(0, at));
    to.set(from.subarray(at, jc[n]), at + added);
    to[at] = value;
  }
  for (let k = j + 1; k <= n; k++) starts[k] += added;
  return RTV.sparseMatrix(m, n, rows, starts, entries);
}

function requireFit(values: RuntimeValue[]): void {
  for (const [axis, what] of ["row", "column"].entries()) {
    if (!shapeOf(values[axis]) || typeof values[3 + axis] !== "number") continue;
    const [[, last], most] = [extent(entriesOf(values[axis]).re), values[3 + axis] as number];
    if (last > most)
      throw new RuntimeError(`sparse is given an entry in ${what} ${last}, and the last ${what} is ${most}.`);
  }
}

export function keepSparse(runtime: Runtime): void {
  const call = (name: string, ...values: RuntimeValue[]): RuntimeValue =>
    runtime.callBuiltin(name, 1, values) as RuntimeValue;
  for (const name of ENTRYWISE) {
    override(
      runtime,
      name,
      (usual) => (outputs, values) =>
        values.length === 1 && isSparse(values[0])
          ? mapped(values[0], (entries) => usual(1, [entries]))
          : usual(outputs, values),
    );
  }
  // What it finds in a row is a row.
  override(runtime, "find", (usual) => (outputs, values) => {
    const found = usual(outputs, values) as RuntimeValue | RuntimeValue[];
    if (!isSparse(values[0]) || values[0].m !== 1) return found;
    const asRow = (list: RuntimeValue): RuntimeValue => (shapeOf(list)![0] === 1 ? list : runtime.transpose(list));
    return Array.isArray(found) ? found.map(asRow) : asRow(found);
  });
  override(runtime, "sparse", (usual) => (outputs, values) => (requireFit(values), usual(outputs, values)));
  override(runtime, "spdiags", (usual) => (outputs, values) => {
    const [[rows, cols] = [], [height, width] = [], [m, n]] = [
      shapeOf(values[0]),
      shapeOf(values[1]),
      values.slice(2).map(Number),
    ];
    if (values.length === 4 && rows !== undefined && (rows > 1 || cols! > 1)) {
      const [count, length] = [height! * width!, Math.min(m, n)];
      if ((cols !== count && rows * cols! !== length) || (cols !== count && count > 1) || (rows > 1 && rows < length))
        throw new RuntimeError(
          `spdiags needs a column of ${length} for each diagonal. It is given ${plural(count, "diagonal")} and ${rows} × ${cols}.`,
        );
    }
    return usual(outputs, values);
  });

  function power(A: Sparse, k: number): RuntimeValue {
    if (k < 2) return k === 1 ? A : call("speye", A.n);
    const half = power(A, Math.floor(k / 2));
    const square = runtime.binop("Mul", half, half);
    return k % 2 === 1 ? runtime.binop("Mul", square, A) : square;
  }
  hook(runtime, "binop", (usual) => (operator, left, right) => {
    if ((operator !== "Pow" && operator !== "ElemPow") || typeof right !== "number")
      return usual(operator, left, right);
    // numbl's own operator leaves a negative base to its caller.
    if (typeof left === "number" && left < 0) return call("power", left, right);
    if (isSparse(left) && operator === "ElemPow" && right > 0)
      return mapped(left, (entries) => call("power", entries, right));
    const isPower = isSparse(left) && operator === "Pow" && left.m === left.n && Number.isInteger(right) && right >= 0;
    return isPower ? power(left, right) : usual(operator, left, right);
  });

  // Sorting a matrix by rows pays only once a second row is asked for.
  hook(runtime, "index", (usual) => (base, indices, ...rest) => {
    const isRow =
      isSparse(base) && indices.length === 2 && isIndex(indices[0], base.m) && typeof indices[1] !== "number";
    const isAgain = isRow && kept(base, "asked", () => ({ rows: 0 })).rows++ > 0;
    return (isAgain && partOfRow(base, (indices[0] as number) - 1, indices[1])) || usual(base, indices, ...rest);
  });
  hook(runtime, "indexStore", (usual) => (base, indices, value, ...rest) => {
    if (!isSparse(base)) return usual(base, indices, value, ...rest);
    const [i, j] = indices;
    const isEntry = indices.length === 2 && isIndex(i, base.m) && isIndex(j, base.n);
    if (isEntry && typeof value === "number" && value !== 0 && !base.pi) return withEntry(base, i - 1, j - 1, value);
    Reflect.deleteProperty(base, "known");
    return usual(base, indices, value, ...rest);
  });
}
