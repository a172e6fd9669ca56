import { log } from "../../elementary/logarithms.ts";
import { exp } from "../../elementary/powers.ts";
import { formatNumber } from "../../format.ts";
import { abs, mul, sub, type Complex } from "../../linalg/complex.ts";
import { listOf, moduliOf, type Values } from "../../linalg/values.ts";
import type { BoundDescriptor, BoundInput } from "./bound.ts";
import { always, gainsOnAnyMatrix } from "./premises.ts";

/** Eigenvalues closer than this count as one. */
const SAME = 1e-9;
const MOST_STEPS = 40;

/** The distinct eigenvalues of T = I − M⁻¹A, by falling modulus. */
function modesOf(values: Values): Complex[] {
  // The sweeps take the sign of A.
  const sign = values.re.reduce((sum, re) => sum + re) < 0 ? -1 : 1;
  const all = listOf(values).map((mu) => sub(1, mul(sign, mu)));
  const distinct = all
    .sort((p, q) => p.re - q.re || p.im - q.im)
    .filter((z, i) => i === 0 || abs(sub(z, all[i - 1])) > SAME);
  return distinct.sort((p, q) => abs(q) - abs(p));
}

/**
 * Zítko's (4.11). P_k(z) = Π (z − λ_j)/(1 − λ_j) removes the k modes of T that m sweeps have left largest, and GMRES does at
 * least as well. For each k this is the largest |P_k(λ)λᵐ| on the others, which for large m falls like |λ_(k+1)|ᵐ.
 */
export function leftAfterSweeps(values: Values, sweeps: number): number[] {
  const modes = modesOf(values);
  const logs = modes.map((lambda) => sweeps * log(abs(lambda)));
  let least = Infinity;
  return modes.slice(0, MOST_STEPS).map((root, k) => {
    let largest = -Infinity;
    for (let j = k; j < modes.length; j++) {
      largest = Math.max(largest, logs[j]);
      logs[j] += log(abs(sub(modes[j], root)) / abs(sub(1, root)));
    }
    // What fewer steps promise still holds.
    return (least = Math.min(least, exp(largest)));
  });
}

function curve({ spectrum, sweeps, fallen, theory }: BoundInput): ReturnType<BoundDescriptor["curve"]> {
  if (!spectrum) return "This estimate needs every eigenvalue of M⁻¹A, from a formula or for a small matrix.";
  if (spectrum.isSensitive)
    return "Rounding moves these eigenvalues, as it does near a Jordan block, so the estimate cannot be computed.";
  const [left, [least, greatest]] = [leftAfterSweeps(spectrum.values, sweeps), moduliOf(spectrum.values)];
  const cycle = theory.rule === "minimises" ? theory.over : 0;
  // GMRES minimises the residual, and from there to the error is a factor of at most cond(I − T).
  return (step) => (step <= cycle && left[step] > 0 ? ((greatest / least) * left[step]) / fallen : NaN);
}

export const afterSweeps: BoundDescriptor = {
  id: "after-sweeps",
  name: "Estimate after sweeps",
  summary:
    "Not a bound unless M⁻¹A is normal: what k steps of GMRES leave if they remove the k slowest modes of the sweeps.",
  applies: (run) => gainsOnAnyMatrix(run) && run.sweeps > 0 && (run.theory.side === "left" || run.M.commutes),
  suits: always,
  measures: ["error"],
  curve,
  readOut({ spectrum, M }) {
    const slowest = modesOf(spectrum!.values)
      .slice(0, 3)
      .map((lambda) => formatNumber(abs(lambda), 4));
    const isBound = spectrum!.isNormal && M.commutes;
    return `${isBound ? "A bound" : "An estimate, without the condition of the eigenvectors"}. Each further sweep lowers step k by |λₖ₊₁|: ${slowest.join(", ")}, …`;
  },
};
