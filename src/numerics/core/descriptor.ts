import type { Interval } from "../linalg/values.ts";
import type { ParameterSet, RunSpec, Spec } from "./parameters.ts";

/** What a problem needs beside its matrix to make a point: parts of an experiment, as a file gives them. */
export interface Example {
  readonly rhs?: Spec;
  readonly x0?: Spec;
  readonly stop?: Readonly<Record<string, unknown>>;
  readonly runs?: readonly RunSpec[];
  readonly view?: Readonly<Record<string, unknown>>;
}

/** What the Methods page says of a method. Formulas are LaTeX; the rest is plain text. */
export interface About {
  readonly idea: string;
  readonly formulas: readonly string[];
  readonly fails: string;
  readonly cost: string;
  /** The literature, by author and title. */
  readonly sources: readonly string[];
  /** What "Try it" opens, if the usual problem for its kind does not suit it. The last run uses the method. */
  readonly trial?: Example & {
    readonly problem: Spec;
    readonly runs: readonly RunSpec[];
    readonly files?: Readonly<Record<string, string>>;
  };
}

/** A named choice of parameter values, with a menu entry of its own. */
export interface Preset {
  readonly name: string;
  readonly summary: string;
  readonly values: Omit<Spec, "id">;
}

/** What menus, validation and `krylov-lab list` know of anything that an experiment can name. */
export interface Descriptor<P extends ParameterSet = ParameterSet> {
  readonly id: string;
  readonly name: string;
  /** One line on what it is for. */
  readonly summary: string;
  readonly parameters: P;
  /** A rule that spans several parameters. Returns what is wrong, and the field to blame. */
  check?(values: Spec): { field: string; message: string } | undefined;
}

/** The kinds of matrix that decide which methods a menu offers first. */
export type MatrixClass = "definite" | "indefinite" | "nonsymmetric";

/** A count of work that only some methods have. Results, tables, sweeps and lessons know it by its id. */
export interface Counter {
  readonly id: string;
  readonly name: string;
  /** The title of its axis. */
  readonly axis: string;
  readonly meaning: string;
}

/** What a solver reports of its inner life, beside the residual. */
export interface Trace {
  readonly id: string;
  readonly name: string;
  /** The title of its axis. */
  readonly axis: string;
  /** How to read it. */
  readonly meaning: string;
  /** Which runs have it. */
  readonly reportedBy: string;
  readonly range: Interval | "logarithmic";
}

export interface MethodDescriptor<P extends ParameterSet = ParameterSet> extends Descriptor<P> {
  /** The heading that it stands under in a menu. */
  readonly family: string;
  /** The matrices for which it is one of the few common choices. */
  readonly commonFor?: readonly (MatrixClass | "waves")[];
  readonly presets?: readonly Preset[];
  readonly about: About;
  /** Its name, or that of a preset, if the values change it: "IC(0)" becomes "IC(2)". */
  nameWith?(name: string, values: Spec): string;
}
