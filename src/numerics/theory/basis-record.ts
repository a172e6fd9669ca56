// A solver's own basis, measured as the solver builds it. One that is computed afresh would hide the loss of orthogonality.
import type { BasisVector, ProjectedColumn } from "../core/iteration.ts";
import { abs, mul } from "../linalg/complex.ts";
import type { Space, Vector } from "../linalg/space.ts";
import { valuesOf, type Values } from "../linalg/values.ts";

/** The unit vectors v₁, v₂, … from one start to the next. Each list has an entry for each of them. */
export interface Cycle {
  /** The step that brought v₁. */
  readonly first: number;
  /** Whether the inner product is that of the preconditioner. */
  readonly isWeighted: boolean;
  /** The columns of |VᴴV − I|, down to the diagonal. */
  readonly overlaps: Float64Array[];
  /** The largest overlap so far. */
  readonly losses: number[];
  /** The columns of H, each from the row `top`. Lanczos's last one ends on the diagonal. None, if the solver forms no H. */
  readonly H: { readonly top: number; entries: Values }[];
}

/** What the j-th vector of a cycle, from 0, is divided by to give v_(j+1). */
export function lengthOf(space: Space, { v, dual = v, alternates }: BasisVector, j: number): number {
  return (alternates && j % 2 ? -1 : 1) * Math.sqrt(Math.abs(space.realDot(v, dual)));
}

export function isWeighted({ v, dual = v }: BasisVector): boolean {
  return dual !== v;
}

export class BasisRecord {
  readonly cycles: Cycle[] = [];
  /** The vectors of one cycle. The next writes over them. */
  private readonly copies: Vector[] = [];
  private lengths: number[] = [];
  /** −1 in the inner product of a negative definite M. */
  private sign = 1;
  private before?: ProjectedColumn;

  constructor(private readonly space: Space) {}

  add(vector: BasisVector, step: number): void {
    const { space, cycles, copies } = this;
    const { v, dual = v, column } = vector;
    if (vector.isFirst || cycles.length === 0) {
      cycles.push({ first: step, isWeighted: isWeighted(vector), overlaps: [], losses: [], H: [] });
      [this.lengths, this.sign] = [[], Math.sign(space.realDot(v, dual))];
    }
    const [{ overlaps, losses, H }, j] = [cycles[cycles.length - 1], this.lengths.length];
    const length = lengthOf(space, vector, j);
    this.lengths.push(length);
    space.scale(1 / length, v, (copies[j] ??= space.scratch()));
    const products = space.dots(copies.slice(0, j + 1), dual).map((product) => mul(product, this.sign / length));
    overlaps.push(Float64Array.from(products, (product, i) => (i < j ? abs(product) : Math.abs(product.re - 1))));
    losses.push(Math.max(losses[j - 1] ?? 0, ...overlaps[j]));
    if (!column) return;
    // Lanczos learns the foot of a column only with the next vector.
    if (j > 0) H[j - 1] = this.inUnits(this.before!, j - 1, column.subdiagonal);
    H.push(this.inUnits(column, j, column.below));
    this.before = column;
  }

  /** Column j, for vectors of length 1. */
  private inUnits({ entries }: ProjectedColumn, j: number, below: number | undefined): Cycle["H"][number] {
    const [top, sizes] = [j + 1 - entries.length, this.lengths.slice(j + 1 - entries.length).map(Math.abs)];
    const whole = below === undefined ? entries : [...entries, below];
    return { top, entries: valuesOf(whole.map((entry, i) => mul(entry, (sizes[i] ?? 1) / sizes[j - top]))) };
  }
}
