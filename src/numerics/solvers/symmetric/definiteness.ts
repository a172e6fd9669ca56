import type { Iteration } from "../solver.ts";

const MESSAGES = {
  "indefinite-matrix":
    "The matrix is not definite: along a search direction p, the curvature pᴴAp was zero or had the wrong sign. Use MINRES, or GMRES if it is not symmetric.",
  "indefinite-preconditioner":
    "The preconditioner is not definite: rᴴM⁻¹r was zero or had the wrong sign. Make the interval cover the far end of the spectrum, or use GMRES.",
};

/** Stops the run unless a quadratic form is positive. With `goOn` a negative one is only marked. */
export function* expectPositive(value: number, status: keyof typeof MESSAGES, goOn = false): Iteration {
  if (value <= 0) yield { status, message: MESSAGES[status], isSurvivable: goOn && value < 0 };
}
