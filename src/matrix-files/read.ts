import { InputError } from "../numerics/errors.ts";
import type { Values } from "../numerics/linalg/values.ts";
import type { Task } from "../numerics/task.ts";
import { isBoeing, readBoeing } from "./collections/boeing.ts";
import { isMarket, readMarket } from "./collections/market.ts";
import { vectorIn, type MatrixFile } from "./entries.ts";
import { Lines } from "./lines.ts";
import { isLiteral, readLiteral } from "./literal.ts";
import { isArchive, readArchive } from "./packing/archive.ts";
import { ByteStream, checkPacking, isGzip, PIECE, slices } from "./packing/bytes.ts";
import { readFreefem } from "./programs/freefem.ts";
import { readMatlab } from "./programs/matlab.ts";
import { readNpy } from "./programs/npy.ts";
import { readNpz } from "./programs/npz.ts";
import { readOctave } from "./programs/octave.ts";
import { readPetscBinary } from "./programs/petsc-binary.ts";
import { readPetscText } from "./programs/petsc-text.ts";
import { binaryProgramOf, textProgramOf } from "./programs/signatures.ts";
import { formatSize, type TableReading, type Wanted } from "./readings.ts";
import { isLibsvm } from "./samples/libsvm.ts";
import { readTable } from "./tables/read-table.ts";

export type { MatrixFile };
export { readSamples } from "./samples/read.ts";

type Progress = (fraction: number) => void;

const BINARY = { matlab: readMatlab, npy: readNpy, npz: readNpz, petsc: readPetscBinary };
const TEXT = { octave: readOctave, petsc: readPetscText, freefem: readFreefem };

/** A matrix from a file or a field, in the format that its content shows. Errors begin with `name`. */
export function readMatrix(
  content: Uint8Array | string,
  name: string,
  onProgress?: Progress,
  reading: TableReading = "auto",
): Task<MatrixFile> {
  return read(content, name, { isVector: false, reading }, onProgress);
}

/** A row or a column in any format, or the first right-hand side that comes with a matrix. */
export function* readVector(content: Uint8Array | string, name: string, onProgress?: Progress): Task<Values> {
  const { matrix, rhs } = yield* read(content, name, { isVector: true, reading: "auto" }, onProgress);
  if (rhs) return rhs;
  if (Math.min(matrix.rows, matrix.cols) === 1) return yield* vectorIn(matrix);
  const size = formatSize(matrix.rows, matrix.cols);
  throw new InputError(`${name}: A vector is one row or one column, but this is a ${size} matrix.`);
}

function* read(content: Uint8Array | string, name: string, wanted: Wanted, onProgress?: Progress): Task<MatrixFile> {
  let reported = 0;
  // The last tenth is for sorting the entries.
  const report = (fraction: number): void => {
    if (0.9 * fraction >= reported + 0.005) onProgress?.((reported = 0.9 * fraction));
  };
  const file =
    typeof content === "string"
      ? yield* readText(new Lines(name, slices(content, PIECE, report)), wanted)
      : yield* readBytes(content, name, wanted, report);
  onProgress?.(1);
  return file;
}

/** Files that people try, by their first bytes. */
const UNREAD: [RegExp, string][] = [
  [/^MATLAB 7\.\d MAT-file/, "a .mat file of version 7.3, which is HDF5. Save it again with -v7"],
  [
    /^(?:[^]\0{3}[^]{8}[^]\0{3}[^\0]\0{3}|\0\0[^\0][^]{9}\0{3}[^]\0{3}[^\0])[a-z]/i,
    "a .mat file of version 4. Save it again with -v7",
  ],
  [/^\x89HDF/, "an HDF5 file. Save the matrix as .mat with -v7, as .npz or as Matrix Market"],
  [/^Octave-1-[LB]/, "in Octave's binary format. Save it again with -v7 or -text"],
  [/^\s*<(?:!doctype html|html)/i, "a web page. Download the matrix file itself"],
];

function* readBytes(bytes: Uint8Array, name: string, wanted: Wanted, report: Progress): Task<MatrixFile> {
  yield* checkPacking(bytes, name);
  const open = (): ByteStream => new ByteStream(bytes, name, report);
  const stream = open();
  if (isArchive(stream))
    return yield* readArchive(open, name, (lines, isMain) =>
      readText(lines, { isVector: false, reading: isMain ? wanted.reading : "auto" }),
    );
  const start = String.fromCharCode(...stream.peek(128));
  const unread = UNREAD.find(([signature]) => signature.test(start));
  if (unread) throw new InputError(`${name}: This is ${unread[1]}.`);
  const program = binaryProgramOf(start);
  if (!program) return yield* readText(new Lines(name, stream.text()), wanted);
  return yield* BINARY[program](isGzip(bytes) ? yield* stream.rest() : bytes, name, wanted);
}

function* readText(lines: Lines, wanted: Wanted): Task<MatrixFile> {
  const preview = yield* lines.preview();
  if (isMarket(preview)) return yield* readMarket(lines);
  if (isBoeing(preview)) return yield* readBoeing(lines, wanted.isVector);
  const program = textProgramOf(preview);
  if (program) return yield* TEXT[program](lines, wanted);
  if (!isLiteral(preview) && isLibsvm(preview))
    throw lines.error(
      'This is LIBSVM data, and no matrix. It is for the problem "regression", Regression on your data.',
      0,
    );
  return yield* isLiteral(preview) ? readLiteral(lines, wanted.isVector) : readTable(lines, wanted);
}
