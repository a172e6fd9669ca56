// The fast Fourier transform of Cooley and Tukey, in place, on any number of sequences that lie end to end. Their
// length is a power of two. Going forwards leaves the frequencies in bit-reversed order, and going back takes them so.
import { cos, sin } from "../../elementary/trigonometry.ts";
import type { Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";

export type ComplexValues = Required<Values>;

const ENTRIES_PER_PAUSE = 2 ** 15;

export function complexZeros(length: number): ComplexValues {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}

/** e^(−iπ·angle(j)) for j < count. */
export function* phases(count: number, angle: (j: number) => number): Task<ComplexValues> {
  const { re, im } = complexZeros(count);
  for (let j = 0; j < count; j++) {
    if ((j + 1) % ENTRIES_PER_PAUSE === 0) yield;
    re[j] = cos(Math.PI * angle(j));
    im[j] = -sin(Math.PI * angle(j));
  }
  return { re, im };
}

/** The first half of the roots of unity, which is what a transform of this length multiplies by. */
export function rootsFor(length: number): Task<ComplexValues> {
  return phases(length / 2, (j) => (2 * j) / length);
}

/** Where `forwards` leaves frequency k. */
export function placeOf(k: number, length: number): number {
  let place = 0;
  for (let bit = 1; bit < length; bit *= 2) place = 2 * place + (k & bit ? 1 : 0);
  return place;
}

/** Z_k = Σ z_j e^(−2πi·jk/length). */
export function* forwards(z: ComplexValues, roots: ComplexValues): Task {
  for (let half = roots.re.length; half >= 1; half >>= 1) {
    split(z, roots, half);
    if (z.re.length >= ENTRIES_PER_PAUSE) yield;
  }
}

/** Undoes `forwards`, but for a factor of the length. */
export function* backwards(z: ComplexValues, roots: ComplexValues): Task {
  for (let half = 1; half <= roots.re.length; half *= 2) {
    merge(z, roots, half);
    if (z.re.length >= ENTRIES_PER_PAUSE) yield;
  }
}

/** (a, b) ← (a + b, ω(a − b)) for all pairs that lie `half` apart. */
function split({ re, im }: ComplexValues, { re: c, im: s }: ComplexValues, half: number): void {
  const step = (c.length / half) | 0;
  for (let start = 0; start < re.length; start += 2 * half) {
    for (let a = start, b = a + half, t = 0; t < c.length; a++, b++, t += step) {
      const x = re[a] - re[b];
      const y = im[a] - im[b];
      re[a] += re[b];
      im[a] += im[b];
      re[b] = c[t] * x - s[t] * y;
      im[b] = c[t] * y + s[t] * x;
    }
  }
}

/** (a, b) ← (a + ω̄b, a − ω̄b). */
function merge({ re, im }: ComplexValues, { re: c, im: s }: ComplexValues, half: number): void {
  const step = (c.length / half) | 0;
  for (let start = 0; start < re.length; start += 2 * half) {
    for (let a = start, b = a + half, t = 0; t < c.length; a++, b++, t += step) {
      const x = c[t] * re[b] + s[t] * im[b];
      const y = c[t] * im[b] - s[t] * re[b];
      re[b] = re[a] - x;
      im[b] = im[a] - y;
      re[a] += x;
      im[a] += y;
    }
  }
}

/** z_j ← factors_j·z_j, in each of the sequences. */
export function multiplyEach({ re, im }: ComplexValues, { re: c, im: s }: ComplexValues): void {
  for (let at = 0; at < re.length; at++) {
    const j = at & (c.length - 1);
    const x = re[at];
    re[at] = c[j] * x - s[j] * im[at];
    im[at] = c[j] * im[at] + s[j] * x;
  }
}
