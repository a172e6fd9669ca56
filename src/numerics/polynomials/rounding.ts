import { formatNumber } from "../format.ts";

const VISIBLE = 1e-3;

/** A note for a polynomial whose terms grow to `growth` before they cancel, if that will show. */
export function roundingNotes(growth: number): string[] {
  const error = Number.EPSILON * growth;
  if (error < VISIBLE) return [];
  const amount = error < Infinity ? `about ${formatNumber(error, 1)}` : "any amount";
  return [`Rounding can change λp(λ) by ${amount} at the largest eigenvalue, where its terms cancel.`];
}
