// The A that a script is given. It is a sparse matrix in every way, but its products go to the lab, and its entries are
// written only if the script reads them. So are those of αA, A′ and A*A.
import type { Csr } from "../numerics/linalg/sparse/csr.ts";
import { conjugateOf, type Values } from "../numerics/linalg/values.ts";
import { entriesOf, fromEntries, shapeOf, sparseFrom } from "./convert.ts";
import { hook, isKind, RTV, type Kinded, type Runtime, type RuntimeValue } from "./numbl.ts";

export interface Given {
  readonly rows: number;
  readonly cols: number;
  readonly isComplex: boolean;
  /** A v, or Aᴴv. */
  multiply(v: Values, isAdjoint: boolean): Values;
  entries(): Csr;
}

type Sparse = Kinded<"sparse_matrix">;
type Product = (v: RuntimeValue, isAdjoint: boolean) => RuntimeValue;

const products = new WeakMap<object, Product>();

export function isGiven(value: unknown): value is Sparse {
  return products.has(value as object);
}

function lazy(rows: number, cols: number, isComplex: boolean, product: Product, write: () => RuntimeValue): Sparse {
  const matrix = RTV.sparseMatrix(rows, cols, new Int32Array(0), new Int32Array(cols + 1), new Float64Array(0));
  let written: Sparse | undefined;
  for (const field of ["ir", "jc", "pr", ...(isComplex ? (["pi"] as const) : [])] as const)
    Object.defineProperty(matrix, field, { get: () => (written ??= write() as Sparse)[field] });
  products.set(matrix, product);
  complexOnes.set(matrix, isComplex);
  return matrix;
}

const complexOnes = new WeakMap<object, boolean>();

export function matrixOf(given: Given): RuntimeValue {
  function product(block: RuntimeValue, isAdjoint: boolean): RuntimeValue {
    const [[length, count], { re, im }] = [shapeOf(block)!, entriesOf(block)];
    if (count === 1) return fromEntries(given.multiply({ re, im }, isAdjoint));
    const rows = isAdjoint ? given.cols : given.rows;
    const all = {
      re: new Float64Array(rows * count),
      im: im || given.isComplex ? new Float64Array(rows * count) : undefined,
    };
    for (let j = 0; j < count; j++) {
      const [from, to] = [j * length, (j + 1) * length];
      const column = given.multiply({ re: re.subarray(from, to), im: im?.subarray(from, to) }, isAdjoint);
      all.re.set(column.re, j * rows);
      if (column.im) all.im?.set(column.im, j * rows);
    }
    return fromEntries(all, rows, count);
  }
  return lazy(given.rows, given.cols, given.isComplex, product, () => sparseFrom(given.entries()));
}

const isScalar = (value: RuntimeValue): boolean => typeof value === "number" || isKind(value, "complex_number");

function conjugated(value: RuntimeValue): RuntimeValue {
  return fromEntries(conjugateOf(entriesOf(value)), ...shapeOf(value)!);
}

/** Teaches the operators of a runtime to leave the entries of A alone where products will do. */
export function keepProducts(runtime: Runtime): void {
  const [binop, adjoint] = [runtime.binop.bind(runtime), runtime.ctranspose.bind(runtime)];
  const isComplex = (value: RuntimeValue): boolean =>
    isKind(value, "complex_number") || complexOnes.get(value as object) === true;

  function scaled(A: Sparse, operator: "Mul" | "Div", factor: RuntimeValue): Sparse {
    const product: Product = (v, isAdjoint) =>
      binop(operator, products.get(A)!(v, isAdjoint), isAdjoint ? conjugated(factor) : factor);
    return lazy(A.m, A.n, isComplex(A) || isComplex(factor), product, () => binop(operator, A, factor));
  }

  function chained(A: Sparse, B: Sparse): Sparse {
    const [ofA, ofB] = [products.get(A)!, products.get(B)!];
    const product: Product = (v, isAdjoint) => (isAdjoint ? ofB(ofA(v, true), true) : ofA(ofB(v, false), false));
    return lazy(A.m, B.n, isComplex(A) || isComplex(B), product, () => binop("Mul", A, B));
  }

  function times(left: RuntimeValue, right: RuntimeValue): RuntimeValue | undefined {
    const [[, inner], [length]] = [shapeOf(left) ?? [], shapeOf(right) ?? []];
    const isFull = (value: RuntimeValue): boolean => inner === length && (isKind(value, "tensor") || isScalar(value));
    if (isGiven(left) && isFull(right)) return products.get(left)!(right, false);
    if (isGiven(left) && isScalar(right)) return scaled(left, "Mul", right);
    if (!isGiven(right)) return undefined;
    if (isScalar(left)) return scaled(right, "Mul", left);
    if (isFull(left)) return adjoint(products.get(right)!(adjoint(left), true));
    return isGiven(left) && inner === length ? chained(left, right) : undefined;
  }

  hook(runtime, "binop", (usual) => (operator, left, right) => {
    if (operator === "Div" && isGiven(left) && isScalar(right)) return scaled(left, "Div", right);
    return (operator === "Mul" ? times(left, right) : undefined) ?? usual(operator, left, right);
  });
  hook(runtime, "uminus", (usual) => (value) => (isGiven(value) ? scaled(value, "Mul", -1) : usual(value)));
  for (const name of ["ctranspose", "transpose"] as const) {
    hook(runtime, name, (usual) => (A) => {
      if (!isGiven(A) || (name === "transpose" && isComplex(A))) return usual(A);
      const product: Product = (v, isAdjoint) => products.get(A)!(v, !isAdjoint);
      return lazy(A.n, A.m, isComplex(A), product, () => usual(A));
    });
  }
}
