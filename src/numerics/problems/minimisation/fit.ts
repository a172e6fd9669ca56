import { addRow, rowTimes, type Csr } from "../../linalg/sparse/csr.ts";
import { sumOfSizes } from "../../linalg/values.ts";
import type { Loss } from "./losses.ts";

/** f(x) = weight · Σ φ((Ax − b)ᵢ), and beside it the term l1 · ‖x‖₁. */
export class Fit {
  /** A method asks for f and ∇f at one point in turn, and the driver for f again. They share the work. */
  private latest?: { readonly x: Float64Array; value?: number };
  private readonly t: Float64Array;

  constructor(
    readonly A: Csr,
    private readonly b: Float64Array,
    readonly loss: Loss,
    readonly weight: number,
    readonly l1: number,
  ) {
    this.t = new Float64Array(A.rows);
  }

  /** Ax − b, good until another x is given. */
  misfits(x: Float64Array): Float64Array {
    const { A, b, t, latest } = this;
    if (latest?.x.every((entry, j) => entry === x[j])) return t;
    this.latest = { x: x.slice() };
    for (let i = 0; i < t.length; i++) t[i] = rowTimes(A, i, x) - b[i];
    return t;
  }

  value(x: Float64Array): number {
    const t = this.misfits(x);
    return (this.latest!.value ??= this.weight * sumOf(this.loss.phi, t));
  }

  total(x: Float64Array): number {
    return this.value(x) + this.l1 * sumOfSizes(x);
  }

  gradient(x: Float64Array, out: Float64Array): void {
    const t = this.misfits(x);
    out.fill(0);
    for (let i = 0; i < t.length; i++) addRow(this.weight * this.loss.slope(t[i]), this.A, i, out);
  }
}

function sumOf(phi: Loss["phi"], t: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < t.length; i++) sum += phi(t[i]);
  return sum;
}
