// The clamped plate, for Guillaume, Saad and Sosonkina, Rational approximation preconditioners for general sparse linear systems.
import { expect } from "vitest";
import { expectNear, solveOne } from "../support/numerics.ts";

export const plate = (points, stop) => ({
  problem: { id: "plate", points },
  rhs: { id: "solution-ones" },
  stop: { maxIterations: 540, ...stop },
});

/** The paper's d counts the solves. */
export const onIlu = (shift, d, more) => ({ id: "rational-ilu", shift, degree: d - 1, ...more });
export const innerGmres = (shift) => ({
  id: "inner-solver",
  until: "steps",
  steps: 4,
  preconditioner: onIlu(shift, 1),
});

/** A row of the table: the series for d = 1, 2, 3, 4, 8, the compound form for d = 2, 3, 4, 8, and inner GMRES. 0 is a failure. */
export function expectRow(shift, steps) {
  const all = [
    ...[1, 2, 3, 4, 8].map((d) => onIlu(shift, d)),
    ...[2, 3, 4, 8].map((d) => onIlu(shift, d, { form: "compound" })),
    innerGmres(shift),
  ];
  all.forEach((M, i) => {
    const { status, iterations } = solveOne(plate(48), { id: "fgmres", restart: 54 }, M);
    expect(status === "converged", JSON.stringify(M)).toBe(steps[i] > 0);
    if (steps[i] > 0) expectNear(iterations, steps[i], steps[i] < 100 ? { absolute: 2 } : { relative: 0.1 });
  });
}
