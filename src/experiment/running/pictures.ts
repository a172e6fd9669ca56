import type { Raster } from "../../numerics/core/picture.ts";
import { goalOf, truthOf, type Problem } from "../../numerics/core/problem.ts";
import { DENSE_LIMITS } from "../../numerics/core/spectra/dense-spectrum.ts";
import { exactSpectrum } from "../../numerics/core/spectra/exact.ts";
import { SINGULAR } from "../../numerics/core/spectra/spectrum.ts";
import type { Preconditioned } from "../../numerics/core/system.ts";
import { Refusal } from "../../numerics/errors.ts";
import { formatCount } from "../../numerics/format.ts";
import { LIMITS } from "../../numerics/limits.ts";
import type { Csr } from "../../numerics/linalg/sparse/csr.ts";
import { difference, largestPart, modulusAt, type Values } from "../../numerics/linalg/values.ts";
import { ROWS_PER_PAUSE, type Task } from "../../numerics/task.ts";
import { residualOf } from "./spectra.ts";

export type { Raster };

const [WIDEST_FIELD, LONGEST_LINE, WIDEST_PATTERN, MOST_COMPONENTS] = [256, 4096, 160, 4096];

/** The grid that a problem's unknowns lie on, whatever their order. */
export function gridOf(problem: Problem): readonly number[] | undefined {
  return (problem.reordering?.given ?? problem).matrix.grid;
}

/**
 * The real part of a vector, on the middle plane of its grid, or as one row. Of the nodes that share a cell the largest
 * is kept, so that a point source or a rough error does not vanish.
 */
export function fieldOf(values: Values, grid: readonly number[] = [values.re.length]): Raster {
  const [nx, ny = 1, nz = 1] = grid;
  const [width, height] = [Math.min(nx, ny === 1 ? LONGEST_LINE : WIDEST_FIELD), Math.min(ny, WIDEST_FIELD)];
  const cells = new Float64Array(width * height);
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      const value = values.re[i + nx * (j + ny * (nz >> 1))];
      const cell = Math.floor((i * width) / nx) + width * Math.floor((j * height) / ny);
      if (Math.abs(value) > Math.abs(cells[cell])) cells[cell] = value;
    }
  }
  return { width, height, cells };
}

/** The largest modulus in each block of a matrix. */
export function* patternOf(A: Csr): Task<Raster> {
  const [width, height] = [A.cols, A.rows].map((size) => Math.min(size, WIDEST_PATTERN));
  const cells = new Float64Array(width * height);
  for (let i = 0; i < A.rows; i++) {
    if ((i + 1) % ROWS_PER_PAUSE === 0) yield;
    const row = height - 1 - Math.floor((i * height) / A.rows);
    for (let at = A.rowStart[i]; at < A.rowStart[i + 1]; at++) {
      const cell = Math.floor((A.column[at] * width) / A.cols) + width * row;
      cells[cell] = Math.max(cells[cell], modulusAt(A, at));
    }
  }
  return { width, height, cells };
}

/** A matrix's entries alone, unless there are more than a table of the largest problem has rows. */
export function forTable({ rows, cols, rowStart, column, re, im }: Csr): Csr {
  const count = rowStart[rows];
  if (count > LIMITS.unknowns) {
    throw new Refusal(
      `There are ${formatCount(count)} entries, and a table may have ${formatCount(LIMITS.unknowns)} rows. The matrix itself can be exported as a Matrix Market file.`,
    );
  }
  return { rows, cols, rowStart, column: column.slice(0, count), re: re.slice(0, count), im: im?.slice(0, count) };
}

/** Sizes along each eigenvector of A, at the start and at a later step. */
type Sizes = readonly [before: Float64Array, after: Float64Array];

export interface Components {
  readonly eigenvalues: Values;
  readonly residual: Sizes;
  /** Against the problem's truth, if it has one. NaN where λ is so small that a residual does not tell. */
  readonly error: Sizes;
}

/** `before` and `after` are residuals. */
export function* componentsOf(
  preconditioned: Preconditioned,
  before: Values,
  after: Values,
  isWhole = false,
): Task<Components> {
  const { problem, facts } = preconditioned.system;
  const truth = truthOf(problem);
  if (goalOf(problem) && !truth)
    throw new Refusal("The error needs the exact solution, which is not known for this problem.");
  if (!facts.isNormal) {
    throw new Refusal(
      "This matrix is not normal: its eigenvectors are not orthogonal, so a small error can have huge components along them. Try Poisson, or Helmholtz with reflecting walls.",
    );
  }
  const spectrum = yield* exactSpectrum(preconditioned);
  if (!spectrum?.project) {
    const limit = formatCount(DENSE_LIMITS[preconditioned.isHermitian ? "hermitian" : "general"]);
    throw new Refusal(`The eigenvectors of this matrix are too many to compute. Up to ${limit} unknowns always works.`);
  }
  const { re, im } = spectrum.values;
  const order = Array.from(re.keys()).sort((i, j) => re[i] - re[j]);
  // The eigenvalues nearest the ends and nearest zero tell the story, so all of those are kept.
  const [stride, zero] = [isWhole ? 1 : Math.ceil(order.length / MOST_COMPONENTS), order.findIndex((i) => re[i] >= 0)];
  const kept = order.filter(
    (_, rank) => rank % stride === 0 || Math.min(rank, Math.abs(rank - zero), order.length - rank) < 200,
  );
  const { project } = spectrum;
  function* sizesOf(v: Values): Task<Float64Array> {
    const coefficients = yield* project(v);
    return Float64Array.from(kept, (i) => modulusAt(coefficients, i));
  }
  const eigenvalues = { re: Float64Array.from(kept, (i) => re[i]), im: im && Float64Array.from(kept, (i) => im[i]) };
  const residual = [yield* sizesOf(before), yield* sizesOf(after)] as const;
  // A(truth − x) is the residual of x less that of the truth, which for a blurred picture is the noise.
  const noise = truth && (yield* residualOf(problem, problem.rhs ?? { re: new Float64Array(re.length) }, truth));
  const images = noise
    ? [yield* sizesOf(difference(before, noise)), yield* sizesOf(difference(after, noise))]
    : residual;
  const least = 10 * SINGULAR * largestPart(eigenvalues);
  const [first, second] = images.map((sizes) =>
    sizes.map((size, i) => (modulusAt(eigenvalues, i) > least ? size / modulusAt(eigenvalues, i) : NaN)),
  );
  return { eigenvalues, residual, error: [first, second] };
}
