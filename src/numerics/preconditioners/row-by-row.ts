import { Stopwatch } from "../stopwatch.ts";
import type { Task } from "../task.ts";

/** About so many entries are read between two pauses. */
const WORK_PER_PAUSE = 50_000;
/** What a row costs however short it is, in entries read. */
const WORK_PER_ROW = 20;

export interface RowByRow {
  /** Returns how many entries it has read. */
  row(i: number): number;
}

/** Goes through all the rows of a set-up whose work differs from row to row, and tells how far it has come. */
export function* rowByRow(name: string, rows: number, method: RowByRow): Task {
  for (let i = someRows(0, rows, method); i < rows; i = someRows(i, rows, method)) {
    Stopwatch.report({ name, rows: { done: i, all: rows } });
    yield;
  }
}

function someRows(i: number, rows: number, method: RowByRow): number {
  for (let work = 0; i < rows && work < WORK_PER_PAUSE; i++) work += WORK_PER_ROW + method.row(i);
  return i;
}
