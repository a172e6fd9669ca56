import { extent, type Values } from "../../linalg/values.ts";
import { eigenvalueRatio } from "../spectrum.ts";
import type { BoundDescriptor } from "./bound.ts";

/** ‖e_k‖_A ≤ 2((√κ − 1)/(√κ + 1))^k ‖e₀‖_A. */
function chebyshevBound(values: Values, where: string): ((step: number) => number) | string {
  const [low, high] = extent(values.re);
  const kappa = eigenvalueRatio(values);
  if (values.im || Math.sign(low) !== Math.sign(high) || kappa === Infinity)
    return `The preconditioned matrix is not definite ${where}.`;
  const factor = (Math.sqrt(kappa) - 1) / (Math.sqrt(kappa) + 1);
  return (step) => 2 * factor ** step;
}

export const kappaOfSpectrum: BoundDescriptor = {
  id: "kappa",
  name: "κ bound",
  summary: "2((√κ − 1)/(√κ + 1))ᵏ, with κ from the eigenvalues.",
  curve: ({ eigenvalues }) =>
    eigenvalues ? chebyshevBound(eigenvalues, "on the spectrum") : "The κ bound needs the extreme eigenvalues.",
};

export const kappaOfInterval: BoundDescriptor = {
  id: "kappa-interval",
  name: "κ bound of the interval",
  summary: "The same, with κ = max λp(λ) / min λp(λ) over the whole interval.",
  curve: ({ onInterval }) =>
    onInterval
      ? chebyshevBound(onInterval, "on the interval")
      : "The interval's bound needs an interval that holds every eigenvalue.",
};
