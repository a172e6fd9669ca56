import type { Descriptor, MatrixClass, MethodDescriptor, Preset } from "../descriptor.ts";
import type { Csr } from "../linalg/csr.ts";
import type { Values } from "../linalg/values.ts";
import type { ParameterSet, RunSpec, Spec, ValuesOf } from "../parameters.ts";
import type { Task } from "../task.ts";

/** All eigenvalues of a matrix. */
export interface Eigensystem {
  readonly values: Values;
  /** A vector's coefficients in the orthonormal eigenvectors, in the order of `values`. Only for a normal matrix. */
  readonly project?: (v: Values) => Task<Values>;
}

export interface Problem {
  readonly matrix: Csr;
  /** Eigenvalues from a formula, or undefined where it does not reach. */
  readonly closedForm?: () => Task<Eigensystem | undefined>;
  /** The numbers that say how hard it is, such as the cell Péclet number. */
  readonly regime?: string;
  /** (kh)², if the problem is a wave equation. */
  readonly waveTerm?: number;
  /** The line that each unknown lies on, where lines are not runs of consecutive unknowns. */
  readonly lineOf?: Int32Array;
  /** A right-hand side that came with the matrix. */
  readonly rhs?: Values;
  /** What its file said, and how that was read. */
  readonly notes?: readonly string[];
}

export interface Files {
  /** The content of a file that the experiment names. Throws an `InputError` if there is none. */
  read(path: string): Uint8Array | string;
  /** Told what share of a file has been parsed. */
  readonly onProgress?: (fraction: number) => void;
}

/** A worked example: with the matrix come the vectors and the runs that make its point. */
export type ProblemPreset = Preset & { readonly rhs?: Spec; readonly x0?: Spec; readonly runs?: readonly RunSpec[] };

export interface ProblemDescriptor<P extends ParameterSet = ParameterSet> extends MethodDescriptor<P> {
  /** The equation, as the controls print it. */
  readonly equation: string;
  readonly presets?: readonly ProblemPreset[];
  /** Runs that suit it as the controls start it, in place of those for any matrix of that class. */
  readonly opening?: { readonly suits: MatrixClass; readonly runs: readonly RunSpec[] };
  create(values: ValuesOf<P>, files: Files): Task<Problem>;
}

export function defineProblem<const P extends ParameterSet>(descriptor: ProblemDescriptor<P>): ProblemDescriptor<P> {
  return descriptor;
}

/** A right-hand side or a start. */
export interface VectorDescriptor<P extends ParameterSet = ParameterSet> extends Descriptor<P> {
  readonly onlyAsRhs?: boolean;
  create(values: ValuesOf<P>, context: { problem: Problem; length: number; files: Files }): Task<Values>;
}

export function defineVector<const P extends ParameterSet>(descriptor: VectorDescriptor<P>): VectorDescriptor<P> {
  return descriptor;
}
