import type { Task } from "../../task.ts";
import type { Csr, Pattern } from "../sparse/csr.ts";
import type { Values } from "../values.ts";

/** A real array in the kernels' memory. Only they know where it lies. */
export interface Part {
  readonly length: number;
}

/** A vector: its real part, and in a complex run its imaginary part. Keeping them apart lets real kernels serve both. */
export interface Vector {
  readonly re: Part;
  readonly im?: Part;
}

/** Something that has been loaded, with what it takes of the kernels' memory. */
export interface Sized {
  readonly bytes: number;
}

/** One step of a polynomial's recurrence: z ← a·A z + b·z + c·z₋ + d·v, where z₋ is the z before. */
export interface RecurrenceStep<T = number> {
  readonly a: T;
  readonly b: T;
  readonly c: T;
  readonly d: T;
}

/** A real matrix in the kernels' memory. What takes x as a term of its own, in x·y or b·x, needs a square one. */
export interface MatrixKernel {
  readonly storage: "csr" | "diagonals" | "stencil" | "box";
  /** No nonzero lies further from the main diagonal. */
  readonly bandwidth: number;
  /** y = A x. */
  apply(x: Part, y: Part): void;
  /** The same in the rows from `first` up to `end` alone. For a square matrix it returns x·y over those rows. */
  applyRows(x: Part, y: Part, first: number, end: number): number;
  /** ys[c] = A xs[c] for every c, in one pass over the entries. No array is in both lists. */
  applyBlock(xs: readonly Part[], ys: readonly Part[]): void;
  /**
   * y = (I ⊗ A ⊗ I) x for a rectangular A, or y += that if it `isAdded`. It acts on each line of a grid, along the axis
   * whose nodes lie `stride` apart, and takes no memory beyond A's own.
   */
  applyAlongAxis(stride: number, x: Part, y: Part, isAdded: boolean): void;
  /** y = A x; returns x·y. */
  applyDot(x: Part, y: Part): number;
  /** out = a·A x + b·x + c·out + d·v. With c = 0 the old content of `out` is ignored, even if it is NaN. */
  recur(step: RecurrenceStep, x: Part, v: Part, out: Part): void;
  /**
   * A whole recurrence, where the storage can do better than one `recur` after another. It starts from z = first·v and
   * z₋ = 0, and leaves the last z in `out`.
   */
  pipeline?(first: number, steps: readonly RecurrenceStep[], v: Part, out: Part, scratch: Part): Task;
  free(): void;
}

/** M = (I + L) D (I + U), with L strictly lower and U strictly upper triangular. */
export interface Factors {
  readonly lower: Csr;
  readonly inverseDiagonal: Values;
  readonly upper: Csr;
}

export interface FactorKernel {
  /** z = M⁻¹r, for distinct r and z. If the factors are complex, so are the vectors. */
  solve(r: Vector, z: Vector): void;
  free(): void;
}

/** A real rectangular P, and its transpose R. */
export interface Interpolation extends Sized {
  readonly cols: number;
  readonly nonzeros: number;
  readonly P: Pick<MatrixKernel, "apply" | "recur">;
  readonly R: Pick<MatrixKernel, "apply">;
  /** PᵀAP for the real part of A. Its pattern depends on that of A alone. Refuses one past the limit on nonzeros. */
  galerkin(A: Csr, loaded?: MatrixKernel): Task<Csr>;
  free(): void;
}

/** How unknowns pull on one another: g_ij is an entry of a real matrix over that on its diagonal, which is not zero. */
export interface Couplings {
  readonly matrix: Csr;
  /** The same, if it is in the kernels' memory already. That may spare a copy. */
  readonly loaded?: MatrixKernel;
  readonly diagonal: Float64Array;
  /** j is a link of i if −g_ij > 10⁻¹², and is strong for i if that is at least this share of the largest in the row. */
  readonly strength: number;
}

export interface StrongLinks {
  /** Row i has the nodes that are strong for i. */
  readonly strong: Pattern;
  /** Its transpose. */
  readonly dependents: Pattern;
}

export interface Coarsened {
  readonly interpolation: Interpolation;
  /** For each node, the coarse unknown that it is or belongs to, or −1. */
  readonly groups: Int32Array;
}

/** What builds the levels of multigrid. */
export interface CoarseningKernels {
  strongLinks(couplings: Couplings): Task<StrongLinks>;
  /** Ruge and Stüben's coarse nodes and interpolation. Where nothing is linked, P has no columns. */
  classical(couplings: Couplings): Task<Coarsened>;
  load(P: Csr): Task<Interpolation>;
}

/**
 * Arithmetic on real arrays, and the memory that holds them. `out` may be one of the inputs, except in
 * products with a matrix. The space builds complex arithmetic and the counting on top.
 */
export interface Kernels {
  /** A new array of zeros, or if it `isBlank` of anything. Throws a `Refusal` when memory runs out. */
  allocate(length: number, isBlank?: boolean): Part;
  free(x: Part): void;
  /** Some consecutive entries of x, which it shares with x. It is never freed. */
  slice(x: Part, from: number, length: number): Part;
  /** A window on an array. Use it at once: after the next allocation it may silently drop writes. */
  view(x: Part): Float64Array;
  /** out = αx. */
  scale(alpha: number, x: Part, out: Part): void;
  /** out = αx + βy. */
  axpby(alpha: number, x: Part, beta: number, y: Part, out: Part): void;
  dot(x: Part, y: Part): number;
  /** x += αp, then r −= αq; returns r·r. */
  step(alpha: number, p: Part, q: Part, x: Part, r: Part): number;
  /** basis[j]·w for every j. */
  dots(basis: readonly Part[], w: Part): Float64Array;
  /** w += Σ coefficients[j]·basis[j]; returns w·w. The basis does not contain w. */
  accumulate(coefficients: Float64Array, basis: readonly Part[], w: Part): number;
  /** Loads the real part of a matrix. */
  loadMatrix(matrix: Csr): Task<MatrixKernel & Sized>;
  loadFactors(factors: Factors): Task<FactorKernel & Sized>;
  readonly coarsening: CoarseningKernels;
  /** Gives the memory back to the backend. Nothing in it may be used afterwards, though it may still be freed. */
  release(): void;
}

/** Makes kernels with a memory of their own. */
export type Backend = () => Kernels;
