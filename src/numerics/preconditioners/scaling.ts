import type { Plan } from "../core/plan.ts";
import { applyLoaded, type LoadedMatrix } from "../linalg/operator.ts";

/** Applies an M⁻¹ that is diagonal. */
export function scaling(inverse: LoadedMatrix): Plan["bind"] {
  return (space) =>
    function* (r, z) {
      applyLoaded(inverse, r, z);
      space.countSolve(inverse.rows / 2, inverse.im !== undefined);
      yield;
    };
}

/** Applies an M⁻¹ that is a multiple of the identity. */
export function multiplying(multiple: number): Plan["bind"] {
  return (space) =>
    function* (r, z) {
      space.scale(multiple, r, z);
      space.countSolve(0);
      yield;
    };
}
