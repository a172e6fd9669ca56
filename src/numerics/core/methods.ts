import { Refusal } from "../errors.ts";
import type { Backend } from "../linalg/kernels/kernels.ts";
import { Workspace } from "../linalg/workspace.ts";
import type { Task } from "../task.ts";
import type { Spec } from "./parameters.ts";
import type { Plan } from "./plan.ts";
import type { Methods } from "./preconditioner.ts";
import { requireKind, type Problem } from "./problem.ts";
import { withDefaults } from "./registry.ts";
import { System } from "./system.ts";

/** Loads a problem as a system on which these methods can be set up. It lasts as long as `owner`. */
export function loadSystem(owner: Workspace, problem: Problem, backend: Backend, methods: Methods): Task<System> {
  const { preconditioners, counters } = methods;
  function* planOf(spec: Spec, system: System): Task<Plan> {
    const descriptor = preconditioners.of(spec);
    requireKind(descriptor, system.problem);
    try {
      return yield* descriptor.setUp(withDefaults(descriptor, spec) as never, system, methods);
    } catch (error) {
      if (error instanceof Refusal) error.refuser ??= spec;
      throw error;
    }
  }
  return System.of(owner, problem, { backend, counters, planOf });
}
