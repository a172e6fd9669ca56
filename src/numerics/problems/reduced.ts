import { defineProblem } from "../core/problem-descriptor.ts";
import type { Eigensystem } from "../core/problem.ts";
import { LIMITS } from "../limits.ts";
import { scaleRange } from "../linalg/dense/scaling.ts";
import { diagonalMatrix } from "../linalg/sparse/csr.ts";
import { productOf } from "../linalg/sparse/product.ts";
import { submatrix } from "../linalg/sparse/submatrix.ts";
import { isZero } from "../linalg/values.ts";
import type { Task } from "../task.ts";
import { spacingOf } from "../toolkit/grids/grid.ts";
import { eigensystem, separableProblem, type Separable } from "../toolkit/grids/separable.ts";
import { gridParameter } from "../toolkit/parameters.ts";
import { checkVelocity } from "./convection-diffusion.ts";

export const reduced = defineProblem({
  id: "reduced",
  name: "Cyclically reduced",
  family: "Other equations",
  summary: "Slow flow, made symmetric, with every second node eliminated.",
  equation: "(16 I − E²) x = b",
  parameters: {
    grid: gridParameter([31, 31]),
    velocity: { kind: "per-axis", label: "Velocity", min: -1e9, max: 1e9, slider: [-60, 60], initial: [1, 2] },
  },
  about: {
    idea: "Take −Δu + v·∇u with central differences. While the cell Péclet numbers g are below 1, a diagonal scaling makes it symmetric: 4I + E, with E for the four neighbours. Colour the nodes like a chessboard. E joins only unlike colours, so one colour can be eliminated, which leaves half the unknowns and a quarter of the condition number.",
    formulas: [
      String.raw`A = 16 I - E^2 \text{ on the nodes with } i + j \text{ even}, \qquad E_{PQ} = -\sqrt{1 - g^2}, \quad g = \frac{vh}{2}`,
      String.raw`\text{in } d \text{ dimensions: } A = 4d^2 I - E^2`,
    ],
    fails: "Along an axis with g ≥ 1 no real scaling exists. That axis is left unscaled, and A is then not symmetric.",
    cost: "9 entries a row in two dimensions, on half as many rows.",
    sources: ["J. Zítko, Combining the preconditioned conjugate gradient method and a matrix iterative method"],
  },

  check: checkVelocity,

  *create({ grid, velocity }) {
    const neighbours = velocity.map((v): [number, number] => {
      const g = (v * spacingOf(grid)) / 2;
      return Math.abs(g) < 1 ? [-Math.sqrt(1 - g * g), -Math.sqrt(1 - g * g)] : [-1 - g, -1 + g];
    });
    const stencil = { grid, centre: 0, neighbours };
    const E = yield* separableProblem(stencil);
    const square = (2 * grid.length) ** 2;
    const [nx, ny = 1, nz = 1] = grid;
    const count = Math.ceil(E.matrix.rows / 2);
    const [even, odd, lineOf] = [count, E.matrix.rows - count, count].map((length) => new Int32Array(length));
    for (let line = 0, kept = 0; line < ny * nz; line++) {
      if (line % 16 === 15) yield;
      const [j, k] = [line % ny, Math.floor(line / ny)];
      for (let i = 0, index = nx * line; i < nx; i++, index++) {
        if ((i + j + k) % 2 === 1) odd[index - kept] = index;
        else {
          even[kept] = index;
          lineOf[kept++] = i + j + k * (nx + ny);
        }
      }
    }
    // E joins the nodes that are kept only to the others.
    const [there, back] = [yield* submatrix(E.matrix, odd, even), yield* submatrix(E.matrix, even, odd)];
    scaleRange(back.re, -1);
    const diagonal = diagonalMatrix({ re: new Float64Array(count).fill(square) });
    const room = Math.min(LIMITS.nonzeros, count * (2 * grid.length ** 2 + 1));
    return {
      matrix: yield* productOf(back, there, diagonal, room),
      lineOf,
      closedForm: closedFormOf(stencil, square, count),
    };
  },
});

/** square − e² for the first half of E's eigenvalues e. The others are their negatives. */
function closedFormOf(E: Separable, square: number, count: number): () => Task<Eigensystem> {
  return function* () {
    const { re: x, im: y } = (yield* eigensystem(E))!.values;
    const re = x.subarray(0, count).map((real, i) => square - (real * real - (y ? y[i] * y[i] : 0)));
    const im = y?.subarray(0, count).map((imaginary, i) => 0 - 2 * x[i] * imaginary);
    return { values: im && !isZero({ re: im }) ? { re, im } : { re } };
  };
}
