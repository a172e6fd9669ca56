import { InputError } from "../numerics/errors.ts";
import { csrFromRows, multiply, type Csr } from "../numerics/linalg/csr.ts";
import type { Values } from "../numerics/linalg/values.ts";
import type { Task } from "../numerics/task.ts";
import { parseComplex } from "./numbers.ts";
import { decodeText } from "./text.ts";

export interface MatrixFile {
  matrix: Csr;
  rhs?: Values;
  format: string;
  title?: string;
  notes: string[];
}

export function* readMatrix(
  content: Uint8Array | string,
  name: string,
  onProgress?: (fraction: number) => void,
): Task<MatrixFile> {
  const text = typeof content === "string" ? content : decodeText(content);
  const lines = text.replace(/[[\]]/g, "").trim().split(/[;\n]/);
  const rows = lines.map((line) =>
    line
      .trim()
      .split(/[\s,]+/)
      .map(parseComplex),
  );
  if (rows.some((row) => row.length !== rows[0].length)) throw new InputError(`${name}: The rows differ in length.`);
  yield;
  onProgress?.(1);
  return { matrix: csrFromRows(rows), format: "Table", notes: [] };
}

export function* readVector(
  content: Uint8Array | string,
  name: string,
  onProgress?: (fraction: number) => void,
): Task<Values> {
  const { matrix } = yield* readMatrix(content, name, onProgress);
  if (matrix.rows > 1 && matrix.cols > 1) throw new InputError(`${name}: One row or one column is needed.`);
  const y = yield* multiply(matrix, { re: Float64Array.of(1) }, matrix.cols > 1);
  return matrix.cols > 1 ? { re: y.re, im: y.im?.map((part) => -part) } : y;
}
