const view = new DataView(new ArrayBuffer(8));

/** The upper 32 bits of |x|: its exponent, and 20 bits of its fraction. They grow with |x|, so they mark off ranges. */
export function highWord(x: number): number {
  view.setFloat64(0, x);
  return view.getInt32(0) & 0x7fffffff;
}

export function withHighWord(x: number, word: number): number {
  view.setFloat64(0, x);
  view.setInt32(0, word);
  return view.getFloat64(0);
}

/** The leading 21 bits of x. The product of two such numbers is exact. */
export function head(x: number): number {
  view.setFloat64(0, x);
  view.setInt32(4, 0);
  return view.getFloat64(0);
}

/** ⌊log₂|x|⌋, for a finite x other than 0. */
export function exponentOf(x: number): number {
  const biased = highWord(x) >> 20;
  return biased > 0 ? biased - 1023 : (highWord(x * 2 ** 54) >> 20) - 1077;
}

const POWERS_OF_TWO = Float64Array.from({ length: 2047 }, (_, biased) => withHighWord(0, biased << 20));

/** x · 2ᵏ for |k| ≤ 2044, rounded once if x or the result is near 1. */
export function scaled(x: number, k: number): number {
  return x * POWERS_OF_TWO[1023 + (k >> 1)] * POWERS_OF_TWO[1023 + ((k + 1) >> 1)];
}

/** c₀ + c₁x + c₂x² + …, by Horner's rule. */
export function horner(x: number, coefficients: readonly number[]): number {
  let sum = coefficients[coefficients.length - 1];
  for (let i = coefficients.length - 2; i >= 0; i--) sum = coefficients[i] + x * sum;
  return sum;
}
