// An experiment runs on the command's own thread, unless it has a user's code, which only a worker can be stopped in.
import { experimentHasCode } from "../experiment/experiment.ts";
import type { Result } from "../experiment/result.ts";
import { run, type RunRequest } from "../experiment/run.ts";
import { readExperiment } from "../experiment/schema/read.ts";
import { sweep, type SweepAxis, type SweepPoint } from "../experiment/sweeps/sweep.ts";
import { pack } from "../threads/parcel.ts";
import { inThread, openExperiment } from "./host.ts";
import { followProgress, withProgress } from "./progress.ts";

export async function runFile(
  file: string,
  options: Pick<RunRequest, "solution" | "fieldOfValues" | "curves" | "isTimed">,
): Promise<Result> {
  const { json, ...host } = await openExperiment(file);
  const experiment = readExperiment(json);
  if (!experimentHasCode(experiment))
    return withProgress((watched) => run(experiment, { ...host, ...options, ...watched }));
  const input = { ...pack(experiment, host.files), ...options };
  return inThread((thread) => followProgress((onPartial) => thread.do("run", input, { onPartial })));
}

export async function sweepFile(file: string, axes: readonly SweepAxis[], isTimed?: boolean): Promise<SweepPoint[]> {
  const { json, ...host } = await openExperiment(file);
  const experiment = readExperiment(json);
  if (!experimentHasCode(experiment))
    return withProgress((watched) => sweep(experiment, axes, { ...host, ...watched, isTimed }));
  const input = { ...pack(experiment, host.files), axes, isTimed };
  return inThread((thread) => followProgress((onPartial) => thread.do("sweep", input, { onPartial })));
}
