/** "A.mtx", then "A (2).mtx", and so on. */
export function* namesLike(name: string): Generator<string, never> {
  yield name;
  for (let copy = 2; ; copy++) yield name.replace(/(\.[a-z.]+)?$/i, ` (${copy})$1`);
}

export function firstNameLike(name: string, isFree: (name: string) => boolean): string {
  const names = namesLike(name);
  for (;;) {
    const { value } = names.next();
    if (isFree(value)) return value;
  }
}

/** “A.mtx” and “b.mtx” */
export function listOf(names: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(names.map((name) => `“${name}”`));
}
