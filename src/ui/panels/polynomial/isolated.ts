import type { Values } from "../../../numerics/linalg/values.ts";
import { memoised } from "../../memo.ts";

const MOST = 200;

/**
 * The real eigenvalues with the widest gap beside them, and the two ends. A solver finds those first, and the curve must
 * pass through them.
 */
export const isolatedIn = memoised(({ re, im }: Values): Values | undefined => {
  if (im) return undefined;
  if (re.length <= MOST) return { re };
  const gaps = new Float64Array(re.length).fill(Infinity);
  for (let i = 1; i < re.length - 1; i++) gaps[i] = Math.max(re[i] - re[i - 1], re[i + 1] - re[i]);
  const least = gaps.toSorted()[re.length - MOST];
  const [wider, tied]: number[][] = [[], []];
  for (let i = 0; i < re.length; i++) if (gaps[i] >= least) (gaps[i] > least ? wider : tied).push(re[i]);
  return { re: Float64Array.from([...wider, ...tied.slice(0, MOST - wider.length)]) };
});
