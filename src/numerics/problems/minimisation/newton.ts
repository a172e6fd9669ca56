// The minimum that runs are measured against, by other means than theirs.
import { InputError } from "../../errors.ts";
import { Lu } from "../../linalg/dense/lu.ts";
import { Pace } from "../../linalg/dense/pace.ts";
import { rowTimes, type Csr } from "../../linalg/sparse/csr.ts";
import { dotOf, largestPart, sumOfSizes } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import type { Fit } from "./fit.ts";

/** This share of its bound on the diagonal keeps the Hessian regular where columns depend on one another, or f is flat. */
const RIDGE = 1e-12;
/** A gain below this share of f(0) is rounding. */
const ROUNDING = 1e-16;

/** Aᵀ diag(weights) A, by its rows. */
export function* weightedGram(A: Csr, weightOf: (row: number) => number): Task<Float64Array[]> {
  const { rowStart, column, re } = A;
  const [H, pace] = [Array.from({ length: A.cols }, () => new Float64Array(A.cols)), new Pace()];
  for (let i = 0; i < A.rows; i++) {
    const [weight, from, to] = [weightOf(i), rowStart[i], rowStart[i + 1]];
    if (weight === 0) continue;
    for (let p = from; p < to; p++) {
      const [row, factor] = [H[column[p]], weight * re[p]];
      for (let q = from; q <= p; q++) row[column[q]] += factor * re[q];
    }
    if (pace.isDueAfter(50 + (to - from) ** 2)) yield;
  }
  for (let i = 0; i < A.cols; i++) for (let j = 0; j < i; j++) H[j][i] = H[i][j];
  return H;
}

/** A point where f, with its ℓ₁ term, can fall by no more than rounding. No step depends on the units of a column. */
export function* newton(fit: Fit): Task<Float64Array> {
  const { A, loss, weight, l1 } = fit;
  const [g, squares] = [new Float64Array(A.cols), new Float64Array(A.cols)];
  for (let at = 0; at < A.rowStart[A.rows]; at++) squares[A.column[at]] += A.re[at] ** 2;
  let x: Float64Array = new Float64Array(A.cols);
  const rounding = ROUNDING * fit.total(x);
  // A narrow Huber loss is all but piecewise linear, and a step may find just one more row for its parabola.
  const most = 200 + 50 * A.cols;
  // Where a loss with its least at 0 is straight, the first steps borrow this share of the curvature φ′(t)/t.
  let share = loss.isMonotone ? 0 : 1;
  for (let k = 0; k < most; k++) {
    const [from, f, t] = [x, fit.total(x), fit.misfits(x)];
    fit.gradient(from, g);
    const bends = t.map((each) => loss.bend(each) || (share && (share * loss.slope(each)) / each));
    const H = yield* weightedGram(A, (i) => weight * bends[i]);
    const sharpest = largestPart({ re: bends });
    const ridge = RIDGE * weight * (sharpest > ROUNDING * loss.curvature[1] ? sharpest : loss.curvature[1]);
    H.forEach((row, j) => (row[j] += ridge * squares[j] || 1));
    const to = l1 > 0 ? yield* leastWithL1(H, g, from, l1) : yield* leastOn([...from.keys()], H, g, from);
    const step = to.map((entry, j) => entry - from[j]);
    const promise = l1 * (sumOfSizes(from) - sumOfSizes(to)) - dotOf(g, step);
    const length = promise > rounding ? yield* lengthAlong(fit, from, step, promise) : 1;
    x = from.map((entry, j) => entry + length * step[j]);
    const gain = f - fit.total(x);
    // On the way to infinity the ridge slows the last gains, which no tolerance can see.
    const isDone = promise <= rounding || gain <= (k < 100 ? 0 : 100 * rounding);
    if (gain < -100 * rounding) x = from;
    if (isDone && share === 0) return x;
    share = isDone || share < 1e-9 ? 0 : 0.8 * share;
  }
  throw new InputError(`problem: the minimum was not found in ${most} steps of Newton's method. A wider δ is easier.`);
}

