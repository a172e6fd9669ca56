// A script as a problem.
import { Mistake, type Script } from "../numerics/core/code/script.ts";
import type { Made } from "../numerics/core/problem.ts";
import { InputError } from "../numerics/errors.ts";
import { formatCount } from "../numerics/format.ts";
import { LIMITS } from "../numerics/limits.ts";
import type { Csr } from "../numerics/linalg/sparse/csr.ts";
import type { Task } from "../numerics/task.ts";
import { pointsOf } from "../numerics/toolkit/grids/grid.ts";
import { columnFrom, csrFrom, describe, entriesOf, Misfit, requireSound, shapeOf } from "./convert.ts";
import { blankBooks, Machine } from "./machine.ts";
import type { RuntimeValue } from "./numbl.ts";

/** Of the output, so much goes into the message of a mistake. */
const LAST_WORDS = 300;

function matrixFrom(A: RuntimeValue | undefined): Csr {
  if (A === undefined) throw new Misfit("it must leave its matrix in a variable A.");
  const [rows, cols] = shapeOf(A) ?? [0, 0];
  if (cols === 0 || rows < cols)
    throw new Misfit(`A must be square, or have more rows than columns, and it is ${describe(A)}.`);
  if (rows > LIMITS.unknowns)
    throw new Misfit(`A has ${formatCount(rows)} rows, and the limit is ${formatCount(LIMITS.unknowns)}.`);
  return requireSound(csrFrom(A), "A");
}

function gridFrom(value: RuntimeValue, unknowns: number): number[] {
  const count = shapeOf(value)?.reduce((rows, cols) => rows * cols) ?? 0;
  const grid = count >= 1 && count <= 3 ? [...entriesOf(value).re] : [0];
  if (!grid.every((points) => Number.isInteger(points) && points > 0))
    throw new Misfit("grid must be one, two or three whole numbers: the points on each axis.");
  if (pointsOf(grid) === unknowns) return grid;
  throw new Misfit(`grid has ${formatCount(pointsOf(grid))} points, and A has ${formatCount(unknowns)} columns.`);
}

export function* problemOf(script: Script): Task<Made> {
  const machine = new Machine("problem", script, blankBooks());
  const { transcript } = machine.books;
  try {
    const left: Partial<Record<string, RuntimeValue>> = machine.run({})!;
    const read = <T>(name: string, from: (value: RuntimeValue) => T): T | undefined =>
      left[name] === undefined ? undefined : machine.inspect(name, () => from(left[name]!));
    const matrix = machine.inspect("A", () => matrixFrom(left.A));
    return {
      matrix: { ...matrix, grid: read("grid", (grid) => gridFrom(grid, matrix.cols)) },
      rhs: read("b", (b) => requireSound(columnFrom(b, matrix.rows, "b"), "b")),
      display: { output: transcript.printed || undefined },
    };
  } catch (error) {
    if (!(error instanceof Mistake)) throw error;
    const printed = transcript.printed.trim();
    const last = printed.length > LAST_WORDS ? `…${printed.slice(-LAST_WORDS)}` : printed;
    throw new InputError(printed ? `${error.message}\nIt had printed:\n${last}` : error.message);
  }
}
