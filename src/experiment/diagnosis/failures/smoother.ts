import { isMultilevel } from "../../../numerics/core/levels.ts";
import type { Preconditioned } from "../../../numerics/core/system.ts";
import { formatNumber } from "../../../numerics/format.ts";
import type { Task } from "../../../numerics/task.ts";
import { probeFor } from "../../running/probes.ts";
import { defineCause, retune, toGmres } from "./failure.ts";

const STEPS = 20;
/** A matrix that is not normal lets a sound smoother raise an error by less than this, for a while. */
const GROWN = 100;

/** What some steps of a smoother alone make of a random error. */
function growthUnder(smoother: Preconditioned): Task<number> {
  const { system, plan } = smoother;
  return system.lend(plan.isComplex, function* (space, A) {
    const [S, e, r, z] = [plan.bind(space, A), space.vectorOf(probeFor(smoother)), ...space.vectors(2)];
    const first = space.norm(e);
    for (let step = 0; step < STEPS; step++) {
      A.apply(e, r);
      yield* S(r, z);
      space.axpy(-1, z, e);
    }
    return space.norm(e) / first;
  });
}

export const smootherAmplifies = defineCause({
  id: "smoother-amplifies",
  holds: ({ plan, hasGrown, status }) =>
    isMultilevel(plan) && plan.form !== "changing" && (hasGrown || status === "indefinite-preconditioner"),
  *finds({ plan }) {
    for (const [level, { smoother }] of (isMultilevel(plan) ? plan.levels : []).entries()) {
      const growth = smoother ? yield* growthUnder(smoother) : 0;
      if (!(growth < GROWN)) return { level, growth };
    }
    return undefined;
  },
  says: (_, { level, growth }) =>
    `On level ${level + 1} the smoother amplifies some modes: ${STEPS} steps of it ${growth < Infinity ? `multiply a random error by ${formatNumber(growth, 1)}` : "overflow"}.`,
  remedies: (run) => [
    ...retune(run, /\.smoother\.(interval|omega)$/),
    ...retune(run, /^preconditioner\.(coarsening|beta)$/),
    toGmres(run),
  ],
});
