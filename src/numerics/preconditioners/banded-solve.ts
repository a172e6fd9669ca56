import type { Lu } from "../linalg/dense/lu.ts";
import type { LinearMap, Space } from "../linalg/space.ts";

/** A solve with banded factors, on a run's vectors. */
export function bandedMap(factors: Lu, space: Space): LinearMap {
  return function* (r, z) {
    const x = space.read(r);
    yield* factors.solve(x, x);
    space.write(x, z);
    space.countSolve(factors.entries, factors.isComplex);
  };
}
