// Most matrices on a grid have the same row at every node that is not near a wall. Such a matrix is told in full by the
// same operator on a grid of five nodes a side, its miniature, which takes no time to examine or to coarsen.
import { finish, ROWS_PER_PAUSE, type Task } from "../../task.ts";
import type { Csr } from "./csr.ts";

/** Two nodes at each wall, and one for all that lie between. */
export const MINIATURE_POINTS = 5;

/** Its rows couple each node only to those at most one step away along every axis. */
export type Miniature = Csr & Required<Pick<Csr, "grid">>;

const miniatures = new WeakMap<Csr, Miniature>();

/** Only a matrix that has been enlarged has one. A copy has none, since its entries may differ. */
export function miniatureOf(A: Csr): Miniature | undefined {
  return miniatures.get(A);
}

export function miniatureGrid(grid: readonly number[]): number[] {
  return grid.map((points) => Math.min(points, MINIATURE_POINTS));
}

/** The node of the miniature that stands for node i of an axis. */
function standIn(i: number, points: number): number {
  return i < 2 ? i : i >= points - 2 ? i - Math.max(0, points - MINIATURE_POINTS) : 2;
}

function threeAxes(grid: readonly number[]): number[] {
  return [...grid, 1, 1].slice(0, 3);
}

/** The index along each of three axes. */
export function placeIn({ grid }: Miniature, node: number): number[] {
  const [nx, ny] = threeAxes(grid);
  return [node % nx, Math.floor(node / nx) % ny, Math.floor(node / (nx * ny))];
}

/** For each stored entry, its column less its row on a larger grid. */
export function distancesOn(grid: readonly number[], miniature: Miniature): Int32Array {
  const [nx, ny] = threeAxes(grid);
  const numbers = Int32Array.from({ length: miniature.rows }, (_, node) => {
    const [i, j, k] = placeIn(miniature, node);
    return i + nx * (j + ny * k);
  });
  const { rows, rowStart, column } = miniature;
  const distances = new Int32Array(rowStart[rows]);
  for (let i = 0; i < rows; i++)
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) distances[at] = numbers[column[at]] - numbers[i];
  return distances;
}

/** How many rows on a larger grid each row of the miniature stands for. */
export function copiesOn(grid: readonly number[], miniature: Miniature): Float64Array {
  const sizes = threeAxes(grid);
  return Float64Array.from({ length: miniature.rows }, (_, node) =>
    placeIn(miniature, node).reduce((copies, i, axis) => copies * (i === 2 ? Math.max(1, sizes[axis] - 4) : 1), 1),
  );
}

/** It does not read a matrix that has a miniature, which may not have been written. */
export function nonzerosOf(A: Csr): number {
  const miniature = miniatures.get(A);
  return miniature ? nonzerosOn(A.grid!, miniature) : A.rowStart[A.rows];
}

function nonzerosOn(grid: readonly number[], miniature: Miniature): number {
  const { rowStart } = miniature;
  return copiesOn(grid, miniature).reduce((sum, copies, i) => sum + copies * (rowStart[i + 1] - rowStart[i]), 0);
}

/** Writes `count` rows from row i on, all like one row of the miniature. */
function repeat(miniature: Csr, distances: Int32Array, like: number, A: Csr, i: number, count: number): void {
  const { rowStart, column } = A;
  const [from, start] = [miniature.rowStart[like], rowStart[i]];
  const length = miniature.rowStart[like + 1] - from;
  const end = start + count * length;
  for (let k = 0; k < length; k++) column[start + k] = i + distances[from + k];
  for (let at = start + length; at < end; at++) column[at] = column[at - length] + 1;
  for (let row = i; row < i + count; row++) rowStart[row + 1] = rowStart[row] + length;
  repeatEntries(miniature.re, from, length, A.re, start, end);
  if (A.im) repeatEntries(miniature.im!, from, length, A.im, start, end);
}

// prettier-ignore
function repeatEntries(
  row: Float64Array, from: number, length: number, entries: Float64Array, start: number, end: number,
): void {
  for (let k = 0; k < length; k++) entries[start + k] = row[from + k];
  for (let done = length; start + done < end; done *= 2)
    entries.copyWithin(start + done, start, Math.min(start + done, end - done));
}

/** The same operator on a grid whose `miniatureGrid` is that of the miniature. */
export function* enlarged(miniature: Miniature, grid: readonly number[]): Task<Csr> {
  const [[nx, ny, nz], [mx, my]] = [threeAxes(grid), threeAxes(miniature.grid)];
  const [rows, nonzeros, distances] = [nx * ny * nz, nonzerosOn(grid, miniature), distancesOn(grid, miniature)];
  const [re, im] = [new Float64Array(nonzeros), miniature.im && new Float64Array(nonzeros)];
  const A = { rows, cols: rows, rowStart: new Int32Array(rows + 1), column: new Int32Array(nonzeros), re, im, grid };
  for (let line = 0, row = 0, pause = ROWS_PER_PAUSE; line < ny * nz; line++) {
    const first = mx * (standIn(line % ny, ny) + my * standIn(Math.floor(line / ny), nz));
    for (let i = 0, count; i < nx; i += count, row += count) {
      count = i < 2 || i >= nx - 2 ? 1 : Math.min(ROWS_PER_PAUSE, nx - 2 - i);
      repeat(miniature, distances, first + standIn(i, nx), A, row, count);
      if (row < pause) continue;
      pause += ROWS_PER_PAUSE;
      yield;
    }
  }
  miniatures.set(A, miniature);
  return A;
}

/** The same, with arrays that are written only if something reads them. They then pass through `keep`. */
export function enlargedLazily(miniature: Miniature, grid: readonly number[], keep: (A: Csr) => Csr): Csr {
  const rows = grid.reduce((product, points) => product * points, 1);
  let written: Csr | undefined;
  const whole = (): Csr => (written ??= keep(finish(enlarged(miniature, grid))));
  // prettier-ignore
  const A = {
    rows, cols: rows, grid,
    get rowStart() { return whole().rowStart; },
    get column() { return whole().column; },
    get re() { return whole().re; },
    get im() { return miniature.im && whole().im; },
  };
  miniatures.set(A, miniature);
  return A;
}

/** The imaginary part of a complex matrix, as a real one. */
export function imaginaryPartOf(A: Csr): Csr {
  const [part, miniature] = [{ ...A, re: A.im!, im: undefined }, miniatures.get(A)];
  if (miniature) miniatures.set(part, { ...miniature, re: miniature.im!, im: undefined });
  return part;
}
