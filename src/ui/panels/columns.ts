// Parts of the tables that panels export.
import type { Cell, Table } from "../../experiment/csv.ts";
import type { RasterPicture, VectorPicture } from "../../numerics/core/picture.ts";
import type { Csr } from "../../numerics/linalg/sparse/csr.ts";
import type { Values } from "../../numerics/linalg/values.ts";
import type { RunScene } from "../live/run-scene.ts";

/** By name: a list with an entry for each row, or one value for all rows. An absent column is left out. */
export type Columns = Readonly<Record<string, ArrayLike<Cell> | Cell>>;

const isList = (column: Columns[string]): column is ArrayLike<Cell> => typeof column === "object";

/** Puts blocks of rows under one another. A block without one of the columns leaves it empty. */
export function tableOf(...blocks: readonly Columns[]): Table {
  const names = [...new Set(blocks.flatMap((block) => Object.keys(block).filter((name) => block[name] !== undefined)))];
  const rows = blocks.flatMap((block) => {
    const columns = names.map((name) => block[name]);
    const length = Math.max(0, ...columns.filter(isList).map((column) => column.length));
    return Array.from({ length }, (_, i) => columns.map((column) => (isList(column) ? column[i] : column)));
  });
  return [names, ...rows];
}

export function runColumns({ index, fullLabel }: RunScene): Columns {
  return { run: index + 1, label: fullLabel };
}

export function counting(length: number, from: number): number[] {
  return Array.from({ length }, (_, i) => from + i);
}

/** Points of the complex plane have both parts, even on the real axis. */
export function pointColumns({ re, im }: Values): Columns {
  return { real: re, imaginary: im ?? 0 };
}

/** One column if the values are real, and else two. */
export function valueColumns(name: string, { re, im }: Values): Columns {
  return im ? { [`${name} real`]: re, [`${name} imaginary`]: im } : { [name]: re };
}

/** Each unknown's number, and its place on the grid. All are counted from 1. */
export function nodeColumns(length: number, grid: readonly number[] = []): Columns {
  const unknown = counting(length, 1);
  const places = (grid.length > 1 ? grid : []).map((points, axis) => {
    const stride = grid.slice(0, axis).reduce((product, each) => product * each, 1);
    return [`node along ${"xyz"[axis]}`, unknown.map((k) => 1 + (Math.floor((k - 1) / stride) % points))] as const;
  });
  return { unknown, ...Object.fromEntries(places) };
}

/** The centre of each cell. */
export function cellColumns({ raster: { width, height, cells }, axes: { x, y }, places }: RasterPicture): Columns {
  const centre = ([from, to]: readonly number[], i: number, count: number): number =>
    from + ((i + 0.5) * (to - from)) / count;
  return {
    [x.title === y.title ? `${x.title} x` : x.title]:
      places?.x ?? cells.map((_, cell) => centre(x.range, cell % width, width)),
    [x.title === y.title ? `${y.title} y` : y.title]:
      places?.y ?? cells.map((_, cell) => centre(y.range, Math.floor(cell / width), height)),
  };
}

/** A block of rows for the cells, or one for each curve. */
export function pictureColumns(picture: VectorPicture): Columns[] {
  const { axes, quantity } = picture;
  if ("curves" in picture)
    return picture.curves.map(({ name, x, y }) => ({ curve: name, [axes.x.title]: x, [quantity]: y }));
  const { raster, arrows } = picture;
  return [{ ...cellColumns(picture), [quantity]: raster.cells, "direction x": arrows?.x, "direction y": arrows?.y }];
}

export function entryColumns(matrix: Csr): Columns {
  const row = new Int32Array(matrix.column.length);
  for (let i = 0; i < matrix.rows; i++) row.fill(i + 1, matrix.rowStart[i], matrix.rowStart[i + 1]);
  return { row, column: matrix.column.map((j) => j + 1), ...valueColumns("entry", matrix) };
}

/** Closed curves with NaN between them, as numbered curves. */
export function ringColumns({ x, y }: Readonly<Record<"x" | "y", Float64Array>>): Columns {
  const [real, imaginary, curve]: number[][] = [[], [], []];
  let count = 1;
  for (const [i, re] of x.entries()) {
    if (Number.isNaN(re)) {
      count++;
      continue;
    }
    real.push(re);
    imaginary.push(y[i]);
    curve.push(count);
  }
  return { real, imaginary, curve };
}
