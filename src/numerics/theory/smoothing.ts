// A mode on a grid is rough if it has fewer than four nodes to a wave along some axis: every second node cannot show it.
import type { Preconditioned } from "../core/system.ts";
import { hypot } from "../elementary/powers.ts";
import { cos, sin } from "../elementary/trigonometry.ts";
import { randomArray, stream } from "../linalg/random.ts";
import { miniatureOf } from "../linalg/sparse/miniature.ts";
import { difference, largestPart, modulusAt, normOf, unitVector, weighted, type Values } from "../linalg/values.ts";
import type { Task } from "../task.ts";
import { nodeOf, pointsOf } from "../toolkit/grids/grid.ts";
import { sineTransform } from "../toolkit/grids/sine-transform.ts";

const ROUNDING = 1e-9;
/** Along each axis, local Fourier analysis looks so many nodes from the middle, and at so many frequencies. */
const [REACH, FREQUENCIES] = [15, 32];
/** It holds if no more than this share of a response has reached the edge of what it looks at. */
const FADED = 2e-3;

/** M⁻¹Av. */
function preconditionedProduct({ system, plan }: Preconditioned, v: Values): Task<Values> {
  return system.lend(plan.isComplex, function* (space, A) {
    const [x, y] = [space.vectorOf(v), space.vector()];
    A.apply(x, y);
    yield* plan.bind(space, A)(y, x);
    return space.read(x);
  });
}

/** The grid of a matrix that is the same at all its inner nodes, if M is one matrix. */
function evenGridOf({ system, plan }: Preconditioned): readonly number[] | undefined {
  const { matrix } = system.problem;
  return plan.form !== "changing" && miniatureOf(matrix) ? matrix.grid : undefined;
}

/** The eigenvalues of M⁻¹A, if the products of sines along the axes of its grid are its eigenvectors. */
export function* sineModesOf(
  preconditioned: Preconditioned,
): Task<Record<"all" | "rough" | "smooth", Values> | undefined> {
  const grid = evenGridOf(preconditioned);
  if (!grid) return undefined;
  function* inSines(coefficients: Float64Array): Task<Values> {
    const v = yield* sineTransform(grid!, { re: coefficients });
    return yield* sineTransform(grid!, yield* preconditionedProduct(preconditioned, v));
  }
  // A diagonal matrix takes a vector of ones to its diagonal, and any other vector shows whether it is one.
  const all = yield* inSines(new Float64Array(pointsOf(grid)).fill(1));
  const probe = randomArray(all.re.length, stream(1));
  if (!(normOf(difference(yield* inSines(probe), weighted(all, probe))) <= ROUNDING * normOf(all))) return undefined;
  const [nx, ny = 1, nz = 1] = grid;
  const isFast = (i: number, points: number): boolean => points > 1 && 2 * (i + 1) > points;
  const isRough = (i: number): boolean =>
    isFast(i % nx, nx) || isFast(Math.floor(i / nx) % ny, ny) || isFast(Math.floor(i / (nx * ny)), nz);
  const those = (wanted: boolean): Values => {
    const isWanted = (_: number, i: number): boolean => isRough(i) === wanted;
    return { re: all.re.filter(isWanted), im: all.im?.filter(isWanted) };
  };
  return { all, rough: those(true), smooth: those(false) };
}

/**
 * The most that I − M⁻¹A leaves of a rough wave on an endless grid. It is the Fourier transform of what one step makes
 * of an error at the middle node, so it is undefined if that feels the walls.
 */
export function* localSmoothingFactor(smoother: Preconditioned): Task<number | undefined> {
  const grid = evenGridOf(smoother)?.filter((points) => points > 1);
  if (!grid || grid.some((points) => points < 7)) return undefined;
  const numberOf = (node: readonly number[]): number => node.reduceRight((sum, i, axis) => sum * grid[axis] + i, 0);
  const middle = grid.map((points) => (points - 1) >> 1);
  const error = unitVector(pointsOf(grid), numberOf(middle));
  const response = difference(error, yield* preconditionedProduct(smoother, error));
  const reaches = middle.map((i) => Math.min(REACH, i));
  const sizes = reaches.map((reach) => 2 * reach + 1);
  let window = { re: new Float64Array(pointsOf(sizes)), im: new Float64Array(pointsOf(sizes)) };
  let atEdge = 0;
  for (let k = 0; k < window.re.length; k++) {
    const offsets = nodeOf(sizes, k).map((i, axis) => i - reaches[axis]);
    const at = numberOf(offsets.map((offset, axis) => middle[axis] + offset));
    [window.re[k], window.im[k]] = [response.re[at], response.im?.[at] ?? 0];
    if (offsets.some((offset, axis) => Math.abs(offset) === reaches[axis])) atEdge += modulusAt(response, at);
  }
  if (!(atEdge <= FADED * Math.max(1, largestPart(response)))) return undefined;
  for (const size of sizes) window = yield* transformedAndTurned(window, size);
  const isRough = (k: number): boolean => 4 * Math.min(k, FREQUENCIES - k) >= FREQUENCIES;
  const frequencies = sizes.map(() => FREQUENCIES);
  return window.re.reduce(
    (most, re, k) => (nodeOf(frequencies, k).some(isRough) ? Math.max(most, hypot(re, window.im[k])) : most),
    0,
  );
}

/** The Fourier transform along the first axis, which then becomes the last. */
function* transformedAndTurned(
  { re, im }: Required<Values>,
  size: number,
): Task<Record<"re" | "im", Float64Array<ArrayBuffer>>> {
  const lines = re.length / size;
  const out = { re: new Float64Array(FREQUENCIES * lines), im: new Float64Array(FREQUENCIES * lines) };
  for (let k = 0; k < FREQUENCIES; k++) {
    for (let i = 0; i < size; i++) {
      const angle = (2 * Math.PI * ((k * i) % FREQUENCIES)) / FREQUENCIES;
      const [c, s] = [cos(angle), sin(angle)];
      for (let line = 0, at = i; line < lines; line++, at += size) {
        out.re[k * lines + line] += c * re[at] + s * im[at];
        out.im[k * lines + line] += c * im[at] - s * re[at];
      }
    }
    yield;
  }
  return out;
}
