// What the command and the library do in a worker, because a user's code is part of it.
import { CATALOGUE } from "../experiment/catalogue.ts";
import { filesOf } from "../experiment/running/files.ts";
import { readExperiment } from "../experiment/schema/read.ts";
import type { OwnFile } from "../experiment/scripts/plain-file.ts";
import { running, type RunRequest } from "../experiment/run.ts";
import type { Result } from "../experiment/result.ts";
import { exportAs, exporting, type Exported } from "../experiment/scripts/export.ts";
import type { Target } from "../experiment/scripts/targets.ts";
import { sweeping, type SweepAxis, type SweepPoint } from "../experiment/sweeps/sweep.ts";
import type { Estimate } from "../experiment/time-left/estimate.ts";
import type { Place, Watch } from "../experiment/time-left/watch.ts";
import type { Files } from "../numerics/core/problem-descriptor.ts";
import type { Backend } from "../numerics/linalg/kernels/kernels.ts";
import type { Task } from "../numerics/task.ts";
import { createHandlers } from "../workers/handlers.ts";
import type { Tell } from "../workers/inputs.ts";
import { unpackFiles, type Parcel } from "./parcel.ts";

/** How far a job has come. */
export interface Progress {
  readonly place: Place;
  readonly estimate: Estimate | undefined;
}

type Options = Omit<RunRequest, "backend" | "files" | "catalogue" | "watch" | "finish">;

export type ThreadJobs = ReturnType<typeof createJobs>;

// oxlint-disable-next-line typescript/explicit-module-boundary-types -- the types of the jobs are read from here
export function createJobs(backend: Backend) {
  function hostFor(
    parcel: Parcel,
    tell: Tell<Progress>,
    watch: Watch,
  ): { backend: Backend; files: Files; watch: Watch } {
    // They are read as each report is sent.
    tell({
      get place() {
        return watch.place;
      },
      get estimate() {
        return watch.estimate();
      },
    });
    return { backend, files: unpackFiles(parcel), watch };
  }
  // Marking asks as the page does, with bytes in the place of blobs.
  const page = createHandlers(backend, {
    bytesOf: (blob) => blob as unknown as Uint8Array,
    readers: filesOf({}).readers!,
    *exporter() {
      return { exportAs };
    },
  });
  return {
    solve: page.solve,
    spectrum: page.spectrum,
    image: page.image.bind(page),
    basis: page.basis,
    powers: page.powers,
    edges: page.edges,
    "estimated-edges": page["estimated-edges"],

    *run(input: Parcel & Options, tell: Tell<Progress>, watch: Watch): Task<Result> {
      return yield* running(input.json, { ...input, ...hostFor(input, tell, watch) });
    },

    *sweep(
      input: Parcel & { axes: readonly SweepAxis[]; isTimed?: boolean },
      tell: Tell<Progress>,
      watch: Watch,
    ): Task<SweepPoint[]> {
      return yield* sweeping(input.json, input.axes, { ...input, ...hostFor(input, tell, watch) });
    },

    *export(input: Parcel & { target: Target; file?: OwnFile }): Task<Exported> {
      const experiment = readExperiment(input.json);
      const host = { backend, catalogue: CATALOGUE, files: filesOf(experiment, unpackFiles(input)) };
      return yield* exporting(experiment, input.target, host, input.file);
    },
  };
}
