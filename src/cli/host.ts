import { readFileSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { buffer } from "node:stream/consumers";
import { CATALOGUE } from "../experiment/catalogue.ts";
import type { Host } from "../experiment/running/loaded-problem.ts";
import { parseJson } from "../experiment/schema/json.ts";
import { InputError, messageOf } from "../numerics/errors.ts";
import type { Backend } from "../numerics/linalg/kernels/kernels.ts";
import { wasmBackend } from "../numerics/linalg/kernels/wasm.ts";
import { withThread, type Thread } from "../threads/thread.ts";

/** The build puts the kernels beside the command. */
const KERNELS = "kernels.wasm";

/** The library's worker serves the command too. */
const THREAD = "../library/thread.js";

export const THREAD_URL = new URL(THREAD, import.meta.url);

export function inThread<T>(work: (thread: Thread) => Promise<T>): Promise<T> {
  return withThread(THREAD_URL, work);
}

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EACCES: "permission denied",
  EISDIR: "it is a folder",
};

export function readFile(path: string, name: string): Uint8Array {
  try {
    const kind = statSync(path);
    if (kind.isCharacterDevice() || kind.isBlockDevice()) throw new Error("it is a device");
    return readFileSync(path);
  } catch (error) {
    throw new InputError(
      `Cannot read ${name}: ${CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error)}.`,
    );
  }
}

export async function loadBackend(): Promise<Backend> {
  return wasmBackend(await WebAssembly.compile(readFileSync(new URL(KERNELS, import.meta.url))));
}

/** Reads an experiment. The files that it names are relative to it, or for standard input to the current folder. */
export async function openExperiment(file: string): Promise<Host & { json: unknown }> {
  const json =
    file === "-" ? parseJson(await buffer(process.stdin), "Standard input") : parseJson(readFile(file, file), file);
  return {
    json,
    catalogue: CATALOGUE,
    backend: await loadBackend(),
    files: { read: (path) => readFile(resolve(dirname(file), path), path) },
  };
}
