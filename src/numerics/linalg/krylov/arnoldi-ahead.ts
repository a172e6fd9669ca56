// A step of Arnoldi's process reads its basis twice, for h = VᵀAv and for w = Av − Vh. Once the basis outgrows the cache,
// that sets its speed. But a banded A needs only nearby entries of w, so the next step's Aw and VᵀAw can follow one
// bandwidth behind the subtraction, while those rows of the basis are still at hand.
import type { Task } from "../../task.ts";
import type { Complex } from "../complex.ts";
import type { Part } from "../kernels/kernels.ts";
import type { Operator } from "../operator.ts";
import type { Space, Vector } from "../space.ts";
import { Arnoldi, type KrylovMap } from "./arnoldi.ts";
import { AUTO_LOSS, euclidean, gramSchmidt, type Column, type Passes } from "./gram-schmidt.ts";

/** Rows that each part of a pass advances in its turn. Fewer would read memory in too short stretches. */
const STRIP = 8192;
/** wᵀAw has the units of A³, which stay in range for a ‖w‖ between these. */
const SAFE_NORMS = [1e-50, 1e50];

/** Whether the vectors are long enough, and the band narrow enough, for `ArnoldiAhead` to gain. */
export function gainsAhead(space: Space, A: Operator): boolean {
  return !space.isComplex && space.length >= 16 * Math.max(STRIP, A.real.bandwidth);
}

/**
 * Arnoldi's process for K = A and real vectors, with the automatic Gram–Schmidt, in cycles of `steps` steps. Its work
 * is counted and taped when a step comes to use it, so a run looks just like one of the plain process. A product
 * that goes unused, as at the end of a run, is not counted.
 */
export class ArnoldiAhead extends Arnoldi implements Passes {
  /** A times what is left of the latest vector, and its inner products with the basis and with that rest. */
  private product: Vector;
  private ahead?: Float64Array;
  /** The answer to the next `dots`. */
  private sums?: Float64Array;
  /** 1/‖w‖, by which the next pass has yet to multiply the rest and its product. */
  private factor = 1;
  private isUpwards = false;

  constructor(
    space: Space,
    private readonly A: Operator,
    private readonly steps: number,
    private readonly strip = STRIP,
  ) {
    super(
      space,
      euclidean(space, () => gramSchmidt(this, AUTO_LOSS)),
    );
    this.product = space.scratch();
  }

  override start(r: Vector): Task<number> {
    this.ahead = undefined;
    return super.start(r);
  }

  override step(K: KrylovMap): Task<Column> {
    const { ahead, rest } = this;
    this.sums = undefined;
    if (!(ahead && rest.norm > SAFE_NORMS[0] && rest.norm < SAFE_NORMS[1])) return super.step(K);
    const [k, factor] = [this.length++, 1 / rest.norm];
    this.space.countFlops(1, rest.w);
    this.A.count(1);
    this.factor = factor; // v_k = w/‖w‖, and Av_k = Aw/‖w‖
    this.sums = ahead.map((sum, j) => factor * (j === k ? factor * sum : sum));
    // The product takes its place in the basis, and the room that was there takes the next product.
    [this.product, this.V[k + 1]] = [this.room(1)[0], this.product];
    return this.orthogonalise(this.V[k + 1]);
  }

  dots(basis: readonly Vector[], w: Vector): Complex[] {
    const { space, sums } = this;
    return sums ? space.reducedDots(w, sums) : space.dots(basis, w);
  }

  /** w −= Vh, and in the same pass the inner products that come next: Vᵀw for a second round, or else those of Aw. */
  subtract(h: readonly Complex[], basis: readonly Vector[], w: Vector, isFinal: boolean): number {
    const { space, product, factor, strip } = this;
    const [{ kernels, length }, A] = [space, this.A.real];
    const V = basis.map((v) => v.re);
    // The last of V and w take their factor afterwards, when they are in the cache.
    const coefficients = Float64Array.from(h, (entry, j) => -entry.re / (j < h.length - 1 ? factor : 1));
    const looksAhead = isFinal && V.length < this.steps;
    const next = looksAhead ? product.re : isFinal ? undefined : w.re;
    const sums = new Float64Array(V.length + Number(looksAhead));
    // Passes take turns in their direction, so that each begins with the rows that the one before left in the cache.
    const isUpwards = (this.isUpwards = !this.isUpwards);
    const firstOf = (from: number, to: number): number => (isUpwards ? length - to : from);
    const rowsOf = (from: number, to: number) => (part: Part) => kernels.slice(part, firstOf(from, to), to - from);
    let squares = 0;
    for (let from = 0, done = 0; from < length; from += strip) {
      const to = Math.min(length, from + strip);
      const here = rowsOf(from, to);
      squares += kernels.accumulate(coefficients, V.map(here), here(w.re));
      if (factor !== 1) for (const part of [V.at(-1)!, w.re].map(here)) kernels.scale(factor, part, part);
      const ready = looksAhead && to < length ? Math.max(0, to - A.bandwidth) : to;
      const [behind, first] = [rowsOf(done, ready), firstOf(done, ready)];
      if (looksAhead) sums[V.length] += A.applyRows(w.re, product.re, first, first + ready - done);
      if (next) kernels.dots(V.map(behind), behind(next)).forEach((sum, j) => (sums[j] += sum));
      done = ready;
    }
    this.factor = 1;
    this.ahead = looksAhead ? sums : undefined;
    this.sums = isFinal ? undefined : sums;
    space.countFlops(2 * h.length, w);
    return space.reducedNorm(factor ** 2 * squares, w);
  }
}
