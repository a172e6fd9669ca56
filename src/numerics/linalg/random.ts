export const MODULUS = 2147483647;

/** The Park–Miller generator, in (−1, 1). It is exact in doubles, so any language can repeat it. */
export function stream(seed: number): () => number {
  let state = seed;
  return () => {
    // The remainder, which `%` takes several times as long to find for a number of this size.
    const product = 16807 * state;
    state = product - MODULUS * Math.trunc(product / MODULUS);
    return (2 * state) / MODULUS - 1;
  };
}

export function randomArray(length: number, next: () => number): Float64Array {
  const array = new Float64Array(length);
  for (let i = 0; i < length; i++) array[i] = next();
  return array;
}

/** The same generator with the multiplier 48271, in (0, 1). */
export function uniform(seed: number): () => number {
  let state = seed;
  return () => (state = (48271 * state) % MODULUS) / MODULUS;
}
