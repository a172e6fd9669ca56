import { mul, sub, type Complex } from "../../src/numerics/linalg/complex.ts";
import type {
  Part,
  Backend,
  FactorKernel,
  Factors,
  Kernels,
  MatrixKernel,
} from "../../src/numerics/linalg/kernels/kernels.ts";
import { bandwidthOf, rowTimes, type Csr } from "../../src/numerics/linalg/sparse/csr.ts";
import { valueAt } from "../../src/numerics/linalg/values.ts";
import type { Task } from "../../src/numerics/task.ts";
import { referenceCoarsening } from "./reference-coarsening.ts";

interface Stored extends Part {
  readonly array: Float64Array;
}

/** The kernels in plain loops: the reference that the wasm kernels are tested against. */
class ReferenceKernels implements Kernels {
  readonly coarsening = referenceCoarsening(this);
  private readonly live = new Set<ArrayBufferLike>();

  allocate(length: number, isBlank?: boolean): Stored {
    const array = new Float64Array(length).fill(isBlank ? NaN : 0);
    this.live.add(array.buffer);
    return { length, array };
  }

  free(x: Stored): void {
    this.live.delete(x.array.buffer);
  }

  release(): void {
    this.live.clear();
  }

  slice(x: Stored, from: number, length: number): Stored {
    return { length, array: x.array.subarray(from, from + length) };
  }

  view(x: Part): Float64Array {
    const { array } = x as Stored;
    if (!this.live.has(array.buffer)) throw new Error("A vector was used after it was freed.");
    return array;
  }

  scale(alpha: number, x: Part, out: Part): void {
    const [X, Out] = [this.view(x), this.view(out)];
    for (let i = 0; i < x.length; i++) Out[i] = alpha * X[i];
  }

  axpby(alpha: number, x: Part, beta: number, y: Part, out: Part): void {
    const [X, Y, Out] = [this.view(x), this.view(y), this.view(out)];
    for (let i = 0; i < x.length; i++) Out[i] = alpha * X[i] + beta * Y[i];
  }

  dot(x: Part, y: Part): number {
    const [X, Y] = [this.view(x), this.view(y)];
    let sum = 0;
    for (let i = 0; i < x.length; i++) sum += X[i] * Y[i];
    return sum;
  }

  step(alpha: number, p: Part, q: Part, x: Part, r: Part): number {
    this.axpby(alpha, p, 1, x, x);
    this.axpby(-alpha, q, 1, r, r);
    return this.dot(r, r);
  }

  dots(basis: readonly Part[], w: Part): Float64Array {
    return Float64Array.from(basis, (v) => this.dot(v, w));
  }

  accumulate(coefficients: Float64Array, basis: readonly Part[], w: Part): number {
    basis.forEach((v, j) => this.axpby(coefficients[j], v, 1, w, w));
    return this.dot(w, w);
  }

  *loadMatrix(matrix: Csr): Task<MatrixKernel> {
    const { rows, cols, rowStart, column, re } = matrix;
    const recur: MatrixKernel["recur"] = ({ a, b, c, d }, x, v, out) => {
      const [X, V, Out] = [this.view(x), this.view(v), this.view(out)];
      for (let i = 0; i < rows; i++) {
        let product = 0;
        for (let at = rowStart[i]; at < rowStart[i + 1]; at++) product += re[at] * X[column[at]];
        Out[i] = a * product + (rows === cols ? b * X[i] : 0) + (c === 0 ? 0 : c * Out[i]) + d * V[i];
      }
    };
    const apply: MatrixKernel["apply"] = (x, y) => applyBlock([x], [y]);
    const applyBlock: MatrixKernel["applyBlock"] = (xs, ys) => {
      const [X, Y] = [xs, ys].map((list) => list.map((part) => this.view(part)));
      for (const y of Y) y.fill(0);
      for (let i = 0; i < rows; i++) {
        for (let at = rowStart[i]; at < rowStart[i + 1]; at++) X.forEach((x, c) => (Y[c][i] += re[at] * x[column[at]]));
      }
    };
    const applyAlongAxis: MatrixKernel["applyAlongAxis"] = (stride, x, y, isAdded) => {
      const [X, Y] = [this.view(x), this.view(y)];
      if (!isAdded) Y.fill(0);
      for (let node = 0; node < y.length; node++) {
        const [i, slab] = [Math.floor(node / stride) % rows, Math.floor(node / (stride * rows))];
        for (let at = rowStart[i]; at < rowStart[i + 1]; at++)
          Y[node] += re[at] * X[(slab * cols + column[at]) * stride + (node % stride)];
      }
    };
    return {
      applyAlongAxis,
      bytes: 0,
      storage: "csr",
      recur,
      apply,
      bandwidth: rows === cols ? bandwidthOf(matrix) : Infinity,
      applyRows: (x, y, first, end) => {
        const [X, Y] = [this.view(x), this.view(y)];
        let sum = 0;
        for (let i = first; i < end; i++) sum += X[i] * (Y[i] = rowTimes(matrix, i, X));
        return sum;
      },
      applyBlock,
      applyDot: (x, y) => (apply(x, y), this.dot(x, y)),
      free() {},
    };
  }

  *loadFactors({ lower, inverseDiagonal, upper }: Factors): Task<FactorKernel> {
    const solve: FactorKernel["solve"] = (r, z) => {
      const [R, Z] = [r, z].map((v) => ({ re: this.view(v.re), im: v.im && this.view(v.im) }));
      const eliminate = (T: Csr, i: number, start: Complex): void => {
        let sum = start;
        for (let at = T.rowStart[i]; at < T.rowStart[i + 1]; at++) {
          sum = sub(sum, mul(valueAt(T, at), valueAt(Z, T.column[at])));
        }
        Z.re[i] = sum.re;
        if (Z.im) Z.im[i] = sum.im;
      };
      for (let i = 0; i < lower.rows; i++) eliminate(lower, i, valueAt(R, i));
      for (let i = lower.rows - 1; i >= 0; i--) eliminate(upper, i, mul(valueAt(inverseDiagonal, i), valueAt(Z, i)));
    };
    return { solve, bytes: 0, free() {} };
  }
}

export const referenceBackend: Backend = () => new ReferenceKernels();
