import { toBase64 } from "../../experiment/base64.ts";
import { pathsOf, type Experiment, type FileContent } from "../../experiment/experiment.ts";
import { useLibrary } from "./library.ts";

/** Up to this size a file travels inside the experiment, and so in its link. */
export const SMALL_FILE = 48 * 1024;

export async function bytesOf(blob: Blob): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array(await blob.arrayBuffer());
}

/** As text if it is plain UTF-8, so that an experiment file stays readable. */
export async function contentOf(blob: Blob): Promise<FileContent> {
  const bytes = await bytesOf(blob);
  try {
    if (!bytes.includes(0)) return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Compressed, or in another encoding.
  }
  return { base64: toBase64(bytes) };
}

export async function haveSameBytes(one: Blob, other: Blob): Promise<boolean> {
  const piece = 2 ** 22;
  if (one.size !== other.size) return false;
  for (let at = 0; at < one.size; at += piece) {
    const [these, those] = await Promise.all([one, other].map((blob) => bytesOf(blob.slice(at, at + piece))));
    if (these.some((byte, i) => byte !== those[i])) return false;
  }
  return true;
}

/** The files that an experiment names and does not carry, so that its link alone is not enough. */
export function uncarriedPaths(experiment: Experiment): string[] {
  return pathsOf(experiment).filter((path) => !Object.hasOwn(experiment.files ?? {}, path));
}

/** The experiment with every file that it needs and this browser has. */
export async function withAllFiles(experiment: Experiment): Promise<Experiment> {
  const { files } = useLibrary.getState();
  const paths = uncarriedPaths(experiment).filter((path) => files.has(path));
  const added = await Promise.all(paths.map(async (path) => [path, await contentOf(files.get(path)!.blob)] as const));
  return added.length > 0
    ? { ...experiment, files: { ...experiment.files, ...Object.fromEntries(added) } }
    : experiment;
}
