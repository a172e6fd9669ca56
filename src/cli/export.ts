import { dirname, isAbsolute, join } from "node:path";
import { CATALOGUE } from "../experiment/catalogue.ts";
import { experimentHasCode } from "../experiment/experiment.ts";
import { carriedFile, filesOf } from "../experiment/running/files.ts";
import { readExperiment } from "../experiment/schema/read.ts";
import { exporting, type Exported } from "../experiment/scripts/export.ts";
import type { NeededFile } from "../experiment/scripts/portable.ts";
import type { Target } from "../experiment/scripts/targets.ts";
import { finish } from "../numerics/task.ts";
import { pack } from "../threads/parcel.ts";
import { inThread, openExperiment } from "./host.ts";

export function adviceOn({ path, isOwn }: NeededFile): string {
  return isOwn
    ? `The script needs the file ${path}. Run it from this folder, or change that path at its top.`
    : `The script needs the file ${path}. To write it, export again with: --to matrix --out ${path}`;
}

export async function exportFile(file: string, target: Target): Promise<Exported> {
  const { json, backend, files: onDisk } = await openExperiment(file);
  const experiment = readExperiment(json);
  const files = filesOf(experiment, onDisk);
  const path = experiment.problem.path as string | undefined;
  // The script is taken to run where this command does.
  const own =
    path === undefined || carriedFile(experiment, path) !== undefined
      ? undefined
      : { path: isAbsolute(path) ? path : join(dirname(file), path), content: files.read(path) };
  if (experimentHasCode(experiment))
    return inThread((thread) => thread.do("export", { ...pack(json, onDisk), target, file: own }));
  return finish(exporting(experiment, target, { backend, files, catalogue: CATALOGUE }, own));
}
