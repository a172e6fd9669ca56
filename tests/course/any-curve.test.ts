import fc from "fast-check";
import { expect, test } from "vitest";
import { systemOf } from "../support/numerics.ts";
import { expectValues, gmres, solved } from "./support.ts";

const drawn = (residuals, eigenvalues?) => ({ id: "any-curve", residuals, eigenvalues });

test("the entries under the diagonal", () => {
  const { re } = systemOf({ problem: drawn([1, 0.8, 0.5, 0.1], [1, 2, 3, 4]) }).A;
  expectValues(re, [1, 1.33333, 2, 0.960769, 3, 0.478033, 4]);
});

test("GMRES follows any curve, whatever the eigenvalues are", () => {
  const step = fc.record({
    fall: fc.constantFrom(0, 0, 0.01, 0.3, 3),
    size: fc.integer({ min: -20, max: 20 }),
    angle: fc.constantFrom(0, 0, 1, Math.PI),
  });
  fc.assert(
    fc.property(fc.array(step, { minLength: 2, maxLength: 40 }), (steps) => {
      let decades = 0;
      const curve = steps.map(({ fall }, k) => 3 * 10 ** -(decades = Math.min(10, decades + (k && fall))));
      const eigenvalues = steps.map(({ size, angle }) =>
        [Math.cos(angle), Math.sin(angle)].map((part) => part * 10 ** (size / 10)),
      );
      const { residuals, trueResidual } = solved(drawn(curve, eigenvalues), gmres, undefined, { tolerance: 5e-11 });
      curve.forEach((f, k) => expect(Math.abs((3 * residuals[k]) / f - 1)).toBeLessThan(1e-6));
      expect(trueResidual).toBeLessThan(1e-10);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test.for([
  [drawn([1, 2]), "problem.residuals.1: each residual must be above 0, and no greater than the one before."],
  [drawn([1, 0]), "problem.residuals.1: each residual must be above 0"],
  [drawn([1, 0.5], [1]), "problem.eigenvalues: 2 residuals need as many eigenvalues, not 1."],
  [drawn([1, 0.5], [1, [0, 0]]), "problem.eigenvalues.1: an eigenvalue cannot be 0."],
])("%j is bad input", ([problem, words]) => {
  expect(() => solved(problem, gmres)).toThrow(words);
});
