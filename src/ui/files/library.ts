import { createStore, del, entries, set, type UseStore } from "idb-keyval";
import { create } from "zustand";
import { messageOf } from "../../numerics/errors.ts";
import type { StampedFile } from "../../workers/jobs.ts";
import { stamped } from "../live/source.ts";
import { complain } from "../state/screen.ts";

/** What the user has opened or saved. It works from memory, and IndexedDB keeps it across reloads if it can. */
export interface Library {
  readonly isLoaded: boolean;
  readonly files: ReadonlyMap<string, StampedFile>;
  /** Each as the text of an experiment file, which carries its own version. */
  readonly experiments: ReadonlyMap<string, string>;
}

export const useLibrary = create<Library>(() => ({ isLoaded: false, files: new Map(), experiments: new Map() }));

type Shelf = "files" | "experiments";

let opened: UseStore | undefined;

/** A record's key is [shelf, name]. */
function database(): UseStore {
  return (opened ??= createStore("krylov-lab", "library"));
}

export async function loadLibrary(): Promise<void> {
  let records: [[Shelf, string], Blob | string][] = [];
  try {
    records = await entries(database());
  } catch {
    // Storage is blocked. That is reported when there is something to keep.
  }
  const on = (shelf: Shelf): [string, Blob | string][] =>
    records.filter(([key]) => key[0] === shelf).map(([key, value]) => [key[1], value]);
  useLibrary.setState(({ files, experiments }) => ({
    isLoaded: true,
    files: new Map([...on("files").map(([name, blob]) => [name, stamped(blob as Blob)] as const), ...files]),
    experiments: new Map([...(on("experiments") as [string, string][]), ...experiments]),
  }));
}

/** Returns whether it was stored. */
async function persist(name: string, write: () => Promise<void>): Promise<boolean> {
  try {
    await write();
    return true;
  } catch (error) {
    const cause =
      error instanceof DOMException && error.name === "QuotaExceededError"
        ? "is full"
        : `is blocked (${messageOf(error)})`;
    complain(
      `The browser's storage ${cause}, so the change to “${name}” lasts only until this page is closed. The lab still works.`,
    );
    return false;
  }
}

export function keepFile(name: string, file: StampedFile): Promise<boolean> {
  useLibrary.setState(({ files }) => ({ files: new Map(files).set(name, file) }));
  return persist(name, () => set(["files", name], file.blob, database()));
}

export function keepExperiment(name: string, text: string): Promise<boolean> {
  useLibrary.setState(({ experiments }) => ({ experiments: new Map(experiments).set(name, text) }));
  return persist(name, () => set(["experiments", name], text, database()));
}

export function forget(shelf: Shelf, name: string): Promise<boolean> {
  useLibrary.setState((library) => ({
    [shelf]: new Map<string, unknown>([...library[shelf]].filter(([each]) => each !== name)),
  }));
  return persist(name, () => del([shelf, name], database()));
}

/** "A.mtx", then "A (2).mtx", and so on. */
export function* namesLike(name: string): Generator<string, never> {
  yield name;
  for (let copy = 2; ; copy++) yield name.replace(/(\.[a-z.]+)?$/i, ` (${copy})$1`);
}
