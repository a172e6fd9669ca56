import { ROWS_PER_PAUSE, type Task } from "../../task.ts";
import { inStretches, positionOf, type Csr } from "../sparse/csr.ts";

const MOST_DIAGONALS = 32;

/** A diagonal with at least one nonzero. */
export interface Diagonal {
  /** Column minus row. */
  readonly distance: number;
  nonzeros: number;
  /** The real part of all its nonzeros, or NaN if they differ. */
  value: number;
}

/** Where a matrix's nonzeros lie. Stored zeros do not count. */
export interface Structure {
  nonzeros: number;
  /** The greatest distance of a nonzero from the main diagonal. */
  bandwidth: number;
  /** In ascending order; absent if there are too many. */
  diagonals?: Diagonal[];
}

/** Seven coefficients in the order of their columns, on a grid of three axes. Axes of one point come last. */
export interface Stencil {
  readonly sizes: readonly number[];
  readonly coefficients: readonly number[];
}

/** Whether the entries are those of the main diagonal and no others. */
export function isDiagonal({ rows, rowStart, column }: Csr): boolean {
  if (rowStart[rows] !== rows) return false;
  for (let i = 0; i < rows; i++) if (rowStart[i] !== i || column[i] !== i) return false;
  return true;
}

export function* structureOf(matrix: Csr): Task<Structure> {
  const structure: Structure = { nonzeros: 0, bandwidth: 0, diagonals: [] };
  yield* inStretches(matrix, (from, to) => (structure.diagonals ? survey : tally)(matrix, from, to, structure));
  return structure;
}

/** How many rows from i on, and before `to`, have their entries on the same diagonals, and no zero among the real parts. */
export function runFrom({ rowStart, column, re }: Csr, i: number, to: number): number {
  const length = rowStart[i + 1] - rowStart[i];
  let at = rowStart[i];
  for (; at < rowStart[i + 1]; at++) if (re[at] === 0) return 1;
  let row = i + 1;
  for (let end = at + length; row < to && rowStart[row + 1] === end; row++, end += length) {
    for (; at < end; at++) if (column[at] !== column[at - length] + 1 || re[at] === 0) return row - i;
  }
  return row - i;
}

/** Takes a run of like rows at a time. */
function survey(matrix: Csr, from: number, to: number, structure: Structure): void {
  const { rowStart, column, re, im } = matrix;
  let { nonzeros, bandwidth, diagonals } = structure;
  for (let i = from, run; i < to; i += run) {
    run = diagonals ? runFrom(matrix, i, to) : 1;
    const length = rowStart[i + 1] - rowStart[i];
    for (let at = rowStart[i], k = 0; at < rowStart[i + 1]; at++) {
      if (re[at] === 0 && (!im || im[at] === 0)) continue;
      const distance = column[at] - i;
      nonzeros += run;
      if (Math.abs(distance) > bandwidth) bandwidth = Math.abs(distance);
      if (!diagonals) continue;
      while (k < diagonals.length && diagonals[k].distance < distance) k++;
      if (k === diagonals.length || diagonals[k].distance > distance) {
        diagonals.splice(k, 0, { distance, nonzeros: 0, value: re[at] });
      }
      const diagonal = diagonals[k++];
      diagonal.nonzeros += run;
      let same = 0;
      while (same < run && re[at + same * length] === diagonal.value) same++;
      if (same < run) diagonal.value = NaN;
      if (diagonals.length > MOST_DIAGONALS) diagonals = undefined;
    }
  }
  Object.assign(structure, { nonzeros, bandwidth, diagonals });
}

/** What is left to survey once there are too many diagonals. */
function tally({ rowStart, column, re, im }: Csr, from: number, to: number, structure: Structure): void {
  let { nonzeros, bandwidth } = structure;
  const isZero = (at: number): boolean => re[at] === 0 && (!im || im[at] === 0);
  nonzeros += rowStart[to] - rowStart[from];
  for (let at = rowStart[from], end = rowStart[to]; at < end; at++) if (isZero(at)) nonzeros--;
  // The columns ascend, so the farthest nonzero is at one end of its row.
  for (let i = from; i < to; i++) {
    let first = rowStart[i];
    let last = rowStart[i + 1] - 1;
    while (first <= last && isZero(first)) first++;
    while (first < last && isZero(last)) last--;
    if (first <= last) bandwidth = Math.max(bandwidth, i - column[first], column[last] - i);
  }
  Object.assign(structure, { nonzeros, bandwidth });
}

/** The distances of the diagonals, if the zeros on them cost less than the columns of CSR would. */
export function bandOf({ nonzeros, diagonals }: Structure, rows: number): number[] | undefined {
  if (!diagonals || diagonals.length * rows > 2 * nonzeros + rows) return undefined;
  return diagonals.map(({ distance }) => distance);
}

/** The stencil of a real matrix that couples each point of its grid to its neighbours, in the same way everywhere. */
export function* stencilOf(matrix: Csr, { diagonals, bandwidth }: Structure): Task<Stencil | undefined> {
  const axes = matrix.grid?.filter((size) => size > 1) ?? [];
  if (!diagonals || bandwidth === 0 || axes.length > 3) return undefined;
  const sizes = [...axes, 1, 1, 1].slice(0, 3);
  if (sizes[0] * sizes[1] * sizes[2] !== matrix.rows) return undefined;
  const strides = [1, sizes[0], sizes[0] * sizes[1]];
  const coefficients = [0, 0, 0, 0, 0, 0, 0];
  for (const { distance, nonzeros, value } of diagonals) {
    const axis = strides.indexOf(Math.abs(distance));
    if (!Number.isFinite(value) || (distance !== 0 && axis < 0)) return undefined;
    if (nonzeros !== matrix.rows - (distance === 0 ? 0 : matrix.rows / sizes[axis])) return undefined;
    if (distance !== 0 && (yield* crossesWall(matrix, distance, sizes[axis]))) return undefined;
    coefficients[3 + Math.sign(distance) * (axis + 1)] = value;
  }
  return { sizes, coefficients };
}

/** Whether a point at the end of an axis is coupled to the point at this distance, which lies at the other end. */
function* crossesWall(matrix: Csr, distance: number, size: number): Task<boolean> {
  const stride = Math.abs(distance);
  let checked = 0;
  for (let wall = distance < 0 ? 0 : stride * (size - 1); wall < matrix.rows; wall += stride * size) {
    for (let i = wall; i < wall + stride; i++) {
      if (++checked % ROWS_PER_PAUSE === 0) yield;
      const at = positionOf(matrix, i, i + distance);
      if (at >= 0 && matrix.re[at] !== 0) return true;
    }
  }
  return false;
}
