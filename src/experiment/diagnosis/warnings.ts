// What a user must know of a run, though its status is right.
import { inverseOf, rowWeightsOf } from "../../numerics/core/conditioning.ts";
import type { Solved, SolveRequest } from "../../numerics/core/driver/request.ts";
import { needsSolution } from "../../numerics/core/measures.ts";
import { formatNumber } from "../../numerics/format.ts";
import { multiply } from "../../numerics/linalg/sparse/csr.ts";
import { difference, normOf, relativeError, weighted } from "../../numerics/linalg/values.ts";
import type { Task } from "../../numerics/task.ts";

export interface Warning {
  readonly id: "scaling" | "further" | "unpreconditioned";
  readonly message: string;
}

/** What a table puts beside the status. */
export const WARNING_NAMES: Record<Warning["id"], string> = {
  scaling: "badly scaled",
  further: "only for b",
  unpreconditioned: "M unused",
};

type Run = Pick<SolveRequest, "preconditioned" | "b" | "x0" | "stop"> &
  Pick<Solved, "status" | "trueResidual" | "x" | "further" | "transcript">;

/** The relative error that a run may have without a warning. */
const ACCURATE = 1e-3;
/** Rows that differ by less than this are even. From the second on, any converged run is worth a quick check. */
const [EVEN, UNEVEN] = [10, 1000];
const QUICK_FLOPS = 3e7;
/** Below this, a residual of evened rows vouches for x unless even they have a condition number above 1e7. */
const NEGLIGIBLE = 1e-10;
/** Where the error cannot be computed, such a residual is held against a run from here on. */
const SUSPECT = 1e-7;

export function* warningsOf(run: Run): Task<Warning[]> {
  return [...(yield* ofScaling(run)), ...ofFurther(run), ...ofCode(run)];
}

function ofCode({ transcript }: Run): Warning[] {
  const message = "The code never calls precondition(r), so this run's preconditioner has no effect.";
  return transcript?.ignoresPreconditioner ? [{ id: "unpreconditioned", message }] : [];
}

function ofFurther({ status, further = [], stop }: Run): Warning[] {
  const worst = Math.max(0, ...further.map(({ trueResidual }) => trueResidual));
  if (status !== "converged" || worst <= stop.tolerance) return [];
  const message = `It has converged for b, but another right-hand side is left with the relative residual ${formatNumber(worst, 2)}.`;
  return [{ id: "further", message }];
}

function* ofScaling(run: Run): Task<Warning[]> {
  const evidence = yield* againstResidual(run);
  if (!evidence) return [];
  const spread = formatNumber(Math.min(run.preconditioned.system.facts.rowSpread, Number.MAX_VALUE), 2);
  const message = `The rows of A differ in size by a factor of ${spread}, so a small residual does not vouch for x: ${evidence}.`;
  return [{ id: "scaling", message }];
}

/** What shows that x is worse than its residual suggests, if anything does. */
function* againstResidual({ preconditioned, b, x0, stop, status, trueResidual, x }: Run): Task<string | undefined> {
  const { system } = preconditioned;
  const [{ problem, facts }, isConverged] = [system, status === "converged"];
  if (problem.kind !== "system" || facts.rowSpread < EVEN) return undefined;
  // A run that is judged by its error needs no residual to vouch for it, and a large residual promises nothing.
  if (isConverged ? needsSolution(stop.criterion) : trueResidual > ACCURATE) return undefined;

  const weights = yield* rowWeightsOf(system);
  const r = difference(b, yield* multiply(problem.matrix, x));
  const reference = normOf(weighted(b, weights)) || normOf(weighted(yield* multiply(problem.matrix, x0), weights));
  const evened = normOf(weighted(r, weights)) / reference;
  const promised = isConverged ? stop.tolerance : trueResidual;
  const isHidden = evened > 2 * promised;
  if (!(evened > NEGLIGIBLE && (isHidden || (isConverged && facts.rowSpread >= UNEVEN)))) return undefined;

  const byRows = `with each equation divided by its largest coefficient, the relative residual is ${formatNumber(evened, 2)}`;
  const inverse = yield* inverseOf(system, isHidden ? undefined : QUICK_FLOPS);
  if (typeof inverse !== "function") return evened > 10 * promised && evened > SUSPECT ? byRows : undefined;
  const solution = yield* inverse(b);
  const error = normOf(b) > 0 ? relativeError(x, solution) : normOf(x) / normOf(x0);
  if (!(error > Math.max(ACCURATE, isHidden ? 0 : 10 * promised))) return undefined;
  return `a direct solve shows a relative error of ${formatNumber(error, 2)}${isHidden ? `, and ${byRows}` : ""}`;
}
