import { formatCount } from "../../format.ts";
import type { Task } from "../../task.ts";
import type { Fit } from "./fit.ts";
import { weightedGram } from "./newton.ts";

/** A column depends on others if they leave less than this share of its square. */
const DEPENDENT = 1e-12;
/** A sample no longer bends f below this share of the greatest φ″. */
const FLAT = 1e-8;

/** Says so if x, where a fit is least, stands for many points or for none. An empty column stays at 0 in every run. */
export function* whyNoSingleMinimiser(fit: Fit, x: Float64Array): Task<string | undefined> {
  const { A, loss, l1 } = fit;
  if (loss.curvature[0] > 0) return undefined;
  const [B, g, t] = [yield* weightedGram(A, () => 1), new Float64Array(x.length), fit.misfits(x)];
  fit.gradient(x, g);
  // Where the ℓ₁ term is stronger than the gradient, every minimiser is 0.
  const free = [...x.keys()].filter((j) => B[j][j] > 0 && (x[j] !== 0 || Math.abs(g[j]) >= l1 * (1 - 1e-8)));
  const rank = yield* rankOf(B, B, free);
  const bent = yield* weightedGram(A, (i) => Number(loss.bend(t[i]) > FLAT * loss.curvature[1]));
  const isFlat = (yield* rankOf(bent, B, free)) < rank;
  if (isFlat && loss.isMonotone && l1 === 0)
    return "Some features predict labels without fail, so there is no minimiser: f only tends to f*, as x grows for ever.";
  if (rank < free.length) {
    return l1 > 0
      ? "The features in use depend on one another, so the minimiser need not be unique."
      : `The features depend on one another: ${formatCount(free.length)} have the rank ${formatCount(rank)}. So there are many minimisers.`;
  }
  return isFlat && !loss.isMonotone ? "Too few misfits lie within δ, so the minimiser need not be unique." : undefined;
}

/** The rank of these rows and columns of G, scaled by the diagonal of B: Cholesky's method, largest pivot first. */
function* rankOf(G: Float64Array[], B: Float64Array[], indices: number[]): Task<number> {
  const roots = indices.map((j) => Math.sqrt(B[j][j]));
  const S = indices.map((i, p) => Float64Array.from(indices, (j, q) => G[i][j] / roots[p] / roots[q]));
  let rest = [...indices.keys()];
  for (; rest.length > 0; yield) {
    const k = rest.reduce((best, i) => (S[i][i] > S[best][best] ? i : best));
    if (S[k][k] < DEPENDENT) break;
    rest = rest.filter((i) => i !== k);
    for (const i of rest) {
      const [row, pivotRow, factor] = [S[i], S[k], S[i][k] / S[k][k]];
      for (let j = 0; j < row.length; j++) row[j] -= factor * pivotRow[j];
    }
  }
  return indices.length - rest.length;
}
