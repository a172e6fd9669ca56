import { writeMatrix, writeVector } from "../../matrix-files/write.ts";
import { givenMatrix } from "../../numerics/core/problem.ts";
import type { Task } from "../../numerics/task.ts";
import type { Experiment } from "../experiment.ts";
import { LoadedProblem, type Host, type Vectors } from "../running/loaded-problem.ts";
import { matlabScript } from "./matlab.ts";
import { portableOf, type NeededFile } from "./portable.ts";
import { petscScript } from "./petsc.ts";
import type { OwnFile } from "./plain-file.ts";
import { scipyScript } from "./scipy.ts";
import type { Target } from "./targets.ts";

const WRITERS = { scipy: scipyScript, matlab: matlabScript, petsc: petscScript };

export interface Exported {
  /** The file, in pieces. */
  readonly text: readonly string[];
  /** What a script leaves out, or does otherwise than the lab. */
  readonly notes: readonly string[];
  /** The file that a script cannot run without. */
  readonly needs?: NeededFile;
}

/** Loads the system of an experiment, and exports it. */
export function* exporting(experiment: Experiment, target: Target, host: Host, file?: OwnFile): Task<Exported> {
  const loaded = yield* LoadedProblem.load(experiment.problem, host);
  try {
    return yield* loaded.withVectors(experiment, host.files, "", (vectors) =>
      exportAs(target, experiment, loaded, vectors, file),
    );
  } finally {
    loaded.release();
  }
}

/** Throws an `InputError` if no script can be written. */
export function* exportAs(
  target: Target,
  experiment: Experiment,
  loaded: LoadedProblem,
  vectors: Vectors,
  file?: OwnFile,
): Task<Exported> {
  if (target === "matrix") return { text: yield* writeMatrix(givenMatrix(loaded.problem)), notes: [] };
  if (target === "rhs") return { text: yield* writeVector(vectors.tallB ?? vectors.b), notes: [] };
  const portable = yield* portableOf(target, experiment, loaded, vectors, file);
  const { matrix, notes } = portable;
  const needs = "path" in matrix ? { path: matrix.path, isOwn: matrix.isOwn } : undefined;
  return { text: [WRITERS[target](portable)], notes, needs };
}
