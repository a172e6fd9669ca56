import { InputError } from "../numerics/errors.ts";
import { formatCount } from "../numerics/format.ts";
import type { Values } from "../numerics/linalg/values.ts";
import type { Task } from "../numerics/task.ts";
import { isArchive, readArchive } from "./archive.ts";
import { isBoeing, readBoeing } from "./boeing.ts";
import { ByteStream, checkPacking, PIECE, slices } from "./bytes.ts";
import { firstColumn, type MatrixFile } from "./entries.ts";
import { Lines } from "./lines.ts";
import { isLiteral, readLiteral } from "./literal.ts";
import { isMarket, readMarket } from "./market.ts";
import { readTable } from "./table.ts";

export type { MatrixFile };

type Progress = (fraction: number) => void;

/** A matrix from a file or a field, in the format that its content shows. Errors begin with `name`. */
export function readMatrix(content: Uint8Array | string, name: string, onProgress?: Progress): Task<MatrixFile> {
  return read(content, name, false, onProgress);
}

/** A row or a column in any format, or the first right-hand side that comes with a matrix. */
export function* readVector(content: Uint8Array | string, name: string, onProgress?: Progress): Task<Values> {
  const { matrix, rhs } = yield* read(content, name, true, onProgress);
  if (rhs) return rhs;
  if (matrix.cols === 1) return yield* firstColumn(matrix);
  if (matrix.rows > 1) {
    const size = `${formatCount(matrix.rows)} × ${formatCount(matrix.cols)}`;
    throw new InputError(`${name}: A vector is one row or one column, but this is a ${size} matrix.`);
  }
  const spread = (parts: Float64Array): Float64Array => {
    const row = new Float64Array(matrix.cols);
    for (let at = 0; at < parts.length; at++) row[matrix.column[at]] = parts[at];
    return row;
  };
  return matrix.im ? { re: spread(matrix.re), im: spread(matrix.im) } : { re: spread(matrix.re) };
}

function* read(
  content: Uint8Array | string,
  name: string,
  wantsVector: boolean,
  onProgress?: Progress,
): Task<MatrixFile> {
  let reported = 0;
  // The last tenth is for sorting the entries.
  const report = (fraction: number): void => {
    if (0.9 * fraction >= reported + 0.005) onProgress?.((reported = 0.9 * fraction));
  };
  const file =
    typeof content === "string"
      ? yield* readText(new Lines(name, slices(content, PIECE, report)), wantsVector)
      : yield* readBytes(content, name, wantsVector, report);
  onProgress?.(1);
  return file;
}

/** Files that people try, by their first bytes. */
const UNREAD: [RegExp, string][] = [
  [/^PK[^ -~]{2}/, "a zip archive or a spreadsheet. Unpack it, or save the sheet as CSV"],
  [/^MATLAB \d\.\d MAT-file/, "a MATLAB .mat file. Save the matrix with writematrix, or get it as Matrix Market"],
  [/^\x93NUMPY/, "a NumPy .npy file. Save the matrix with numpy.savetxt or scipy.io.mmwrite"],
  [/^\s*<(?:!doctype html|html)/i, "a web page. Download the matrix file itself"],
];

function* readBytes(bytes: Uint8Array, name: string, wantsVector: boolean, report: Progress): Task<MatrixFile> {
  yield* checkPacking(bytes, name);
  const open = (): ByteStream => new ByteStream(bytes, name, report);
  const stream = open();
  if (isArchive(stream)) return yield* readArchive(open, name, (lines) => readText(lines, false));
  const start = String.fromCharCode(...stream.peek(64));
  const unread = UNREAD.find(([signature]) => signature.test(start));
  if (unread) throw new InputError(`${name}: This is ${unread[1]}.`);
  return yield* readText(new Lines(name, stream.text()), wantsVector);
}

function* readText(lines: Lines, wantsVector: boolean): Task<MatrixFile> {
  const preview = yield* lines.preview();
  if (isMarket(preview)) return yield* readMarket(lines);
  if (isBoeing(preview)) return yield* readBoeing(lines);
  return yield* isLiteral(preview) ? readLiteral(lines, wantsVector) : readTable(lines, wantsVector);
}
