// What the exported scripts are tried on: each model problem, opened matrices, each solver and each family of polynomials.
const run = (solver, preconditioner, label) => ({
  label,
  solver: typeof solver === "string" ? { id: solver } : solver,
  preconditioner,
});
const jacobi = { id: "jacobi" };
const restarted = { id: "gmres", restart: 30 };

const n = 120;
const stiffness = (i) => 1 + 40 * Math.sin(i) ** 2;
const chain = Array.from({ length: n }, (_, i) => [
  [i + 1, i + 1, 1.02 * (stiffness(i) + stiffness(i + 1))],
  ...(i > 0 ? [[i + 1, i, -stiffness(i)]] : []),
]).flat();
const text = (entries) => entries.map((entry) => `${entry.join(" ")}\n`).join("");
const negated = chain.flatMap(([i, j, value]) => [[i, j, -value], ...(i === j ? [] : [[j, i, -value]])]);

export const FILES = {
  "chain's.mtx": `%%MatrixMarket matrix coordinate real symmetric\n% A chain of springs\n${n} ${n} ${chain.length}\n${text(chain)}`,
  "negative.txt": text(negated),
};

export const EXPERIMENTS = {
  "Saad's experiment": {
    problem: { id: "poisson", grid: [40, 30] },
    rhs: { id: "solution-ones" },
    stop: { tolerance: 1e-5 },
    runs: [
      run("cg"),
      run("cg", { id: "chebyshev", degree: 4, interval: [0.2, 7.984] }),
      run("cg", { id: "least-squares", degree: 4, interval: [0, 8] }),
      run("cg", { id: "neumann" }, `"); exit(3) # '''; $x$ %d \\ λ`),
      run("cg", { id: "roots", roots: [1, 7, [4, 0.5], [4, -0.5], 8] }),
      run("minres", { id: "chebyshev", degree: 0 }),
    ],
  },
  "Poisson in 3D, from a random start": {
    problem: { id: "poisson", grid: [12, 9, 7] },
    rhs: { id: "point" },
    x0: { id: "random", seed: 7 },
    runs: [
      run("cg", jacobi),
      run("minres", jacobi),
      run("cg", { id: "chebyshev", degree: 40 }),
      run("gmres", { id: "least-squares", base: jacobi }),
    ],
  },
  Helmholtz: {
    problem: { id: "helmholtz", grid: [32, 32], wavenumber: 15 },
    runs: [
      run("minres"),
      run("minres", { id: "chebyshev", degree: 9, interval: [0.2, 8] }),
      run("minres", { id: "two-intervals", degree: 9 }),
      run("gmres", { id: "gmres-polynomial", degree: 9 }),
    ],
  },
  "Helmholtz with absorbing walls": {
    problem: { id: "helmholtz", grid: [24, 20], wavenumber: 12, walls: "absorbing" },
    runs: [
      run("gmres"),
      run("gmres", { id: "shifted-laplacian-polynomial", degree: 9 }),
      run(restarted, { id: "gmres-polynomial", degree: 9, base: jacobi }),
      run("bicgstab", { id: "shifted-laplacian-polynomial", degree: 9 }),
    ],
  },
  "Convection-diffusion": {
    problem: { id: "convection-diffusion", grid: [32, 32], velocity: [100, 50] },
    runs: [
      run(restarted),
      run(restarted, { id: "chebyshev", degree: 9, interval: [3, 5] }),
      run(restarted, { id: "gmres-polynomial", degree: 9 }),
      run("gmres", { id: "chebyshev-ellipse", degree: 9 }),
      run("bicgstab"),
      run("bicgstab", { id: "gmres-polynomial" }),
    ],
  },
  "Upwinding in 1D": {
    problem: { id: "convection-diffusion", grid: [50], velocity: [-20], scheme: "upwind", reaction: 30 },
    rhs: { id: "ones" },
    runs: [run("gmres", jacobi), run("gmres", { id: "neumann", base: jacobi })],
  },
  "A Matrix Market file": {
    problem: { id: "file", path: "chain's.mtx" },
    runs: [
      run("cg", jacobi),
      run("cg", { id: "chebyshev", base: jacobi }),
      run("minres", { id: "least-squares", base: jacobi }),
      run("bicgstab", jacobi),
    ],
  },
  "A negative definite table, with a complex right-hand side": {
    problem: { id: "file", path: "negative.txt" },
    rhs: { id: "values", values: Array.from({ length: n }, (_, i) => [Math.cos(i * i), 1]) },
    runs: [
      run("cg", { id: "chebyshev" }),
      run("cg", { id: "least-squares" }),
      run("minres", jacobi),
      run("gmres", { id: "gmres-polynomial" }),
    ],
  },
};
