// What the methods that step in time share.
import type { SolverContext } from "../../core/context.ts";
import type { Trouble } from "../../core/iteration.ts";
import type { Flow } from "../../core/problem.ts";
import { bindWithin } from "../../core/system.ts";
import { Refusal } from "../../errors.ts";
import type { Vector } from "../../linalg/space.ts";
import type { Csr } from "../../linalg/sparse/csr.ts";
import type { Task } from "../../task.ts";
import { EVALUATIONS } from "../../toolkit/counters.ts";

export const NO_POLYNOMIAL = {
  none: "Each time step solves a system of its own, so the whole run is no polynomial in one matrix.",
};

/** z = M⁻¹r, for the run's preconditioner on this Jacobian. It is one inner step. Returns the flops of that set-up. */
export function* precondition({ space, r, preconditioned }: SolverContext, jacobian: Csr, z: Vector): Task<number> {
  if (space.isComplex) throw new Refusal("The state of a flow is real, and this preconditioner would make it complex.");
  const { system, spec } = preconditioned!;
  let flops = 0;
  yield* space.nested((inner) =>
    system.briefly(function* (owner) {
      const later = yield* (yield* owner.withValues(jacobian)).setUp(spec);
      yield* bindWithin(inner, later)(r, z);
      flops = later.work.flops;
      return 1;
    }),
  );
  return flops;
}

/** r = f(u), counted. */
export function evaluate({ space, r, flow }: SolverContext<"time-stepping" | "steady-flow">, u: Vector): void {
  flow.flux(space.view(u).re, space.view(r).re);
  space.count(EVALUATIONS);
  space.work.flops += flow.flops.flux;
}

/** Ends a run whose next state cannot exist. */
export function troubleWith(flow: Flow, next: Float64Array): Trouble | undefined {
  const fault = flow.faultIn?.(next);
  if (fault === undefined) return undefined;
  return { status: "diverged", message: `The next step would leave ${fault}; x is the last physical state.` };
}
