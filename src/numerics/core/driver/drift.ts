import { multiply } from "../../linalg/sparse/csr.ts";
import { difference, normOf, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import type { Trace } from "../descriptor.ts";
import type { Preconditioned } from "../system.ts";
import { solve } from "./driver.ts";
import type { SolveRequest } from "./request.ts";

export const DRIFT: Trace = {
  id: "drift",
  name: "Drift",
  axis: "‖r − r_exact‖ / ‖r_exact‖",
  meaning: "How far the residual is from that of the same run with ε = 0. Near 1 the two have parted.",
  reportedBy: "the preconditioner Noise, with “Trace the drift” on",
  range: "logarithmic",
};

/** ‖r − r_exact‖/‖r_exact‖ at each step. Both runs are taken side by side, so no iterate is kept. */
export function* driftOf(
  request: SolveRequest,
  exact: Preconditioned,
  limit: number,
): Task<{ steps: number[]; values: number[] }> {
  const [steps, values]: number[][] = [[], []];
  const stop = { criterion: "residual", tolerance: 0, maxIterations: limit } as const;
  const runs = [request.preconditioned, exact].map((preconditioned) =>
    stepwise({ ...request, preconditioned, stop, curves: [], isRecorded: false, watchBasis: undefined }),
  );
  const { matrix } = exact.system.problem;
  try {
    for (let step = 1; step <= limit; step++) {
      const [x, xExact] = [yield* runs[0].iterateAt(step), yield* runs[1].iterateAt(step)];
      if (!x || !xExact) break;
      const gap = normOf(yield* multiply(matrix, difference(x, xExact)));
      const drift = gap / normOf(difference(request.b, yield* multiply(matrix, xExact)));
      if (!Number.isFinite(drift)) break;
      steps.push(step);
      values.push(drift);
    }
  } finally {
    for (const run of runs) run.close();
  }
  return { steps, values };
}

/** A run that goes only as far as it is asked to. It has no iterate for a step past its end. */
function stepwise(request: SolveRequest): { iterateAt(step: number): Task<Values | undefined>; close(): void } {
  let latest: { x?: Values; step: number } = { step: 0 };
  const task: Task<unknown> = solve({ ...request, onIterate: (x, step) => (latest = { x, step }) });
  return {
    *iterateAt(step) {
      while (latest.step < step && !task.next().done) yield;
      return latest.step === step ? latest.x : undefined;
    },
    close: () => task.return(undefined),
  };
}
