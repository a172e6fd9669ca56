import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { readMatrix, readSamples, readVector } from "../../matrix-files/read.ts";
import { quote } from "../../matrix-files/text.ts";
import type { Files } from "../../numerics/core/problem-descriptor.ts";
import { InputError } from "../../numerics/errors.ts";
import { fromBase64 } from "../base64.ts";
import { expectedFingerprint, type Experiment } from "../experiment.ts";
import type { MatrixFiles } from "../file-sources.ts";

/** The content of a file that the experiment carries. */
export function carriedFile({ files }: Pick<Experiment, "files">, path: string): Uint8Array | string | undefined {
  if (!files || !Object.hasOwn(files, path)) return undefined;
  const content = files[path];
  const bytes = typeof content === "string" ? content : fromBase64(content.base64);
  if (bytes === undefined) throw new InputError(`files: the content of ${quote(path)} is not base64.`);
  return bytes;
}

/** Not by `crypto.subtle`, which a page on a plain http address lacks. */
export function fingerprintOf(content: Uint8Array | string): string {
  return bytesToHex(sha256(typeof content === "string" ? utf8ToBytes(content) : content));
}

/** Looks in the experiment first, and then asks the host, whose file must be the one that was meant. */
export function filesOf(experiment: Pick<Experiment, "files" | "fingerprints">, fallback?: Files): MatrixFiles {
  return {
    *readers() {
      return { readMatrix, readSamples, readVector };
    },
    read(path) {
      const carried = carriedFile(experiment, path);
      if (carried !== undefined) return carried;
      const content = fallback?.read(path);
      if (content === undefined) throw new InputError(`There is no file ${quote(path)}.`);
      const expected = expectedFingerprint(experiment, path);
      const found = expected && fingerprintOf(content);
      if (found === expected) return content;
      throw new InputError(
        `${quote(path)} is not the file that this experiment was made with: its SHA-256 is ${found}. ` +
          "To go on with this file, put that under “fingerprints” in the experiment, or remove the entry there.",
      );
    },
  };
}
