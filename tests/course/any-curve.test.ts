import fc from "fast-check";
import { expect, test } from "vitest";
import { drawnTo, eigenvalueAt } from "../../src/ui/controls/drawing.ts";
import { range, systemOf } from "../support/numerics.ts";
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

test.for([
  ["halves", 0.5, 0.522821],
  ["is flat", 1, 4.26401e-5],
])("the least singular value where the curve %s", ([, factor, least]) => {
  const { re } = systemOf({ problem: drawn(range(12, (k) => factor ** k)) }).A;
  // Inverse iteration on AᵀA. The diagonal is 1, and entry 2k − 1 stands to the left of it in row k.
  let [v, size] = [range(12, (k) => (-1) ** k), 0];
  for (let sweep = 0; sweep < 500; sweep++) {
    for (let k = 10; k >= 0; k--) v[k] -= re[2 * k + 1] * v[k + 1];
    for (let k = 1; k < 12; k++) v[k] -= re[2 * k - 1] * v[k - 1];
    size = Math.hypot(...v);
    v = v.map((entry) => entry / size);
  }
  expectValues([size ** -0.5], [least]);
});

test("a dragged point pushes its neighbours, and keeps to its range", () => {
  const curve = [2, 1, 0.2, 0.02, 0.002];
  expect(drawnTo(curve, 3, 0.25)).toEqual([2, 1, 0.5, 0.5, 0.002]);
  expect(drawnTo(curve, 1, 0.005)).toEqual([2, 0.01, 0.01, 0.01, 0.002]);
  expect(drawnTo(curve, 2, 7)).toEqual([2, 2, 2, 0.02, 0.002]);
  expect(drawnTo(curve, 4, 1e-30)).toEqual([2, 1, 0.2, 0.02, 2e-10]);
  expect(drawnTo([1, 1, 1, 1, 1e-6], 2, 0.01, 0, 4)).toEqual([1, 0.1, 0.01, 1e-4, 1e-6]);
  expect([0, -0.001, [300, 400], [2, 0]].map(eigenvalueAt)).toEqual([0.01, -0.01, [60, 80], 2]);
});
