import { likeMatrix, type Plan } from "../../core/plan.ts";
import type { System } from "../../core/system.ts";
import { applyLoaded, type LoadedMatrix } from "../../linalg/operator.ts";
import { adjointOf, diagonalOf, type Csr } from "../../linalg/sparse/csr.ts";
import { withRowsWeighted } from "../../linalg/sparse/sizes.ts";
import { times } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";

/** M⁻¹ = s·GᴴG. Its halves are G and s·Gᴴ, or the same with all of G's diagonal on the right. */
export function* productPlan(G: Csr, adjoint: Csr, system: System): Task<Plan> {
  const { facts } = system;
  const signed = (T: Csr): Csr => (facts.sign > 0 ? T : { ...T, ...times(-1, T) });
  const [first, second] = [yield* system.load(G), yield* system.load(signed(adjoint))];
  const halves = (left: LoadedMatrix, right: LoadedMatrix): Record<"left" | "right", Plan> => ({
    left: halfPlan(left, 0, system),
    right: halfPlan(right, 1, system),
  });
  const uneven = system.lazily(function* () {
    const { re: diagonal } = yield* diagonalOf(G);
    const left = withRowsWeighted(
      G,
      diagonal.map((entry) => 1 / entry),
    );
    return halves(
      yield* system.load(left),
      yield* system.load(signed(yield* adjointOf(withRowsWeighted(G, diagonal)))),
    );
  });
  const even = halves(first, second);
  return {
    ...likeMatrix(facts),
    form: "factored",
    bind(space, A) {
      const [left, right, between] = [even.left.bind(space, A), even.right.bind(space, A), space.vector()];
      return function* (r, z) {
        yield* left(r, between);
        yield* right(between, z);
      };
    },
    factoring: {
      *halves(isEven) {
        return isEven ? even : yield* uneven();
      },
    },
  };
}

function halfPlan(half: LoadedMatrix, solves: number, { facts }: System): Plan {
  const multiplying =
    (matrix: LoadedMatrix): Plan["bind"] =>
    (space) =>
      function* (r, z) {
        applyLoaded(matrix, r, z);
        space.countSolve(matrix.nonzeros, facts.isComplex, solves);
        yield;
      };
  return {
    ...likeMatrix(facts),
    isHermitian: false,
    bind: multiplying(half),
    *bindAdjoint(space, A) {
      return multiplying(yield* half.adjoint())(space, A);
    },
  };
}
