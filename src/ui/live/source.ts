import {
  expectedFingerprint,
  isCarried,
  pathsOf,
  type Experiment,
  type FileContent,
} from "../../experiment/experiment.ts";
import { carriedFile } from "../../experiment/running/files.ts";
import type { Source, StampedFile } from "../../workers/jobs.ts";
import { jsonOf } from "../memo.ts";
import { identityOf } from "./answers.ts";

const KEPT = 64;

/** Gives back the same object for the same key, as long as the key is among the latest. */
function interner<Key, Value>(): (key: Key, create: () => Value) => Value {
  const kept = new Map<Key, Value>();
  return (key, create) => {
    const value = kept.get(key) ?? create();
    kept.delete(key);
    kept.set(key, value);
    if (kept.size > KEPT) kept.delete(kept.keys().next().value!);
    return value;
  };
}

const internSource = interner<string, Source>();
const internFile = interner<FileContent, StampedFile>();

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
  if (isCarried(experiment, path))
    return internFile(experiment.files![path], () => stamped(new Blob([carriedFile(experiment, path) as BlobPart])));
  const name = storedName(experiment, path, stored);
  return name === undefined ? undefined : stored.get(name);
}

/** An experiment's system, as workers take it. It lacks any file that is not to be had. */
export function sourceOf(experiment: Experiment, stored: ReadonlyMap<string, StampedFile>): Source {
  const { problem, rhs, x0 } = experiment;
  const files = pathsOf(experiment).map((path) => [path, fileOf(experiment, path, stored)] as const);
  const found = files.flatMap(([path, file]) => (file ? [[path, file] as const] : []));
  const key = [...[problem, rhs, x0].map(jsonOf), ...files.map(([, file]) => file?.stamp)].join();
  return internSource(key, () => ({ problem, rhs, x0, files: Object.fromEntries(found) }));
}
