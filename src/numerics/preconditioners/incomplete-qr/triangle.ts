import type { About } from "../../core/descriptor.ts";
import type { Parameter } from "../../core/parameters.ts";
import type { Plan } from "../../core/plan.ts";
import { givenMatrix } from "../../core/problem.ts";
import type { System } from "../../core/system.ts";
import { pow } from "../../elementary/powers.ts";
import { Refusal } from "../../errors.ts";
import { requireMemory } from "../../limits.ts";
import { buildCsr } from "../../linalg/sparse/builder.ts";
import { adjointOf, type Csr } from "../../linalg/sparse/csr.ts";
import { selection } from "../../linalg/sparse/submatrix.ts";
import type { Task } from "../../task.ts";
import { factoredPlan } from "../factored.ts";
import { framed } from "../framed.ts";
import { SparseVectors } from "./columns.ts";

export const SHARED = { family: "Incomplete QR", kinds: ["least-squares"], commonFor: ["definite"] } as const;

export const LI_SAAD =
  "N. Li and Y. Saad, MIQR: a multilevel incomplete QR preconditioner for large sparse least-squares problems";

export const dropTolerance = {
  kind: "number",
  label: "Drop below",
  symbol: "τ",
  help: "Entries smaller than this, against the size of their column, are dropped. At 0 the factor is exact.",
  min: 0,
  max: 1,
  slider: [0, 0.5],
  default: 0.1,
  safer: (value) => [value / 10],
} as const satisfies Parameter;

export function trialWith(id: string): About["trial"] {
  const solver = { id: "cgls" };
  return {
    problem: { id: "levelling" },
    rhs: { id: "supplied" },
    stop: { maxIterations: 2000 },
    runs: [{ solver }, { solver, preconditioner: { id } }],
    view: { panels: ["convergence", "factor", "spectrum"] },
  };
}

/** An entry of a growing sparse vector takes about this much, with its index and its copy by rows. */
const BYTES_PER_ENTRY = 64;

/** The triangular factor of M = RᵀR as it grows, by the original numbers of the columns. */
export class Triangle {
  /** The columns, in the order in which R is upper triangular. */
  readonly order: number[] = [];
  private readonly diagonal: Float64Array;
  private readonly above: SparseVectors;
  private readonly fill: string;
  private entries = 0;
  private stored = 0;

  constructor(
    n: number,
    private readonly method: string,
  ) {
    this.diagonal = new Float64Array(n);
    this.fill = `The fill of ${method}`;
    this.above = new SparseVectors(n);
  }

  /** Column j comes next. `norm` is what is left of it, and `size` what it had at first. */
  addPivot(j: number, norm: number, size: number): void {
    if (!(norm > 1e-14 * size)) {
      throw new Refusal(
        `${this.method} found nothing left of column ${j + 1}: the columns are dependent, or too much was dropped.`,
      );
    }
    this.order.push(j);
    this.diagonal[j] = norm;
    this.entries++;
  }

  /** An entry of column j, in the row of the earlier pivot i. */
  addAbove(i: number, j: number, entry: number): void {
    this.above.push(j, i, entry);
    this.entries++;
  }

  /** Notes some entries that the set-up keeps beside R. */
  reserve(entries: number): void {
    requireMemory(BYTES_PER_ENTRY * (this.entries + (this.stored += entries)), this.fill);
  }

  /** `levelOf` says at which level each column was taken, from 1, or 0 if it was left to the end. */
  *plan(system: System, levelOf?: Int32Array): Task<Plan> {
    const { order, diagonal } = this;
    system.leaveUncounted("triangular factor");
    const lower = yield* this.unitLower();
    const inverseDiagonal = { re: Float64Array.from(order, (j) => pow(diagonal[j], -2)) };
    const upper = yield* adjointOf(lower);
    const inOrder = yield* factoredPlan({ lower, inverseDiagonal, upper }, system);
    const fill = this.entries / givenMatrix(system.problem).re.length;
    const before = order.every((j, k) => j === k) ? undefined : selection([Int32Array.from(order)], order.length);
    return {
      ...(yield* framed(inOrder, before && { before, after: yield* adjointOf(before), multiplications: 0 }, system)),
      report: { factor: { upper, levelOf }, figures: { fill } },
    };
  }

  /** RᵀR = (I + L) D (I + Lᵀ) with L_ji = r_ij/r_ii, in the order of the pivots. */
  private unitLower(): Task<Csr> {
    const { order, diagonal } = this;
    const { start, end, index, value } = this.above;
    const place = new Int32Array(order.length);
    order.forEach((j, k) => (place[j] = k));
    return buildCsr({ rows: order.length, cols: order.length, room: this.entries - order.length }, (row, k) => {
      for (let at = start[order[k]]; at < end[order[k]]; at++)
        row.add(place[index[at]], value[at] / diagonal[index[at]]);
    });
  }
}
