import * as z from "zod/mini";
import { create, type StoreApi, type UseBoundStore } from "zustand";

const VERSION = 1;

export interface Stored<T> {
  readonly use: UseBoundStore<StoreApi<{ readonly lessons: Readonly<Record<string, T>> }>>;
  /**
   * Changes an entry as it is stored now, which another tab may have written. `undefined` removes it. Returns whether
   * the change will outlast this page.
   */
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
  /** Changes that the browser would not store. They last as long as the page. */
  const unsaved = new Map<string, T | undefined>();
  function withUnsaved(saved: Readonly<Record<string, T>> = {}): Record<string, T> {
    const all = [...new Map([...Object.entries(saved), ...unsaved])];
    return Object.fromEntries(all.filter((pair): pair is [string, T] => pair[1] !== undefined));
  }
  const use = create(() => ({ lessons: load() ?? {} }));
  function refresh(): void {
    const saved = load();
    if (saved) use.setState({ lessons: withUnsaved(saved) });
  }
  addEventListener("storage", (event) => event.key === key && refresh());
  // A page that the browser has put to sleep misses those events.
  addEventListener("pageshow", ({ persisted }) => persisted && refresh());

  function update(id: string, change: (old: T | undefined) => T | undefined): boolean {
    const saved = load();
    const known = saved ?? use.getState().lessons;
    unsaved.set(id, change(withUnsaved(known)[id]));
    const lessons = withUnsaved(known);
    use.setState({ lessons });
    if (!saved) return false;
    try {
      localStorage.setItem(key, JSON.stringify({ version: VERSION, lessons }));
      unsaved.clear();
      return true;
    } catch {
      return false;
    }
  }
  return { use, update };
}
