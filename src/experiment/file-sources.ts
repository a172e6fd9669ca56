import type { MatrixFile } from "../matrix-files/entries.ts";
import type { readMatrix, readSamples, readVector } from "../matrix-files/read.ts";
import { Ambiguity, READINGS, type Choice, type TableReading } from "../matrix-files/readings.ts";
import { defineProblem, defineVector, type Files } from "../numerics/core/problem-descriptor.ts";
import type { Display, Problem } from "../numerics/core/problem.ts";
import { InputError } from "../numerics/errors.ts";
import { blur, blurred, LONGEST_SIDE } from "../numerics/problems/deblurring/blur.ts";
import { REGRESSION, regressionOn } from "../numerics/problems/minimisation/regression.ts";
import type { Task } from "../numerics/task.ts";

export interface Readers {
  readonly readMatrix: typeof readMatrix;
  readonly readVector: typeof readVector;
  readonly readSamples: typeof readSamples;
}

/** A host's files, with its way to get the readers. Most experiments need none, so the page fetches them on demand. */
export interface MatrixFiles extends Files {
  readonly readers?: () => Task<Readers>;
}

function readersOf({ readers }: MatrixFiles): Task<Readers> {
  if (!readers) throw new Error("These files come without readers. Pass them through filesOf.");
  return readers();
}

interface FileDisplay extends Display {
  readonly choices?: readonly Choice[];
}

/** The readings that fit a problem's file, if there are several and it names none. The first is the one in use. */
export function choicesOf({ display }: Problem): readonly Choice[] {
  return (display as FileDisplay | undefined)?.choices ?? [];
}

function* matrixAt(path: string, files: Files, reading?: TableReading): Task<MatrixFile> {
  const readers = yield* readersOf(files);
  return yield* readers.readMatrix(files.read(path), path, files.onProgress, reading);
}

/** The same doubt, with the remedy that an experiment has. */
function withFieldNamed({ doubt, choices }: Ambiguity): Ambiguity {
  const values = choices.map(({ reading }) => `"${reading}"`).join(" or ");
  const remedy = `Say ${choices.length > 1 ? "which" : "so"} with "reading": ${values} in the problem, or on the page under “Read as”.`;
  return new Ambiguity(doubt, remedy, choices);
}

const path = { kind: "path", label: "File", initial: "matrix.mtx" } as const;

export const fileProblem = defineProblem({
  id: "file",
  name: "Matrix file",
  family: "Your own",
  summary: "Matrix Market, CSV, or a file from MATLAB, Octave, NumPy, SciPy, R, PETSc or FreeFEM.",
  equation: "A x = b",
  parameters: {
    path,
    reading: {
      kind: "choice",
      label: "Read as",
      help: "For a table of numbers that can be read in more than one way.",
      options: READINGS,
      default: "auto",
      rare: true,
    },
  },
  about: {
    idea: "A matrix from your own work, or from a collection such as SuiteSparse. The lab finds out from the entries whether it is symmetric, estimates its spectrum, and starts with runs that suit it. The file never leaves your computer.",
    formulas: [String.raw`Ax = b`],
    fails: "Real matrices are often badly scaled. Put the polynomial on top of Jacobi before you judge it.",
    cost: "Only the entries in the file are stored.",
    sources: [],
  },

  *create(values, files) {
    try {
      const { matrix, rhs, format, title, notes, choices } = yield* matrixAt(values.path, files, values.reading);
      const display: FileDisplay = { notes: [title ? `${format}: ${title}` : format, ...notes], choices };
      return { matrix, rhs, display };
    } catch (error) {
      throw error instanceof Ambiguity ? withFieldNamed(error) : error;
    }
  },
});

/** The blur problem, which can take its picture from a table of grey levels. */
export const blurOrPhoto = defineProblem({
  ...blur,
  parameters: {
    path: { kind: "path", label: "Your photo", absent: "None", isPhoto: true },
    ...blur.parameters,
  },

  *create(values, files) {
    if (values.path === undefined) return yield* blur.create(values, files);
    const { matrix } = yield* matrixAt(values.path, files);
    const { rows: height, cols: width, rowStart, column, re } = matrix;
    if (matrix.im || Math.max(width, height) > LONGEST_SIDE) {
      throw new InputError(
        `${values.path}: A picture is a table of real grey levels with at most ${LONGEST_SIDE} rows and columns, and this is a ${matrix.im ? "complex " : ""}table of ${height} × ${width}.`,
      );
    }
    const cells = new Float64Array(width * height);
    for (let i = 0; i < height; i++)
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++) cells[column[at] + width * (height - 1 - i)] = re[at];
    return yield* blurred({ width, height, cells }, values);
  },
});

export const regression = defineProblem({
  ...REGRESSION,
  *create(values, files) {
    const { readSamples } = yield* readersOf(files);
    const samples = yield* readSamples(files.read(values.path), values.path, values.label, files.onProgress);
    return yield* regressionOn(samples, values);
  },
});

export const fileVector = defineVector({
  id: "file",
  name: "File",
  summary: "A row or a column, in any format that a matrix may have.",
  parameters: { path },
  *create(values, { files }) {
    const readers = yield* readersOf(files);
    return yield* readers.readVector(files.read(values.path), values.path, files.onProgress);
  },
});

export const supplied = defineVector({
  id: "supplied",
  name: "With the matrix",
  summary: "The problem's own right-hand side, or the one in the matrix's file.",
  parameters: {},
  onlyAsRhs: true,
  *create(_, { problem }) {
    if (!problem.rhs) throw new InputError("rhs: this matrix came without a right-hand side. Pick another.");
    return problem.rhs;
  },
});
