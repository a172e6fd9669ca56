// Between the lab's vectors and matrices, and the interpreter's.
import { formatCount } from "../numerics/format.ts";
import { buildCsr } from "../numerics/linalg/sparse/builder.ts";
import { adjointOf, type Csr } from "../numerics/linalg/sparse/csr.ts";
import { conjugateOf, partsOf, type Values } from "../numerics/linalg/values.ts";
import { finish } from "../numerics/task.ts";
import { isKind, RTV, type Kinded, type RuntimeValue } from "./numbl.ts";

/** A value is not what the contract asks for. The script's machine adds the line. */
export class Misfit extends Error {}

/** Rows and columns. Nothing for what holds no numbers, or has more dimensions. */
export function shapeOf(value: RuntimeValue | undefined): readonly [number, number] | undefined {
  if (typeof value === "number" || typeof value === "boolean" || isKind(value, "complex_number")) return [1, 1];
  if (isKind(value, "sparse_matrix")) return [value.m, value.n];
  return isKind(value, "tensor") && value.shape.length <= 2 ? [value.shape[0] ?? 1, value.shape[1] ?? 1] : undefined;
}

/** "a row of 5", as a message has it. */
export function describe(value: RuntimeValue | undefined): string {
  const shape = shapeOf(value);
  if (value === undefined) return "nothing";
  if (!shape) return isKind(value, "function") ? "a function" : "no matrix of numbers";
  const [rows, cols] = shape.map((each) => formatCount(each));
  if (shape[0] * shape[1] === 0) return "empty";
  if (shape[0] === 1) return shape[1] === 1 ? "one number" : `a row of ${cols}`;
  return shape[1] === 1 ? `a column of ${rows}` : `${rows} × ${cols}`;
}

/** All entries, by columns. They may be the interpreter's own arrays. */
export function entriesOf(value: RuntimeValue): Values {
  if (isKind(value, "tensor")) return { re: value.data, im: value.imag };
  if (isKind(value, "complex_number")) return { re: Float64Array.of(value.re), im: Float64Array.of(value.im) };
  if (!isKind(value, "sparse_matrix")) return { re: Float64Array.of(Number(value)) };
  const { m, n, ir, jc, pr, pi } = value;
  const full = { re: new Float64Array(m * n), im: pi && new Float64Array(m * n) };
  for (let j = 0; j < n; j++) {
    for (let at = jc[j]; at < jc[j + 1]; at++) {
      full.re[j * m + ir[at]] = pr[at];
      if (pi) full.im![j * m + ir[at]] = pi[at];
    }
  }
  return full;
}

export function withoutZeroPart({ re, im }: Values): Values {
  return im?.some((entry) => entry !== 0) ? { re, im } : { re };
}

/** `name` begins the message, as in "x" or "what apply returns". */
export function columnFrom(value: RuntimeValue | undefined, length: number, name: string): Values {
  const [rows, cols] = shapeOf(value) ?? [];
  if (rows === length && cols === 1) return withoutZeroPart(entriesOf(value!));
  throw new Misfit(`${name} must be a column of ${formatCount(length)}, and it is ${describe(value)}.`);
}

/** "NaN" or "Inf", if there is one. */
export function unsoundIn(values: Values): string | undefined {
  for (const part of partsOf(values))
    for (let i = 0; i < part.length; i++) if (!Number.isFinite(part[i])) return Number.isNaN(part[i]) ? "NaN" : "Inf";
  return undefined;
}

export function requireSound<T extends Values>(values: T, name: string): T {
  const unsound = unsoundIn(values);
  if (unsound) throw new Misfit(`${name} has ${unsound} in it.`);
  return values;
}

/** It takes the arrays over. */
export function fromEntries({ re, im }: Values, rows = re.length, cols = 1): RuntimeValue {
  if (re.length === 1) return im?.[0] ? RTV.complex(re[0], im[0]) : re[0];
  return RTV.tensor(re, [rows, cols], im);
}

function transposed(A: Csr): Csr {
  const adjoint = finish(adjointOf(A));
  return { ...adjoint, ...conjugateOf(adjoint) };
}

export function sparseFrom(A: Csr): Kinded<"sparse_matrix"> {
  const { column, rowStart, re, im } = transposed(A);
  return RTV.sparseMatrix(A.rows, A.cols, column, rowStart, re, im);
}

/** The entries that are not zero, of a value that has a shape. */
export function csrFrom(value: RuntimeValue): Csr {
  const [rows, cols] = shapeOf(value)!;
  const sparse = isKind(value, "sparse_matrix") ? value : undefined;
  const { re, im } = withoutZeroPart(sparse ? { re: sparse.pr, im: sparse.pi } : entriesOf(value));
  const byColumns = buildCsr({ rows: cols, cols: rows, isComplex: im !== undefined }, (column, j) => {
    const [from, to] = sparse ? [sparse.jc[j], sparse.jc[j + 1]] : [j * rows, (j + 1) * rows];
    for (let at = from; at < to; at++)
      if (re[at] !== 0 || (im && im[at] !== 0)) column.add(sparse ? sparse.ir[at] : at - from, re[at], im?.[at]);
  });
  return transposed(finish(byColumns));
}

/** A function that a script can call. */
export function handleOf(name: string, call: (...values: RuntimeValue[]) => RuntimeValue | undefined): RuntimeValue {
  return Object.assign(RTV.func(name, "builtin"), { jsFn: call });
}
