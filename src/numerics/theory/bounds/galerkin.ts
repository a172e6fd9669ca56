import { pow } from "../../elementary/powers.ts";
import { formatNumber } from "../../format.ts";
import type { Edges } from "../non-normal/field-of-values.ts";
import type { BoundDescriptor } from "./bound.ts";
import { onMatrices } from "./premises.ts";

/**
 * Starke's (3.7): in the energy norm, FOM's error is at most 1 + γ̃/γ₁ times the least that its Krylov space allows. That
 * least error falls by √(1 − ττ̃) a step, which gives (3.9). Each restart pays the first factor again.
 */
function fromEdges(sign: "=" | "≈"): Omit<BoundDescriptor, "id" | "name" | "summary"> {
  return {
    // Unless the basis is orthonormal in the inner product of M, the residual is not orthogonal to the corrections.
    applies: ({ theory, M }) => theory.isGalerkin && (M.form === "identity" || theory.side === "weighted"),
    suits: onMatrices("nonsymmetric"),
    measures: ["energy-error"],
    curve({ edges, theory }) {
      if (typeof edges !== "object") return edges ?? "Computing the field of values…";
      if (!edges.galerkin)
        return "This bound needs a matrix whose symmetric part is definite, and an estimate two steps.";
      const [{ tau, tauInverse, skew }, cycle] = [edges.galerkin, theory.basis?.cycle ?? Infinity];
      // Two negative numbers have a positive product, which means nothing.
      if (!(tau > 0 && tauInverse > 0))
        return `For FOM, τ ${sign} ${formatNumber(tau)} and τ̃ ${sign} ${formatNumber(tauInverse)}. Unless both are positive they promise nothing.`;
      return (step) =>
        pow(1 + skew, Math.max(1, Math.ceil(step / cycle))) * pow(Math.max(0, 1 - tau * tauInverse), step / 2);
    },
    readOut({ edges }) {
      const { tau, tauInverse, skew } = (edges as Edges).galerkin!;
      const numbers = `τ ${sign} ${formatNumber(tau)}, τ̃ ${sign} ${formatNumber(tauInverse)}`;
      return sign === "≈"
        ? `A forecast, not a bound: for FOM, ${numbers}.`
        : `For FOM, ${numbers}. In a cycle its error is at most ${formatNumber(1 + skew)} times the best possible.`;
    },
  };
}

export const galerkinBounds: readonly BoundDescriptor[] = [
  {
    id: "starke-fom",
    name: "Starke's bound for FOM",
    summary: "A factor for the skew part of A, and then √(1 − ττ̃) a step, with τ and τ̃ taken in the energy norm.",
    asks: "edges",
    ...fromEdges("="),
  },
  {
    id: "starke-fom-forecast",
    name: "Forecast for FOM",
    summary: "Not a bound: Starke's for FOM, with its numbers estimated from the run's Hessenberg matrices.",
    asks: "estimated-edges",
    ...fromEdges("≈"),
  },
];
