import { expect, test } from "vitest";
import { randomArray, stream } from "../../../src/numerics/linalg/random.ts";
import { finish } from "../../../src/numerics/task.ts";
import { nodeOf, pointsOf } from "../../../src/numerics/toolkit/grids/grid.ts";
import { sineTransform } from "../../../src/numerics/toolkit/grids/sine-transform.ts";
import { expectNear, pausesOf, range, solveOne, typed } from "../../support/numerics.ts";

// Short sides take plain sums; 2ᵏ − 1 points take one FFT; all others, and primes among them, a convolution.
const GRIDS = [[1], [2], [15], [1023], [1009], [1365], [1366], [31, 1], [3, 511], [211, 6], [5, 171, 3], [31, 15, 3]];

test.each(GRIDS.map((grid) => [grid]))("the sine transform on %j is the sum that defines it", (grid) => {
  const [n, next] = [pointsOf(grid), stream(4)];
  const v = { re: randomArray(n, next), im: randomArray(n, next) };
  const nodes = range(n, (i) => nodeOf(grid, i));
  const sine = (m, i, j) =>
    Math.sqrt(2 / (m + 1)) * Math.sin((Math.PI * (((i + 1) * (j + 1)) % (2 * m + 2))) / (m + 1));
  const entry = (p, q) => grid.reduce((product, m, axis) => product * sine(m, p[axis], q[axis]), 1);
  const found = finish(sineTransform(grid, v));
  const modes = range(n).filter((k) => k % 17 === 0 || k < 8 || k >= n - 8);
  for (const part of ["re", "im"]) {
    const sums = modes.map((k) => nodes.reduce((sum, node, i) => sum + entry(nodes[k], node) * v[part][i], 0));
    expectNear(
      modes.map((k) => found[part][k]),
      sums,
      { absolute: 1e-14 },
    );
  }
  expectNear(finish(sineTransform(grid, found)).re, v.re, { absolute: 1e-14 });
});

test("a line of twenty times the points takes less than forty times the pauses", () => {
  const [short, long] = [10_007, 200_003].map((m) => pausesOf(sineTransform([m], { re: new Float64Array(m) })));
  expect(long).toBeGreaterThan(short);
  expect(long).toBeLessThan(40 * short);
});

const oneStep = (grid, rhs?) =>
  solveOne(
    { problem: { id: "poisson", grid }, rhs, stop: { tolerance: 0, maxIterations: 1 } },
    { id: "cg" },
    { id: "fast-poisson" },
  );

test.each(
  [[1, 7], [300], [2, 2], [63, 63], [173, 181], [2003, 3], [3, 2003], [4, 9, 5], [17, 15, 15], [5, 1, 6]].map(
    (grid) => [grid],
  ),
)("one step solves Poisson's equation on %j", (grid) => expect(oneStep(grid).trueResidual).toBeLessThan(1e-10));

test("it solves for a complex right-hand side", () => {
  const next = stream(2);
  expect(oneStep([15, 20], typed(range(300, () => [next(), next()]))).trueResidual).toBeLessThan(1e-13);
});

test("its arithmetic grows no faster than n log n", () => {
  const each = (grid) => oneStep(grid).work.flops / pointsOf(grid);
  expect(each([20_000, 3])).toBeLessThan(1.01 * each([2000, 3]));
  expect(each([255, 255])).toBeLessThan((Math.log(255) / Math.log(31)) * each([31, 31]));
});
