import { pow } from "../elementary/powers.ts";
import { add, div } from "../linalg/complex.ts";
import { applyLoaded, type LoadedMatrix, type Operator } from "../linalg/operator.ts";
import type { LinearMap, Space } from "../linalg/space.ts";
import { listOf, valueAt, valuesOf } from "../linalg/values.ts";

/** R(λ) = Π α_j/(λ + α_j) over `degree` + 1 shifts, each `ratio` times the one before. */
export interface Rational {
  readonly form: "rational";
  readonly shift: number;
  readonly ratio: number;
  readonly degree: number;
}

/** Those that differ. */
export function shiftsOf({ shift, ratio, degree }: Omit<Rational, "form">): number[] {
  return Array.from({ length: ratio === 1 ? 1 : degree + 1 }, (_, j) => shift * pow(ratio, j));
}

/** A multiple of the identity or a diagonal matrix D, and what stands for (A + D)⁻¹. */
export interface Pole {
  readonly shift: number | LoadedMatrix;
  readonly solve: LinearMap;
}

/** v ↦ p(A)v, by `degree` + 1 solves. The last pole serves for all further ones. It takes no product with A. */
export function rationalMap(poles: readonly Pole[], degree: number, space: Space, w = space.vector()): LinearMap {
  return function* (v, out) {
    yield* poles[0].solve(v, out);
    for (let j = 1; j <= degree; j++) {
      // w = v + α_j M⁻¹w. The shift is that of the solve to come, not that of the solve before.
      const { shift, solve } = poles[Math.min(j, poles.length - 1)];
      if (typeof shift === "number") {
        space.copy(v, w);
        space.axpy(shift, out, w);
      } else {
        applyLoaded(shift, out, w);
        space.countFlops(1, w);
        space.axpy(1, v, w);
      }
      yield* solve(w, out);
    }
  };
}

/** The poles for a diagonal A. */
export function polesByDivision(p: Rational, space: Space, A: Operator): Pole[] {
  const [ones, diagonal] = [space.vectorOf({ re: new Float64Array(space.length).fill(1) }), space.vector()];
  A.apply(ones, diagonal);
  const points = space.read(diagonal);
  return shiftsOf(p).map((shift) => ({
    shift,
    *solve(v, out) {
      space.write(valuesOf(listOf(space.view(v)).map((entry, i) => div(entry, add(valueAt(points, i), shift)))), out);
      yield;
    },
  }));
}
