import type { Task } from "../../task.ts";
import type { Values } from "../values.ts";
import { Lu } from "./lu.ts";
import { largestFinite, partsOf } from "./scaling.ts";

/** A square matrix by rows: entry (i, j) is at i·size + j. */
export interface Dense extends Values {
  readonly size: number;
}

export function denseZeros(size: number, isComplex: boolean): Dense {
  return { size, re: new Float64Array(size * size), im: isComplex ? new Float64Array(size * size) : undefined };
}

/** A⁻¹b, or undefined if A is singular to working precision. */
export function* solveDense(A: Dense, b: Values): Task<Values | undefined> {
  const { size } = A;
  for (const part of partsOf(b)) largestFinite(part);
  const copy = { re: A.re.slice(), im: A.im?.slice() };
  const lu = yield* Lu.factor({ ...copy, size, lower: size - 1, upper: size - 1, stride: size, offset: 0 });
  if (!lu) return undefined;
  const x = { re: new Float64Array(size), im: (A.im ?? b.im) && new Float64Array(size) };
  yield* lu.solve(b, x);
  return partsOf(x).every((part) => part.every(Number.isFinite)) ? x : undefined;
}
