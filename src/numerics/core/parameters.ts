import type { JsonScalar } from "../linalg/complex.ts";
import type { Interval } from "../linalg/values.ts";
import type { Ellipse } from "../polynomials/design.ts";

/** A problem, solver or preconditioner as an experiment names it: an id and the values of its parameters. */
export interface Spec {
  readonly id: string;
  readonly [parameter: string]: unknown;
}

export interface RunSpec {
  readonly label?: string;
  readonly solver: Spec;
  readonly preconditioner?: Spec;
}

/** `count` eigenvalues spread over `width` around `at`. A centre off the real axis brings its mirror image. */
export interface Cluster {
  readonly at: JsonScalar;
  readonly width: number;
  readonly count: number;
}

/** An interval whose ends are shares of the far end of the spectrum, so that it suits any matrix. */
export interface Shares {
  readonly shares: Interval;
}

export function isShares(value: unknown): value is Shares {
  return typeof value === "object" && value !== null && "shares" in value;
}

/** Where each kind of region can come from, if it is not given by hand. */
export const SOURCES = {
  interval: {
    auto: "Auto",
    exact: "Exact",
    lanczos: "Lanczos",
    gershgorin: "Gershgorin",
    "column-norm": "Column norm",
  },
  intervals: { auto: "Auto", exact: "Exact" },
  ellipse: { auto: "Auto", exact: "Fit eigenvalues", ritz: "Fit Ritz values" },
} as const;

/** What each kind of parameter holds. Validation, controls and handles are written once per kind. */
export interface ValueOfKind {
  number: number;
  choice: string;
  flag: boolean;
  path: string;
  /** Of something in a file, or its number. */
  name: string | number;
  grid: readonly number[];
  "per-axis": readonly number[];
  scalars: readonly JsonScalar[];
  rows: readonly (readonly JsonScalar[])[];
  clusters: readonly Cluster[];
  /** Residuals that the user draws, one for each step, and as many eigenvalues. Absent ones are all 1. */
  curve: readonly number[];
  spectrum: readonly JsonScalar[];
  interval: Interval | Shares | keyof typeof SOURCES.interval;
  intervals: readonly Interval[] | keyof typeof SOURCES.intervals;
  ellipse: Ellipse | keyof typeof SOURCES.ellipse;
  roots: readonly JsonScalar[];
  /** A script, and values for the sliders in it. */
  code: string;
  constants: Readonly<Record<string, number>>;
  preconditioner: Spec;
  solver: Spec;
}

export interface NumberRange {
  readonly integer?: boolean;
  readonly min?: number;
  readonly max?: number;
  /** Strict bounds. */
  readonly above?: number;
  readonly below?: number;
  /** The ends of the slider. Typed values may lie beyond them. */
  readonly slider: Interval;
  readonly logarithmic?: boolean;
  /** It tells a method a fact about the matrix, so there is one right value and nothing to tune. */
  readonly isFact?: boolean;
}

interface ExtrasOfKind {
  number: NumberRange & {
    /** With one, a preconditioner's label shows a value that is not the default. */
    readonly symbol?: string;
    /** Lets the field be "auto", and says how the method then chooses. */
    readonly auto?: string;
    /** Values to try if a run fails, besides the default. `unit` is the size of a typical row of the matrix. */
    readonly safer?: (value: number, unit: number) => readonly number[];
    /** Its symbol, if it is an inverse length, of which the matrix knows only the product with h. */
    readonly inverseLength?: string;
    /** If it is the size of a problem's mesh along each of its axes: how many those are. */
    readonly axes?: number;
  };
  "per-axis": NumberRange;
  curve: { readonly longest: number };
  /** The file holds grey levels, and the page makes it from a photo. */
  path: { readonly isPhoto?: boolean };
  choice: {
    /** The allowed values, with their names. */
    readonly options: Readonly<Record<string, string>>;
    /** Values to try if a run fails, besides the default. */
    readonly safer?: readonly string[];
  };
}

export type Kind = keyof ValueOfKind;

export type Parameter<K extends Kind = Kind> = {
  [Each in K]: {
    readonly kind: Each;
    readonly label: string;
    readonly help?: string;
    /** The value of an absent field. It never changes once released. */
    readonly default?: ValueOfKind[Each];
    /** Where the controls start a field that has no default. */
    readonly initial?: ValueOfKind[Each];
    /** Lets the field be absent, and says what that means, as in "Never". */
    readonly absent?: string;
    /** For a choice or a method: a preconditioner's label names a value that is not the default. */
    readonly isInLabel?: boolean;
    /** Folded away in the controls. */
    readonly rare?: boolean;
    /** Idle, and hidden, unless the problem has an ordering. */
    readonly onlyIfReordered?: boolean;
    /** False when the other values make this one idle. Its control is then hidden. */
    readonly applies?: (values: Spec) => boolean;
  } & (Each extends keyof ExtrasOfKind ? ExtrasOfKind[Each] : unknown);
}[K];

export type ParameterSet = Readonly<Record<string, Parameter>>;

type ValueOf<P extends Parameter> =
  | (P extends { options: infer Options } ? keyof Options : ValueOfKind[P["kind"]])
  | (P extends { auto: string } ? "auto" : never)
  | (P extends { absent: string } ? undefined : never);

export type ValuesOf<P extends ParameterSet> = { readonly [Name in keyof P]: ValueOf<P[Name]> };
