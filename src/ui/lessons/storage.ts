import * as z from "zod/mini";
import { create, type StoreApi, type UseBoundStore } from "zustand";

const VERSION = 1;

export interface Stored<T> {
  readonly use: UseBoundStore<StoreApi<{ readonly lessons: Readonly<Record<string, T>> }>>;
  /** Returns whether the change will outlast this page. `undefined` removes the entry. */
  readonly update: (id: string, change: (old: T | undefined) => T | undefined) => boolean;
}

/** Something for each lesson, kept in this browser and shared by its tabs. What cannot be read is never overwritten. */
export function stored<T>(key: string, entry: z.ZodMiniType<T>): Stored<T> {
  const schema = z.object({ version: z.literal(VERSION), lessons: z.record(z.string(), entry) });
  function load(): Record<string, T> | undefined {
    try {
      const text = localStorage.getItem(key);
      return text === null ? {} : schema.parse(JSON.parse(text)).lessons;
    } catch {
      return undefined;
    }
  }
  const use = create(() => ({ lessons: load() ?? {} }));
  addEventListener("storage", (event) => {
    const lessons = event.key === key && load();
    if (lessons) use.setState({ lessons });
  });
  function update(id: string, change: (old: T | undefined) => T | undefined): boolean {
    const { [id]: old, ...others } = use.getState().lessons;
    const changed = change(old);
    const lessons = changed === undefined ? others : { ...use.getState().lessons, [id]: changed };
    use.setState({ lessons });
    if (!load()) return false;
    try {
      localStorage.setItem(key, JSON.stringify({ version: VERSION, lessons }));
      return true;
    } catch {
      return false;
    }
  }
  return { use, update };
}
