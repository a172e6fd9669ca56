/** Computes something of a result once, however many frames show it. */
export function memoised<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const kept = new WeakMap<Key, Value>();
  return (key) => {
    if (!kept.has(key)) kept.set(key, compute(key));
    return kept.get(key)!;
  };
}

/** The same for something that also depends on settings, such as a frame's axes. The latest few are kept. */
export function createMemo<Value>(): (owner: object, settings: string, compute: () => Value) => Value {
  const keptFor = memoised(() => new Map<string, Value>());
  return (owner, settings, compute) => {
    const kept = keptFor(owner);
    if (kept.size > 3 && !kept.has(settings)) kept.clear();
    if (!kept.has(settings)) kept.set(settings, compute());
    return kept.get(settings)!;
  };
}

export const jsonOf = memoised((value: object) => JSON.stringify(value));
