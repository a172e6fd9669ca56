import type { Eigensystem, Made } from "../../core/problem.ts";
import { sin } from "../../elementary/trigonometry.ts";
import { add, mul, sqrt, type Complex } from "../../linalg/complex.ts";
import { hessenbergEigenvalues } from "../../linalg/dense/hessenberg.ts";
import { denseZeros } from "../../linalg/dense/matrix.ts";
import { enlarged, miniatureGrid } from "../../linalg/sparse/miniature.ts";
import type { Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { assemble, pointsOf } from "./grid.ts";
import { sineTransform } from "./sine-transform.ts";

/** A constant stencil. Its matrix is a sum of one tridiagonal matrix per axis, and so are its eigenvalues. */
export interface Separable {
  readonly grid: readonly number[];
  readonly centre: number;
  /** The entries for the previous and the next node along each axis. */
  readonly neighbours: readonly (readonly [number, number])[];
  /** Added to the centre once for each wall that the node touches. */
  readonly wall?: Complex;
}

/** With a wall term each axis needs a dense eigenvalue problem, which is quick up to this many points. */
const LONGEST_WALLED_AXIS = 400;
/** A vector is projected on the sine modes in about a tenth of a second, up to this many points. */
const MOST_PROJECTED = 2 ** 18;

export function laplacian(grid: readonly number[]): Separable {
  return { grid, centre: 2 * grid.length, neighbours: grid.map(() => [-1, -1]) };
}

export function* separableProblem(stencil: Separable): Task<Made> {
  const { grid, centre, neighbours, wall } = stencil;
  const small = miniatureGrid(grid);
  const walls = (node: Int32Array): number => {
    let count = 0;
    for (let axis = 0; axis < grid.length; axis++)
      count += Number(node[axis] === 0) + Number(node[axis] === small[axis] - 1);
    return count;
  };
  const entries = Float64Array.from(neighbours.flat());
  const miniature = yield* assemble(small, {
    centre: wall ? (node) => centre + wall.re * walls(node) : () => centre,
    centreIm: wall && wall.im !== 0 ? (node) => wall.im * walls(node) : undefined,
    neighbour: (_, axis, side) => entries[2 * axis + (side < 0 ? 0 : 1)],
  });
  return { matrix: yield* enlarged({ ...miniature, grid: small }, grid), closedForm: () => eigensystem(stencil) };
}

/** The eigenvalues come in the order of `sineTransform`. */
export function* eigensystem({ grid, centre, neighbours, wall }: Separable): Task<Eigensystem | undefined> {
  if (wall && Math.max(...grid) > LONGEST_WALLED_AXIS) return undefined;
  let values: Values = { re: Float64Array.of(centre) };
  for (const [axis, points] of grid.entries()) {
    const line = wall ? yield* walledLine(points, neighbours[axis], wall) : toeplitzLine(points, neighbours[axis]);
    values = yield* allSums(values, line);
  }
  const hasSineModes = !wall && neighbours.every(([previous, next]) => previous === next && next < 0);
  const canProject = hasSineModes && pointsOf(grid) <= MOST_PROJECTED;
  return { values, project: canProject ? (v) => sineTransform(grid, v) : undefined };
}

/** −2√(previous·next)·cos(jπ/(m+1)), j = 1..m. */
function toeplitzLine(m: number, [previous, next]: readonly [number, number]): Values {
  const factor = mul(-2, sqrt(previous * next));
  // As a sine, the middle one is exactly 0 and the others come in exact pairs.
  const cosines = Float64Array.from({ length: m }, (_, j) => sin((Math.PI * (m - 1 - 2 * j)) / (2 * (m + 1))));
  const hasImaginary = factor.im !== 0 && m > 1;
  return { re: cosines.map((c) => factor.re * c), im: hasImaginary ? cosines.map((c) => factor.im * c) : undefined };
}

function walledLine(m: number, [previous, next]: readonly [number, number], wall: Complex): Task<Values> {
  const T = denseZeros(m, wall.im !== 0);
  for (let i = 1; i < m; i++) [T.re[i * m + i - 1], T.re[(i - 1) * m + i]] = [previous, next];
  const corner = m === 1 ? add(wall, wall) : wall;
  T.re[0] = T.re[m * m - 1] = corner.re;
  if (T.im) T.im[0] = T.im[m * m - 1] = corner.im;
  return hessenbergEigenvalues(T);
}

/** Every fast[i] + slow[j], with i running fastest. */
function* allSums(fast: Values, slow: Values): Task<Values> {
  const [m, total] = [fast.re.length, fast.re.length * slow.re.length];
  const sums = { re: new Float64Array(total), im: (fast.im ?? slow.im) && new Float64Array(total) };
  for (let j = 0; j < slow.re.length; j++) {
    for (let i = 0; i < m; i++) {
      sums.re[j * m + i] = fast.re[i] + slow.re[j];
      if (sums.im) sums.im[j * m + i] = (fast.im?.[i] ?? 0) + (slow.im?.[j] ?? 0);
    }
    if (m > 500) yield;
  }
  return sums;
}
