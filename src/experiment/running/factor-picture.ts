// Where the factors of a preconditioner have entries.
import type { Spec } from "../../numerics/core/parameters.ts";
import type { Raster } from "../../numerics/core/picture.ts";
import type { Report } from "../../numerics/core/plan.ts";
import { inGivenOrder } from "../../numerics/core/problem.ts";
import type { Preconditioned, System } from "../../numerics/core/system.ts";
import { Refusal } from "../../numerics/errors.ts";
import { diagonalOf, inStretches, type Csr } from "../../numerics/linalg/sparse/csr.ts";
import { modulusAt } from "../../numerics/linalg/values.ts";
import type { Task } from "../../numerics/task.ts";
import { fieldOf, forTable, gridOf, patternOf } from "./pictures.ts";

/** The rows and columns that are drawn, and the most cells for them along a side. */
export interface Window {
  readonly from: number;
  readonly count: number;
  readonly cells: number;
}

/** The R of an incomplete QR factorisation. */
export interface Triangle {
  readonly kind: "triangle";
  readonly pattern: Raster;
  readonly fill: number;
  /** The columns that each level took. */
  readonly sizes: readonly number[];
  /** The level of each unknown, where they lie on a plane grid. */
  readonly levels?: Raster;
  /** The same for every unknown. One that no level took has 0. */
  readonly levelOf?: Float64Array;
}

/** Two factors, with the matrix as it was factored. A cell without entries is NaN, and the counts are of the whole. */
export interface Compared {
  readonly kind: "compared";
  readonly window: Window;
  readonly matrix: Raster;
  /** The share of a cell's entries that lie where the matrix has none. */
  readonly factors: Raster;
  readonly fill: number;
  readonly entries: number;
  readonly added: number;
  /** The places of the matrix at which the factors have nothing. */
  readonly dropped: number;
}

/** There are no factors, so this is the matrix as it was given. */
export interface Unfactored {
  readonly kind: "refused";
  readonly window: Window;
  readonly message: string;
  /** 1 where a cell has a zero of the diagonal, and else 0 where it has entries. */
  readonly matrix: Raster;
  readonly zeros: number;
}

export type FactorPicture = Triangle | Compared | Unfactored;

/** Null for a preconditioner that shows no factors. */
export function* factorPicture(system: System, spec: Spec, window: Window): Task<FactorPicture | null> {
  try {
    return yield* system.with(spec, function* (preconditioned): Task<FactorPicture | null> {
      const { factor, figures } = preconditioned.plan.report ?? {};
      if (!factor) return null;
      const { fill } = figures!;
      return { ...(yield* factor.of ? compared(factor, window) : triangle(preconditioned, factor)), fill };
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return yield* unfactored(system.problem.matrix, error.message, window);
  }
}

/** Counts the entries in each cell of a window, and the marked ones among them. */
class Tally {
  private readonly width: number;
  private readonly all: Float64Array;
  private readonly marked: Float64Array;

  constructor(private readonly window: Window) {
    this.width = Math.min(window.count, window.cells);
    [this.all, this.marked] = [0, 1].map(() => new Float64Array(this.width ** 2));
  }

  add(i: number, j: number, isMarked: boolean): void {
    const { from, count } = this.window;
    if (Math.min(i, j) < from || Math.max(i, j) >= from + count) return;
    const { width } = this;
    const row = width - 1 - Math.floor(((i - from) * width) / count);
    const cell = Math.floor(((j - from) * width) / count) + width * row;
    this.all[cell]++;
    if (isMarked) this.marked[cell]++;
  }

  /** Of the marked ones in each cell. */
  get shares(): Raster {
    return { width: this.width, height: this.width, cells: this.marked.map((count, cell) => count / this.all[cell]) };
  }
}

function* compared({ lower, upper, of }: Report["factor"], window: Window): Task<Omit<Compared, "fill">> {
  const B = yield* of!();
  const [matrix, factors] = [new Tally(window), new Tally(window)];
  const lastRowAt = new Int32Array(B.cols).fill(-1);
  let [entries, added] = [0, 0];
  function addEntry(i: number, j: number): void {
    const isNew = lastRowAt[j] !== i;
    factors.add(i, j, isNew);
    entries++;
    if (isNew) added++;
  }
  function addRow(i: number): void {
    for (let at = B.rowStart[i]; at < B.rowStart[i + 1]; at++) {
      lastRowAt[B.column[at]] = i;
      matrix.add(i, B.column[at], false);
    }
    addEntry(i, i);
    for (const { rowStart, column } of [lower!, upper])
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++) addEntry(i, column[at]);
  }
  yield* inStretches(upper, (from, to) => {
    for (let i = from; i < to; i++) addRow(i);
  });
  const dropped = B.rowStart[B.rows] - (entries - added);
  return { kind: "compared", window, matrix: matrix.shares, factors: factors.shares, entries, added, dropped };
}

function* unfactored(A: Csr, message: string, window: Window): Task<Unfactored> {
  const [tally, diagonal] = [new Tally(window), yield* diagonalOf(A)];
  let zeros = 0;
  yield* inStretches(A, (from, to) => {
    for (let i = from; i < to; i++) {
      for (let at = A.rowStart[i]; at < A.rowStart[i + 1]; at++) tally.add(i, A.column[at], false);
      if (modulusAt(diagonal, i) > 0) continue;
      tally.add(i, i, true);
      zeros++;
    }
  });
  const { shares } = tally;
  return { kind: "refused", window, message, matrix: { ...shares, cells: shares.cells.map(Math.ceil) }, zeros };
}

function* triangle({ system }: Preconditioned, { upper, levelOf }: Report["factor"]): Task<Omit<Triangle, "fill">> {
  const grid = gridOf(system.problem);
  const sizes: number[] = [];
  for (const level of levelOf ?? []) if (level > 0) sizes[level - 1] = (sizes[level - 1] ?? 0) + 1;
  const given = levelOf && inGivenOrder(system.problem, { re: Float64Array.from(levelOf) });
  const levels = given && grid?.length === 2 ? fieldOf(given, grid) : undefined;
  return { kind: "triangle", pattern: yield* patternOf(upper), sizes, levels, levelOf: given?.re };
}

/** What a picture was made from, for a table: the strict triangles, and any matrix that they are compared with. */
export function* factorEntries({ plan }: Preconditioned): Task<{ upper: Csr; lower?: Csr; matrix?: Csr }> {
  const { upper, lower, of } = plan.report!.factor!;
  return { upper: forTable(upper), lower: lower && forTable(lower), matrix: of && forTable(yield* of()) };
}
