import { log } from "../elementary/logarithms.ts";
import { hypot, pow } from "../elementary/powers.ts";
import { complex, fromJson, im, re, type Complex, type JsonScalar, type Scalar } from "./complex.ts";

/** A list of numbers outside the space: real parts, and imaginary parts unless the list is real. */
export interface Values {
  readonly re: Float64Array;
  readonly im?: Float64Array;
}

export function valuesOf(list: readonly Scalar[]): Values {
  const real = Float64Array.from(list, re);
  return list.some((z) => im(z) !== 0) ? { re: real, im: Float64Array.from(list, im) } : { re: real };
}

export function valuesFromJson(list: readonly JsonScalar[]): Values {
  return valuesOf(list.map(fromJson));
}

export function valuesToJson(values: Values): JsonScalar[] {
  return Array.from(values.re, (real, i) => (values.im ? ([real, values.im[i]] as const) : real));
}

export function valueAt(values: Values, i: number): Complex {
  return complex(values.re[i], values.im ? values.im[i] : 0);
}

/** A real list takes only the real part. */
export function put(values: Values, i: number, z: Scalar): void {
  values.re[i] = re(z);
  if (values.im) values.im[i] = im(z);
}

export function listOf(values: Values): Complex[] {
  return Array.from(values.re, (_, i) => valueAt(values, i));
}

export function modulusAt(values: Values, i: number): number {
  return modulusIn(values.re, values.im, i);
}

/** The same, for a long loop that has the two arrays at hand. */
export function modulusIn(real: Float64Array, imaginary: Float64Array | undefined, i: number): number {
  return imaginary ? hypot(real[i], imaginary[i]) : Math.abs(real[i]);
}

/** The least and the greatest entry. NaN is passed over. */
export function extent(numbers: ArrayLike<number>): [number, number] {
  // A loop that meets only one kind of list runs several times as fast.
  const list = numbers instanceof Float64Array ? numbers : new Float64Array(numbers);
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < list.length; i++) {
    const entry = list[i];
    if (entry < least) least = entry;
    if (entry > greatest) greatest = entry;
  }
  return [least, greatest];
}

export function isZero(values: Values): boolean {
  for (const part of partsOf(values)) for (let i = 0; i < part.length; i++) if (part[i] !== 0) return false;
  return true;
}

/** The largest real or imaginary part, in absolute value. */
export function largestPart(values: Values): number {
  return Math.max(largestOf(values.re), values.im ? largestOf(values.im) : 0);
}

/** NaN is passed over, unless there is nothing else: that counts as infinite. */
function largestOf(part: Float64Array): number {
  let largest = -1;
  for (let i = 0; i < part.length; i++) if (Math.abs(part[i]) > largest) largest = Math.abs(part[i]);
  return largest >= 0 ? largest : part.length && Infinity;
}

/** The 1-norm. */
export function sumOfSizes(x: Float64Array): number {
  return x.reduce((sum, entry) => sum + Math.abs(entry), 0);
}

/** The 2-norm, scaled so that the squares neither overflow nor vanish. */
export function normOf(values: Values): number {
  const unit = largestPart(values);
  if (unit === 0) return 0;
  let sum = 0;
  for (const part of partsOf(values)) {
    for (let i = 0; i < part.length; i++) sum += (part[i] / unit) ** 2;
  }
  return unit * Math.sqrt(sum);
}

/** Each entry times its weight. */
export function weighted({ re, im }: Values, weights: Float64Array): Values {
  const weigh = (part: Float64Array): Float64Array => {
    const product = new Float64Array(part.length);
    for (let i = 0; i < part.length; i++) product[i] = weights[i] * part[i];
    return product;
  };
  return { re: weigh(re), im: im && weigh(im) };
}

/** A power of two near `size`. Dividing by it changes the units and no digit. */
export function unitNear(size: number): number {
  return size > 0 ? pow(2, Math.max(-1000, Math.min(1000, Math.round(log(size) / Math.LN2)))) : 1;
}

/** y − z. */
export function difference(y: Values, z: Values): Values {
  const im = (y.im ?? z.im)?.map((_, i) => (y.im?.[i] ?? 0) - (z.im?.[i] ?? 0));
  return { re: y.re.map((value, i) => value - z.re[i]), im };
}

/** The least and the greatest modulus, over the entries that `counts` accepts. */
export function moduliOf(values: Values, counts?: (i: number) => boolean): [least: number, greatest: number] {
  const { re: real, im: imaginary } = values;
  let least = Infinity;
  let greatest = 0;
  for (let i = 0; i < real.length; i++) {
    if (counts && !counts(i)) continue;
    const size = modulusIn(real, imaginary, i);
    if (size < least) least = size;
    if (!(size <= greatest)) greatest = Number.isNaN(size) ? Infinity : size;
  }
  return [least, greatest];
}

/** ‖x − truth‖ / ‖truth‖, or the distance itself if the truth is zero. */
export function relativeError(x: Values, truth: Values): number {
  return normOf(difference(x, truth)) / (normOf(truth) || 1);
}

export type Interval = readonly [a: number, b: number];

export function swap(array: Float64Array, i: number, j: number): void {
  const held = array[i];
  array[i] = array[j];
  array[j] = held;
}

export function times(factor: number, { re, im }: Values): Values {
  return { re: re.map((entry) => factor * entry), im: im?.map((entry) => factor * entry) };
}

export function partsOf(values: Values): Float64Array[] {
  return values.im ? [values.re, values.im] : [values.re];
}

export function unitVector(length: number, index: number): Values {
  return { re: new Float64Array(length).fill(1, index, index + 1) };
}

export function dotOf(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

export function conjugateOf({ re, im }: Values): Values {
  return { re, im: im?.map((part) => -part) };
}
