import type { Flow, Goal } from "../core/problem.ts";

/** To come to rest. */
export function goalOn(flow: Flow, unknowns: number): Goal {
  const f = new Float64Array(unknowns);
  return {
    *size(space, x) {
      flow.flux(space.view(x).re, f);
      return flow.sizeOf(f);
    },
  };
}
