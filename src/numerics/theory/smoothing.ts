// A mode on a grid is rough if it has at most four nodes to a wave along some axis: every second node cannot show it.
import type { Preconditioned } from "../core/system.ts";
import { hypot } from "../elementary/powers.ts";
import { cos, sin } from "../elementary/trigonometry.ts";
import { div } from "../linalg/complex.ts";
import type { Space, Vector } from "../linalg/space.ts";
import { miniatureOf } from "../linalg/sparse/miniature.ts";
import { largestPart, modulusAt, swap, unitVector, type Values } from "../linalg/values.ts";
import type { Task } from "../task.ts";
import { nodeOf, pointsOf } from "../toolkit/grids/grid.ts";
import { sineTransform } from "../toolkit/grids/sine-transform.ts";

const ONE = Float64Array.of(1);
const ROUNDING = 1e-9;
/** Along each axis, local Fourier analysis looks so many nodes from the middle, and at so many frequencies. */
const [REACH, FREQUENCIES] = [15, 32];
/** It holds if no more than this share of a response has reached the edge of what it looks at. */
const FADED = 2e-3;

/** Lends `action` v and M⁻¹Av, for the v whose entries are the products of one factor for each axis. */
function withProduct<T>(
  { system, plan }: Preconditioned,
  [xs, ys = ONE, zs = ONE]: readonly Float64Array[],
  action: (space: Space, v: Vector, image: Vector) => T,
): Task<T> {
  return system.lend(plan.isComplex, function* (space, A) {
    function write(out: Vector): void {
      space.zero(out);
      const { re } = space.view(out);
      let at = 0;
      for (const z of zs) for (const y of ys) for (let i = 0; i < xs.length; i++) re[at++] = xs[i] * y * z;
    }
    const [v, image] = space.vectors(2);
    write(image);
    A.apply(image, v);
    yield* plan.bind(space, A)(v, image);
    write(v);
    return action(space, v, image);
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
  // One mode tells: a sweep spoils any, and rows that differ at a wall spoil any too, since none is zero there.
  const mode = grid.map((points) => {
    const angle = (Math.PI * (Math.floor(0.37 * points) | 1)) / (points + 1);
    return new Float64Array(points).map((_, i) => sin(angle * (i + 1)));
  });
  const isEigenvector = yield* withProduct(preconditioned, mode, (space, v, image) => {
    const size = space.norm(image);
    return space.subtract([div(space.dot(v, image), space.realDot(v, v))], [v], image) <= ROUNDING * size;
  });
  if (!isEigenvector) return undefined;
  // The sum of all modes then has the eigenvalues as the coefficients of its image.
  const sums = [];
  for (const points of grid) sums.push((yield* sineTransform([points], { re: new Float64Array(points).fill(1) })).re);
  const all = yield* sineTransform(
    grid,
    yield* withProduct(preconditioned, sums, (space, _, image) => space.read(image)),
  );
  const [nx, ny = 1, nz = 1] = grid;
  const isFast = (i: number, points: number): boolean => points > 1 && 2 * (i + 1) > points;
  const isRough = (i: number): boolean =>
    isFast(i % nx, nx) || isFast(Math.floor(i / nx) % ny, ny) || isFast(Math.floor(i / (nx * ny)), nz);
  // The smooth ones move to the front, in place.
  let smooth = 0;
  for (let i = 0; i < all.re.length; i++) {
    if (isRough(i)) continue;
    swap(all.re, i, smooth);
    if (all.im) swap(all.im, i, smooth);
    smooth++;
  }
  const part = (from: number, to?: number): Values => ({
    re: all.re.subarray(from, to),
    im: all.im?.subarray(from, to),
  });
  return { all, rough: part(smooth), smooth: part(0, smooth) };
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
  const error = grid.map((points, axis) => unitVector(points, middle[axis]).re);
  const response = yield* withProduct(smoother, error, (space, v, image) => {
    space.axpy(-1, image, v);
    return space.read(v);
  });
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
