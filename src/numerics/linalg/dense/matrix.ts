import type { Task } from "../../task.ts";
import { im, type Scalar } from "../complex.ts";
import { partsOf, put, type Values } from "../values.ts";
import { Lu } from "./lu.ts";
import { largestFinite } from "./scaling.ts";

/** A square matrix by rows: entry (i, j) is at i·size + j. */
export interface Dense extends Values {
  readonly size: number;
}

export function denseZeros(size: number, isComplex: boolean): Dense {
  return { size, re: new Float64Array(size * size), im: isComplex ? new Float64Array(size * size) : undefined };
}

/** It is real unless an entry is not. A short column ends in zeros. */
export function denseFromColumns(columns: readonly (readonly Scalar[])[]): Dense {
  const isComplex = columns.some((column) => column.some((entry) => im(entry) !== 0));
  const A = denseZeros(columns.length, isComplex);
  columns.forEach((column, j) => column.forEach((entry, i) => put(A, i * A.size + j, entry)));
  return A;
}

/** A⁻¹b, or undefined if A is singular to working precision. */
export function* solveDense(A: Dense, b: Values): Task<Values | undefined> {
  return (yield* solveForEach(A, [b]))?.[0];
}

/** The same for several b, with one factorisation. */
export function* solveForEach(A: Dense, sides: readonly Values[]): Task<Values[] | undefined> {
  const { size } = A;
  for (const part of sides.flatMap(partsOf)) largestFinite(part);
  function writeRow(i: number, { re, im: imaginary }: Values, at: number): void {
    re.set(A.re.subarray(i * size, (i + 1) * size), at);
    imaginary?.set(A.im!.subarray(i * size, (i + 1) * size), at);
  }
  const lu = yield* Lu.factor({ size, lower: size - 1, upper: size - 1, isComplex: Boolean(A.im), writeRow });
  if (!lu) return undefined;
  const solutions = sides.map((b) => ({ re: new Float64Array(size), im: (A.im ?? b.im) && new Float64Array(size) }));
  for (const [j, b] of sides.entries()) yield* lu.solve(b, solutions[j]);
  return solutions.flatMap(partsOf).every((part) => part.every(Number.isFinite)) ? solutions : undefined;
}
