import type { Spec } from "../../core/parameters.ts";
import { adjointMap, type Plan } from "../../core/plan.ts";
import { autoInSmoother, type Methods, type PreconditionerDescriptor } from "../../core/preconditioner.ts";
import { withDefaults } from "../../core/registry.ts";
import type { System } from "../../core/system.ts";
import { finish, type Task } from "../../task.ts";

type Change = (spec: Spec, descriptor: PreconditionerDescriptor) => Partial<Spec> | undefined;

/** Changes a preconditioner and all those within it. */
function throughout(given: Spec, methods: Methods, change: Change): Spec {
  const descriptor = methods.preconditioners.of(given);
  const spec = withDefaults(descriptor, given);
  const within = Object.entries(descriptor.parameters).flatMap(([name, { kind }]) =>
    kind === "preconditioner" && spec[name] ? [[name, throughout(spec[name] as Spec, methods, change)]] : [],
  );
  return { ...spec, ...Object.fromEntries(within), ...change(spec, descriptor) };
}

export function asSmoother(spec: Spec, methods: Methods): Spec {
  return throughout(spec, methods, ({ interval }, descriptor) =>
    interval === "auto" ? { interval: autoInSmoother(descriptor) } : undefined,
  );
}

/** The smoother for the way up, with its sweeps run backwards. */
export function reversed(spec: Spec, methods: Methods): Spec {
  return throughout(spec, methods, (values, descriptor) => descriptor.reversed?.(values as never));
}

/** M⁻ᴴ as a plan of its own, if it can be had. */
export function* adjointOfPlan(plan: Plan, system: System): Task<Plan | undefined> {
  if (plan.isHermitian) return plan;
  if (!plan.bindAdjoint) return undefined;
  // What the adjoint loads stays loaded, so later bindings do not pause.
  yield* system.lend(plan.isComplex, (space, A) => adjointMap(plan, space, A));
  const { form, sign, isComplex, isHermitian } = plan;
  return {
    form,
    sign,
    isComplex,
    isHermitian,
    bind: (space, A) => finish(adjointMap(plan, space, A)),
    *bindAdjoint(space, A) {
      return plan.bind(space, A);
    },
  };
}
