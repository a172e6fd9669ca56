import type { Parameter } from "../parameters.ts";

const MODULUS = 2147483647;

/** The parameter of whatever draws random numbers. It starts at 1, since 0 is a fixed point. */
export const SEED = {
  kind: "number",
  label: "Seed",
  integer: true,
  min: 1,
  max: MODULUS - 1,
  slider: [1, 100],
  default: 1,
  rare: true,
} as const satisfies Parameter;

/** The Park–Miller generator, in (−1, 1). It is exact in doubles, so any language can repeat it. */
export function stream(seed: number): () => number {
  let state = seed;
  return () => {
    state = (16807 * state) % MODULUS;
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