/** From x, where a quadratic has the gradient g and the Hessian H, to its least point with only these entries free. */
function* leastOn(free: number[], H: Float64Array[], g: Float64Array, x: Float64Array): Task<Float64Array> {
  const size = free.length;
  if (size === 0) return x.slice();
  // With a unit diagonal, the pivots tell of the angles between columns, and not of their units.
  const scale = free.map((j) => 1 / Math.sqrt(H[j][j]));
  const factors = yield* Lu.factor({
    size,
    lower: size - 1,
    upper: size - 1,
    isComplex: false,
    writeRow: (i, out, at) => free.forEach((j, k) => (out.re[at + k] = scale[i] * H[free[i]][j] * scale[k])),
  });
  if (!factors) throw new InputError("problem: the Hessian is singular to working precision. Rescale the data.");
  const [step, y] = [{ re: Float64Array.from(free, (j, k) => scale[k] * g[j]) }, x.slice()];
  yield* factors.solve(step, step);
  free.forEach((j, k) => (y[j] -= scale[k] * step.re[k]));
  return y;
}

const [MOST_ROUNDS, SWEEPS] = [100, 10];

/** The same with all entries free and the term w‖y‖₁. Sweeps over the entries guess their signs, and a solve finishes. */
function* leastWithL1(H: Float64Array[], g: Float64Array, x: Float64Array, w: number): Task<Float64Array> {
  const [y, slope] = [x.slice(), g.slice()];
  function move(j: number, to: number): void {
    const [row, change] = [H[j], to - y[j]];
    if (change !== 0) for (let i = 0; i < y.length; i++) slope[i] += change * row[i];
    y[j] = to;
  }
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (let sweep = 0; sweep < SWEEPS; sweep++, yield) {
      for (let j = 0; j < y.length; j++) {
        const pull = H[j][j] * y[j] - slope[j];
        move(j, Math.abs(pull) > w ? (pull - Math.sign(pull) * w) / H[j][j] : 0);
      }
    }
    // An entry that would change its sign stops at 0, and the others go on without it.
    for (let stopped: number | undefined = -1; stopped !== undefined;) {
      const free = [...y.keys()].filter((j) => y[j] !== 0);
      const withTerm = slope.map((each, j) => each + w * Math.sign(y[j]));
      const to: Float64Array = yield* leastOn(free, H, withTerm, y);
      const shareOf = (j: number): number => y[j] / (y[j] - to[j]);
      stopped = free.filter((j) => y[j] * to[j] < 0).sort((i, j) => shareOf(i) - shareOf(j))[0];
      const share = stopped === undefined ? 1 : shareOf(stopped);
      for (const j of free) move(j, j === stopped ? 0 : y[j] + share * (to[j] - y[j]));
    }
    if (y.every((entry, j) => entry !== 0 || Math.abs(slope[j]) <= w * (1 + 1e-10))) break;
  }
  return y;
}

/** The multiple of a step at which f has all but stopped falling. With an ℓ₁ term it is at most 1, which keeps the zeros. */
function* lengthAlong(fit: Fit, x: Float64Array, step: Float64Array, promise: number): Task<number> {
  const { A, loss, weight, l1 } = fit;
  const t = fit.misfits(x);
  const change = t.map((_, i) => rowTimes(A, i, step));
  let [low, high, length] = [0, Infinity, 1];
  for (let k = 0; k < 120; k++, yield) {
    let slope = 0;
    for (let i = 0; i < t.length; i++) slope += weight * loss.slope(t[i] + length * change[i]) * change[i];
    for (let j = 0; j < x.length; j++) slope += l1 * Math.sign(x[j] + length * step[j] || x[j]) * step[j];
    if (Math.abs(slope) <= 1e-3 * promise || (l1 > 0 && length === 1 && slope < 0)) break;
    if (slope < 0) low = length;
    else high = length;
    length = high < Infinity ? (low + high) / 2 : 2 * length;
  }
  return length;
}
