import type { Iteration } from "../solver.ts";

const POSITIVE_POLYNOMIAL = "A polynomial must keep one sign on the spectrum: use least squares with “Auto”, or GMRES.";

const TROUBLES = {
  "indefinite-matrix": {
    status: "indefinite-matrix",
    message: "The matrix is not definite: along a search direction p, pᴴAp was zero or had the wrong sign.",
    advice: "Use MINRES.",
  },
  "indefinite-preconditioner": {
    status: "indefinite-preconditioner",
    message: "The preconditioner is not definite: rᴴM⁻¹r was zero or had the wrong sign.",
    advice: POSITIVE_POLYNOMIAL,
  },
  "indefinite-product": {
    status: "indefinite-preconditioner",
    message: "M⁻¹A is not definite: along a search direction v, vᴴM⁻¹Av was zero or had the wrong sign.",
    advice: POSITIVE_POLYNOMIAL,
  },
} as const;

export type Culprit = keyof typeof TROUBLES;

/** Stops the run unless a quadratic form is positive. With `goOn` a negative one is only marked. */
export function* expectPositive(value: number, culprit: Culprit, goOn = false): Iteration {
  if (value <= 0) yield { ...TROUBLES[culprit], isSurvivable: goOn && value < 0 };
}
