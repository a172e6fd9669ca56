import { experimentHasCode } from "../../../experiment/experiment.ts";
import type { Exported } from "../../../experiment/scripts/export.ts";
import type { NeededFile } from "../../../experiment/scripts/portable.ts";
import { TARGETS, type Target } from "../../../experiment/scripts/targets.ts";
import { pool } from "../../live/loop.ts";
import type { Scene } from "../../live/scene.ts";
import { download, stemOf } from "../download.ts";

function exported(target: Target, { source, experiment }: Scene, signal: AbortSignal): Promise<Exported> {
  return pool.run(
    "export",
    { source: source!, experiment, target },
    { lane: 0, hasCode: experimentHasCode(experiment) },
    signal,
  );
}

// A browser adds .txt to some names of a file that it is told is text.
const fileOf = (parts: readonly BlobPart[]): Blob => new Blob([...parts], { type: "application/octet-stream" });

/** Saves a script or a Matrix Market file, and returns what the user should know of it. */
export async function downloadCode(target: Target, scene: Scene, signal: AbortSignal): Promise<Exported> {
  const result = await exported(target, scene, signal);
  // MATLAB runs a script by its name, which must be an identifier.
  const stem = stemOf(scene.experiment)
    .replace(/\W/g, "_")
    .replace(/^(?![a-z])/i, "m");
  download(`${stem}_lab${TARGETS[target].ending}`, fileOf(result.text));
  return result;
}

/** Saves the file that a script reads, under the name that the script has for it. */
export async function downloadNeeded({ path, isOwn }: NeededFile, scene: Scene, signal: AbortSignal): Promise<void> {
  const { files, problem } = scene.source!;
  download(path, fileOf(isOwn ? [files[problem.path as string].blob] : (await exported("matrix", scene, signal)).text));
}
