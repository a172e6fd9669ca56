import { writeMatrix, writeVector } from "../../matrix-files/write.ts";
import type { Task } from "../../numerics/task.ts";
import type { Experiment } from "../experiment.ts";
import type { LoadedProblem, Vectors } from "../running/loaded-problem.ts";
import { matlabScript } from "./matlab.ts";
import { outlineOf } from "./outline.ts";
import { petscScript } from "./petsc.ts";
import { scipyScript } from "./scipy.ts";
import type { Target } from "./targets.ts";

const WRITERS = { scipy: scipyScript, matlab: matlabScript, petsc: petscScript };

export interface Exported {
  /** The file, in pieces. */
  readonly text: readonly string[];
  /** What a script leaves out, or does otherwise than the lab. */
  readonly notes: readonly string[];
}

/** Throws an `InputError` if no script can be written. `file` is the matrix's own, at the path where a script will find it. */
export function* exportAs(
  target: Target,
  experiment: Experiment,
  loaded: LoadedProblem,
  vectors: Vectors,
  file?: { path: string; content: Uint8Array | string },
): Task<Exported> {
  if (target === "matrix") return { text: yield* writeMatrix(loaded.given), notes: [] };
  if (target === "rhs") return { text: yield* writeVector(vectors.tallB ?? vectors.b), notes: [] };
  const outline = yield* outlineOf(experiment, loaded, vectors, file);
  return { text: [WRITERS[target](outline)], notes: outline.notes };
}
