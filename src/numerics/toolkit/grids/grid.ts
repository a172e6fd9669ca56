import type { Problem } from "../../core/problem.ts";
import { Refusal } from "../../errors.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import { ROWS_PER_PAUSE, type Task } from "../../task.ts";

/** The grid of a problem, for a method that cannot do without one. */
export function requireGrid({ matrix, reordering }: Problem, method: string): readonly number[] {
  if (matrix.grid) return matrix.grid;
  throw new Refusal(
    reordering?.given.matrix.grid
      ? `${method} needs the unknowns in the order of the grid.`
      : `${method} needs unknowns that lie on a grid.`,
  );
}

export function pointsOf(grid: readonly number[]): number {
  return grid.reduce((product, points) => product * points, 1);
}

/** h, the same along every axis. */
export function spacingOf(grid: readonly number[]): number {
  return 1 / (grid[0] + 1);
}

/** The index along each axis of the node with this number. */
export function nodeOf(grid: readonly number[], index: number): number[] {
  return grid.map((points, axis) => Math.floor(index / pointsOf(grid.slice(0, axis))) % points);
}

/** A function at the unknowns of a matrix, with its grid laid over the unit cube. Without a grid they lie on a line. */
export function* sample({ cols, grid = [cols] }: Csr, f: (x: readonly number[]) => number): Task<Float64Array> {
  const values = new Float64Array(cols);
  for (let i = 0; i < cols; i++) {
    if ((i + 1) % ROWS_PER_PAUSE === 0) yield;
    values[i] = f(nodeOf(grid, i).map((index, axis) => (index + 1) / (grid[axis] + 1)));
  }
  return values;
}

/** The entries of a finite difference matrix at a node, given by its index along each axis. */
export interface Stencil {
  centre(node: Int32Array): number;
  centreIm?(node: Int32Array): number;
  neighbour(node: Int32Array, axis: number, side: -1 | 1): number;
}

/** Assembles a 3-, 5- or 7-point matrix. Neighbours beyond a wall are left out. */
export function* assemble(grid: readonly number[], stencil: Stencil): Task<Csr> {
  const n = pointsOf(grid);
  const strides = grid.map((_, axis) => pointsOf(grid.slice(0, axis)));
  const nonzeros = grid.reduce((sum, points) => sum + (2 * n * (points - 1)) / points, n);
  const rowStart = new Int32Array(n + 1);
  const column = new Int32Array(nonzeros);
  const re = new Float64Array(nonzeros);
  const im = stencil.centreIm && new Float64Array(nonzeros);
  const node = new Int32Array(grid.length);
  function fill(from: number, to: number): void {
    for (let i = from, at = rowStart[from]; i < to; i++) {
      for (let axis = grid.length - 1; axis >= 0; axis--) {
        if (node[axis] === 0) continue;
        column[at] = i - strides[axis];
        re[at++] = stencil.neighbour(node, axis, -1);
      }
      if (im) im[at] = stencil.centreIm!(node);
      column[at] = i;
      re[at++] = stencil.centre(node);
      for (let axis = 0; axis < grid.length; axis++) {
        if (node[axis] === grid[axis] - 1) continue;
        column[at] = i + strides[axis];
        re[at++] = stencil.neighbour(node, axis, 1);
      }
      rowStart[i + 1] = at;
      for (let axis = 0; axis < grid.length && ++node[axis] === grid[axis]; axis++) node[axis] = 0;
    }
  }
  for (let from = 0; from < n; from += ROWS_PER_PAUSE) {
    if (from > 0) yield;
    fill(from, Math.min(n, from + ROWS_PER_PAUSE));
  }
  return { rows: n, cols: n, rowStart, column, re, im, grid };
}
