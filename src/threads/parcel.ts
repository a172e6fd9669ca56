import { uncarriedPaths } from "../experiment/experiment.ts";
import { readExperiment } from "../experiment/schema/read.ts";
import { quote } from "../matrix-files/text.ts";
import type { Files } from "../numerics/core/problem-descriptor.ts";
import { InputError } from "../numerics/errors.ts";

/** An experiment with all that it needs, since a worker reads no files. */
export interface Parcel {
  readonly json: unknown;
  readonly contents: ReadonlyMap<string, Uint8Array | string>;
}

/** Throws an `InputError` if the experiment is not valid. */
export function pack(given: unknown, files?: Files): Parcel {
  const json = readExperiment(given);
  return { json, contents: new Map(files ? uncarriedPaths(json).map((path) => [path, files.read(path)]) : []) };
}

export function unpackFiles({ contents }: Parcel): Files {
  return {
    read(path) {
      const content = contents.get(path);
      if (content === undefined) throw new InputError(`There is no file ${quote(path)}.`);
      return content;
    },
  };
}
