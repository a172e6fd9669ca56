import { pathsOf, type Experiment, type FileContent } from "../../experiment/experiment.ts";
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

/** An experiment's system, as workers take it. A file comes from the experiment itself, or else from `stored`. */
export function sourceOf(experiment: Experiment, stored: ReadonlyMap<string, StampedFile>): Source {
  const { problem, rhs, x0, files: carried } = experiment;
  const files = pathsOf(experiment).flatMap((path) => {
    const file =
      carried && Object.hasOwn(carried, path)
        ? internFile(carried[path], () => stamped(new Blob([carriedFile(experiment, path) as BlobPart])))
        : stored.get(path);
    return file ? [[path, file] as const] : [];
  });
  const key = [...[problem, rhs, x0].map(jsonOf), ...files.map(([, { stamp }]) => stamp)].join();
  return internSource(key, () => ({ problem, rhs, x0, files: Object.fromEntries(files) }));
}
