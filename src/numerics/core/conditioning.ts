// What the entries of A, and their elimination, say of how far an x can be trusted. Each is worked out once for a system.
import { unlessRefused } from "../errors.ts";
import { complex } from "../linalg/complex.ts";
import { bandedCost, factorBanded } from "../linalg/dense/banded.ts";
import { randomArray, stream } from "../linalg/random.ts";
import type { Csr } from "../linalg/sparse/csr.ts";
import { columnSizesOf, rowSizesOf, withoutZeros, withRowsWeighted } from "../linalg/sparse/sizes.ts";
import { normOf, weighted, type Values } from "../linalg/values.ts";
import type { Task } from "../task.ts";
import type { System } from "./system.ts";

/** Enough for a grid of 100 × 100. */
const MOST_FLOPS = 5e8;
/** An inverse that magnifies a random vector this much is that of a matrix that is singular but for rounding. */
const SINGULAR_GAIN = 1e12;

type Inverse = (b: Values) => Task<Values>;

function kept<T>(system: System, name: string, compute: (A: Csr, owner: System) => Task<T>): Task<T> {
  return system.with(undefined, (plain) => plain.system.once(name, () => compute(system.problem.matrix, plain.system)));
}

/** The size of the terms that make up Ax, which decides its rounding, is the norm of x in these weights. */
export function columnWeightsOf(system: System): Task<Float64Array> {
  return kept(system, "column weights", function* (A) {
    return withoutZeros(yield* columnSizesOf(A));
  });
}

/** These weights give all rows the same size. */
export function rowWeightsOf(system: System): Task<Float64Array> {
  return kept(system, "row weights", function* (A) {
    return withoutZeros(yield* rowSizesOf(A)).map((size) => 1 / size);
  });
}

/** b ↦ A⁻¹b, by elimination on rows of one size. Undefined if that would take long. */
export function* inverseOf(system: System, mostFlops = MOST_FLOPS): Task<Inverse | "singular" | undefined> {
  if (bandedCost(system.problem.matrix).flops > mostFlops) return undefined;
  const weights = yield* rowWeightsOf(system);
  return yield* kept(system, "inverse", function* (A, owner): Task<Inverse | "singular"> {
    const even = withRowsWeighted(A, weights);
    const factors = yield* unlessRefused(factorBanded(even, complex(0)));
    if (!factors) return "singular";
    owner.keep(factors);
    function* solve(b: Values): Task<Values> {
      const x = { re: new Float64Array(A.rows), im: (A.im ?? b.im) && new Float64Array(A.rows) };
      yield* factors!.solve(b, x);
      return x;
    }
    const random = { re: randomArray(A.rows, stream(1)) };
    const gain = normOf(weighted(yield* solve(random), yield* columnSizesOf(even))) / normOf(random);
    return gain < SINGULAR_GAIN ? (b) => solve(weighted(b, weights)) : "singular";
  });
}

/** Whatever the units of its rows and columns. False, too, if it would take long to find out. */
export function* isFoundSingular(system: System): Task<boolean> {
  return (yield* inverseOf(system)) === "singular";
}
