// What a fixed preconditioner shows of itself on one random vector.
import type { Preconditioned } from "../../numerics/core/system.ts";
import { randomArray, stream } from "../../numerics/linalg/random.ts";
import type { Values } from "../../numerics/linalg/values.ts";
import type { Task } from "../../numerics/task.ts";

export function probeFor({ system }: Preconditioned): Values {
  return { re: randomArray(system.problem.matrix.rows, stream(1)) };
}

export function solveWithM({ system, plan }: Preconditioned, v: Values): Task<Values> {
  return system.lend(plan.isComplex || system.facts.isComplex, function* (space, A) {
    const [r, z] = space.vectors(2);
    space.write(v, r);
    yield* plan.bind(space, A)(r, z);
    return space.read(z);
  });
}

/** Compares AM⁻¹v with M⁻¹Av. */
export function* commutesWithMatrix(preconditioned: Preconditioned): Task<boolean> {
  const { system, plan } = preconditioned;
  if (plan.known?.image) return true;
  return yield* system.lend(plan.isComplex, function* (space, A) {
    const [solve, v, one, between] = [
      plan.bind(space, A),
      space.vectorOf(probeFor(preconditioned)),
      ...space.vectors(2),
    ];
    yield* solve(v, between);
    A.apply(between, one);
    A.apply(v, between);
    yield* solve(between, v);
    return space.subtract([1], [one], v) <= 1e-8 * space.norm(one);
  });
}
