import { LRUCache } from "lru-cache";

/** Computes something of a result once, however many frames show it. */
export function memoised<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const kept = new WeakMap<Key, Value>();
  return (key) => {
    if (!kept.has(key)) kept.set(key, compute(key));
    return kept.get(key)!;
  };
}

/** Keeps the latest values. `memo(key, { context: compute })` computes one only if it is absent. */
export function recent<Key extends {}, Value extends {}>(max: number): LRUCache<Key, Value, () => Value> {
  return new LRUCache({ max, memoMethod: (_, __, { context }) => context() });
}

/** Like `memoised`, for something that also depends on settings, such as a frame's axes. */
export function createMemo<Value extends {}>(): (owner: object, settings: string, compute: () => Value) => Value {
  // A drag brings new owners in every frame, and a whole LRU cache for each would cost more than it saves.
  const keptFor = memoised(() => new Map<string, Value>());
  return (owner, settings, compute) => {
    const kept = keptFor(owner);
    if (!kept.has(settings)) kept.set(settings, compute());
    if (kept.size > 4) kept.delete(kept.keys().next().value!);
    return kept.get(settings)!;
  };
}

export const jsonOf = memoised((value: object) => JSON.stringify(value));

/** Whether two lists hold the very same things. */
export function isSameList(one: readonly unknown[], other: readonly unknown[] | undefined): boolean {
  return one.length === other?.length && one.every((item, i) => item === other[i]);
}
