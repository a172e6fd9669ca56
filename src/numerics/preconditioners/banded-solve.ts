import type { System } from "../core/system.ts";
import type { Lu } from "../linalg/dense/lu.ts";
import type { LinearMap, Space } from "../linalg/space.ts";

/** Banded factors that a plan holds on to. Their bytes and their flops count as its own. */
export function keepFactors(factors: Lu, system: System): Lu {
  system.countFlops(factors.flops);
  return system.keep(factors);
}

/** A solve with banded factors, on a run's vectors. */
export function bandedMap(factors: Lu, space: Space): LinearMap {
  return function* (r, z) {
    const x = space.read(r);
    yield* factors.solve(x, x);
    space.write(x, z);
    space.countSolve(factors.entries, factors.isComplex);
  };
}
