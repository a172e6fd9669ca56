import type { RunSpec, Spec } from "../../src/experiment/experiment.ts";
import { stream } from "../../src/numerics/linalg/random.ts";
import type { Csr } from "../../src/numerics/linalg/sparse/csr.ts";

export interface Case {
  readonly name: string;
  /** The speed against PETSc that the lab is meant to reach on this grid. */
  readonly target: number;
  readonly problem: Spec;
  readonly reorder?: (matrix: Csr) => Csr;
  readonly run: RunSpec;
  readonly steps: number;
}

const SHUFFLED_ROWS = 1024;

/** Numbers the unknowns at random within each block of rows. No diagonals are left, as on an unstructured mesh. */
function shuffled({ rows, rowStart, column, re }: Csr): Csr {
  const next = stream(2);
  const oldOf = Int32Array.from({ length: rows }, (_, i) => i);
  for (let i = 0; i < rows; i++) {
    const before = i % SHUFFLED_ROWS;
    const j = i - before + Math.floor(((next() + 1) / 2) * (before + 1));
    [oldOf[i], oldOf[j]] = [oldOf[j], oldOf[i]];
  }
  const newOf = new Int32Array(rows);
  oldOf.forEach((old, i) => (newOf[old] = i));
  const A = { rows, cols: rows, rowStart: rowStart.slice(), column: column.slice(), re: re.slice() };
  oldOf.forEach((old, i) => {
    const places = Array.from({ length: rowStart[old + 1] - rowStart[old] }, (_, k) => rowStart[old] + k);
    places.sort((p, q) => newOf[column[p]] - newOf[column[q]]);
    places.forEach((at, k) => {
      A.column[A.rowStart[i] + k] = newOf[column[at]];
      A.re[A.rowStart[i] + k] = re[at];
    });
    A.rowStart[i + 1] = A.rowStart[i] + places.length;
  });
  return A;
}

/** The solves on a grid of `size` × `size` points. */
export function casesOn(size: number): Case[] {
  const grid = [size, size];
  const poisson = { id: "poisson", grid };
  // A basis on the smaller grid stays in the cache, where there is nothing to gain from reading it once.
  const isLarge = size >= 512;
  const solver = { id: "cg" };
  const radius = 4 * Math.cos(Math.PI / (size + 1));
  // Poisson's spectrum is 4 ± radius, and a coefficient between 1 and `contrast` stretches its upper end at most so far.
  const withPolynomial = (contrast: number): RunSpec => ({
    solver,
    preconditioner: { id: "chebyshev", degree: 10, interval: [4 - radius, contrast * (4 + radius)] },
  });
  return [
    { name: "CG, Chebyshev, Poisson", target: 4, problem: poisson, run: withPolynomial(1), steps: 10 },
    {
      name: "CG, Chebyshev, variable diffusion",
      target: 2.5,
      problem: { id: "variable-diffusion", grid, coefficient: "ramp", contrast: 10 },
      run: withPolynomial(10),
      steps: 10,
    },
    {
      name: "CG, Chebyshev, irregular",
      target: 0.9,
      problem: poisson,
      reorder: shuffled,
      run: withPolynomial(1),
      steps: 10,
    },
    { name: "CG, Poisson", target: 2.5, problem: poisson, run: { solver }, steps: 110 },
    {
      name: "GMRES(30), convection-diffusion",
      target: isLarge ? 1.4 : 1,
      problem: { id: "convection-diffusion", grid, velocity: [100, 50] },
      run: { solver: { id: "gmres", restart: 30 } },
      steps: 30,
    },
    {
      name: "CG, IC(0), Poisson",
      target: 2.5,
      problem: poisson,
      run: { solver, preconditioner: { id: "ic" } },
      steps: 30,
    },
  ];
}
