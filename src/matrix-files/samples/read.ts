// Data for a regression. docs/matrix-files.md says what is read.
import { InputError } from "../../numerics/errors.ts";
import type { Samples } from "../../numerics/core/samples.ts";
import type { Task } from "../../numerics/task.ts";
import { isBoeing } from "../collections/boeing.ts";
import { isMarket } from "../collections/market.ts";
import { Lines } from "../lines.ts";
import { isLiteral } from "../literal.ts";
import { isArchive } from "../packing/archive.ts";
import { ByteStream, checkPacking, PIECE, slices } from "../packing/bytes.ts";
import { binaryProgramOf, textProgramOf } from "../programs/signatures.ts";
import { readLayout } from "../tables/layout.ts";
import { headOf, LABEL_NAME } from "./columns.ts";
import { isLibsvm, readLibsvm } from "./libsvm.ts";
import { readSampleTable } from "./table.ts";

type Content = Uint8Array | string;

function* opened(
  content: Content,
  name: string,
  onProgress: (fraction: number) => void = () => {},
): Task<{ lines: Lines; isSparse: boolean }> {
  const other = new InputError(
    `${name}: Data for a regression must be a table of text, such as CSV, or a LIBSVM file.`,
  );
  const stream = typeof content === "string" ? undefined : new ByteStream(content, name, onProgress);
  if (stream) {
    const start = String.fromCharCode(...stream.peek(128));
    if (/^(?:BZh\d1AY|\xfd7zXZ)/.test(start))
      throw new InputError(`${name}: The file is packed with bzip2 or xz. Unpack it, or pack it with gzip.`);
    if (isArchive(stream) || binaryProgramOf(start)) throw other;
  }
  const lines = new Lines(name, stream?.text() ?? slices(content as string, PIECE, onProgress));
  const preview = yield* lines.preview();
  if (isLibsvm(preview)) return { lines, isSparse: true };
  if (isMarket(preview) || isBoeing(preview) || textProgramOf(preview) || isLiteral(preview)) throw other;
  return { lines, isSparse: false };
}

/** Errors begin with `name`. `label` names a table's column: without it, an `Ambiguity` may offer some. */
export function* readSamples(
  content: Content,
  name: string,
  label?: string | number,
  onProgress?: (fraction: number) => void,
): Task<Samples> {
  if (typeof content !== "string") yield* checkPacking(content, name);
  const { lines, isSparse } = yield* opened(content, name, onProgress);
  if (!isSparse) return yield* readSampleTable(lines, label);
  const samples = yield* readLibsvm(lines);
  if (label === undefined) return samples;
  return { ...samples, notes: [...samples.notes, "A LIBSVM file has its label first, so no column can be chosen."] };
}

/** What the start of a file shows: that it holds samples, or a tall table, which may hold them or a matrix. */
export function* recognise(start: Content): Task<"samples" | "table" | undefined> {
  try {
    const { lines, isSparse } = yield* opened(start, "");
    if (isSparse) return "samples";
    const layout = yield* readLayout(lines, false);
    const { columns, rows } = headOf(layout);
    const data = columns.filter(({ isKey }) => !isKey);
    if (data.length < 2 || (layout.isWhole && rows.length <= data.length)) return undefined;
    // A y may as well be a column of a matrix.
    const isLabelled = data.some(({ name, hasWords }) => hasWords || (name.length > 1 && LABEL_NAME.test(name)));
    return isLabelled ? "samples" : "table";
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
