import type { Status } from "./iteration.ts";

export interface KindOfProblem {
  /** "a linear system". */
  readonly noun: string;
  /** The square matrix that its polynomials and spectra are in. */
  readonly matrix: string;
  /** The matrix whose products are counted, if it is not A. */
  readonly multiplies?: string;
  /** What takes the place of ‖b − Ax‖/‖b‖ as the measure `residual`, and its id in a result. */
  readonly measure?: { readonly id: string; readonly name: string; readonly formula: string };
  /** The problem brings its own data, and the experiment's right-hand side is idle. */
  readonly hasOwnData?: boolean;
  /** It has a `goal` and no residual b − Ax, so no other norm of one can be measured. */
  readonly isNonlinear?: boolean;
  /** A run is meant to end without meeting a tolerance. */
  readonly endsByCount?: boolean;
  /** A run is judged by its error against the problem's `truth`, which results, tables and sweeps then give. */
  readonly isJudgedByError?: boolean;
  /** The name of its steps, where the problem sets their number. What a method saves is then within them. */
  readonly ownSteps?: string;
  /** Its solvers take gradients, which tables show in place of inner products. */
  readonly hasGradients?: boolean;
  /** What I − A is, where it is the iteration matrix at one point only. */
  readonly linearised?: string;
  /** Why some of its problems leave a run without a residual polynomial. */
  readonly noPolynomial?: string;
}

const DEFINITIONS = {
  system: { noun: "a square linear system", matrix: "A" },
  "least-squares": {
    noun: "a least-squares problem",
    matrix: "AᴴA",
    measure: { id: "normal-residual", name: "Normal residual", formula: "‖Aᴴr‖ / ‖Aᴴb‖" },
  },
  deblurring: {
    noun: "a deblurring problem",
    matrix: "A",
    hasOwnData: true,
    endsByCount: true,
    isJudgedByError: true,
  },
  "fixed-point": {
    noun: "a fixed-point problem",
    matrix: "A",
    measure: { id: "defect", name: "Defect", formula: "‖F(u) − u‖" },
    linearised: "I − A is the Jacobian F′ at the start.",
    hasOwnData: true,
    isNonlinear: true,
  },
  minimisation: {
    noun: "a minimisation problem",
    matrix: "B",
    multiplies: "B",
    measure: { id: "objective-gap", name: "Gap to minimum", formula: "(f − f*) / (f₀ − f*)" },
    hasOwnData: true,
    isNonlinear: true,
    hasGradients: true,
    noPolynomial:
      "The Hessian of this f changes from point to point, or f has an ℓ₁ term. Only on a quadratic is a whole run a polynomial in B.",
  },
  "time-stepping": {
    noun: "a time-dependent problem",
    matrix: "A",
    measure: { id: "rate", name: "Rate of change", formula: "‖∂u/∂t‖₁" },
    hasOwnData: true,
    isNonlinear: true,
    ownSteps: "time steps",
  },
  "steady-flow": {
    noun: "a steady flow",
    matrix: "A",
    measure: { id: "density-residual", name: "Density residual", formula: "‖net mass flux‖ / first" },
    hasOwnData: true,
    isNonlinear: true,
  },
} as const satisfies Record<string, KindOfProblem>;

export type ProblemKind = keyof typeof DEFINITIONS;

/** Each kind has one square matrix, so preconditioners, spectra and polynomials serve them all alike. */
export const KINDS: Readonly<Record<ProblemKind, KindOfProblem>> = DEFINITIONS;

/** The kinds whose matrix is A itself, which any solver of square systems takes. */
export const SQUARE_KINDS: readonly ProblemKind[] = ["system", "deblurring"];
export const ALL_KINDS = Object.keys(KINDS) as readonly ProblemKind[];

/** A run that is to take a number of steps has not failed by taking them all, or by gaining no more. */
export function hasFailed({ status, kind }: { readonly status: Status; readonly kind: ProblemKind }): boolean {
  return status !== "converged" && !(KINDS[kind].endsByCount && (status === "limit" || status === "stagnated"));
}
