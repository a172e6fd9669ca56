import type { Frame } from "./figure.ts";
import { boxOfLabel } from "./labels.ts";
import type { Box } from "./layout.ts";

/** Pixels along a side of a cell. */
const CELL = 4;

export function overlap(one: Box, other: Box): boolean {
  return one.left < other.right && other.left < one.right && one.top < other.bottom && other.top < one.bottom;
}

/** What is free in a frame: where words would cover neither its named series nor other words. */
export class Room {
  /** The places of words. Whoever adds some, adds them here. */
  readonly taken: Box[];
  private readonly columns: number;
  private readonly rows: number;
  /** For each corner of a cell, the cells with data above it and to its left. */
  private readonly sums: Uint16Array;

  constructor(readonly frame: Frame) {
    const { left, right, top, bottom } = frame.box;
    const [columns, rows] = [Math.ceil((right - left) / CELL) + 1, Math.ceil((bottom - top) / CELL) + 1];
    const sums = new Uint16Array(columns * rows);
    for (const mark of frame.marks) {
      if (mark.kind === "picture" || !mark.name) continue;
      let [lastAcross, lastDown] = [NaN, NaN];
      for (let i = 0; i < mark.x.length; i++) {
        const across = (frame.x.positionOf(mark.x[i]) - left) / CELL + 1;
        const down = (frame.y.positionOf(mark.y[i]) - top) / CELL + 1;
        const isJoined = mark.kind !== "dots" && !Number.isNaN(lastAcross + lastDown);
        const [dx, dy] = isJoined ? [lastAcross - across, lastDown - down] : [0, 0];
        const pieces = Math.max(1, Math.ceil(Math.abs(dx) + Math.abs(dy)));
        for (let piece = 0; piece < pieces; piece++) {
          const [column, row] = [Math.floor(across + (dx * piece) / pieces), Math.floor(down + (dy * piece) / pieces)];
          if (column > 0 && column < columns && row > 0 && row < rows) sums[column + columns * row] = 1;
        }
        lastAcross = across;
        lastDown = down;
      }
    }
    for (let row = 1; row < rows; row++) {
      for (let cell = columns * row + 1, inRow = 0; cell < columns * (row + 1); cell++)
        sums[cell] = (inRow += sums[cell]) + sums[cell - columns];
    }
    [this.columns, this.rows, this.sums] = [columns, rows, sums];
    this.taken = frame.labels.map(boxOfLabel);
  }

  /** About how many pixels of curves lie in a box. Other words count for more than any curve. */
  covered(box: Box): number {
    const { columns, rows, sums, frame } = this;
    let words = 0;
    for (const other of this.taken) if (overlap(box, other)) words += 1e4;
    const left = Math.max(0, Math.min(columns - 1, Math.floor((box.left - frame.box.left) / CELL)));
    const right = Math.max(0, Math.min(columns - 1, Math.ceil((box.right - frame.box.left) / CELL)));
    const top = columns * Math.max(0, Math.min(rows - 1, Math.round((box.top - frame.box.top) / CELL)));
    const bottom = columns * Math.max(0, Math.min(rows - 1, Math.round((box.bottom - frame.box.top) / CELL)));
    return words + CELL * (sums[bottom + right] - sums[bottom + left] - sums[top + right] + sums[top + left]);
  }
}
