// Jobs that need no matrix.
import { estimatedEdges } from "../../experiment/running/edges.ts";
import type { Recording } from "../../numerics/core/driver/replay.ts";
import type { Spec } from "../../numerics/core/parameters.ts";
import { filterOf, type Term } from "../../numerics/core/theory.ts";
import type { Values } from "../../numerics/linalg/values.ts";
import { fitOf, type Fit } from "../../numerics/preconditioners/cyclic-reduction/fit.ts";
import type { Task } from "../../numerics/task.ts";
import type { Edges } from "../../numerics/theory/non-normal/field-of-values.ts";
import { ritzHistory, ritzValuesAt, type RitzValues } from "../../numerics/theory/ritz-history.ts";
import type { Contour, Plane } from "../contours.ts";
import { sampleContours } from "../sampling-plane.ts";
import type { Subject } from "../sampling.ts";
import type { Desk } from "./desk.ts";

// oxlint-disable-next-line typescript/explicit-module-boundary-types -- the types of the jobs are read from here
export function samplesJobs({ evaluate, backend, solvers }: Desk) {
  return {
    *"filter-terms"({ solver, top, count }: { solver: Spec; top: number; count: number }): Task<Term[]> {
      const terms = [];
      for (const term of filterOf(solvers.of(solver).theory(solver))!.terms!(top)) {
        if (terms.push(term) === count) break;
        yield;
      }
      return terms;
    },

    "rational-fit": ({ N, poles }: { N: number; poles: number }): Task<Fit> => fitOf(N, poles),

    /** After each step, from step 0. */
    ritz: ({ recording }: { recording: Recording }): Task<readonly Values[]> =>
      ritzHistory(backend, solvers, recording),

    "ritz-at": ({ recording, step }: { recording: Recording; step: number }): Task<RitzValues> =>
      ritzValuesAt(backend, solvers, recording, step),

    "estimated-edges": ({ recording }: { recording: Recording }): Task<Edges> =>
      estimatedEdges(backend, solvers, recording),

    contours: (input: Plane & { subject: Subject }): Task<Contour[]> => sampleContours(evaluate, input.subject, input),
  };
}
