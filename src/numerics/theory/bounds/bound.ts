import type { Measure } from "../../core/measures.ts";
import type { Spectrum } from "../../core/spectra/spectrum.ts";
import { pow } from "../../elementary/powers.ts";
import type { Values } from "../../linalg/values.ts";
import type { Guarantee } from "../../polynomials/design.ts";
import type { Edges } from "../non-normal/field-of-values.ts";
import type { Premise, RunTraits } from "./premises.ts";

/** What a bound may know of a run. Steps count from the end of any sweeps, and sizes are relative to that step's. */
export interface BoundInput extends RunTraits {
  /** Of the preconditioned matrix, if it is normal and they are known: all, or for a large matrix a selection with the extremes. */
  readonly eigenvalues?: Values;
  /** In the same order, those of the matrix that its polynomial or rational function is in. */
  readonly original?: Values;
  /** Of the preconditioned matrix, if every eigenvalue is known, whether or not it is normal. */
  readonly spectrum?: Pick<Spectrum, "values" | "isNormal" | "isSensitive">;
  /** What the sweeps have left of the first size. */
  readonly fallen: number;
  readonly isWhole?: boolean;
  readonly tolerance: number;
  /** λ p(λ) on the preconditioner's interval, if that interval holds the whole spectrum. */
  readonly onInterval?: Values;
  /** The step of the slider, what the run has reached there, and its Ritz values. */
  readonly now?: { readonly step: number; readonly reached: number; readonly ritz: Values };
  /** A residual polynomial that was placed by hand for this matrix: its degree, and its largest size on the spectrum. */
  readonly byHand?: { readonly degree: number; readonly largest: number };
  /** What a polynomial in a normal A promises, with the eigenvalues of A. */
  readonly guarantee?: Guarantee & { readonly eigenvalues: Values };
  /** For a solver that deflates: the largest modulus that an exact subspace leaves in I − M⁻¹A. */
  readonly rate?: number;
  /** Of the field of values of the matrix that the solver sees, or why they cannot be had. */
  readonly edges?: Edges | string;
  /** For preconditioners that take turns: the residuals of a run with each alone, where there is one. */
  readonly members?: readonly (readonly number[] | undefined)[];
  /** The size of the very first error along each eigenvector, in the norm that is shown. */
  readonly components?: Float64Array;
}

/** A value at each step, or NaN where it says nothing; or the steps within which it promises the tolerance. */
export type Bound = ((step: number) => number) | { readonly steps: number };

export interface BoundDescriptor {
  readonly id: string;
  readonly name: string;
  readonly summary: string;
  /** Whether the theorem speaks of such a run. What it asks of the spectrum is for `curve` to check. */
  readonly applies: Premise;
  /** Those that it holds in, if not the norm that the solver minimises. The plot switches to the first. */
  readonly measures?: readonly Measure[];
  /** Whether it is likely to say something, so that the menu lists it. By default, on a definite matrix. */
  readonly suits?: Premise;
  /** What it needs that takes a job of its own. */
  readonly asks?: "interval" | "ritz" | "edges" | "estimated-edges";
  /** The bound, or why its assumptions do not hold. */
  curve(input: BoundInput): Bound | string;
  /** The numbers behind a bound that holds, for the caption. */
  readOut?(input: BoundInput): string;
}

/** (√κ − 1)/(√κ + 1): what a step gains at least. */
export function chebyshevFactor(kappa: number): number {
  return (Math.sqrt(kappa) - 1) / (Math.sqrt(kappa) + 1);
}

/** 2cᵏ/(1 + c²ᵏ): the ripple of the Chebyshev polynomial of degree k. */
export function chebyshevRipple(factor: number, degree: number): number {
  return (2 * pow(factor, degree)) / (1 + pow(factor, 2 * degree));
}

/** Ascending eigenvalues, with those that agree to nine digits counted once. */
export function distinctOf(eigenvalues: Float64Array): Float64Array {
  return eigenvalues.filter((lambda, i) => i === 0 || eigenvalues[i - 1] < (1 - 1e-9) * lambda);
}
