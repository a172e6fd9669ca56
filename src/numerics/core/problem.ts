import { Refusal } from "../errors.ts";
import { formatCount } from "../format.ts";
import { scattered } from "../linalg/permutation.ts";
import type { Space, Vector } from "../linalg/space.ts";
import type { Csr } from "../linalg/sparse/csr.ts";
import type { Values } from "../linalg/values.ts";
import type { Task } from "../task.ts";
import { KINDS, type ProblemKind } from "./kinds.ts";
import type { FiedlerFigures } from "./ordering.ts";
import type { Portrayal } from "./picture.ts";

/** All eigenvalues of a matrix. */
export interface Eigensystem {
  readonly values: Values;
  /** A vector's coefficients in the orthonormal eigenvectors, in the order of `values`. Only for a normal matrix. */
  readonly project?: (v: Values) => Task<Values>;
  /** The inverse of `project`. */
  readonly expand?: (coefficients: Values) => Task<Values>;
}

/** What a problem that is not linear measures in place of a residual. */
export interface Goal {
  size(space: Space, x: Vector): Task<number>;
  /** It is not divided by its first value. */
  readonly isAbsolute?: boolean;
}

/** A convex f whose Hessian lies between μB and LB everywhere, for the problem's matrix B. */
export interface Objective {
  readonly L: number;
  readonly mu: number;
  /** The weight w of a term w‖x‖₁ that is added to f. Of what follows, only the minimum includes it. */
  readonly l1: number;
  /** f*. */
  readonly minimum: number;
  value(x: Float64Array): number;
  /** out = ∇f(x). */
  gradient(x: Float64Array, out: Float64Array): void;
  /** The numbers in its data, which one value multiplies by once, and one gradient twice. */
  readonly entries: number;
}

/** Its Hessian is one and the same matrix everywhere. */
export function isQuadratic({ L, mu, l1 }: Objective): boolean {
  return L === mu && l1 === 0;
}

/** W ∂u/∂t + f(u) = 0, with a diagonal W. */
export interface Flow {
  /** out = f(u). */
  flux(u: Float64Array, out: Float64Array): void;
  /** How far from rest a state with this f is. */
  sizeOf(f: Float64Array): number;
  /** out = Δt/W for each unknown, with a Δt that keeps an explicit step from u stable. */
  explicitSteps(u: Float64Array, out: Float64Array): void;
  /** What u has that no physical state has, such as a negative pressure, and where. */
  faultIn?(u: Float64Array): string | undefined;
  /** Of one call. */
  readonly flops: Readonly<Record<"flux" | "explicitSteps", number>>;
}

/** A flow that is followed in true time. */
export interface Evolution extends Flow {
  readonly weights: Float64Array;
  readonly timeStep: number;
  /** σW + Δt f′(u). */
  jacobian(u: Float64Array, sigma: number): Task<Csr>;
}

/** A flow of which only the end matters, so that each unknown may have a Δt of its own. */
export interface SteadyFlow extends Flow {
  /**
   * About W/Δt + f′(u), for `cfl` times the explicit steps. It has read u before it first yields, and overwrites an
   * earlier one that is `spent`.
   */
  jacobian(u: Float64Array, cfl: number, spent?: Csr): Task<Csr>;
  readonly flops: Flow["flops"] & { readonly jacobian: number };
}

/** What the screen says of a problem. */
export interface Display {
  /** The numbers that say how hard it is, such as the cell Péclet number. */
  readonly regime?: string;
  /** What its file said, and how that was read. */
  readonly notes?: readonly string[];
  /** What a user's code has printed. */
  readonly output?: string;
  /** Its own pictures of a solution. The Solution panel opens with the first. */
  readonly pictures?: readonly Portrayal[];
}

interface Common {
  /** The square matrix that its polynomials and spectra are in. */
  readonly matrix: Csr;
  /** Eigenvalues from a formula, or undefined where it does not reach. */
  readonly closedForm?: () => Task<Eigensystem | undefined>;
  /** A right-hand side that came with the matrix. */
  readonly rhs?: Values;
  readonly display?: Display;
  readonly reordering?: Reordering;
}

