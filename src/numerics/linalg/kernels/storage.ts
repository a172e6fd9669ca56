// Writes matrices into wasm memory, in the records that the files under assembly/ describe.
import type { Task } from "../../task.ts";
import { inStretches, type Csr } from "../sparse/csr.ts";
import { MINIATURE_POINTS, placeIn, type Miniature } from "../sparse/miniature.ts";
import { ENTRY } from "./exports.ts";
import type { Address, Arena } from "./heap.ts";
import { runFrom, type Stencil } from "./structure.ts";

/** Some rows of a stored matrix, in bytes, and the record that describes them. */
export interface Segment {
  readonly record: Address;
  readonly from: number;
  readonly to: number;
}

export interface StoredDiagonal {
  readonly distance: number;
  /** Indexed by row. */
  readonly entries: Address;
}

/** A real entry takes one number. A complex one takes two, side by side. */
export type Parts = 1 | 2;

/** Two partial sums for each of the rows that assembly/csr.ts takes at once. */
const CSR_SCRATCH_BYTES = 2 * ENTRY * 256;

export function storeStencil(arena: Arena, { sizes, coefficients }: Stencil): Segment[] {
  const zeros = sizes[1] > 1 ? arena.allocate(ENTRY * sizes[0]) : 0;
  const record = arena.record([...new Uint32Array(Float64Array.from(coefficients).buffer), ...sizes, zeros]);
  return [{ record, from: 0, to: ENTRY * sizes[0] * sizes[1] * sizes[2] }];
}

export function storeBox(arena: Arena, miniature: Miniature, sizes: readonly number[]): Segment[] {
  const { rows, rowStart, column, re } = miniature;
  const length = miniature.grid.reduce((entries) => MINIATURE_POINTS * entries, 27);
  const address = arena.allocate(ENTRY * length);
  const table = arena.heap.floats(address, length);
  const places = Array.from({ length: rows }, (_, node) => placeIn(miniature, node));
  places.forEach(([i, j, k], node) => {
    const centre = 27 * (i + MINIATURE_POINTS * (j + MINIATURE_POINTS * k)) + 13;
    for (let at = rowStart[node]; at < rowStart[node + 1]; at++) {
      const to = places[column[at]];
      table[centre + (to[0] - i) + 3 * (to[1] - j) + 9 * (to[2] - k)] = re[at];
    }
  });
  return [{ record: arena.record([...sizes, address]), from: 0, to: ENTRY * sizes[0] * sizes[1] * sizes[2] }];
}

export function* storeCsr(arena: Arena, matrix: Csr, nonzeros: number, parts: Parts): Task<Segment[]> {
  const { heap } = arena;
  const { rows } = matrix;
  const blocks = [4 * (rows + 1), 4 * nonzeros, ENTRY * parts * nonzeros].map((bytes) => arena.allocate(bytes));
  yield* inStretches(matrix, (from, to) => {
    const starts = heap.words(blocks[0], rows + 1);
    const columns = heap.words(blocks[1], nonzeros);
    const entries = heap.floats(blocks[2], parts * nonzeros);
    copyNonzeros(matrix, from, to, starts, columns, entries, parts);
  });
  return [{ record: csrRecord(arena, blocks), from: 0, to: ENTRY * rows }];
}

// prettier-ignore
function copyNonzeros(
  matrix: Csr, from: number, to: number, starts: Uint32Array, columns: Uint32Array, entries: Float64Array, parts: Parts,
): void {
  const { rowStart, column, re, im } = matrix;
  for (let i = from, stored = starts[from]; i < to; starts[++i] = stored) {
    for (let at = rowStart[i], end = rowStart[i + 1]; at < end; at++) {
      const entry = re[at];
      if (entry === 0 && (!im || im[at] === 0)) continue;
      entries[parts * stored] = entry;
      if (im) entries[2 * stored + 1] = im[at];
      columns[stored++] = ENTRY * column[at];
    }
  }
}

