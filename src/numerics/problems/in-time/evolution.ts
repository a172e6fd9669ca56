import type { Evolution, Made } from "../../core/problem.ts";
import type { Task } from "../../task.ts";
import { goalOn } from "../../toolkit/flows.ts";

/** An equation whose unknowns all take the same step, and may have any value. */
export interface Equation extends Pick<Evolution, "weights" | "timeStep" | "flux" | "jacobian"> {
  /** A step that the explicit method can take. */
  readonly explicitStep: number;
  /** The arithmetic of f, for each unknown. */
  readonly flops: number;
}

/** Its matrix is the Jacobian of the first step, and its measure the rate of change ‖W⁻¹f(u)‖₁. */
export function* evolving(equation: Equation, start: Float64Array): Task<Made<"time-stepping">> {
  const { explicitStep, flops, ...rest } = equation;
  const { weights } = equation;
  const flow: Evolution = {
    ...rest,
    sizeOf(f) {
      let sum = 0;
      for (let i = 0; i < f.length; i++) sum += Math.abs(f[i]) / weights[i];
      return sum;
    },
    explicitSteps(_, out) {
      for (let i = 0; i < out.length; i++) out[i] = explicitStep / weights[i];
    },
    flops: { flux: flops * start.length, explicitSteps: start.length },
  };
  return {
    matrix: yield* flow.jacobian(start, 1),
    flow,
    start: { re: start },
    goal: { ...goalOn(flow, start.length), isAbsolute: true },
  };
}