/** A x = b. If A has more rows than columns, it becomes a least-squares problem as it is loaded. */
export interface LinearSystem extends Common {
  readonly kind: "system";
  /** (kh)², if it is a wave equation. */
  readonly waveTerm?: number;
  /** It is diffusion or waves in a medium that is the same everywhere. Its walls lie so many steps from the outer nodes. */
  readonly uniformMedium?: { readonly wallGap: number };
  /** It is a saddle point whose first block has this order. The second set may be fixed only up to a constant. */
  readonly saddle?: { readonly split: number; readonly hasFreeConstant: boolean };
  /** The line that each unknown lies on, where lines are not runs of consecutive unknowns. */
  readonly lineOf?: Int32Array;
}

/** The least ‖b − Ax‖ for the matrix `tall`. Its square matrix is AᴴA. */
export interface LeastSquares extends Common {
  readonly kind: "least-squares";
  readonly tall: Csr;
}

export interface Deblurring extends Common {
  readonly kind: "deblurring";
  readonly start: Values;
  /** The sharp picture, which errors are measured against. */
  readonly truth: Values;
}

export interface Minimisation extends Common {
  readonly kind: "minimisation";
  readonly start: Values;
  /** The minimiser, if f has just one. */
  readonly truth: Values | undefined;
  readonly goal: Goal;
  readonly objective: Objective;
}

export interface TimeStepping extends Common {
  readonly kind: "time-stepping";
  readonly start: Values;
  readonly goal: Goal;
  readonly flow: Evolution;
}

export interface Settling extends Common {
  readonly kind: "steady-flow";
  readonly start: Values;
  readonly goal: Goal;
  readonly flow: SteadyFlow;
}

/** u = F(u). Its matrix is I − F′ at the start. */
export interface FixedPoint extends Common {
  readonly kind: "fixed-point";
  readonly start: Values;
  readonly goal: Goal;
  /** out = F(u). */
  readonly map: (u: Float64Array, out: Float64Array) => void;
  /** Of one value of F. */
  readonly mapFlops: number;
}

export type Problem = LinearSystem | LeastSquares | Deblurring | FixedPoint | Minimisation | TimeStepping | Settling;
export type ProblemOf<K extends ProblemKind> = Extract<Problem, { kind: K }>;
/** A problem as its descriptor makes it. The descriptor names the kind, and least squares begins as a tall system. */
export type Made<K extends ProblemKind = "system"> = K extends "least-squares" ? Made : Omit<ProblemOf<K>, "kind">;

/** For a method that lists only this kind, and so is never given another. */
export function ofKind<K extends ProblemKind>(problem: Problem, kind: K): ProblemOf<K> {
  if (problem.kind !== kind) throw new Error(`A method for ${KINDS[kind].noun} was given another kind of problem.`);
  return problem as ProblemOf<K>;
}

/** A itself, also where the polynomials are in AᴴA. */
export function givenMatrix(problem: Problem): Csr {
  return problem.kind === "least-squares" ? problem.tall : problem.matrix;
}

export function goalOf(problem: Problem): Goal | undefined {
  return "goal" in problem ? problem.goal : undefined;
}

/** What errors are measured against, if that is not A⁻¹b. */
export function truthOf(problem: Problem): Values | undefined {
  return "truth" in problem ? problem.truth : undefined;
}

export function waveTermOf(problem: Problem): number | undefined {
  return problem.kind === "system" ? problem.waveTerm : undefined;
}

export interface Reordering {
  /** The given number of the unknown at each place. */
  readonly order: Int32Array;
  /** The problem in its given order, in which vectors are made and solutions are shown. */
  readonly given: Problem;
  readonly figures: { readonly bandwidth: number } & Partial<FiedlerFigures>;
}

/** A vector over a problem's unknowns, in the order in which the user knows them. */
export function inGivenOrder({ reordering }: Problem, values: Values): Values {
  return reordering ? scattered(values, reordering.order) : values;
}

/** Refuses a solver or preconditioner that is not made for the problem's kind. */
export function requireKind(
  { name, kinds }: { readonly name: string; readonly kinds: readonly ProblemKind[] },
  problem: Problem,
): void {
  if (kinds.includes(problem.kind)) return;
  const { rows, cols } = givenMatrix(problem);
  const shape = rows > cols ? `The matrix is ${formatCount(rows)} × ${formatCount(cols)}. ` : "";
  throw new Refusal(`${shape}${name} is made for ${KINDS[kinds[0]].noun}, and this is ${KINDS[problem.kind].noun}.`);
}
