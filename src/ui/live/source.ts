import { expectedFingerprint, isCarried, pathsOf, type Experiment } from "../../experiment/experiment.ts";
import { carriedFile } from "../../experiment/running/files.ts";
import type { Source, StampedFile } from "../../workers/inputs.ts";
import { jsonOf, recent } from "../memo.ts";
import { identityOf } from "./answers.ts";

// Equal ones are the same object, so that a job's key can name them by identity.
const sources = recent<string, Source>(64);
const [carriedTexts, carriedBytes] = [recent<string, StampedFile>(64), recent<string, StampedFile>(64)];

export function stamped(blob: Blob): StampedFile {
  return { blob, stamp: String(identityOf(blob)) };
}

/**
 * The name under which `stored` has the file that an experiment means by a path. With a fingerprint the content
 * decides, whatever it is called here.
 */
export function storedName(
  experiment: Experiment,
  path: string,
  stored: ReadonlyMap<string, StampedFile>,
): string | undefined {
  const expected = expectedFingerprint(experiment, path);
  if (!expected) return stored.has(path) ? path : undefined;
  return [path, ...stored.keys()].find((name) => stored.get(name)?.fingerprint === expected);
}

/** A file comes from the experiment itself, or else from `stored`. */
export function fileOf(
  experiment: Experiment,
  path: string,
  stored: ReadonlyMap<string, StampedFile>,
): StampedFile | undefined {
  const unpack = (): StampedFile => stamped(new Blob([carriedFile(experiment, path) as BlobPart]));
  if (isCarried(experiment, path)) {
    // By its characters, since each edit makes the objects of an experiment anew.
    const content = experiment.files![path];
    const [kept, key] = typeof content === "string" ? [carriedTexts, content] : [carriedBytes, content.base64];
    return kept.memo(key, { context: unpack });
  }
  const name = storedName(experiment, path, stored);
  return name === undefined ? undefined : stored.get(name);
}

/** An experiment's system, as workers take it. It lacks any file that is not to be had. */
export function sourceOf(experiment: Experiment, stored: ReadonlyMap<string, StampedFile>): Source {
  const { problem, rhs, x0 } = experiment;
  const files = pathsOf(experiment).map((path) => [path, fileOf(experiment, path, stored)] as const);
  const found = files.flatMap(([path, file]) => (file ? [[path, file] as const] : []));
  const key = [...[problem, rhs, x0].map(jsonOf), ...files.map(([, file]) => file?.stamp)].join();
  return sources.memo(key, { context: () => ({ problem, rhs, x0, files: Object.fromEntries(found) }) });
}