/** From the blocks of the starts, the columns and the entries. */
export function csrRecord(arena: Arena, blocks: readonly Address[]): Address {
  return arena.record([...blocks, arena.allocate(CSR_SCRATCH_BYTES)]);
}

export function storeMainDiagonal(arena: Arena, { rows, re }: Csr): Segment[] {
  const entries = arena.allocate(ENTRY * rows);
  arena.heap.floats(entries, rows).set(re.subarray(0, rows));
  return segmentsOf(arena, rows, [{ distance: 0, entries }]);
}

// prettier-ignore
function copyStrided(
  count: number, x: Float64Array, from: number, xStride: number, y: Float64Array, to: number, yStride: number,
): void {
  for (let k = 0; k < count; k++, from += xStride, to += yStride) y[to] = x[from];
}

// prettier-ignore
function copyDiagonals(
  matrix: Csr, from: number, to: number, distances: readonly number[], entries: readonly Float64Array[], parts: Parts,
): void {
  const { rowStart, column, re, im } = matrix;
  for (let i = from, run; i < to; i += run) {
    run = runFrom(matrix, i, to);
    const length = rowStart[i + 1] - rowStart[i];
    for (let at = rowStart[i], k = 0; at < rowStart[i + 1]; at++) {
      if (re[at] === 0 && (!im || im[at] === 0)) continue;
      while (distances[k] < column[at] - i) k++;
      copyStrided(run, re, at, length, entries[k], parts * i, parts);
      if (im) copyStrided(run, im, at, length, entries[k], 2 * i + 1, 2);
    }
  }
}

function isShifted(x: Float64Array, y: Float64Array, distance: number, from: number, to: number): boolean {
  for (let i = from; i < to; i++) if (x[i] !== y[i + distance]) return false;
  return true;
}

/** Stores the diagonals at these ascending distances. Of two that mirror each other, it keeps one. */
export function* storeDiagonals(
  arena: Arena,
  matrix: Csr,
  distances: readonly number[],
  parts: Parts,
): Task<StoredDiagonal[]> {
  const { rows } = matrix;
  const blocks = distances.map(() => arena.allocate(ENTRY * parts * rows));
  const mirrors = distances.map((distance) => (distance > 0 && parts === 1 ? distances.indexOf(-distance) : -1));
  const windows = (): Float64Array[] => blocks.map((block) => arena.heap.floats(block, parts * rows));
  yield* inStretches(matrix, (from, to) => copyDiagonals(matrix, from, to, distances, windows(), parts));
  yield* inStretches(matrix, (from, to) => {
    const entries = windows();
    distances.forEach((distance, k) => {
      const end = Math.min(to, rows - distance);
      if (mirrors[k] >= 0 && !isShifted(entries[k], entries[mirrors[k]], distance, from, end)) mirrors[k] = -1;
    });
  });
  return distances.map((distance, k) => {
    if (mirrors[k] < 0) return { distance, entries: blocks[k] };
    arena.free(blocks[k]);
    return { distance, entries: blocks[mirrors[k]] + ENTRY * distance };
  });
}

/** Cuts the rows wherever a diagonal enters or leaves the matrix, so that no kernel reads outside a vector. */
export function segmentsOf(arena: Arena, rows: number, diagonals: readonly StoredDiagonal[]): Segment[] {
  const ends = diagonals.map(({ distance }) => (distance < 0 ? -distance : rows - distance));
  const cuts = [...new Set([0, ...ends, rows])].sort((a, b) => a - b);
  return cuts.slice(0, -1).map((row, index) => {
    const crossing = diagonals.filter(({ distance }) => row + distance >= 0 && row + distance < rows);
    const record = arena.record([crossing.length, ...crossing.flatMap((d) => [ENTRY * d.distance, d.entries])]);
    return { record, from: ENTRY * row, to: ENTRY * cuts[index + 1] };
  });
}
