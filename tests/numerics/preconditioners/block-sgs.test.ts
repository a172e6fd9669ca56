import { expect, test } from "vitest";
import { expectNear, range, solveOne, typed } from "../../support/numerics.ts";

const plain = { id: "richardson", omega: 1 };
const blocks = (size) => ({ id: "block-sgs", size });
const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const product = (rows, x) =>
  rows.map((row) => row.map((entry, j) => times(entry, x[j])).reduce((s, t) => [s[0] + t[0], s[1] + t[1]]));

/** M⁻¹b, as pairs. */
function applied(rows, b, preconditioner) {
  const setting = { problem: { id: "matrix", rows }, rhs: typed(b), stop: { maxIterations: 1, tolerance: 0 } };
  return Array.from(solveOne(setting, plain, preconditioner, { solution: true }).solution, (z) =>
    [z, 0].flat().slice(0, 2),
  );
}

// With z = M⁻¹b and y = D⁻¹(D + U)z, b = (D + L)y. Here A = D(I + U′) + L, so y = (I + U′)z needs no inverse.
test.each([1, 2, 3, 7, 9].flatMap((size) => [0, 1].map((imaginary) => [size, imaginary])))(
  "blocks of %d in 7 rows invert (D + L)D⁻¹(D + U), with imaginary parts of %d",
  (size, imaginary) => {
    const n = 7;
    const entry = (i, j, seed) => [
      Math.sin(seed + 3 * i * i + 7 * j * (i + j)),
      imaginary * Math.cos(seed * i + j * j),
    ];
    const part = (side, seed) =>
      range(n, (i) =>
        range(n, (j) => (Math.sign(Math.floor(j / size) - Math.floor(i / size)) === side ? entry(i, j, seed) : [0, 0])),
      );
    const plus = (x, y) => x.map(([a, b], i) => [a + y[i][0], b + y[i][1]]);
    const [L, D, reduced] = [part(-1, 1), part(0, 2), part(1, 3)];
    // Only a block of one needs its diagonal.
    if (size > 1) D[0][0] = [0, 0];
    const columns = range(n, (j) =>
      product(
        D,
        reduced.map((row) => row[j]),
      ),
    );
    const rows = range(n, (i) =>
      plus(
        plus(L[i], D[i]),
        columns.map((column) => column[i]),
      ),
    );
    const z = range(n, (i) => [1 + i, imaginary * (2 - i)]);
    const y = plus(z, product(reduced, z));
    expectNear(applied(rows, plus(product(D, y), product(L, y)), blocks(size)).flat(), z.flat(), { absolute: 1e-8 });
  },
);

test.each([
  ["cg", { id: "poisson", grid: [6, 5] }],
  ["bicg", { id: "convection-diffusion", grid: [6, 5], velocity: [9, 4] }],
])("with blocks of one, %s takes the steps that it takes with SSOR", (solver, problem) => {
  const [block, point] = [blocks(1), { id: "ssor" }].map((each) => solveOne({ problem }, solver, each).residuals);
  expectNear(block, point, { absolute: 1e-12 });
});

test("a row's units do not choose the pivot", () => {
  const z = applied(
    [
      [1, 1e20],
      [1, 1],
    ],
    [1e20, 2],
    blocks(2),
  );
  expectNear(z.flat(), [1, 0, 1, 0], { absolute: 1e-14 });
});

test("a singular block is refused, by its rows", () => {
  const rows = [
    [2, 1, 0, 1],
    [1, 2, 1, 0],
    [0, 1, 1, 2],
    [1, 0, 2, 4],
  ];
  expect(solveOne({ problem: { id: "matrix", rows } }, "gmres", blocks(2))).toMatchObject({
    status: "refused",
    message: expect.stringContaining("rows 3 to 4 is singular"),
  });
});
