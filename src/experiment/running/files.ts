import { quote } from "../../matrix-files/text.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Files } from "../../numerics/problems/problem.ts";
import { fromBase64 } from "../base64.ts";
import type { Experiment } from "../experiment.ts";

/** The content of a file that the experiment carries. */
export function carriedFile({ files }: Pick<Experiment, "files">, path: string): Uint8Array | string | undefined {
  if (!files || !Object.hasOwn(files, path)) return undefined;
  const content = files[path];
  const bytes = typeof content === "string" ? content : fromBase64(content.base64);
  if (bytes === undefined) throw new InputError(`files: the content of ${quote(path)} is not base64.`);
  return bytes;
}

/** Looks in the experiment first, and then asks the host. */
export function filesOf(experiment: Experiment, fallback?: Files): Files {
  return {
    read(path) {
      const content = carriedFile(experiment, path) ?? fallback?.read(path);
      if (content === undefined) throw new InputError(`There is no file ${quote(path)}.`);
      return content;
    },
  };
}
