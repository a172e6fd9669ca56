import { formatNumber } from "../../numerics/format.ts";
import type { RunOutcome } from "../running/solve-run.ts";
import type { Search } from "./search.ts";

/** How the search has ended. `name` is what the reader knows the best run as, such as "run 2". */
export function conclusionOf(
  { attempts, best, isSolved, singularity }: Search<Pick<RunOutcome, "trueResidual" | "warnings">>,
  name: string,
): string {
  const { trueResidual, warnings } = attempts[best].outcome;
  const residual = `‖b − Ax‖ / ‖b‖ = ${formatNumber(trueResidual, 2)}`;
  if (isSolved) {
    const deed =
      warnings.length > 0 ? `reaches ${residual}, which does not vouch for x` : `solves it, with ${residual}`;
    const found = `${name[0].toUpperCase()}${name.slice(1)} ${deed}.`;
    return singularity ? `${found} ${singularity} So x is not the only solution.` : found;
  }
  const failure = `No try has converged. The best of ${attempts.length} is ${name}, with ${residual}.`;
  return singularity ? `${failure} ${singularity}` : failure;
}
