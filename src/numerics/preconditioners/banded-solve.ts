import type { System } from "../core/system.ts";
import { complex } from "../linalg/complex.ts";
import { factorBanded } from "../linalg/dense/banded.ts";
import type { Lu } from "../linalg/dense/lu.ts";
import type { LinearMap, Space } from "../linalg/space.ts";
import { adjointOf, type Csr } from "../linalg/sparse/csr.ts";
import type { Task } from "../task.ts";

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

/** With a matrix, and with its adjoint. */
export interface Solves {
  readonly bind: (space: Space) => LinearMap;
  readonly bindAdjoint: (space: Space) => Task<LinearMap>;
}

/** Factors M + shift·I now, and its adjoint when that is first needed. Refuses if it is singular. */
export function* directSolves(M: Csr, system: System, shift = 0): Task<Solves> {
  const factors = keepFactors(yield* factorBanded(M, complex(shift)), system);
  system.keep(M);
  const adjoint = system.lazily(function* () {
    return yield* factorBanded(yield* adjointOf(M), complex(shift));
  });
  return {
    bind: (space) => bandedMap(factors, space),
    *bindAdjoint(space) {
      return bandedMap(yield* adjoint(), space);
    },
  };
}
