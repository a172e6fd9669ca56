import { createHash } from "node:crypto";
import { existsSync, realpathSync, statSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { requireSquare, solve, type Named } from "../experiment/recipe/solve.ts";
import type { Solution } from "../experiment/result.ts";
import { readMatrix, readVector } from "../matrix-files/read.ts";
import { writeVector } from "../matrix-files/write.ts";
import { InputError } from "../numerics/errors.ts";
import { finish } from "../numerics/task.ts";
import { deliver, isSameFile } from "./destination.ts";
import { loadBackend, readFile } from "./host.ts";
import { asJson, formatSolution, printable } from "./output.ts";
import { withProgress } from "./progress.ts";

export interface SolveOptions {
  readonly tolerance?: number;
  readonly json?: boolean;
  readonly solution?: boolean;
  readonly saveX?: string;
  readonly out?: string;
}

interface Input extends Named {
  readonly content: Uint8Array;
  /** It came through a pipe, and cannot be read again. */
  readonly isFleeting: boolean;
}

async function inputOf(file: string, role: string): Promise<Input> {
  const [name, content] = file === "-" ? ["Standard input", await buffer(process.stdin)] : [file, readFile(file, file)];
  const isFleeting = file === "-" || !statSync(file).isFile();
  // A whole path lets the experiment be saved in any folder.
  return { name, content, isFleeting, path: isFleeting ? role : realpathSync(file) };
}

/** What an experiment needs to find these very files. */
function referencesTo(inputs: readonly Input[]): object {
  const tableOf = (isFleeting: boolean, entryOf: (content: Uint8Array) => unknown): object | undefined => {
    const some = inputs.filter((input) => input.isFleeting === isFleeting);
    return some.length > 0 ? Object.fromEntries(some.map(({ path, content }) => [path, entryOf(content)])) : undefined;
  };
  return {
    fingerprints: tableOf(false, (content) => createHash("sha256").update(content).digest("hex")),
    files: tableOf(true, (content) => ({ base64: Buffer.from(content).toString("base64") })),
  };
}

function checkClashes(files: readonly string[], { saveX, out = "-" }: SolveOptions): void {
  if (files.filter((file) => file === "-").length > 1)
    throw new InputError("Standard input can hold the matrix or the right-hand side, but not both.");
  for (const [flag, path] of Object.entries({ "--save-x": saveX, "--out": out })) {
    const input = files.find((file) => path !== undefined && file !== "-" && path !== "-" && isSameFile(file, path));
    if (input)
      throw new InputError(`${flag} would overwrite ${input}, which is part of the system. Name another file.`);
  }
  if (saveX === undefined || !(saveX === "-" || out === "-" ? saveX === out : isSameFile(saveX, out))) return;
  throw new InputError(`x and the result would both go to ${out === "-" ? "standard output" : out}. Give each a file.`);
}

/** What whoever goes on with the file of x must hear, also if the result goes elsewhere. */
function remarksOnX({ converged, best, runs }: Solution, path: string): string[] {
  if (converged) return runs[best].warnings.map(({ message }) => `x was written, with a warning. ${message}`);
  const stale = path !== "-" && existsSync(path) ? ` ${path} is as it was before.` : "";
  return [`No run converged, so x was not written.${stale} --solution prints the last iterate of each run.`];
}

export async function solveFiles(
  matrixFile: string,
  rhsFile: string | undefined,
  options: SolveOptions,
): Promise<void> {
  const { tolerance, solution, json, saveX, out } = options;
  checkClashes(rhsFile === undefined ? [matrixFile] : [matrixFile, rhsFile], options);
  const ofMatrix = await inputOf(matrixFile, "matrix");
  const ofRhs = rhsFile === undefined ? undefined : await inputOf(rhsFile, "rhs");
  const backend = await loadBackend();
  const { result, experiment, x, notes } = withProgress((watched) => {
    const onProgress = (share: number): void => watched.watch.reading(share);
    const file = watched.finish(readMatrix(ofMatrix.content, ofMatrix.name, onProgress));
    requireSquare(file.matrix, ofMatrix.name);
    const b = ofRhs && { ...ofRhs, values: watched.finish(readVector(ofRhs.content, ofRhs.name)) };
    const origin = b
      ? file.rhs && `b is from ${b.name}, not the one in the matrix's file.`
      : file.rhs
        ? "b is the right-hand side that came in the matrix's file."
        : "No right-hand side was given, so b is the default random vector.";
    const solved = solve({ A: { ...ofMatrix, ...file }, b }, { backend, tolerance, solution, ...watched });
    return { ...solved, notes: [...file.notes, ...(origin ? [origin] : [])] };
  });
  try {
    if (saveX === undefined) return;
    if (x) deliver(finish(writeVector(x)), saveX);
    for (const remark of remarksOnX(result, saveX)) process.stderr.write(`${printable(remark)}\n`);
  } finally {
    // The result is not lost with a file for x that cannot be written.
    const repeating = (): object => ({ ...experiment, ...referencesTo(ofRhs ? [ofMatrix, ofRhs] : [ofMatrix]) });
    deliver([json ? asJson({ ...result, notes, experiment: repeating() }) : formatSolution(result, notes)], out);
  }
}
