import { randomArray, stream } from "../linalg/random.ts";
import type { Work } from "../linalg/work.ts";
import type { Plan, System } from "../preconditioners/preconditioner.ts";
import type { Task } from "../task.ts";

/** ‖v − AM⁻¹v‖/‖v‖ for a random v: below 1 if M is like A. For a polynomial it is ‖R(A)v‖/‖v‖, rounding included. */
export function randomGain(
  { workspace }: System,
  plan: Pick<Plan, "isComplex" | "bind">,
  seed = 1,
): Task<{ gain: number; work: Work }> {
  return workspace.lend(plan.isComplex, function* (space, A) {
    const [v, z, left] = [space.vectorOf({ re: randomArray(space.length, stream(seed)) }), ...space.vectors(2)];
    yield* plan.bind(space, A)(v, z);
    A.residual(v, z, left);
    const gain = space.norm(left) / space.norm(v);
    return { gain: Number.isNaN(gain) ? Infinity : gain, work: space.work };
  });
}
