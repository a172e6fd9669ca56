/** A place in an experiment is written with dots, as in `runs.1.preconditioner.degree`. */
export function getAt(root: unknown, path: string): unknown {
  return path.split(".").reduce((value, key) => (hasField(value, key) ? value[key] : undefined), root);
}

/** A copy with one value replaced. `undefined` removes a field, and an object that this leaves empty. */
export function setAt<T>(root: T, path: string, value: unknown): T {
  const [key, ...rest] = path.split(".");
  const inner = rest.length > 0 ? setAt(hasField(root, key) ? root[key] : undefined, rest.join("."), value) : value;
  if (Array.isArray(root)) return root.with(Number(key), inner) as T;
  const fields = Object.entries({ ...root, [key]: inner }).filter(([, field]) => field !== undefined);
  return (fields.length > 0 ? Object.fromEntries(fields) : undefined) as T;
}

function hasField(value: unknown, key: string): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && Object.hasOwn(value, key);
}
