// The recursive projection method: many seeds, its limits, and FGMRES around it on 50 × 50.
import { expect, test } from "vitest";
import { expectNear, range, solveOne } from "../support/numerics.ts";
import { FAILS, flow, HELMHOLTZ, lines, nested, POISSON, rpm, stepsIn, sweep, wide } from "./recursive-projection.ts";

const bySeed = (problem, values) => range(10, (i) => rpm(problem, { ...values, seed: i + 1 }));

test.each([
  ["Poisson", POISSON, 66, 71],
  ["Helmholtz", HELMHOLTZ, 118, 171],
])("the guarded search on %s, with ten seeds", (_, problem, least, most) => {
  expect(
    bySeed(problem, { deflate: 8 })
      .map(stepsIn)
      .filter((steps) => steps < least || steps > most),
  ).toEqual([]);
});

test("the printed parameters fail with every seed", () => {
  const printed = { subspace: "block", block: 4, every: 1 };
  expect(
    bySeed(POISSON, printed)
      .map(stepsIn)
      .filter((steps) => steps < 295 || steps === FAILS),
  ).toEqual([]);
  expect(bySeed(HELMHOLTZ, printed).map(({ status }) => status)).toEqual(range(10, () => "diverged"));
});

test("on Helmholtz the window converges only for r = 8, and the block never", () => {
  const counts = [0, 1, 2, 4, 6, 8];
  const window = sweep(HELMHOLTZ, { subspace: "window", every: 20 }, counts);
  expect(window.slice(0, 5)).toEqual(range(5, () => FAILS));
  expectNear(window[5], 151, { relative: 0.05 });
  expect(sweep(HELMHOLTZ, { subspace: "block", block: 4, every: 20 }, counts)).toEqual(range(6, () => FAILS));
});

test("the guarded search loses against 32 growing modes", () => {
  const [guarded, exact] = ["guarded", "exact"].map((subspace) => rpm(flow(2.5), { subspace, deflate: 40 }));
  expect([stepsIn(guarded), guarded.figures.unstable]).toEqual([FAILS, 32]);
  expect(Math.max(...guarded.residuals)).toBeGreaterThan(1e12);
  expectNear(exact.iterations, 151, { relative: 0.05 });
});

test("the guarded search on lines of 32 × 32", () => {
  expectNear(sweep(lines(32), {}, [0, 2, 4, 8]), [1719, 683, 645, 391], { relative: 0.1 });
});

const FIVE = { relative: 0.05 };

test.each([
  ["no preconditioner", false, [315, 389], 4.9e-3],
  ["the band alone", true, [173, 187], 2.3e-3],
])("FGMRES(40) with %s", (_, hasBand, steps, residual) => {
  const runs = [0, 5, 100]
    .map(wide)
    .map(({ setting, base }) => solveOne(setting, { id: "fgmres", restart: 40 }, hasBand ? base : undefined));
  expectNear([runs[0].iterations, runs[1].iterations, runs[2].trueResidual], [...steps, residual], FIVE);
  if (hasBand) expectNear([runs[0].work.solves, runs[1].work.solves], steps, FIVE);
});

test.each([
  [{ deflation: "none" }, 0, 36, 252],
  [{ deflation: "none" }, 5, 37, 259],
  [{ deflation: "none" }, 100, 118, 826],
  [{ deflation: "literal" }, 0, 38, 3002],
  [{ deflation: "literal" }, 5, 40, 3160],
  [{ deflation: "literal" }, 100, 351, undefined],
  [{ deflate: 6 }, 0, 28, 1810],
  [{ deflate: 6 }, 5, 29, 1817],
  [{ deflate: 12 }, 0, 24, 2994],
  [{ deflate: 12 }, 5, 24, 2994],
  [{ deflate: 12 }, 100, 112, 3610],
])("FGMRES(40) around RPM, %j, for k² = %i", (values, squared, steps, solves) => {
  const run = nested(wide(squared), 40, values);
  // Where rounding moves the steps, there is no reference for the solves.
  if (solves) expectNear([stepsIn(run), run.work.solves + run.setup.solves], [steps, solves], FIVE);
  else expectNear(stepsIn(run), steps, { relative: 0.2 });
});

// The reference is about 703. But this Z has the Ritz value 0.99993, so the preconditioner multiplies b by 1e14 and rounding
// decides: NumPy takes from 634 to 842 steps as b changes by 1e-13.
test("on the indefinite grid a frozen Z of six columns is far worse than none, and says why", () => {
  const run = nested(wide(100), 40, { deflate: 6 });
  expect(run.iterations).toBeGreaterThan(0.8 * 703);
  expect(run.notes).toEqual([expect.stringMatching(/far from invariant/)]);
});
