// Of one run at a step.
import { chosenPolynomial } from "../../experiment/running/chosen-polynomial.ts";
import { exactSolution } from "../../experiment/running/exact-solution.ts";
import type { LoadedProblem, Vectors } from "../../experiment/running/loaded-problem.ts";
import { pathOf, type Path } from "../../experiment/running/path.ts";
import { componentsOf, fieldOf, gridOf, type Components } from "../../experiment/running/pictures.ts";
import { solveRun } from "../../experiment/running/solve-run.ts";
import { residualOf } from "../../experiment/running/spectra.ts";
import type { Watch } from "../../experiment/time-left/watch.ts";
import type { Raster, VectorPicture } from "../../numerics/core/picture.ts";
import { inGivenOrder } from "../../numerics/core/problem.ts";
import { difference, type Values } from "../../numerics/linalg/values.ts";
import type { Polynomial } from "../../numerics/polynomials/polynomial.ts";
import type { Task } from "../../numerics/task.ts";
import type { AtStep, OfRun } from "../inputs.ts";
import type { Desk } from "./desk.ts";

type OfField = AtStep<{ field: "iterate" | "error" | "residual" }>;

/** No iterate is kept, so this solves again up to the step. */
function* iterateAt(loaded: LoadedProblem, vectors: Vectors, { stop, run, step }: AtStep, watch?: Watch): Task<Values> {
  return (yield* solveRun(loaded, vectors, { ...stop, maxIterations: step }, run, { watch })).x;
}

function* vectorAt(loaded: LoadedProblem, vectors: Vectors, input: OfField, watch?: Watch): Task<Values> {
  const x = yield* iterateAt(loaded, vectors, input, watch);
  const { problem } = loaded.system;
  if (input.field === "iterate") return inGivenOrder(problem, x);
  const values =
    input.field === "error"
      ? difference(yield* exactSolution(loaded, vectors), x)
      : yield* residualOf(problem, vectors.b, x);
  return inGivenOrder(problem, values);
}

// oxlint-disable-next-line typescript/explicit-module-boundary-types -- the types of the jobs are read from here
export function iteratesJobs({ on }: Desk) {
  return {
    /** In the given order of the unknowns. */
    vector: (input: OfField): Task<Values> => on(input.source, (loaded, vectors) => vectorAt(loaded, vectors, input)),

    /** The same as a picture. */
    field: (input: OfField, _?: unknown, watch?: Watch): Task<Raster> =>
      on(input.source, function* (loaded, vectors) {
        return fieldOf(yield* vectorAt(loaded, vectors, input, watch), gridOf(loaded.problem));
      }),

    /** By default the problem's first. */
    picture: (input: AtStep<{ index?: number }>, _?: unknown, watch?: Watch): Task<VectorPicture | undefined> =>
      on(input.source, function* (loaded, vectors) {
        const picture = loaded.problem.display?.pictures?.[input.index ?? 0];
        return picture && (yield* picture.draw(yield* iterateAt(loaded, vectors, input, watch)));
      }),

    "chosen-polynomial": (input: AtStep): Task<Polynomial | null> =>
      on(input.source, function* (loaded, vectors) {
        return yield* chosenPolynomial(loaded, input.run, yield* iterateAt(loaded, vectors, input));
      }),

    /** Without `isWhole`, few enough to draw. */
    components: (input: AtStep<{ isWhole?: boolean }>): Task<Components> =>
      on(input.source, (loaded, vectors) =>
        loaded.system.with(undefined, function* (preconditioned) {
          const before = yield* residualOf(loaded.problem, vectors.b, vectors.x0);
          const after = yield* residualOf(loaded.problem, vectors.b, yield* iterateAt(loaded, vectors, input));
          return yield* componentsOf(preconditioned, before, after, input.isWhole);
        }),
      ),

    path: ({ source, stop, run }: OfRun): Task<Path> =>
      on(source, (loaded, vectors) => pathOf(loaded, vectors, stop, run)),
  };
}
