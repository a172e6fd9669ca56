import type { Interval } from "../linalg/values.ts";
import type { Measure } from "./measures.ts";
import type { Side } from "./sides.ts";

/** Of the orthonormal polynomials β₁P₁ = λ², βₖ₊₁Pₖ₊₁ = (λ − αₖ)Pₖ − βₖPₖ₋₁, and of the fit φₖ = Σ γⱼPⱼ. */
export interface Term {
  readonly alpha: number;
  readonly beta: number;
  readonly gamma: number;
  /** ‖φ − φₖ‖. */
  readonly distance: number;
}

/** What a regularising solver tends to: x = Σ φ(λᵢ)/λᵢ · (vᵢᴴb) vᵢ. */
export interface Filter {
  readonly at: (lambda: number) => number;
  /** The parameter that says where it rises. */
  readonly edge?: { readonly field: string; readonly symbol: string };
  /** Its expansion on [0, top], if that depends on neither A nor b. */
  readonly terms?: (top: number) => Iterable<Term>;
}

/** How a solver chooses its steps. */
export type Rule =
  /** No polynomial of degree up to `over` leaves a smaller `norm`. After so many steps it starts afresh. */
  | { readonly rule: "minimises"; readonly norm: Measure; readonly over: number }
  /** Its coefficients follow the vectors, but are the best in none of the measures. */
  | { readonly rule: "adapts" }
  /** It is a user's code. */
  | { readonly rule: "unknown" }
  /** Its polynomial is fixed in advance. */
  | { readonly rule: "fixed-polynomial" }
  /** x += ωM⁻¹r. */
  | { readonly rule: "stationary"; readonly omega: number | "from-interval" }
  /** x += M⁻¹r, with a direct solve on a subspace that is to hold the `count` largest eigenvalues of I − M⁻¹A, or does. */
  | { readonly rule: "deflates"; readonly count: number; readonly isExact: boolean }
  /** It steps against the gradient of f. */
  | { readonly rule: "descends"; readonly hasMomentum: boolean; readonly findsStep: boolean }
  | ({ readonly rule: "filters" } & Filter);

export interface Properties {
  /** What its residual is a polynomial in, with A for the preconditioned matrix; or why it is none. */
  readonly polynomialIn: "A" | "AᴴA" | "AAᴴ" | { readonly none: string };
  /** Where it applies M, which decides what its `residualNorm` is. */
  readonly side: Side;
  /** It stays sound when M changes from step to step. */
  readonly isFlexible: boolean;
  /** Its residual is orthogonal to its basis, whatever the matrix. */
  readonly isGalerkin: boolean;
  /** The tightest tolerance that it can be relied on to reach. */
  readonly attainable: number;
  /** A basis that grows by so many vectors at each step, for a `cycle` of steps. */
  readonly basis: { readonly cycle: number; readonly vectorsPerStep: number } | undefined;
}

/** The mathematics of a solver with given parameters and a given kind of preconditioner. */
export type Theory = Rule & Properties;

/** A polynomial that is fixed in advance does not. */
export function adapts({ rule }: Rule): boolean {
  return rule !== "fixed-polynomial" && rule !== "stationary";
}

export function hasResidualPolynomial({ polynomialIn }: Properties): boolean {
  return typeof polynomialIn === "string";
}

/** The step that puts the root of 1 − ωλ in the middle of an interval. */
export function stepFor([a, b]: Interval): number {
  return 2 / (a + b);
}

export function filterOf(theory: Rule): Filter | undefined {
  return theory.rule === "filters" ? theory : undefined;
}
