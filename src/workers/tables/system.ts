// Of the matrix and its preconditioners, with no solve.
import type { Experiment } from "../../experiment/experiment.ts";
import { choicesOf } from "../../experiment/file-sources.ts";
import { exactEdges, type SeenMatrix } from "../../experiment/running/edges.ts";
import {
  factorEntries,
  factorPicture,
  type FactorPicture,
  type Window,
} from "../../experiment/running/factor-picture.ts";
import { carriedFile } from "../../experiment/running/files.ts";
import { forTable } from "../../experiment/running/pictures.ts";
import {
  levelSpectrum,
  smoothingOnLevel,
  type LevelSpectrum,
  type OnLevel,
} from "../../experiment/running/smoothing.ts";
import {
  errorAt,
  groupsOn,
  stagesOf,
  startOf,
  type CycleStart,
  type Groups,
  type Stages,
} from "../../experiment/running/stages.ts";
import type { Exported } from "../../experiment/scripts/export.ts";
import type { Target } from "../../experiment/scripts/targets.ts";
import { Ambiguity, type Choice } from "../../matrix-files/readings.ts";
import type { Spec } from "../../numerics/core/parameters.ts";
import type { VectorPicture } from "../../numerics/core/picture.ts";
import { givenMatrix, truthOf } from "../../numerics/core/problem.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Csr } from "../../numerics/linalg/sparse/csr.ts";
import type { Values } from "../../numerics/linalg/values.ts";
import type { Task } from "../../numerics/task.ts";
import type { Edges } from "../../numerics/theory/non-normal/field-of-values.ts";
import type { Contour, Plane } from "../contours.ts";
import type { OfSystem, Tell } from "../inputs.ts";
import { sampleField, samplePseudospectra, type FieldOfValues, type FieldRequest } from "../non-normal.ts";
import type { Desk } from "./desk.ts";

type OfCycle<More = unknown> = OfSystem<{ preconditioner: Spec; start: CycleStart } & More>;

// oxlint-disable-next-line typescript/explicit-module-boundary-types -- the types of the jobs are read from here
export function systemJobs({ on, bytesOf, exporter }: Desk) {
  return {
    /** The readings that fit the matrix's file, whether or not one of them is taken by itself. */
    *readings({ source }: OfSystem): Task<readonly Choice<string>[]> {
      try {
        return yield* on(source, function* ({ problem }) {
          return choicesOf(problem);
        });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return error instanceof Ambiguity ? error.choices : [];
      }
    },

    /** For a table, so their number is limited. */
    entries: ({ source }: OfSystem): Task<Csr> =>
      on(source, function* ({ problem }) {
        return forTable(givenMatrix(problem));
      }),

    factor: (input: OfSystem<{ preconditioner: Spec; window: Window }>): Task<FactorPicture | null> =>
      on(input.source, ({ system }) => factorPicture(system, input.preconditioner, input.window)),

    "factor-entries": ({
      source,
      preconditioner,
    }: OfSystem<{ preconditioner: Spec }>): ReturnType<typeof factorEntries> =>
      on(source, ({ system }) => system.with(preconditioner, factorEntries)),

    roots: ({ source, preconditioner }: OfSystem<{ preconditioner: Spec }>): Task<Values> =>
      on(source, (loaded) => loaded.system.with(preconditioner, ({ plan }) => plan.design!.roots())),

    "level-spectrum": (input: OfSystem<OnLevel & { base?: Spec }>, report: Tell<LevelSpectrum>): Task<LevelSpectrum> =>
      on(input.source, ({ system }) => levelSpectrum(system, input, input.base, report)),

    smoothing: (input: OfSystem<OnLevel>): Task<number | null> =>
      on(input.source, ({ system }) => smoothingOnLevel(system, input)),

    stages: ({ source, preconditioner, start }: OfCycle): Task<Stages> =>
      on(source, function* (loaded, vectors) {
        const error = yield* startOf(loaded, vectors, start);
        return yield* loaded.system.with(preconditioner, (cycle) => stagesOf(cycle, error));
      }),

    "stage-field": ({ source, preconditioner, start, stage }: OfCycle<{ stage: number }>): ReturnType<typeof errorAt> =>
      on(source, function* (loaded, vectors) {
        const error = yield* startOf(loaded, vectors, start);
        return yield* loaded.system.with(preconditioner, (cycle) => errorAt(cycle, error, stage));
      }),

    groups: ({ source, preconditioner, level }: OfSystem<{ preconditioner: Spec; level: number }>): Task<Groups> =>
      on(source, ({ system }) => system.with(preconditioner, (cycle) => groupsOn(cycle, level))),

    /** The sharp picture of a deblurring problem, and its data. */
    originals: ({ source }: OfSystem): Task<Record<"truth" | "data", VectorPicture>> =>
      on(source, function* ({ problem }, { b }) {
        const [picture] = problem.display!.pictures!;
        return { truth: yield* picture.draw(truthOf(problem)!), data: yield* picture.draw(b) };
      }),

    edges: (input: OfSystem<SeenMatrix>): Task<Edges> => on(input.source, (loaded) => exactEdges(loaded, input)),

    "field-of-values": (input: OfSystem<FieldRequest>, report: Tell<FieldOfValues>): Task<FieldOfValues> =>
      on(input.source, (loaded) => sampleField(loaded, input, report)),

    pseudospectra: (input: OfSystem<SeenMatrix & Plane>, report: Tell<Contour[]>): Task<Contour[]> =>
      on(input.source, (loaded) => samplePseudospectra(loaded, input, report)),

    export: ({ source, experiment, target }: OfSystem<{ experiment: Experiment; target: Target }>): Task<Exported> =>
      on(source, function* (loaded, vectors) {
        // A small file may have come in a link, and so be nowhere on the user's disk.
        const path = source.problem.path as string;
        const isOnDisk = Object.hasOwn(source.files, path) && carriedFile(experiment, path) === undefined;
        // A browser saves it beside the script, whatever folder its path names.
        const file = isOnDisk
          ? { path: path.replace(/^.*[\\/]/, ""), content: bytesOf(source.files[path].blob) }
          : undefined;
        return yield* (yield* exporter()).exportAs(target, experiment, loaded, vectors, file);
      }),
  };
}
