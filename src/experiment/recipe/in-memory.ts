// A system as a program hands it over: arrays that nothing has checked, or the content of files.
import { readMatrix, readVector } from "../../matrix-files/read.ts";
import { writeMatrix, writeVector } from "../../matrix-files/write.ts";
import { InputError } from "../../numerics/errors.ts";
import { formatCount } from "../../numerics/format.ts";
import { LIMITS } from "../../numerics/limits.ts";
import type { Csr } from "../../numerics/linalg/sparse/csr.ts";
import type { Values } from "../../numerics/linalg/values.ts";
import { finish } from "../../numerics/task.ts";
import type { FileContent } from "../experiment.ts";
import type { GivenSystem } from "./solve.ts";

const isContent = (value: unknown): value is Uint8Array | string =>
  typeof value === "string" || value instanceof Uint8Array;

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

const fieldsOf = (value: unknown): Record<string, unknown> => Object(value) as Record<string, unknown>;

/** A copy, so that the caller's later changes do not reach the experiment that repeats the runs. */
function numbersIn(list: unknown, name: string, length?: number): Float64Array {
  if (!isList(list)) throw new InputError(`${name}: must be a list of numbers.`);
  if (length !== undefined && list.length !== length)
    throw new InputError(`${name}: must have ${formatCount(length)} entries, and has ${formatCount(list.length)}.`);
  for (let i = 0; i < list.length; i++)
    if (!Number.isFinite(list[i])) throw new InputError(`${name}.${i}: must be a finite number.`);
  return Float64Array.from(list as ArrayLike<number>);
}

function valuesIn({ re, im }: Record<string, unknown>, name: string, length?: number): Values {
  const real = numbersIn(re, `${name}.re`, length);
  return { re: real, im: im === undefined ? undefined : numbersIn(im, `${name}.im`, real.length) };
}

function requireWhole(value: unknown, least: number, most: number, name: string): number {
  if (Number.isInteger(value) && (value as number) >= least && (value as number) <= most) return value as number;
  throw new InputError(`${name}: must be a whole number from ${formatCount(least)} to ${formatCount(most)}.`);
}

function matrixIn(fields: Record<string, unknown>): Csr {
  if (!("rowStart" in fields))
    throw new InputError("matrix: must be what readMatrix returns, its field `matrix`, or a file's text or bytes.");
  const [rows, cols] = ["rows", "cols"].map((name) => requireWhole(fields[name], 1, LIMITS.unknowns, `matrix.${name}`));
  const rowStart = numbersIn(fields.rowStart, "matrix.rowStart", rows + 1);
  const count = requireWhole(rowStart[rows], 0, LIMITS.nonzeros, `matrix.rowStart.${rows}`);
  if (rowStart[0] !== 0) throw new InputError("matrix.rowStart.0: must be 0, since entries are counted from 0.");
  const column = numbersIn(fields.column, "matrix.column", count);
  for (let i = 0; i < rows; i++) {
    const [from, to] = [rowStart[i], rowStart[i + 1]];
    if (!(Number.isInteger(to) && to >= from && to <= count)) requireWhole(to, from, count, `matrix.rowStart.${i + 1}`);
    for (let at = from, before = -1; at < to; before = column[at++]) {
      if (Number.isInteger(column[at]) && column[at] > before && column[at] < cols) continue;
      requireWhole(column[at], 0, cols - 1, `matrix.column.${at}`);
      throw new InputError(`matrix.column.${at}: the columns of a row must ascend, and none may repeat.`);
    }
  }
  const pattern = { rowStart: Int32Array.from(rowStart), column: Int32Array.from(column) };
  return { rows, cols, ...pattern, ...valuesIn(fields, "matrix", count) };
}

function vectorIn(rhs: unknown): Values {
  if (isContent(rhs)) return finish(readVector(rhs, "rhs"));
  return isList(rhs) ? { re: numbersIn(rhs, "rhs") } : valuesIn(fieldsOf(rhs), "rhs");
}

export interface InMemory extends GivenSystem {
  /** For an experiment to carry. */
  readonly files: () => Record<string, FileContent>;
}

export function inMemory(system: unknown, ownRhs: unknown): InMemory {
  const read = fieldsOf(isContent(system) ? finish(readMatrix(system, "matrix")) : system);
  const matrix = isContent(system) ? (read.matrix as Csr) : matrixIn(fieldsOf(read.matrix ?? read));
  const rhs = ownRhs ?? read.rhs;
  const b = rhs === undefined ? undefined : { name: "rhs", path: "rhs.mtx", values: vectorIn(rhs) };
  const A = { name: "matrix", path: "matrix.mtx", matrix };
  const files = (): Record<string, FileContent> => ({
    [A.path]: finish(writeMatrix(matrix)).join(""),
    ...(b && { [b.path]: finish(writeVector(b.values)).join("") }),
  });
  return { A, b, files };
}
