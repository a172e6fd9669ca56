import { sin } from "../../elementary/trigonometry.ts";
import type { Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { backwards, complexZeros, forwards, multiplyEach, phases, placeOf, rootsFor } from "./fourier.ts";
import type { ComplexValues } from "./fourier.ts";
import { pointsOf } from "./grid.ts";

/** Transforms every line of an array along an axis whose nodes lie `stride` apart. */
type AlongAxis = (input: Float64Array, stride: number) => Task<Float64Array>;

/** Short lines go through the FFT together, up to so many entries. */
const BATCH = 2048;
const WORK_PER_PAUSE = 200_000;

const isPowerOfTwo = (length: number): boolean => (length & (length - 1)) === 0;

/** The length of the FFTs for a line of m points: its period if that will do, or else room for a convolution. */
function lengthFor(m: number): number {
  return isPowerOfTwo(m + 1) ? 2 * (m + 1) : 1 << (32 - Math.clz32(3 * m - 1));
}

/** For each point of some lines of m points. A butterfly counts as five, and an FFT serves two lines. */
function costByFourier(m: number, lines: number): number {
  const length = lengthFor(m);
  const oneWay = 2.5 * length * (31 - Math.clz32(length));
  const forPair = isPowerOfTwo(m + 1) ? oneWay + 2 * m : 2 * oneWay + 9 * length + 2 * m;
  return (forPair * Math.ceil(lines / 2)) / (m * lines);
}

/** A term of a plain sum waits for the one before, and takes about twice as long as one of an FFT. */
const sumsAreFaster = (m: number, lines: number): boolean => 2 * m <= costByFourier(m, lines);

/** Multiplications, each with its addition, that `sineTransform` takes for a real vector. */
export function sineTransformCost(grid: readonly number[], axes: readonly number[]): number {
  const n = pointsOf(grid);
  return axes
    .map((axis) => grid[axis])
    .reduce((sum, m) => sum + Math.round(n * (sumsAreFaster(m, n / m) ? m : costByFourier(m, n / m))), 0);
}

/**
 * Coefficients in the products of √(2/(m+1))·sin(ijπ/(m+1)), the eigenvectors of every symmetric constant stencil. With
 * only some of the `axes`, the others keep their nodes. Short lines take plain sums, and long ones the FFT.
 */
export function* sineTransform(grid: readonly number[], v: Values, axes = [...grid.keys()]): Task<Values> {
  let [re, im] = [v.re, v.im];
  for (const axis of axes) {
    const [m, stride] = [grid[axis], pointsOf(grid.slice(0, axis))];
    const alongAxis = sumsAreFaster(m, re.length / m) ? bySums(m) : yield* byFourier(m);
    re = yield* alongAxis(re, stride);
    im &&= yield* alongAxis(im, stride);
  }
  return { re, im };
}

function bySums(m: number): AlongAxis {
  const period = 2 * (m + 1);
  const sines = Float64Array.from({ length: period }, (_, t) => Math.sqrt(2 / (m + 1)) * sin((Math.PI * t) / (m + 1)));
  return function* (input, stride) {
    const output = new Float64Array(input.length);
    const entriesPerPause = Math.ceil(WORK_PER_PAUSE / m);
    for (let index = 0; index < input.length; index++) {
      if ((index + 1) % entriesPerPause === 0) yield;
      const mode = (Math.floor(index / stride) % m) + 1;
      let sum = 0;
      for (let i = 0, from = index - (mode - 1) * stride, t = mode; i < m; i++, from += stride) {
        sum += sines[t] * input[from];
        t += mode;
        if (t >= period) t -= period;
      }
      output[index] = sum;
    }
    return output;
  };
}

/** For odd sequences with the period 2(m + 1), each given at the places −m … m: their transforms, and where those lie. */
interface OddTransform {
  readonly apply: (z: ComplexValues) => Task;
  /** Of the frequencies 1 … m. */
  readonly places: Int32Array;
}

/** Two lines a and b, continued as odd sequences, make up z = a + ib. Its Fourier transform is 2Sb − 2iSa. */
function* byFourier(m: number): Task<AlongAxis> {
  const length = lengthFor(m);
  const roots = yield* rootsFor(length);
  const { apply, places }: OddTransform = isPowerOfTwo(m + 1)
    ? { apply: (z) => forwards(z, roots), places: new Int32Array(m).map((_, k) => placeOf(k + 1, length)) }
    : yield* byConvolution(m, roots);
  const scale = Math.sqrt(0.5 / (m + 1));

  function gather(input: Float64Array, from: number, stride: number, part: Float64Array, start: number): void {
    for (let j = 1; j <= m; j++, from += stride) {
      part[start + j] = input[from];
      part[start + length - j] = -input[from];
    }
  }

  function scatter(
    factor: number,
    part: Float64Array,
    start: number,
    output: Float64Array,
    to: number,
    stride: number,
  ): void {
    for (let k = 0; k < m; k++, to += stride) output[to] = factor * part[start + places[k]];
  }

  return function* (input, stride) {
    const [output, lines] = [new Float64Array(input.length), input.length / m];
    const pairs = Math.ceil(Math.min(BATCH / length, lines / 2));
    const z = complexZeros(pairs * length);
    const firstOf = (line: number): number => (line % stride) + Math.floor(line / stride) * stride * m;
    for (let line = 0; line < lines; line += 2 * pairs) {
      const count = Math.min(2 * pairs, lines - line);
      z.re.fill(0);
      z.im.fill(0);
      for (let i = 0; i < count; i++) gather(input, firstOf(line + i), stride, i % 2 ? z.im : z.re, (i >> 1) * length);
      yield* apply(z);
      for (let i = 0; i < count; i++) {
        scatter(i % 2 ? scale : -scale, i % 2 ? z.re : z.im, (i >> 1) * length, output, firstOf(line + i), stride);
      }
      yield;
    }
    return output;
  };
}

/** Bluestein's way to any period: 2jk = j² + k² − (k − j)², so Z_k = c_k Σ (c_j z_j) c̄_(k−j) with c_j = e^(−iπj²/period). */
function* byConvolution(m: number, roots: ComplexValues): Task<OddTransform> {
  const [length, period] = [2 * roots.re.length, 2 * (m + 1)];
  const c = yield* phases(2 * m + 1, (j) => ((j * j) % (2 * period)) / period);
  /** c_j at the places j = from … to, times some factors for its two parts. */
  function laidOut(from: number, to: number, ofRe: number, ofIm: number): ComplexValues {
    const { re, im } = complexZeros(length);
    for (let j = from; j <= to; j++) {
      re[j & (length - 1)] = ofRe * c.re[Math.abs(j)];
      im[j & (length - 1)] = ofIm * c.im[Math.abs(j)];
    }
    return { re, im };
  }
  const [chirp, filter] = [laidOut(-m, m, 1, 1), laidOut(1 - m, 2 * m, 1 / length, -1 / length)];
  yield* forwards(filter, roots);
  return {
    places: new Int32Array(m).map((_, k) => k + 1),
    *apply(z) {
      multiplyEach(z, chirp);
      yield* forwards(z, roots);
      multiplyEach(z, filter);
      yield* backwards(z, roots);
      multiplyEach(z, chirp);
    },
  };
}
