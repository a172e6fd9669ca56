// Of a run's Krylov basis.
import { basesOf, basisPairOf, powersOfRun, type Bases, type BasisPair } from "../../experiment/running/basis.ts";
import type { LoadedProblem, Vectors } from "../../experiment/running/loaded-problem.ts";
import { fieldOf, gridOf } from "../../experiment/running/pictures.ts";
import type { Raster } from "../../numerics/core/picture.ts";
import type { Task } from "../../numerics/task.ts";
import type { Powers } from "../../numerics/theory/powers.ts";
import type { AtStep, OfRun } from "../inputs.ts";
import type { Desk } from "./desk.ts";

function pairAt(loaded: LoadedProblem, vectors: Vectors, { stop, run, step }: AtStep): Task<BasisPair> {
  return basisPairOf(loaded, vectors, { ...stop, maxIterations: step }, run);
}

// oxlint-disable-next-line typescript/explicit-module-boundary-types -- the types of the jobs are read from here
export function basisJobs({ on }: Desk) {
  return {
    basis: ({ source, stop, run }: OfRun): Task<Bases> =>
      on(source, (loaded, vectors) => basesOf(loaded, vectors, stop, run)),

    powers: ({ source, run }: OfRun): Task<Powers> =>
      on(source, (loaded, vectors) => powersOfRun(loaded, vectors, run)),

    "basis-vectors": (input: AtStep): Task<BasisPair> =>
      on(input.source, (loaded, vectors) => pairAt(loaded, vectors, input)),

    /** The same as pictures. */
    "basis-fields": (input: AtStep): Task<BasisPair<Raster> & { readonly isComplex: boolean }> =>
      on(input.source, function* (loaded, vectors) {
        const [{ k, vector, power }, grid] = [yield* pairAt(loaded, vectors, input), gridOf(loaded.problem)];
        return { k, vector: fieldOf(vector, grid), power: power && fieldOf(power, grid), isComplex: !!vector.im };
      }),
  };
}
