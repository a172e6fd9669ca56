import { ordering } from "./ordering.ts";
import type { Values } from "../linalg/values.ts";
import type { Task } from "../task.ts";
import type { Descriptor, Example, MatrixClass, MethodDescriptor, Preset } from "./descriptor.ts";
import { KINDS, type ProblemKind } from "./kinds.ts";
import type { ParameterSet, RunSpec, ValuesOf } from "./parameters.ts";
import type { Made, Problem } from "./problem.ts";

export interface Files {
  /** The content of a file that the experiment names. Throws an `InputError` if there is none. */
  read(path: string): Uint8Array | string;
  /** Told what share of a file has been parsed. */
  readonly onProgress?: (fraction: number) => void;
}

/** A worked example: with the matrix come the vectors and the runs that make its point. */
export type ProblemPreset = Preset & Example;

export interface ProblemDescriptor<
  P extends ParameterSet = ParameterSet,
  K extends ProblemKind = ProblemKind,
> extends MethodDescriptor<P> {
  /** By default a square system. */
  readonly kind?: K;
  /** The equation, as the controls print it. */
  readonly equation: string;
  /** What a field adds to the equation's left side, unless it is 0. */
  readonly terms?: Readonly<Record<string, string>>;
  readonly presets?: readonly ProblemPreset[];
  /** Runs that suit it as the controls start it, in place of those for any matrix of that class. */
  readonly opening?: Example & { readonly suits: MatrixClass; readonly runs: readonly RunSpec[] };
  create(values: ValuesOf<P>, files: Files): Task<Made<NoInfer<K>>>;
}

/** The equation that these values pose. */
export function equationOf(
  { equation, terms = {} }: ProblemDescriptor,
  values: Readonly<Record<string, unknown>>,
): string {
  const added = Object.entries(terms).map(([field, term]) => (values[field] ? ` + ${term}` : ""));
  return equation.replace(/(?= = )|$/, added.join(""));
}

/** The name of the field that sets how fine its mesh is, if it has one. */
export function sizeField({ parameters }: ProblemDescriptor): string | undefined {
  return Object.entries(parameters).find(([, each]) => each.kind === "grid" || "axes" in each)?.[0];
}

/** Gives a problem its `ordering`, unless it has data of its own that are tied to the numbering. */
export function defineProblem<const P extends ParameterSet, K extends ProblemKind = "system">(
  descriptor: ProblemDescriptor<P, K>,
): ProblemDescriptor<P, K> {
  if (KINDS[descriptor.kind ?? "system"].hasOwnData || "ordering" in descriptor.parameters) return descriptor;
  return { ...descriptor, parameters: { ...descriptor.parameters, ordering } };
}

/** A right-hand side or a start. */
export interface VectorDescriptor<P extends ParameterSet = ParameterSet> extends Descriptor<P> {
  readonly onlyAsRhs?: boolean;
  create(values: ValuesOf<P>, context: { problem: Problem; length: number; files: Files }): Task<Values>;
}

export function defineVector<const P extends ParameterSet>(descriptor: VectorDescriptor<P>): VectorDescriptor<P> {
  return descriptor;
}
