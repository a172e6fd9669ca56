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
 * is counted and taped when a step comes to use it, so a run looks just like one of the plain process.
 */
export class ArnoldiAhead extends Arnoldi implements Passes {
  /** A times what is left of the latest vector, and its inner products with the basis and with that rest. */
  private readonly product: Part;
  private ahead?: Float64Array;
  /** The answer to the next `dots`. */
  private sums?: Float64Array;
  /** 1/‖w‖, by which the next pass has yet to multiply the rest and its product. */
  private factor?: number;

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
    this.product = space.scratch().re;
  }

  override start(r: Vector): Task<number> {
    this.ahead = undefined;
    return super.start(r);
  }

  override step(K: KrylovMap): Task<Column> {
    const { ahead, rest } = this;
    if (!(ahead && rest.norm > SAFE_NORMS[0] && rest.norm < SAFE_NORMS[1])) return super.step(K);
    const [k, factor] = [this.length++, 1 / rest.norm];
    this.space.countFlops(1, rest.w);
    this.A.count(1);
    this.factor = factor; // v_k = w/‖w‖, and Av_k = Aw/‖w‖
    this.sums = ahead.map((sum, j) => factor * (j === k ? factor * sum : sum));
    return this.orthogonalise(this.room(1)[0]);
  }

  dots(basis: readonly Vector[], w: Vector): Complex[] {
    const { space, sums } = this;
    return sums ? space.reducedDots(w, sums) : space.dots(basis, w);
  }

  /** w −= Vh, and in the same pass the inner products that come next: Vᵀw for a second round, or else those of Aw. */
  subtract(h: readonly Complex[], basis: readonly Vector[], w: Vector, isFinal: boolean): number {
    const { space, product, factor, strip } = this;
    const [{ kernels, length }, A] = [space, this.A.real];
    const [V, coefficients] = [basis.map((v) => v.re), Float64Array.from(h, (entry) => -entry.re)];
    const looksAhead = isFinal && V.length < this.steps;
    const [others, next] = looksAhead ? [[...V, w.re], product] : [isFinal ? [] : V, w.re];
    const sums = new Float64Array(others.length);
    const rowsOf = (from: number, to: number) => (part: Part) => kernels.slice(part, from, to - from);
    let squares = 0;
    for (let from = 0, done = 0; from < length; from += strip) {
      const to = Math.min(length, from + strip);
      const here = rowsOf(from, to);
      if (factor) {
        kernels.scale(factor, here(V.at(-1)!), here(V.at(-1)!));
        kernels.scale(factor, here(product), here(w.re));
      }
      squares += kernels.accumulate(coefficients, V.map(here), here(w.re));
      const ready = looksAhead && to < length ? Math.max(0, to - A.bandwidth) : to;
      const behind = rowsOf(done, ready);
      if (looksAhead) A.applyRows(w.re, product, done, ready);
      kernels.dots(others.map(behind), behind(next)).forEach((sum, j) => (sums[j] += sum));
      done = ready;
    }
    this.factor = undefined;
    this.ahead = looksAhead ? sums : undefined;
    this.sums = isFinal ? undefined : sums;
    space.countFlops(2 * h.length, w);
    return space.reducedNorm(squares, w);
  }
}
