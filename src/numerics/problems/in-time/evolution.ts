import type { Evolution, Made } from "../../core/problem.ts";
import type { Task } from "../../task.ts";

/** Its matrix is the Jacobian of the first step, and its measure the rate of change ‖W⁻¹f(u)‖₁. */
export function* evolving(evolution: Evolution, start: Float64Array): Task<Made<"time-stepping">> {
  const f = new Float64Array(start.length);
  return {
    matrix: yield* evolution.jacobian(start, 1),
    evolution,
    start: { re: start },
    goal: {
      isAbsolute: true,
      *size(space, x) {
        evolution.flux(space.view(x).re, f);
        let sum = 0;
        for (let i = 0; i < f.length; i++) sum += Math.abs(f[i]) / evolution.weights[i];
        return sum;
      },
    },
  };
}
